// The page's state, which its address holds, and the requests that follow from it.

const study = dataOf(document.body);
const find = (selector) => document.querySelector(selector);
const controlNamed = (name) => study.controls.find((control) => control.name === name);

function element(tag, properties, ...children) {
  const made = make(tag, properties);
  made.append(...children);
  return made;
}

// A message, with what stands between backticks as code.
const withCode = (text) => text.split("`").map((part, index) => (index % 2 ? element("code", {}, part) : part));

const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

// The paper's model opens on a contest, with the map on which all four behaviours lie.
const opening = study.presets.length > 0 ? { ...study.presets[2].state, map: { x: "plus", y: "minus" } } : {};

// `set` has the controls that were moved, `acts` what was done to agents, and `pinned` an earlier pair of those.
// The server checks their values.
function stateInAddress() {
  const sound = ({ set, acts }) => ({ set: isObject(set) ? set : {}, acts: Array.isArray(acts) ? acts.filter(isObject) : [] });
  let given = opening;
  try {
    given = { ...JSON.parse(decodeURIComponent(location.hash.slice(1))) };
  } catch {
    if (location.hash.length > 1) given = { ...given, isDamaged: true };
  }
  const pinned = isObject(given.pinned) ? sound(given.pinned) : undefined;
  return structuredClone({ ...given, ...sound(given), pinned, map: isObject(given.map) ? given.map : {} });
}

let state = stateInAddress();
let addressTimer;

// Browsers refuse to change the address as often as a slider moves.
function keepInAddress() {
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => history.replaceState(null, "", `#${encodeURIComponent(JSON.stringify(state))}`), 150);
}

// What every view depends on.
const scenarioWish = () => ({ set: state.set, acts: state.acts, seed: state.seed });

// The requests of one view. A newer one cancels the older, but only once that has shown something or has taken long:
// else a slider that keeps moving would never show anything.
class Lane {
  static patience = 700;
  #asked = null;
  #wanted = null;
  #running = null;
  #mayCancel = true;

  // `show(frame, wish)` gets each frame, and `fail(mistakes)` what was wrong.
  constructor(path, section, { show, fail }) {
    Object.assign(this, { path, section, show, fail });
  }

  // Says whether this is news. Wishes with one `gist` have one answer.
  ask(wish, gist = JSON.stringify(wish)) {
    if (this.#wanted !== null && gist === this.gist) return false;
    [this.#wanted, this.gist] = [JSON.stringify(wish), gist];
    this.section.ariaBusy = true;
    if (this.#mayCancel) this.#send();
    return true;
  }

  stop() {
    this.#running?.abort();
    [this.#running, this.#asked, this.#wanted, this.#mayCancel, this.section.ariaBusy] = [null, null, null, true, false];
  }

  async #send() {
    this.#running?.abort();
    const [own, body] = [new AbortController(), this.#wanted];
    [this.#running, this.#asked, this.#mayCancel] = [own, body, false];
    const release = () => {
      if (this.#running !== own) return;
      this.#mayCancel = true;
      if (this.#wanted !== this.#asked) this.#send();
    };
    const wish = JSON.parse(body);
    const timer = setTimeout(release, Lane.patience);
    try {
      for await (const frame of this.#frames(body, own.signal)) {
        if (this.#running !== own) break;
        if (frame.mistakes) this.fail(frame.mistakes);
        // Another tab has taken over, and the next change asks again.
        else if (frame.cancelled && this.#wanted === body) this.#wanted = this.#asked = null;
        else if (!frame.done && !frame.cancelled) this.show(frame, wish);
        release();
      }
    } finally {
      clearTimeout(timer);
      release();
      if (this.#running === own) this.section.ariaBusy = false;
    }
  }

  async *#frames(body, signal) {
    try {
      const response = await fetch(this.path + location.search, { method: "POST", body, signal });
      const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
      let rest = "";
      for (let piece; !(piece = await reader.read()).done;) {
        const lines = (rest + piece.value).split("\n");
        rest = lines.pop();
        yield* lines.map((line) => JSON.parse(line));
      }
      if (response.status === 403) throw new Error(rest);
    } catch {
      if (!signal.aborted)
        yield {
          mistakes: [
            {
              controls: [],
              message:
                "The explorer does not answer. Start `ddm explore` again, and add this address's part from # on to its new one.",
            },
          ],
        };
    }
  }
}

const sayMistakes = (place, mistakes) => place.replaceChildren(...withCode(mistakes.map(({ message }) => message).join("\n")));
