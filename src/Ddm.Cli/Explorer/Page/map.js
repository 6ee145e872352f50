// The map of a metric over two settings.

const atlas = { canvas: find("#map canvas"), frame: null, wish: null, margins: { left: 58, right: 8, top: 6, bottom: 40 } };

// What the study sweeps may play a part elsewhere on the map, as an event's step does in other arms.
const isMappable = (name) => name in standing || study.swept.includes(name);

// The two settings and the metric: the state's, or else the study's first sweeps, or else any that play a part.
function mapChoice() {
  const usable = [...new Set([...study.swept, "commitment", "sources", ...Object.keys(standing)])].filter(isMappable);
  const isApart = (one, other) =>
    one !== other && !controlNamed(one).covers.includes(other) && !controlNamed(other).covers.includes(one);
  const x = usable.includes(state.map.x) ? state.map.x : usable[0];
  const y = usable.includes(state.map.y) ? state.map.y : usable.find((name) => isApart(x, name));
  const metrics = mapMetrics();
  return { x, y, metric: [state.map.metric, study.metric].find((name) => name in metrics) ?? Object.keys(metrics)[0] };
}

const mapMetrics = () => ensemble.frame?.metrics ?? {};

const mapWish = () => ({ ...scenarioWish(), runs: state.runs, ...mapChoice() });

// A move along its own sides leaves the map as it is.
function mapGist(wish = mapWish()) {
  const own = [wish.x, wish.y].flatMap((name) => [name, ...controlNamed(name).covers]);
  return JSON.stringify({ ...wish, set: Object.entries(wish.set).filter(([name]) => !own.includes(name)) });
}

function showMapMenus() {
  const choice = mapChoice();
  const settings = study.controls.filter(({ name }) => isMappable(name)).map(({ name, label }) => [name, label]);
  for (const menu of document.querySelectorAll("#map select")) {
    const options = menu.name === "metric" ? Object.entries(mapMetrics()) : settings;
    if (options.join() !== menu.dataset.options) menu.replaceChildren(...options.map(([name, label]) => new Option(label, name)));
    menu.dataset.options = options.join();
    menu.value = choice[menu.name];
  }
}

function mapGeometry() {
  const { left, right, top, bottom } = atlas.margins;
  const [columns, lines] = atlas.frame.sides.map((side) => side.length);
  const [width, height] = [
    (atlas.canvas.clientWidth - left - right) / columns,
    (atlas.canvas.clientHeight - top - bottom) / lines,
  ];
  return { columns, lines, width, height, x: (column) => left + column * width, y: (line) => top + (lines - line) * height };
}

// Where a control stands along a side, counted in cells, or null if it is off the map.
function placeAlong(name, side) {
  const value = name === lastMoved && name in state.set ? state.set[name] : standing[name];
  if (side.includes(value)) return side.indexOf(value);
  const before = side.findIndex((low, index) => typeof value === "number" && (value - low) * (value - side[index + 1]) < 0);
  return before < 0 ? null : before + (value - side[before]) / (side[before + 1] - side[before]);
}

// Rings the place of the sliders.
function markMap() {
  if (!atlas.frame) return;
  const [across, up] = [atlas.wish.x, atlas.wish.y].map((name, axis) => placeAlong(name, atlas.frame.sides[axis]));
  const { x, y } = mapGeometry();
  find("#here").hidden = across === null || up === null;
  Object.assign(find("#here").style, { left: `${x(across + 0.5)}px`, top: `${y(up + 0.5)}px` });
}

function drawMap() {
  if (!atlas.frame) return;
  const { sides, cells } = atlas.frame;
  const labels = [atlas.wish.x, atlas.wish.y].map((name, axis) => sides[axis].map((value) => inWords(name, value)));
  const { pen, width: whole } = cleared(atlas.canvas);
  pen.font = `11px ${getComputedStyle(atlas.canvas).fontFamily}`;
  const widest = (texts) => Math.max(...texts.map((text) => pen.measureText(text).width));
  atlas.margins.left = Math.min(whole / 3, 28 + widest(labels[1]));
  const { lines, columns, width, height, x, y } = mapGeometry();
  const edge = (place) => Math.round(2 * place) / 2;
  cells.forEach((cell, index) => {
    const [column, line] = [Math.floor(index / lines), index % lines];
    pen.fillStyle = cell[0] === null ? colours.rule : atlas.colourOf(cell);
    pen.fillRect(edge(x(column)), edge(y(line + 1)), edge(x(column + 1)) - edge(x(column)), edge(y(line)) - edge(y(line + 1)));
  });
  Object.assign(pen, { fillStyle: colours.faint, textBaseline: "middle", textAlign: "right" });
  const strideFor = (room, needed) => [1, 2, 5, 10, 20].find((stride) => stride * room >= needed) ?? 40;
  labels[1].forEach((text, line) => line % strideFor(height, 26) || pen.fillText(text, x(0) - 6, y(line + 0.5), x(0) - 24));
  pen.textAlign = "center";
  const stride = controlNamed(atlas.wish.x).choices ? 1 : strideFor(width, widest(labels[0]) + 12);
  labels[0].forEach((text, column) => column % stride || pen.fillText(text, x(column + 0.5), y(0) + 12, stride * width - 3));
  pen.fillText(controlNamed(atlas.wish.x).label, x(columns / 2), y(0) + 30);
  pen.save();
  pen.rotate(-Math.PI / 2);
  pen.fillText(controlNamed(atlas.wish.y).label, -y(lines / 2), 8);
  pen.restore();
  drawDivides(pen, mapGeometry());
  markMap();
  mapReader.refresh();
}

function showMap(frame, wish) {
  Object.assign(atlas, { frame, wish, gist: mapGist(wish) });
  const means = frame.cells.map(([mean]) => mean).filter((mean) => mean !== null);
  if (wish.metric === "behaviour") {
    const kinds = [...new Set(frame.cells.map((cell) => cell[3]))].sort();
    atlas.colourOf = ([share, , , kind]) =>
      `color-mix(in srgb, ${kindColour(kind)} ${Math.round(100 * share)}%, ${colours.paper})`;
    find("#map .scale").replaceChildren(
      ...kinds.map((kind) => element("div", {}, dot(kindColour(kind), study.behaviours[kind]))),
      element("p", { className: "help" }, "Fainter where fewer runs end so."),
    );
  } else {
    const [least, most] = [Math.min(0, ...means), Math.max(0, ...means)];
    atlas.colourOf = ([mean]) => study.ramp[Math.round(((mean - least) / (most - least || 1)) * (study.ramp.length - 1))];
    find("#map .scale").replaceChildren(
      element("div", { className: "ramp", style: `background: linear-gradient(90deg, ${study.ramp})` }),
      element("div", { className: "ends" }, element("span", {}, brief(least)), element("span", {}, brief(most))),
    );
  }
  const wanted = wish.runs ?? study.runs;
  const size = frame.sides.map((side) => side.length).join(" × ");
  find("#map .status").textContent = frame.coarse
    ? "a first, coarse look"
    : `${size} cells, ${frame.runs < wanted ? `${frame.runs} of ` : ""}${counted(wanted, "run")} each`;
  find("#map .mistake").textContent = "";
  drawMap();
}

const mapLane = new Lane("map", find("#map"), {
  show: showMap,
  fail: (mistakes) => sayMistakes(find("#map .mistake"), mistakes),
});

const valuesAt = (index) => [
  atlas.frame.sides[0][Math.floor(index / atlas.frame.sides[1].length)],
  atlas.frame.sides[1][index % atlas.frame.sides[1].length],
];

// The cell that is nearest to the sliders.
function presentCell() {
  const [across, up] = [atlas.wish.x, atlas.wish.y].map((name, axis) =>
    Math.round(placeAlong(name, atlas.frame.sides[axis]) ?? 0),
  );
  return across * atlas.frame.sides[1].length + up;
}

const mapReader = new Reader(atlas.canvas, atlas.canvas, {
  get first() {
    return atlas.frame ? presentCell() : null;
  },
  at({ offsetX, offsetY }) {
    if (!atlas.frame) return null;
    const { columns, lines, width, height, x, y } = mapGeometry();
    const [column, line] = [Math.floor((offsetX - x(0)) / width), Math.floor((y(0) - offsetY) / height)];
    return column >= 0 && column < columns && line >= 0 && line < lines ? column * lines + line : null;
  },
  moved(index, key) {
    const { columns, lines } = mapGeometry();
    const [across, up] = { ArrowRight: [1, 0], ArrowLeft: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[key] ?? [];
    if (across === undefined) return undefined;
    return clamp(Math.floor(index / lines) + across, 0, columns - 1) * lines + clamp((index % lines) + up, 0, lines - 1);
  },
  describe(index) {
    const [mean, low, high, kind] = atlas.frame.cells[index];
    const place = [atlas.wish.x, atlas.wish.y].map(
      (name, axis) => `${controlNamed(name).label} ${inWords(name, valuesAt(index)[axis])}`,
    );
    const what = kind === undefined ? mapMetrics()[atlas.wish.metric] : study.behaviours[kind];
    return [
      place.join(", "),
      atlas.frame.coarse ? "Not computed yet" : `${what}: ${brief(mean)} (${brief(low)} to ${brief(high)})`,
    ];
  },
  place(index) {
    if (index >= atlas.frame.cells.length) return null;
    const [{ lines, x, y }, { left, top }] = [mapGeometry(), atlas.canvas.getBoundingClientRect()];
    return [left + x(Math.floor(index / lines) + 0.5), top + y((index % lines) + 0.5)];
  },
  mark() {},
});

// To tab through the map moves nothing.
let isChoosingOnMap = false;
for (const kind of ["click", "keydown"]) {
  atlas.canvas.addEventListener(kind, ({ key }) => (isChoosingOnMap = key !== "Tab"), true);
}
atlas.canvas.addEventListener("blur", () => (isChoosingOnMap = false));
atlas.canvas.addEventListener("choose", ({ detail }) => {
  if (!isChoosingOnMap) return;
  [atlas.wish.x, atlas.wish.y].forEach((name, axis) => move(name, valuesAt(detail)[axis]));
  player.from = 0;
  update();
});

find("#map .menus").addEventListener("change", ({ target }) => {
  const before = mapChoice();
  state.map = { ...before, [target.name]: target.value };
  // To choose the other side's setting swaps the two.
  if (state.map.x === state.map.y) [state.map.x, state.map.y] = [before.y, before.x];
  update();
});
new ResizeObserver(drawMap).observe(atlas.canvas);
