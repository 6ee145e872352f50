// Draws a replay's network, and reads out its agents.

const colours = {};

function readColours() {
  const style = getComputedStyle(document.documentElement);
  for (const name of ["plus", "minus", "silent", "paper", "ink", "faint", "rule", "focus"]) {
    colours[name] = style.getPropertyValue(`--${name}`);
  }
}

// Those of narratives 3, 4 and so on, as in Palette.fs.
const furtherColours =
  "#2e9e4f #9b4fc4 #d9ad1e #3cc4cf #e573b5 #8c613c #9cc72e #b3204a #7f86f0 #17756e #f2a07b #74741c #c0a0dd #5f7f9c".split(" ");

const stanceColour = (stance) =>
  [colours.minus, colours.silent, colours.plus, colours.paper][stance + 1] ?? furtherColours[(stance - 3) % furtherColours.length];

// None is the blue or the orange of a stance.
const groupColours = "#228833 #ddcc33 #aa3377 #7755cc #44bb99 #8c613c #ffaabb #99dd55 #555555 #ccbbff #666600 #99eeee".split(" ");

// From a light yellow to a dark green.
const rampColour = (share) => `hsl(${55 + 100 * share} 70% ${75 - 50 * share}%)`;

// A blank canvas to draw on in CSS pixels, fine enough for print.
function cleared(canvas) {
  const density = Math.max(2, devicePixelRatio);
  const { clientWidth: width, clientHeight: height } = canvas;
  canvas.width = Math.round(width * density);
  canvas.height = Math.round(height * density);
  const pen = canvas.getContext("2d");
  pen.scale(density, density);
  return { pen, width, height };
}

function trace(pen, points) {
  pen.beginPath();
  for (const point of points) pen.lineTo(...point);
}

class NetworkView {
  constructor(figure, run, tied) {
    const canvas = figure.querySelector(".network");
    Object.assign(this, { canvas, run, tied });
    this.labels = new Map(run.narratives);
    // A reading is an attribute whose values follow the step.
    this.readings = run.readings.map((reading) => [reading.name, run.names.map(() => ""), reading]);
    this.attributes = [...run.attributes, ...this.readings];
    const margin = 0.035;
    this.places = run.places.map((place) => place.map((value) => margin + (value / run.extent) * (1 - 2 * margin)));
    this.ties = run.ties.map(([from, to, weight = 1, first = 0, last = Infinity]) => ({ from, to, weight, first, last }));
    this.tiesChange = run.ties.some((tie) => tie.length > 3);
    this.usualWeight = this.ties.reduce((sum, tie) => sum + Math.abs(tie.weight), 0) / this.ties.length;
    this.viewport = new Viewport(canvas, () => this.redraw());
    this.ring = make("div", { className: "ring", hidden: true });
    canvas.after(this.ring);
    this.reader = new Reader(canvas, figure, {
      first: run.names.length > 0 ? 0 : null,
      at: (pointer) => this.#nearest(pointer),
      moved: (agent, key) => this.#moved(agent, key),
      describe: (agent) => this.#describe(agent),
      place: (agent) => this.#inWindow(agent),
      mark: (agent) => this.#mark(agent),
    });
  }

  // Keeps the agent that is being read where it is.
  zoomBy(factor) {
    const place = this.places[this.reader.item];
    this.viewport.zoomBy(factor, place && this.viewport.shows(place) ? this.viewport.project(place) : undefined);
  }

  // `values` has each agent's group. Without them, agents are filled by their stance again.
  colourBy([attribute, values, reading] = []) {
    const names = reading?.classes ?? [...new Set(values)].filter(Boolean).sort(new Intl.Collator("en", { numeric: true }).compare);
    const isRamp = reading?.ordered || names.length > groupColours.length;
    const colour = (index) => (isRamp ? rampColour(index / Math.max(1, names.length - 1)) : groupColours[index]);
    this.groups = values && { attribute, values, colours: new Map(names.map((name, index) => [name, colour(index)])) };
  }

  // A line for each group, with how many of its members share each stance.
  groupKey() {
    if (!this.groups) return [];
    const lines = [...this.groups.colours].map(([name, colour]) => {
      const stances = this.stances.filter((stance, agent) => this.groups.values[agent] === name && stance !== REMOVED);
      const counts = this.run.narratives.map(([side, label]) => `${stances.filter((stance) => stance === side).length} at ${label}`);
      const textContent = `${this.groups.attribute} ${name}: ${counts.slice(0, -1).join(", ")} and ${counts.at(-1)}, of ${stances.length}`;
      return make("div", { className: "entry", style: `--group: ${colour}`, textContent });
    });
    return [...lines, make("div", { className: "help", textContent: "A ring gives the stance of an agent who shares." })];
  }

  show(step, { stances, muted, sources }) {
    Object.assign(this, { stances, muted, sources });
    for (const [, values, { classes, moves }] of this.readings) {
      values.fill("");
      for (const [when, agent, taken] of moves) {
        if (when > step) break;
        values[agent] = classes[taken] ?? "";
      }
    }
    this.present = this.ties.filter(
      ({ from, to, first, last }) => first <= step && step <= last && stances[from] !== REMOVED && stances[to] !== REMOVED,
    );
    this.redraw();
  }

  redraw() {
    const { pen, width } = cleared(this.canvas);
    const { zoom } = this.viewport;
    this.radius = Math.min(9, Math.sqrt(zoom) * Math.max(1.5, (0.06 * width) / Math.cbrt(this.places.length)));
    this.points = this.places.map((place) => this.viewport.project(place).map((share) => share * width));
    this.#drawTies(pen, width);
    for (const agent of this.places.keys()) if (!this.sources.has(agent)) this.#drawAgent(pen, agent);
    for (const agent of this.sources.keys()) this.#drawSource(pen, agent);
    for (const agent of this.muted) this.#drawMuting(pen, ...this.points[agent]);
    this.#mark(this.reader.item);
    this.reader.refresh();
  }

  // A tie within a cascade takes its colour.
  #drawTies(pen, width) {
    const ties = this.present.filter(({ from, to }) =>
      [0, 1].every((axis) => {
        const [a, b] = [this.points[from][axis], this.points[to][axis]];
        return Math.max(a, b) >= 0 && Math.min(a, b) <= width;
      }),
    );
    pen.globalAlpha = clamp(14 / Math.sqrt(ties.length), 0.1, 0.45);
    for (const { from, to, weight } of ties) {
      const shared = this.stances[from] === this.stances[to] ? this.stances[from] : 0;
      pen.strokeStyle = pen.fillStyle = shared === 0 ? colours.faint : stanceColour(shared);
      pen.lineWidth = (ties.length > 1000 ? 0.5 : 1) * clamp(Math.sqrt(Math.abs(weight) / this.usualWeight), 0.4, 5);
      pen.setLineDash(weight < 0 ? [4, 3] : []);
      trace(pen, [this.points[from], this.points[to]]);
      pen.stroke();
      if (this.run.directed) this.#drawArrowhead(pen, this.points[from], this.points[to]);
    }
    pen.setLineDash([]);
    pen.globalAlpha = 1;
  }

  #drawArrowhead(pen, [fromX, fromY], [x, y]) {
    const length = Math.hypot(x - fromX, y - fromY);
    const [dx, dy] = [(x - fromX) / length, (y - fromY) / length];
    const size = 2 + 0.8 * this.radius + pen.lineWidth;
    const back = (along, across) => [x - dx * along - dy * across, y - dy * along + dx * across];
    trace(pen, [back(this.radius, 0), back(this.radius + size, 0.4 * size), back(this.radius + size, -0.4 * size)]);
    pen.fill();
  }

  #drawAgent(pen, agent) {
    const [x, y] = this.points[agent];
    const radius = this.tied.has(agent) ? this.radius : 0.75 * this.radius;
    if (this.stances[agent] === REMOVED) return this.#drawCross(pen, x, y, radius, colours.faint);
    const disc = (size, colour) => {
      pen.beginPath();
      pen.arc(x, y, size, 0, 2 * Math.PI);
      this.#paint(pen, colour, colours.paper, radius / 6);
    };
    if (this.groups && this.stances[agent] !== 0) disc(1.55 * radius, stanceColour(this.stances[agent]));
    disc(radius, this.#fill(agent));
  }

  #fill(agent) {
    if (!this.groups || this.stances[agent] === REMOVED) return stanceColour(this.stances[agent]);
    return this.groups.colours.get(this.groups.values[agent]) ?? colours.silent;
  }

  // A struck-through circle.
  #drawMuting(pen, x, y) {
    const radius = Math.max(2.5, this.radius);
    pen.beginPath();
    pen.arc(x, y, radius, 0.75 * Math.PI, 2.75 * Math.PI);
    pen.lineTo(x + radius * Math.SQRT1_2, y - radius * Math.SQRT1_2);
    pen.strokeStyle = colours.ink;
    pen.lineWidth = Math.max(1, radius / 4);
    pen.stroke();
  }

  // A triangle whose direction and edge give its side, whatever stance fills it; for a further narrative, a diamond.
  // A few sources in a large network are enlarged, so that they can be found.
  #drawSource(pen, agent) {
    const [x, y] = this.points[agent];
    const side = this.sources.get(agent);
    const reach = Math.max(1.6 * this.radius, this.sources.size <= 50 ? 7 : 0);
    const corners = side > 1 ? [[0, -1], [0.85, 0], [0, 1], [-0.85, 0]] : [[0, -1], [0.87, 0.5], [-0.87, 0.5]];
    trace(pen, corners.map(([dx, dy]) => [x + dx * reach, y + Math.sign(side) * dy * reach]));
    pen.closePath();
    pen.lineJoin = "round";
    this.#paint(pen, colours.paper, colours.ink, reach / 3.5 + Math.min(1.6, reach / 4));
    this.#paint(pen, this.#fill(agent), stanceColour(side), reach / 3.5);
    if (this.stances[agent] === REMOVED) this.#drawCross(pen, x, y, reach / 3, colours.ink);
  }

  #drawCross(pen, x, y, radius, colour) {
    pen.strokeStyle = colour;
    pen.lineWidth = Math.max(1, radius / 4);
    for (const slope of [-1, 1]) {
      trace(pen, [-0.7, 0.7].map((along) => [x + along * radius, y + slope * along * radius]));
      pen.stroke();
    }
  }

  #paint(pen, colour, edgeColour, edgeWidth) {
    pen.fillStyle = colour;
    pen.strokeStyle = edgeColour;
    pen.lineWidth = edgeWidth;
    pen.fill();
    pen.stroke();
  }

  // A page may keep one agent ringed, as `followed`.
  #mark(read) {
    const agent = read ?? this.followed ?? null;
    this.ring.hidden = agent === null || !this.viewport.shows(this.places[agent]);
    if (this.ring.hidden) return;
    const [x, y] = this.points[agent];
    Object.assign(this.ring.style, { left: `${x}px`, top: `${y}px`, width: `${2 * this.radius + 14}px` });
  }

  #inWindow(agent) {
    const { left, top } = this.canvas.getBoundingClientRect();
    return this.viewport.shows(this.places[agent]) ? [left + this.points[agent][0], top + this.points[agent][1]] : null;
  }

  #nearest({ offsetX, offsetY }) {
    let [nearest, least] = [null, this.radius + 8];
    this.points.forEach(([x, y], agent) => {
      const distance = Math.hypot(x - offsetX, y - offsetY);
      if (distance < least) [nearest, least] = [agent, distance];
    });
    return nearest;
  }

  #moved(agent, key) {
    const count = this.places.length;
    const stride = Math.ceil(count / 20);
    const move = { ArrowRight: 1, ArrowLeft: -1, ArrowDown: stride, ArrowUp: -stride, Home: -agent, End: -agent - 1 }[key];
    if (move === undefined) return undefined;
    const next = (agent + move + count) % count;
    this.viewport.reveal(this.places[next]);
    return next;
  }

  #describe(agent) {
    const summary = (words, end) => {
      const ties = this.present.filter((tie) => (this.run.directed ? [tie[end]] : [tie.from, tie.to]).includes(agent));
      const weight = ties.reduce((sum, tie) => sum + tie.weight, 0);
      return `${words}: ${ties.length}${weight === ties.length ? "" : `, weighing ${+weight.toPrecision(4)}`}`;
    };
    return [
      this.run.names[agent],
      `Stance: ${this.muted.has(agent) ? "muted" : this.labels.get(this.stances[agent]) ?? sideOf(this.stances[agent])}`,
      ...(this.sources.has(agent) ? [`Source of ${this.labels.get(this.sources.get(agent))}`] : []),
      ...(this.run.directed ? [summary("Hears", "to"), summary("Heard by", "from")] : [summary("Ties")]),
      ...this.attributes.filter(([, values]) => values[agent]).map(([name, values]) => `${name}: ${values[agent]}`),
    ];
  }
}
