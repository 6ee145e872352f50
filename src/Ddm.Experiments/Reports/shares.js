// A finger may have come down to scroll the page. So under a finger, the function that this returns puts `act` off until
// the touch proves to be a tap or a sideways drag. It says whether it has acted.
function unlessScrolling(element, act) {
  let touch = null;
  element.addEventListener("pointerdown", (start) => (touch = start.pointerType === "mouse" ? null : { start }), true);
  element.addEventListener("pointermove", ({ screenX, screenY }) => {
    if (touch && Math.abs(screenX - touch.start.screenX) > 8 + 2 * Math.abs(screenY - touch.start.screenY)) touch = null;
  });
  // A touch that scrolls ends without this.
  element.addEventListener("pointerup", () => {
    if (touch && "value" in touch) act(touch.value);
    touch = null;
  });
  element.addEventListener("touchend", () => setTimeout(() => (touch = null)));
  return (value) => {
    if (touch) touch.value = value;
    else act(value);
    return !touch;
  };
}

// Plots a replay's shares over time, with a cursor that can be dragged.
class SharesView {
  static margins = { left: 44, right: 20, top: 14, bottom: 40 };

  constructor(canvas, timeline, seek) {
    this.canvas = canvas;
    this.timeline = timeline;
    const seekTo = (pointer) => {
      const { left, right } = SharesView.margins;
      seek(timeline.stepAt(clamp((pointer.offsetX - left) / (canvas.clientWidth - left - right), 0, 1)));
    };
    const guarded = unlessScrolling(canvas, seekTo);
    for (const kind of ["pointerdown", "pointermove"]) {
      canvas.addEventListener(kind, (pointer) => pointer.buttons === 1 && guarded(pointer));
    }
  }

  draw(step) {
    const { pen, width, height } = cleared(this.canvas);
    const { left, right, top, bottom } = SharesView.margins;
    const x = (when) => left + this.timeline.placeOf(when) * (width - left - right);
    const y = (share) => height - bottom - share * (height - top - bottom);
    this.#drawAxes(pen, x, y);
    for (const when of this.timeline.events) this.#drawEvent(pen, x(when), y(1), y(0));
    for (const stance of this.timeline.stances) this.#drawShare(pen, x, y, stance, stance > 1 ? [2, 2] : stance < 0 ? [6, 3] : []);
    pen.fillStyle = colours.ink;
    pen.fillRect(x(step) - 0.6, y(1) - 6, 1.2, y(0) - y(1) + 12);
    for (const stance of this.timeline.stances) {
      pen.fillStyle = stanceColour(stance);
      pen.beginPath();
      pen.arc(x(step), y(this.#share(this.timeline.momentAt(step), stance)), 4, 0, 2 * Math.PI);
      pen.fill();
    }
  }

  #share(moment, stance) {
    return moment[sideOf(stance)] / Math.max(1, this.timeline.agents - moment.removed);
  }

  // A diamond over the chart, and a line down through it unless events are so many that lines would hide the shares.
  #drawEvent(pen, x, top, bottom) {
    pen.fillStyle = colours.focus;
    trace(pen, [[x, top], [x - 5, top - 6], [x, top - 12], [x + 5, top - 6]]);
    pen.fill();
    if (this.timeline.events.length <= 20) pen.fillRect(x - 0.4, top, 0.8, bottom - top);
  }

  #drawAxes(pen, x, y) {
    const { steps, isWidened } = this.timeline;
    pen.font = `12px ${getComputedStyle(this.canvas).fontFamily}`;
    pen.textBaseline = "middle";
    pen.textAlign = "right";
    for (const share of [0, 0.25, 0.5, 0.75, 1]) {
      pen.fillStyle = colours.rule;
      pen.fillRect(x(0), y(share) - 0.5, x(steps) - x(0), 1);
      pen.fillStyle = colours.faint;
      pen.fillText(`${100 * share}%`, x(0) - 7, y(share));
    }
    pen.textAlign = "center";
    for (const when of this.#ticks(x)) {
      pen.fillRect(x(when) - 0.5, y(0), 1, 4);
      pen.fillText(when, x(when), y(0) + 15);
    }
    pen.fillText(isWidened ? "Step t, stretched where much happens" : "Step t", (x(0) + x(steps)) / 2, y(0) + 32);
  }

  // Steps that have room for their labels. On a widened axis, those where its scale changes come first, then the roundest.
  #ticks(x) {
    const { steps, isWidened } = this.timeline;
    const length = x(steps) - x(0);
    if (this.ticks?.length === length) return this.ticks.steps;
    const room = 16 + 8 * `${steps}`.length;
    const strides = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7].flatMap((power) => [power, 2 * power, 5 * power]);
    const found = [0];
    const offer = (when) => found.every((other) => Math.abs(x(other) - x(when)) >= room - 0.01) && found.push(when);
    if (isWidened) [steps, ...this.timeline.busyEnds()].forEach(offer);
    for (const stride of isWidened ? strides.toReversed() : [strides.find((each) => x(each) - x(0) >= room) ?? steps + 1]) {
      for (let when = stride; when <= steps; when += stride) offer(when);
    }
    this.ticks = { length, steps: found };
    return found;
  }

  #drawShare(pen, x, y, stance, dashes) {
    let level = y(0);
    pen.beginPath();
    for (const moment of this.timeline.moments) {
      if (moment.step > 0) pen.lineTo(x(moment.step), level);
      level = y(this.#share(moment, stance));
      pen.lineTo(x(moment.step), level);
    }
    pen.setLineDash(dashes);
    pen.strokeStyle = stanceColour(stance);
    pen.lineWidth = 2;
    pen.lineJoin = "round";
    pen.stroke();
  }
}
