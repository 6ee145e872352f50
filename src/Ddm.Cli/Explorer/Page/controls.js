// The sliders and menus, made from the server's description of them.

// Where each control that plays a part stands, as the server last said.
let standing = study.values;
let lastMoved = null;

// The experiment's own numbers, which stand in the state beside `set`.
const frameControls = [
  { name: "runs", label: "runs", sentence: "Runs of the ensemble, and of each cell of the map.", usual: study.runs },
  { name: "seed", label: "seed", sentence: "The seed of all random numbers.", usual: study.seed },
].map((control) => ({ ...control, group: "Runs" }));

const inWords = (name, value) =>
  controlNamed(name).choices?.find((choice) => choice.name === value)?.label ??
  (value === "infinity" ? "∞" : `${value ?? "varies"}`);

function move(name, value) {
  const control = controlNamed(name);
  for (const covered of control.covers) delete state.set[covered];
  if (control.choices && value === study.values[name]) delete state.set[name];
  else state.set[name] = value;
  lastMoved = name;
}

class Row {
  constructor(control) {
    const { name, range, choices } = control;
    this.control = control;
    const id = `set-${name}`;
    const take = (value) => {
      if ("usual" in control) [state[name], lastMoved] = [value, name];
      else move(name, value);
      update();
    };
    this.help = element("p", { className: "help", id: `${id}-help` });
    this.mistake = element("p", { className: "mistake", id: `${id}-mistake`, role: "alert" });
    if (choices) {
      this.field = element("select", { id }, ...choices.map((choice) => new Option(choice.label, choice.name)));
      this.field.addEventListener("change", () => take(this.field.value));
    } else {
      this.field = element("input", { id, type: "number", step: "any" });
      this.field.addEventListener("change", () =>
        Number.isFinite(this.field.valueAsNumber) ? take(this.field.valueAsNumber) : this.show(true),
      );
    }
    if (range) {
      const [min, step, most] = range;
      this.slider = element("input", {
        type: "range",
        name,
        min,
        step,
        max: control.endless ? most + step : most,
        ariaLabel: control.label,
      });
      this.slider.addEventListener("input", () =>
        take(control.endless && this.slider.valueAsNumber > most ? "infinity" : this.slider.valueAsNumber),
      );
      // The arrow keys of the number move it by the slider's steps, and it may go beyond the slider's ends.
      Object.assign(this.field, { step });
    }
    const inputs = [this.field, this.slider].filter(Boolean);
    for (const input of inputs) input.setAttribute("aria-describedby", `${this.help.id} ${this.mistake.id}`);
    this.box = element(
      "div",
      { className: "setting" },
      element("label", { htmlFor: id }, control.label),
      ...inputs,
      this.help,
      this.mistake,
    );
  }

  // What is being typed stays, unless `anew`.
  show(anew) {
    const { name, usual, choices, sentence } = this.control;
    const moved = usual === undefined ? state.set[name] : state[name];
    // A study's own parameter may have overruled the slider.
    const value =
      moved !== undefined && (name === lastMoved || !(name in standing) || this.mistake.textContent)
        ? moved
        : (usual ?? standing[name]);
    const shown = usual === undefined ? value : (moved ?? usual);
    this.box.hidden = usual === undefined && !(name in standing) && !this.mistake.textContent;
    this.box.classList.toggle("moved", moved !== undefined);
    this.box.classList.toggle("unset", shown === null);
    if (anew || shown !== this.shown)
      this.field.value =
        shown === "infinity" ? "" : typeof shown === "number" && moved === undefined ? +shown.toPrecision(6) : (shown ?? "");
    this.shown = shown;
    if (!choices) this.field.placeholder = shown === "infinity" ? "no limit" : "varies";
    if (this.slider) this.slider.value = shown === "infinity" ? this.slider.max : (shown ?? this.slider.min);
    if (this.slider) this.slider.ariaValueText = inWords(name, shown);
    this.help.replaceChildren(...withCode(choices?.find((choice) => choice.name === shown)?.sentence || sentence));
  }

  complain(mistakes) {
    sayMistakes(this.mistake, mistakes);
    this.field.ariaInvalid = mistakes.length > 0;
    if (mistakes.length > 0) this.box.closest("details").open = true;
  }
}

const rows = new Map([...study.controls, ...frameControls].map((control) => [control.name, new Row(control)]));

for (const [group, members] of Map.groupBy(rows.values(), (row) => row.control.group)) {
  const open = ["This study", "Sources", "Rule"].includes(group) || members.some((row) => study.swept.includes(row.control.name));
  find("#groups").append(element("details", { open }, element("summary", {}, group), ...members.map((row) => row.box)));
}

// A slider that moves several others stands below them.
for (const { name, covers, range } of study.controls)
  if (range && covers.length > 0) rows.get(covers.at(-1)).box.after(rows.get(name).box);

function showControls() {
  for (const row of rows.values()) row.show();
  for (const group of find("#groups").children) group.hidden = !group.querySelector(".setting:not([hidden])");
}

// Each mistake stands beside the control that was last moved, or else beside one that has a part in it.
function showMistakes(mistakes) {
  const placed = Map.groupBy(mistakes, ({ controls }) =>
    controls.includes(lastMoved) ? lastMoved : controls.find((name) => rows.has(name) || name === "acts"),
  );
  for (const [name, row] of rows) row.complain(placed.get(name) ?? []);
  sayMistakes(find("#acts-mistake"), placed.get("acts") ?? []);
  sayMistakes(find("#trouble"), placed.get(undefined) ?? []);
  showControls();
}

find("#fold").addEventListener("click", ({ target }) => (target.ariaExpanded = target.ariaExpanded !== "true"));
