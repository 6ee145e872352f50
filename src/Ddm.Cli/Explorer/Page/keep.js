// The dialog that gives what is on screen as a study, and as files.

const keeper = { dialog: find("dialog"), frame: null };
const ticked = (name) => find(`dialog [name="${name}"]:checked`).value;

// With the runs that are on screen, so that the numbers are too.
function keptWish() {
  const ofMap = { ...(atlas.wish ?? mapWish()), runs: atlas.frame?.coarse === false ? atlas.frame.runs : state.runs };
  const ofEnsemble = { ...ensemble.wish, runs: ensemble.frame?.runs, run: state.run ?? 0 };
  return { ...(ticked("of") === "map" ? ofMap : ofEnsemble), of: ticked("of"), theory: state.theory };
}

function showKept() {
  const form = ticked("form");
  const { text, lack } = keeper.frame?.[form] ?? {};
  const { name, flags, beside } = keeper.frame ?? {};
  find("dialog code").textContent = text ?? lack?.replaceAll("`", "") ?? "";
  find("#copy").disabled = find("#download").disabled = !text;
  const command = form === "py" ? `python ${name}.py` : `ddm run ${name}.${form} ${flags}`.trim();
  const place = beside ? `Save it in ${beside}, since it names files from there. ` : "";
  find("#how").replaceChildren(...(text ? [place, element("code", {}, command), " gives the numbers that are on screen."] : []));
}

function offer(name, content) {
  const href = URL.createObjectURL(new Blob([content]));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

const failToKeep = (mistakes) => sayMistakes(find("dialog .mistake"), mistakes);

const keepLane = new Lane("keep", keeper.dialog, {
  show(frame) {
    if (!keeper.hasChosen && frame.py.lack) find('dialog [value="fsx"]').checked = true;
    keeper.frame = frame;
    showKept();
  },
  fail: failToKeep,
});

const filesLane = new Lane("files", keeper.dialog, {
  show: ({ name, zip }) =>
    offer(
      `${name}.zip`,
      Uint8Array.from(atob(zip), (letter) => letter.charCodeAt(0)),
    ),
  fail: failToKeep,
});

function askToKeep() {
  keeper.frame = null;
  failToKeep([]);
  showKept();
  keepLane.stop();
  keepLane.ask(keptWish());
}

// While the dialog is open, the numbers behind it stand still.
find("#keep").addEventListener("click", () => {
  for (const lane of [ensembleLane, mapLane]) if (lane.section.ariaBusy === "true") lane.stop();
  keeper.dialog.showModal();
  askToKeep();
});
keeper.dialog.addEventListener("change", ({ target }) => {
  keeper.hasChosen ||= target.name === "form";
  if (target.name === "of") askToKeep();
  else showKept();
});
keeper.dialog.addEventListener("close", () => {
  filesLane.stop();
  update();
});
onButton("#close", () => keeper.dialog.close());
onButton("#copy", () => navigator.clipboard.writeText(find("dialog code").textContent));
onButton("#download", () => offer(`${keeper.frame.name}.${ticked("form")}`, keeper.frame[ticked("form")].text));
onButton("#files", () => {
  filesLane.stop();
  filesLane.ask(keptWish());
});
