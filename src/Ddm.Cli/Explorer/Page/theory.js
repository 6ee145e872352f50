// Theory's predictions, laid over the ensemble's curves and over the map.

const theory = { curves: [], divides: {}, gist: null };

const theoryLines = () =>
  theory.curves.map((values) => ({ name: "theory", values, ink: () => colours.ink, dash: [2, 3], width: 1.5 }));

const theoryLane = new Lane("theory", find("#predicted"), {
  show({ chances, curves, reasons }) {
    if (chances) {
      const known = Object.entries(chances).filter(([, chance]) => chance !== null);
      const words = known.map(([label, chance]) => `${label} ${percent(chance)}`).join(", ");
      return (find("#predicted").textContent = `Theory: ${words ? `${words}. ` : ""}`);
    }
    theory.curves = curves.filter((values) => values.some((value) => value !== null));
    find("#predicted").append(theory.curves.length > 0 ? "Its shares are dotted. " : "", element("small", {}, reasons.join(" ")));
    showEnsemble(ensemble.frame, ensemble.wish);
  },
  fail: () => {},
});

// Between neighbouring cells whose chances lie on either side of a half: [column, line, whether it runs upwards].
function crossings(chances, lines) {
  const isCrossed = (one, other) => typeof one === "number" && typeof other === "number" && one >= 0.5 !== other >= 0.5;
  return chances.flatMap((chance, index) => {
    const [column, line] = [Math.floor(index / lines), index % lines];
    return [
      ...(isCrossed(chance, chances[index + lines]) ? [[column + 1, line, true]] : []),
      ...(line + 1 < lines && isCrossed(chance, chances[index + 1]) ? [[column, line + 1, false]] : []),
    ];
  });
}

const divideDashes = [[], [5, 3], [1.5, 3]];

function drawDivides(pen, { lines, x, y }) {
  if (!state.theory || theory.gist !== atlas.gist) return (find("#divides").textContent = "");
  const drawn = Object.entries(theory.divides).flatMap(([label, chances], kind) => {
    const edges = crossings(chances, lines);
    pen.beginPath();
    for (const [column, line, isUpright] of edges) {
      pen.moveTo(x(column), y(line));
      pen.lineTo(x(isUpright ? column : column + 1), y(isUpright ? line + 1 : line));
    }
    Object.assign(pen, { strokeStyle: "white", lineWidth: 3.5 }).stroke();
    pen.setLineDash(divideDashes[kind]);
    Object.assign(pen, { strokeStyle: "black", lineWidth: 1.75 }).stroke();
    pen.setLineDash([]);
    return edges.length > 0 ? [`${["Solid", "Dashed", "Dotted"][kind]}, ${label}.`] : [];
  });
  find("#divides").textContent = drawn.join(" ") || "Theory draws no boundary on this map.";
}

const dividesLane = new Lane("divides", find("#divides"), {
  show({ divides }, wish) {
    Object.assign(theory, { divides, gist: mapGist(wish) });
    drawMap();
  },
  fail: () => {},
});

// What it said of another state must not stay over the new curves.
function forgetTheory() {
  theoryLane.stop();
  [theory.curves, find("#predicted").textContent] = [[], ""];
  if (!state.theory || mapGist() !== dividesLane.gist) dividesLane.stop();
}

function askForTheory() {
  if (!state.theory) return;
  theoryLane.ask(scenarioWish());
  dividesLane.ask(mapWish(), mapGist());
}

onButton("#theory", () => {
  state.theory = state.theory ? undefined : true;
  forgetTheory();
  if (ensemble.frame) showEnsemble(ensemble.frame, ensemble.wish);
  drawMap();
  update();
});
