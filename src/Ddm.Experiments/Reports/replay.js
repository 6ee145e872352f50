// Ties a replay's controls to its two views.
function makeReplay(figure) {
  const part = (selector) => figure.querySelector(selector);
  const run = dataOf(figure);
  const timeline = new Timeline(run);
  const network = new NetworkView(figure, run, timeline.tied);
  const shares = new SharesView(part(".shares"), timeline, seek);
  const slider = part("input");
  let frame = null;
  let drawnMoment = null;
  let shownStep = 0;

  function show(step) {
    const moment = timeline.momentAt(step);
    slider.value = shownStep = step;
    part("output").textContent = `Step ${step} of ${run.steps}`;
    for (const side of ["plus", "minus", "silent", "removed"]) part(`.${side} b`)?.replaceChildren(moment[side]);
    if (moment !== drawnMoment || network.tiesChange) network.show(step, timeline.stancesAt(step));
    drawnMoment = moment;
    shares.draw(step);
  }

  function pause() {
    cancelAnimationFrame(frame);
    frame = null;
    part(".play").textContent = "Play";
  }

  function seek(step) {
    pause();
    show(step);
  }

  function play() {
    let clock = timeline.convert(slider.valueAsNumber < run.steps ? slider.valueAsNumber : 0, "step", "clock");
    let previous = null;
    const advance = (now) => {
      // A slow frame or a hidden tab must not skip a cascade.
      clock += Math.min(100, now - (previous ?? now));
      previous = now;
      const step = Math.floor(timeline.convert(clock, "clock", "step") + 1e-6);
      show(step);
      if (step < run.steps) frame = requestAnimationFrame(advance);
      else pause();
    };
    part(".play").textContent = "Pause";
    frame = requestAnimationFrame(advance);
  }

  const toggle = () => (frame === null ? play() : pause());
  const zoom = (factor) => () => network.zoomBy(factor);
  const keys = { " ": toggle, "+": zoom(2), "=": zoom(2), "-": zoom(0.5), 0: zoom(0) };

  function redraw() {
    readColours();
    drawnMoment = null;
    show(slider.valueAsNumber);
  }

  const slide = unlessScrolling(slider, seek);
  slider.addEventListener("input", () => slide(slider.valueAsNumber) || (slider.value = shownStep));
  part(".play").addEventListener("click", toggle);
  part(".back").addEventListener("click", () => seek(timeline.before(slider.valueAsNumber)));
  part(".forward").addEventListener("click", () => seek(timeline.after(slider.valueAsNumber)));
  part(".closer").addEventListener("click", zoom(2));
  part(".further").addEventListener("click", zoom(0.5));
  part(".events")?.addEventListener("click", ({ target }) => target.matches("button") && seek(Number(target.value)));
  part(".network").addEventListener("keydown", (press) => {
    if (!keys[press.key] || press.ctrlKey || press.metaKey) return;
    press.preventDefault();
    keys[press.key]();
  });
  new ResizeObserver(redraw).observe(figure);
  matchMedia("screen and (prefers-color-scheme: dark)").addEventListener("change", redraw);
  redraw();
}

document.querySelectorAll(".replay").forEach(makeReplay);
