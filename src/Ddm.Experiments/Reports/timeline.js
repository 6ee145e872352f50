// Stands for a stance in an agent who has been removed.
const REMOVED = 2;
// Marks that an agent takes beside its stance, as in Replay.fs.
const [MUTED, UNMUTED, SOURCE_OF] = [100, 101, 200];
// A stance's name among a moment's counts, and in the key.
const sideOf = (stance) => ["minus", "silent", "plus", "removed"][stance + 1] ?? `further-${stance}`;

// A run as a list of moments: step 0, each step at which an agent changes or an event happens, and the last step.
class Timeline {
  // Milliseconds of play: for all that is news, for one step at most, for an event, and for all the rest.
  static pace = { news: 8000, longestHold: 800, event: 500, rest: 2000 };
  // Up to this many steps, each has two pixels of a phone's time line, and none needs widening.
  static mostEvenSteps = 120;

  constructor({ names, narratives, readings, sources, flips, removals, events, ties, steps }) {
    this.firstSources = sources;
    this.agents = names.length;
    this.stances = narratives.map(([stance]) => stance);
    this.steps = steps;
    this.events = events;
    this.changes = [...flips, ...removals.map(([step, agent]) => [step, agent, REMOVED])].sort((a, b) => a[0] - b[0]);
    this.tied = new Set(ties.flatMap(([from, to]) => [from, to]));
    this.#count(readings);
    this.#pace();
    this.#widen();
  }

  // Noise makes agents flicker all through a run, so a change is news only if it is an agent's first of its kind, or if
  // it takes a stance's count beyond the range that flicker explains. Agents without ties are part of no cascade.
  #count(readings) {
    const stances = new Int8Array(this.agents);
    const shown = new Set();
    const slack = Math.max(2, 0.03 * this.agents);
    const trends = Object.fromEntries(this.stances.map((stance) => [sideOf(stance), 0]));
    const readingNews = Timeline.#firstsOf(readings);
    const steps = [...new Set([0, this.steps, ...this.events, ...readingNews.keys(), ...this.changes.map(([step]) => step)])];
    const counts = { ...trends, silent: this.agents, removed: 0 };
    const tiedCounts = { ...counts };
    let next = 0;
    this.moments = steps.sort((a, b) => a - b).map((step) => {
      let [firsts, shift] = [0, 0];
      for (; this.changes[next]?.[0] === step; next++) {
        const [, agent, stance] = this.changes[next];
        if (stances[agent] === REMOVED || stance >= MUTED) continue;
        const isTied = this.tied.has(agent);
        for (const tally of isTied ? [counts, tiedCounts] : [counts]) {
          tally[sideOf(stances[agent])] -= 1;
          tally[sideOf(stance)] += 1;
        }
        if (isTied && stance !== 0 && !shown.has(MUTED * agent + stance)) firsts += 1;
        shown.add(MUTED * agent + stance);
        stances[agent] = stance;
      }
      for (const side in trends) {
        const trend = clamp(trends[side], tiedCounts[side] - slack, tiedCounts[side] + slack);
        shift += Math.abs(trend - trends[side]);
        trends[side] = trend;
      }
      return { step, ...counts, news: Math.max(firsts, shift, readingNews.get(step) ?? 0) };
    });
  }

  // For each later step at which a reading changes, how many agents enter a class for their first time.
  static #firstsOf(readings) {
    const [firsts, seen] = [new Map(), new Set()];
    for (const { name, moves } of readings) {
      for (const [step, agent, taken] of moves) {
        const entry = `${agent} ${taken} ${name}`;
        if (step > 0) firsts.set(step, (firsts.get(step) ?? 0) + (seen.has(entry) ? 0 : 1 / readings.length));
        seen.add(entry);
      }
    }
    return firsts;
  }

  // A cascade may take 10 steps out of 3000. So each step is held in proportion to its news, and the rest flies by.
  #pace() {
    const { news, longestHold, event, rest } = Timeline.pace;
    const perNews = news / Math.max(1, this.moments.reduce((sum, moment) => sum + moment.news, 0));
    const perEvent = Math.min(event, rest / this.events.length);
    const perStep = rest / Math.max(1, this.steps);
    let held = 0;
    this.knots = this.moments.flatMap((moment) => {
      const knot = (step) => ({ step, clock: held + step * perStep });
      const start = knot(moment.step);
      held += Math.min(longestHold, moment.news * perNews) + (this.events.includes(moment.step) ? perEvent : 0);
      return moment.step < this.steps ? [start, knot(moment.step + 1)] : [start];
    });
  }

  // The chart and the slider give a step more room the longer it is held: at most a twelfth of what all steps have.
  #widen() {
    const { news, rest } = Timeline.pace;
    const weight = this.steps > Timeline.mostEvenSteps ? 1 / news : 0;
    let place = 0;
    this.knots.forEach((knot, index) => {
      const before = this.knots[Math.max(0, index - 1)];
      const even = (knot.step - before.step) / Math.max(1, this.steps);
      const held = knot.clock - before.clock - even * rest;
      knot.place = place += even + weight * clamp(held, 0, news / 12);
    });
    for (const knot of this.knots) knot.place /= place || 1;
    this.isWidened = place > 1.001;
  }

  // The steps at which news begins after a long quiet, or stops before one.
  busyEnds() {
    const busy = this.moments.filter((moment) => moment.news > 0).map((moment) => moment.step);
    const isNear = (step, other) => Math.abs(step - other) <= this.steps / 20;
    return busy.filter((step, index) => !isNear(step, busy[index - 1]) || !isNear(step, busy[index + 1]));
  }

  // From 0 to 1 along the time line.
  placeOf(step) {
    return this.convert(step, "step", "place");
  }

  stepAt(place) {
    return Math.round(this.convert(place, "place", "step"));
  }

  // Turns one of a step, a time of play and a place into another.
  convert(value, from, to) {
    let [index, beyond] = [-1, this.knots.length];
    while (beyond - index > 1) {
      const middle = (index + beyond) >> 1;
      if (this.knots[middle][from] <= value) index = middle;
      else beyond = middle;
    }
    const before = this.knots[Math.max(0, index)];
    const after = this.knots[index + 1];
    if (!after || index < 0) return before[to];
    return before[to] + ((after[to] - before[to]) * (value - before[from])) / (after[from] - before[from]);
  }

  momentAt(step) {
    return this.moments.findLast((moment) => moment.step <= step);
  }

  before(step) {
    return this.momentAt(step - 1)?.step ?? 0;
  }

  after(step) {
    return this.moments.find((moment) => moment.step > step)?.step ?? this.steps;
  }

  // Each agent's stance, who is muted, and the stance of the last campaign that each source has served.
  agentsAt(step) {
    const stances = new Int8Array(this.agents);
    const [muted, sources] = [new Set(), new Map(this.firstSources)];
    for (const [when, agent, change] of this.changes) {
      if (when > step) break;
      if (stances[agent] === REMOVED) continue;
      if (change === MUTED) muted.add(agent);
      if (change === UNMUTED || change === REMOVED) muted.delete(agent);
      if (change > UNMUTED) sources.set(agent, change - SOURCE_OF);
      if (change < MUTED) stances[agent] = change;
    }
    return { stances, muted, sources };
  }
}
