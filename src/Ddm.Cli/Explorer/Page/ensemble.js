// The ensemble: shares over time, the chance of each outcome, and the comparison with a pinned state.

const ensemble = { section: find("#ensemble"), frame: null };

const sharesChart = new StepChart(find("#ensemble .chart"), {
  range: [0, 1],
  label: (share) => `${Math.round(100 * share)}%`,
  hooks: { setCursor: [(plot) => showLegend(plot.cursor.idx)] },
});

const shareInk = (stance) => () => (stance === 0 ? colours.faint : stanceColour(stance));

// The shares under the pointer, or else at the last step.
function showLegend(pointed) {
  const { curves, steps } = ensemble.frame;
  const at = Math.min(pointed ?? Infinity, curves[0][0].mean.length - 1);
  const entries = curves[0].map(({ label, stance, mean }) => dot(shareInk(stance)(), `${label}: ${percent(mean[at])}`));
  find("#legend").replaceChildren(`Step ${steps[at]}`, ...entries);
  sharesChart.box.ariaLabel = `Mean shares over time, with 95% bands. ${entries.map((entry) => entry.textContent).join(", ")} at step ${steps[at]}.`;
}

function outcomeRow({ name, label, chance, now, pinned, change, example }, colour) {
  const show = chance
    ? percent
    : (value) => (value !== null && Math.abs(value) <= 1 ? value.toFixed(3).replace("-", "−") : brief(value));
  const interval = ([, low, high]) => `95% interval: ${show(low)} to ${show(high)}`;
  const words = label.replace(/^P\((.*)\)$/, "$1");
  const bar = colour ? [element("span", { className: "bar", style: `--ink-of: ${colour}; --share: ${100 * now[0]}%` })] : [];
  const shower = {
    type: "button",
    value: example,
    disabled: example === null,
    title: example === null ? "" : "Plays the first run that ends so",
  };
  const cells = [element("td", { title: interval(now) }, show(now[0]))];
  if (change) {
    const isClear = change[1] > 0 || change[2] < 0;
    cells.push(element("td", { title: interval(pinned) }, element("small", {}, show(pinned[0]))));
    cells.push(
      element(
        "td",
        { title: interval(change), className: isClear ? "clear" : "" },
        (change[0] > 0 ? "+" : "") + show(change[0]).replace("%", ""),
      ),
    );
  } else {
    const plain = chance ? (value) => (value === null ? "–" : Math.round(100 * value)) : show;
    cells.push(element("td", {}, element("small", {}, `${plain(now[1])} to ${plain(now[2])}`)));
  }
  const row = element(
    "tr",
    {},
    element("th", { scope: "row" }, chance ? element("button", shower, words, ...bar) : words),
    ...cells,
  );
  row.dataset.metric = name;
  return row;
}

function showOutcomes({ outcomes, measures, pinned, curves }) {
  const focused = document.activeElement.closest("#outcomes tr")?.dataset.metric;
  const headings = pinned ? ["Outcome", "now", "pinned", "change"] : ["Outcome", "mean", "95%"];
  find("#outcomes").replaceChildren(
    element("thead", {}, element("tr", {}, ...headings.map((heading) => element("th", { scope: "col" }, heading)))),
    element(
      "tbody",
      {},
      ...outcomes.map((outcome, index) =>
        outcomeRow(outcome, curves[0].length > 3 ? stanceColour(curves[0][index].stance) : kindColour(index)),
      ),
    ),
    element("tbody", {}, ...measures.map((measure) => outcomeRow(measure))),
  );
  if (focused) find(`#outcomes [data-metric="${CSS.escape(focused)}"] button`)?.focus();
}

function showComparison({ values, pinned, changed, runs }, wish) {
  find("#comparison").hidden = !pinned;
  if (!pinned) return;
  const differences = study.controls
    .filter(
      ({ name }) =>
        name in pinned && pinned[name] !== null && wish.set[name] !== wish.pinned.set[name] && pinned[name] !== values[name],
    )
    .map(({ name, label }) => `${label} ${inWords(name, pinned[name])}`);
  if (JSON.stringify(wish.acts) !== JSON.stringify(wish.pinned.acts))
    differences.push(`${counted(wish.pinned.acts.length, "act")} on agents`);
  find("#comparison").textContent =
    differences.length === 0 && changed === 0
      ? "This state is pinned. Change something, and the two are compared on the same random numbers."
      : `Dashed is the pinned state${differences.length > 0 ? `, with ${differences.join(", ")}` : ""}. On the same random numbers, ${changed} of ${counted(runs, "run")} have another outcome. A bold change has no 0 in its 95% interval.`;
}

function showNotes(notes) {
  find("#notes").hidden = notes.length === 0;
  find("#notes summary").textContent = `${counted(notes.length, "note")} on these settings`;
  find("#notes div").replaceChildren(...notes.map((note) => element("p", { className: "note" }, ...withCode(note))));
}

function showEnsemble(frame, wish) {
  if (frame.notes) return showNotes(frame.notes);
  ensemble.frame = frame;
  const [now, pinned = []] = frame.curves;
  sharesChart.draw(frame.steps, [
    ...now.map(({ stance, mean, low, high }) => ({
      name: stance,
      values: mean,
      low,
      high,
      ink: shareInk(stance),
      width: stance === 0 ? 1 : 2,
    })),
    ...pinned.map(({ stance, mean }) => ({
      name: stance,
      values: mean,
      ink: shareInk(stance),
      dash: [4, 4],
      width: stance === 0 ? 0.75 : 1.25,
    })),
    ...theoryLines(),
  ]);
  showLegend(sharesChart.plot.cursor.idx);
  showOutcomes(frame);
  showComparison(frame, wish);
  const wanted = wish.runs ?? study.runs;
  find("#ensemble .status").textContent = `${frame.runs < wanted ? `${frame.runs} of ` : ""}${counted(wanted, "run")}`;
}

find("#outcomes").addEventListener(
  "click",
  ({ target }) => target.closest("button") && playRun(Number(target.closest("button").value)),
);

find("#pin").addEventListener("click", () => {
  state.pinned = state.pinned ? undefined : structuredClone({ set: state.set, acts: state.acts });
  update();
});
