// Charts over the steps of a run, drawn by uPlot.

const brief = (value, digits = 3) => (value === null ? "–" : `${+value.toPrecision(digits)}`.replace("-", "−"));
const percent = (value) => (value === null ? "–" : `${(100 * value).toFixed(1)}%`.replace("-", "−"));
const counted = (count, noun) => `${count.toLocaleString("en-GB")} ${noun}${count === 1 ? "" : "s"}`;

// Cascades take ten steps of 3000, so a long run gets a logarithmic axis.
const MOST_EVEN_STEPS = 120;

class StepChart {
  #plot = null;
  #form = null;

  // `look` has the y axis's `range` and `label`, and optionally hooks of uPlot.
  constructor(box, look) {
    Object.assign(this, { box, look });
    new ResizeObserver(() => box.clientWidth > 0 && this.#plot?.setSize(this.#size())).observe(box);
    isDark.addEventListener("change", () => this.redraw());
  }

  get plot() {
    return this.#plot;
  }

  redraw() {
    readColours();
    this.#plot?.redraw(false);
  }

  // A line has `values` and `ink`, a function that gives its colour; and perhaps `dash`, `isStepped`, and `low` and `high`.
  draw(steps, lines) {
    const padded = (values) => steps.map((_, index) => values[index] ?? null);
    const data = [steps, ...lines.flatMap(({ values, low, high }) => (low ? [values, high, low] : [values])).map(padded)];
    const form = JSON.stringify([steps.at(-1), lines.map(({ name, dash, low }) => [name, dash, !low])]);
    if (form === this.#form) return this.#plot.setData(data);
    this.#plot?.destroy();
    this.#form = form;
    this.#plot = new uPlot(this.#options(steps.at(-1), lines), data, this.box);
  }

  #size() {
    return { width: this.box.clientWidth, height: this.box.clientHeight };
  }

  #options(last, lines) {
    const [series, bands] = [[{}], []];
    const points = { show: false };
    for (const { ink, dash, width = 2, isStepped, low } of lines) {
      series.push({
        stroke: ink,
        dash: dash?.map((length) => length * devicePixelRatio),
        width,
        points,
        paths: isStepped ? uPlot.paths.stepped({ align: 1 }) : undefined,
      });
      if (!low) continue;
      bands.push({ series: [series.length, series.length + 1], fill: () => `color-mix(in srgb, ${ink()} 24%, transparent)` });
      series.push({ stroke: "transparent", points }, { stroke: "transparent", points });
    }
    const isLong = last > MOST_EVEN_STEPS;
    const line = { stroke: () => colours.rule, width: 1 };
    const font = `11px ${getComputedStyle(this.box).fontFamily}`;
    const axis = { stroke: () => colours.faint, font, labelFont: font, grid: line, ticks: { show: false }, gap: 4 };
    const logarithmic = {
      splits: () => [0, 3, 10, 30, 100, 300, 1000, 3000, 10000].filter((step) => step <= last),
      filter: (_, all) => all,
    };
    return {
      ...this.#size(),
      series,
      bands,
      padding: [8, 16, 0, 0],
      legend: { show: false },
      cursor: { y: false, points, drag: { x: false, setScale: false } },
      hooks: this.look.hooks,
      scales: { x: { time: false, range: [0, last], ...(isLong && { distr: 4, asinh: 2 }) }, y: { range: this.look.range } },
      axes: [
        {
          ...axis,
          size: 20,
          labelSize: 15,
          label: isLong ? "Step t, on a logarithmic scale" : "Step t",
          values: (_, all) => all,
          ...(isLong && logarithmic),
        },
        { ...axis, size: 42, space: 26, values: (_, all) => all.map(this.look.label) },
      ],
    };
  }
}

const isDark = matchMedia("(prefers-color-scheme: dark)");

// The figures' colour for a behaviour, lightened on a dark page.
const kindColour = (kind) => `color-mix(in oklab, ${study.kinds[kind]} ${isDark.matches ? 74 : 100}%, white)`;

const dot = (colour, ...words) => element("span", { className: "dot", style: `--ink-of: ${colour}` }, ...words);
