"use strict";

function make(tag, properties) {
  return Object.assign(document.createElement(tag), properties);
}

function dataOf(figure) {
  const script = figure.querySelector("script[type='application/json']");
  return script && JSON.parse(script.textContent);
}

// The one tooltip that figures and replays share. It only ever holds text, which a screen reader announces.
const tooltip = make("div", { id: "tooltip", role: "status", hidden: true });
document.body.append(tooltip);

// Reads out the cell or agent that is under the pointer, or else the one that a click, a tap or the keys have chosen.
// `items` gives: at(pointer), the item there or null; first; moved(item, key), another item or undefined;
// describe(item), its lines; place(item), its [x, y] in the window or null; and mark(item or null).
class Reader {
  static active = null;
  #hovered = null;
  #chosen = null;

  // The choice lasts while the focus stays within `scope`.
  constructor(element, scope, items) {
    this.items = items;
    const hover = (item) => {
      this.#hovered = item;
      this.#activate();
    };
    const choose = (item) => {
      this.#chosen = item;
      hover(null);
      if (item !== null) scope.dispatchEvent(new CustomEvent("choose", { detail: item, bubbles: true }));
    };
    element.addEventListener("pointermove", (pointer) => pointer.pointerType === "touch" || hover(items.at(pointer)));
    element.addEventListener("pointerleave", () => hover(null));
    element.addEventListener("click", (pointer) => pointer.defaultPrevented || choose(items.at(pointer)));
    element.addEventListener("focus", () => element.matches(":focus-visible") && choose(this.#chosen ?? items.first));
    scope.addEventListener("focusout", ({ relatedTarget }) => scope.contains(relatedTarget) || choose(null));
    scope.addEventListener("keydown", ({ key }) => key === "Escape" && choose(null));
    element.addEventListener("keydown", (press) => {
      const next = items.first === null ? undefined : items.moved(this.#chosen ?? items.first, press.key);
      if (next === undefined || press.altKey) return;
      press.preventDefault();
      choose(this.#chosen === null ? items.first : next);
    });
  }

  get item() {
    return this.#hovered ?? this.#chosen;
  }

  #activate() {
    if (this.item !== null) Reader.active = this;
    this.items.mark(this.item);
    this.refresh();
  }

  // Call when what an item says, or where it is, may have changed.
  refresh() {
    if (Reader.active !== this) return;
    const place = this.item === null ? null : this.items.place(this.item);
    tooltip.hidden = place === null;
    if (place === null) return;
    const lines = this.items.describe(this.item);
    if (lines.join("") !== tooltip.textContent) {
      tooltip.replaceChildren(...lines.map((line) => make("div", { textContent: line })));
    }
    const [x, y] = place;
    const gap = 16;
    const rightmost = document.documentElement.clientWidth - tooltip.offsetWidth - 4;
    const above = y - gap - tooltip.offsetHeight;
    tooltip.style.left = `${scrollX + Math.max(4, Math.min(x + gap, rightmost))}px`;
    tooltip.style.top = `${scrollY + (above >= 0 ? above : y + gap)}px`;
  }
}

addEventListener("resize", () => Reader.active?.refresh());

const clamp = (value, least, most) => Math.max(least, Math.min(most, value));
