// Ties the views to the state.

// The curves come first. The run and the map follow once the state has proved sound, and the hand has slowed.
let laterTimer;

let runAskedAt = -Infinity;

// While a slider moves, a new run comes a few times a second.
const mayAskForRun = () => !isHeavy() && performance.now() - runAskedAt > 300;

function askForRun({ set, acts, seed } = state) {
  runAskedAt = performance.now();
  const isNews = runLane.ask({ set, acts, seed, run: state.run ?? 0 });
  if (!isNews && player.from !== null && player.replay && find("#run").ariaBusy !== "true") startReplay();
}

function askForTheRest() {
  showMapMenus();
  if (mayAskForRun()) askForRun();
  clearTimeout(laterTimer);
  laterTimer = setTimeout(
    () => {
      askForRun();
      askForTheory();
      if (!keeper.dialog.open) mapLane.ask(mapWish(), mapGist());
    },
    isHeavy() ? 400 : 120,
  );
}

const ensembleWish = () => ({ ...scenarioWish(), pinned: state.pinned, runs: state.runs });

const ensembleLane = new Lane("ensemble", ensemble.section, {
  show(frame, wish) {
    showEnsemble(frame, wish);
    if (!frame.values || wish === ensemble.wish) return;
    Object.assign(ensemble, { wish, isSound: true });
    standing = frame.values;
    // A control that has ceased to play a part is forgotten, with its slider.
    if (JSON.stringify(wish.set) === JSON.stringify(state.set)) {
      for (const name in state.set) if (!(name in standing)) delete state.set[name];
      keepInAddress();
      askForTheRest();
    } else if (mayAskForRun()) askForRun(wish);
    showMistakes([]);
    markMap();
  },
  fail(mistakes) {
    ensemble.isSound = false;
    showMistakes(mistakes);
  },
});

function showPresets() {
  const isOn = (preset) => JSON.stringify(preset.state.set) === JSON.stringify(state.set) && state.acts.length === 0;
  study.presets.forEach((preset, index) => {
    const button = find("#presets").children[index];
    button.ariaPressed = isOn(preset);
    button.style.setProperty("--ink-of", kindColour(study.behaviours.indexOf(preset.label)));
  });
  find("#moral").textContent = study.presets.find(isOn)?.sentence ?? "Each of these four buttons shows a behaviour of the paper.";
}

function update() {
  keepInAddress();
  if (ensembleLane.ask(ensembleWish())) {
    clearTimeout(laterTimer);
    if (mapGist() !== mapLane.gist) mapLane.stop();
    forgetTheory();
    if (isHeavy()) player.replay.seek(player.step);
  } else if (ensemble.isSound && JSON.stringify(ensemble.wish) === JSON.stringify(ensembleWish())) askForTheRest();
  showControls();
  showPresets();
  showActs();
  markMap();
  find("#theory").ariaPressed = Boolean(state.theory);
  find("#earlier").disabled = !(state.run > 0);
  Object.assign(find("#pin"), { ariaPressed: Boolean(state.pinned), textContent: state.pinned ? "Unpin" : "Pin" });
}

function begin(next) {
  const { isDamaged, ...rest } = next;
  [state, player.from, lastMoved] = [structuredClone(rest), 0, null];
  forgetTheory();
  if (ensemble.frame) showEnsemble(ensemble.frame, ensemble.wish);
  drawMap();
  update();
  if (isDamaged) find("#source").after(element("span", { className: "mistake" }, " The state in the address could not be read."));
}

document.title = `${study.title} · Ddm explorer`;
find("h1").textContent = study.title;
find("#source").textContent = study.source;
find("#story").hidden = study.presets.length === 0;
find("#presets").append(
  ...study.presets.map(({ label }, value) =>
    element("button", { type: "button", className: "dot", value }, label[0].toUpperCase() + label.slice(1)),
  ),
);
find("#presets").addEventListener("click", ({ target }) => {
  const preset = study.presets[target.closest("button")?.value];
  if (preset) begin({ map: state.map, pinned: state.pinned, runs: state.runs, theory: state.theory, acts: [], ...preset.state });
});
onButton("#reset", () => {
  follow(null);
  begin({ set: {}, acts: [], map: {}, ...opening });
});
addEventListener("hashchange", () => begin(stateInAddress()));
isDark.addEventListener("change", () => {
  showPresets();
  if (atlas.frame) showMap(atlas.frame, atlas.wish);
  if (ensemble.frame) showEnsemble(ensemble.frame, ensemble.wish);
});
readColours();
begin(state);
