// Ties a replay's controls to its two views. A page that changes its replays ends each by `signal`.
function makeReplay(figure, signal) {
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
    shownStep = step;
    slider.value = timeline.placeOf(step);
    part("output").textContent = slider.ariaValueText = `Step ${step} of ${run.steps}`;
    if (moment !== drawnMoment || network.tiesChange) {
      const agents = timeline.agentsAt(step);
      const counts = { ...moment, silent: moment.silent - agents.muted.size, muted: agents.muted.size };
      for (const side of [...timeline.stances.map(sideOf), "silent", "muted", "removed"]) part(`.${side} b`)?.replaceChildren(counts[side]);
      network.show(step, agents);
      part(".groups")?.replaceChildren(...network.groupKey());
    }
    drawnMoment = moment;
    shares.draw(step);
    figure.dispatchEvent(new CustomEvent("step", { detail: step, bubbles: true }));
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
    let clock = timeline.convert(shownStep < run.steps ? shownStep : 0, "step", "clock");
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
    show(shownStep);
  }

  for (const stance of timeline.stances.slice(2)) part(`.${sideOf(stance)}`).style.setProperty("--further", stanceColour(stance));
  const slide = unlessScrolling(slider, seek);
  slider.addEventListener("input", () => slide(timeline.stepAt(slider.valueAsNumber)) || show(shownStep));
  // The slider's value is a place on the time line, but its arrows move by one step.
  slider.addEventListener("keydown", (press) => {
    const move = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 }[press.key];
    if (!move || press.altKey) return;
    press.preventDefault();
    seek(clamp(shownStep + move, 0, run.steps));
  });
  part("select")?.addEventListener("change", ({ target }) => {
    network.colourBy(network.attributes[target.value]);
    redraw();
  });
  part(".play").addEventListener("click", toggle);
  part(".back").addEventListener("click", () => seek(timeline.before(shownStep)));
  part(".forward").addEventListener("click", () => seek(timeline.after(shownStep)));
  part(".closer").addEventListener("click", zoom(2));
  part(".further").addEventListener("click", zoom(0.5));
  part(".events")?.addEventListener("click", ({ target }) => target.matches("button") && seek(Number(target.value)));
  part(".network").addEventListener("keydown", (press) => {
    if (!keys[press.key] || press.ctrlKey || press.metaKey) return;
    press.preventDefault();
    keys[press.key]();
  });
  const resizing = new ResizeObserver(redraw);
  resizing.observe(figure);
  matchMedia("screen and (prefers-color-scheme: dark)").addEventListener("change", redraw, { signal });
  signal?.addEventListener("abort", () => {
    pause();
    resizing.disconnect();
  });
  redraw();
  return { run, network, play, seek, isPlaying: () => frame !== null };
}

for (const figure of document.querySelectorAll(".replay")) makeReplay(figure);
