// Lays an element over each heatmap and category map, which reads out its cells. A cell is [column, row].

function describeCell(map, [column, row]) {
  const [what, value, low, high, missing] = map.cells[column][row];
  const lines = [`${map.xLabel} = ${map.columns[column]}`, `${map.yLabel} = ${map.rows[row]}`];
  if (map.settings) lines.push(map.settings);
  if (missing) lines.push(`${missing}% of runs have no finite value`);
  if (map.quantities[what] === undefined) return ["No value", ...lines];
  const interval = low === null || high === null ? [] : [`95% interval ${low} to ${high}`];
  return [`${map.quantities[what]} = ${value ?? "unknown"}`, ...interval, ...lines];
}

function placeByPercentages(element, percentages) {
  ["left", "top", "width", "height"].forEach((side, index) => (element.style[side] = `${percentages[index]}%`));
}

function makeReadable(figure, map) {
  const [columns, rows] = [map.columns.length, map.rows.length];
  if (columns === 0 || rows === 0) return;
  const ariaLabel = `${map.title}. The arrow keys read its cells.`;
  const area = make("div", { className: "map", tabIndex: 0, role: "application", ariaLabel });
  const outline = make("div", { className: "cell", hidden: true });
  area.append(outline);
  figure.querySelector(".picture").append(area);

  const narrow = matchMedia(figure.querySelector("source").media);
  const fit = () => placeByPercentages(area, narrow.matches ? map.narrow : map.wide);
  narrow.addEventListener("change", fit);
  fit();

  const within = (column, row) => [clamp(column, 0, columns - 1), clamp(row, 0, rows - 1)];
  const moves = {
    ArrowLeft: [-1, 0],
    ArrowRight: [1, 0],
    ArrowDown: [0, -1],
    ArrowUp: [0, 1],
    Home: [-columns, 0],
    End: [columns, 0],
  };

  new Reader(area, area, {
    first: [0, 0],
    at({ clientX, clientY }) {
      const { left, bottom, width, height } = area.getBoundingClientRect();
      return within(Math.floor((columns * (clientX - left)) / width), Math.floor((rows * (bottom - clientY)) / height));
    },
    moved: ([column, row], key) => moves[key] && within(column + moves[key][0], row + moves[key][1]),
    describe: (cell) => describeCell(map, cell),
    place() {
      const { right, top } = outline.getBoundingClientRect();
      return [right - 10, top + 8];
    },
    mark(cell) {
      outline.hidden = cell === null;
      const [wide, tall] = [100 / columns, 100 / rows];
      if (cell) placeByPercentages(outline, [cell[0] * wide, 100 - (cell[1] + 1) * tall, wide, tall]);
    },
  });
}

for (const figure of document.querySelectorAll("figure:not(.replay)")) {
  for (const map of dataOf(figure) ?? []) makeReadable(figure, map);
  const textContent = "Point at a map, or tap it, to read a cell's value and interval. The arrow keys work too.";
  if (figure.querySelector(".map")) figure.prepend(make("p", { className: "hint", textContent }));
}
