// The part of the unit square that a canvas shows. A plain wheel, and a finger until it is zoomed, scroll the page.
class Viewport {
  static closest = 32;
  zoom = 1;
  #corner = [0, 0];

  constructor(canvas, onChange) {
    this.canvas = canvas;
    this.onChange = onChange;
    const sharesAt = ({ offsetX, offsetY }) => [offsetX / canvas.clientWidth, offsetY / canvas.clientWidth];
    const wheel = (turn) => {
      if (!turn.ctrlKey && !turn.metaKey) return;
      turn.preventDefault();
      this.zoomBy(Math.exp(-clamp(turn.deltaY, -40, 40) / 100), sharesAt(turn));
    };
    canvas.addEventListener("wheel", wheel, { passive: false });
    canvas.addEventListener("dblclick", (pointer) => this.zoomBy(2, sharesAt(pointer)));

    let last = null;
    let dragged = 0;
    canvas.addEventListener("pointerdown", (pointer) => ([last, dragged] = [sharesAt(pointer), 0]));
    canvas.addEventListener("pointermove", (pointer) => {
      if (pointer.buttons !== 1 || last === null || this.zoom === 1) return;
      const now = sharesAt(pointer);
      dragged += Math.hypot(now[0] - last[0], now[1] - last[1]);
      this.#move(this.#corner.map((value, axis) => value - (now[axis] - last[axis]) / this.zoom));
      last = now;
    });
    // The click that ends a drag chooses no agent.
    canvas.addEventListener("click", (pointer) => dragged > 0.01 && pointer.preventDefault());
  }

  // Where a place lies, in shares of the canvas.
  project(place) {
    return place.map((value, axis) => (value - this.#corner[axis]) * this.zoom);
  }

  // Whatever lies at these shares of the canvas stays there.
  zoomBy(factor, shares = [0.5, 0.5]) {
    const before = this.zoom;
    this.zoom = clamp(before * factor, 1, Viewport.closest);
    this.canvas.classList.toggle("zoomed", this.zoom > 1);
    this.#move(this.#corner.map((value, axis) => value + shares[axis] * (1 / before - 1 / this.zoom)));
  }

  shows(place) {
    return this.project(place).every((share) => share >= 0 && share <= 1);
  }

  reveal(place) {
    if (!this.shows(place)) this.#move(place.map((value) => value - 0.5 / this.zoom));
  }

  #move(corner) {
    this.#corner = corner.map((value) => clamp(value, 0, 1 - 1 / this.zoom));
    this.onChange();
  }
}
