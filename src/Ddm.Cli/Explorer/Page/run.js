// One run, played by the report's replay; the agent that is followed in it; and what is done to agents.

const player = { replay: null, ending: null, step: 0, from: 0, narratives: new Map(), agent: null, followed: null };
const prefersStill = matchMedia("(prefers-reduced-motion: reduce)");

// To draw so many ties takes long enough to hold up a slider. Such a run waits for the hand to rest, and for Play.
const isHeavy = () => player.replay?.run.ties.length > 4000;

function startReplay() {
  const [{ seek, play, run }, from] = [player.replay, player.from];
  const shouldPlay = !prefersStill.matches && !isHeavy();
  seek(shouldPlay ? Math.min(from, run.steps) : run.steps);
  if (shouldPlay) play();
  player.from = null;
}

// Plays from its start, when it comes.
function playRun(index) {
  [state.run, player.from] = [index, 0];
  update();
}

function showRun({ replay, ending, narratives, undrawn }, wish) {
  const [wasPlaying, hadFocus] = [player.replay?.isPlaying(), find("#stage").contains(document.activeElement)];
  const wasAtEnd = player.step === player.replay?.run.steps;
  player.ending?.abort();
  tooltip.hidden = true;
  Object.assign(find("#undrawn"), { hidden: !undrawn, textContent: undrawn });
  find("#ending").textContent = undrawn ? "" : `run ${wish.run}: ${ending}`;
  find("#run > .mistake").textContent = "";
  // The server has escaped all text in it.
  find("#stage").innerHTML = replay ?? "";
  player.replay = null;
  if (replay) {
    const step = wasAtEnd ? Infinity : player.step;
    Object.assign(player, { narratives: new Map(narratives), ending: new AbortController() });
    player.replay = makeReplay(find("#stage .replay"), player.ending.signal);
    if (player.from !== null) startReplay();
    else {
      player.replay.seek(Math.min(step, player.replay.run.steps));
      if (wasPlaying) player.replay.play();
    }
    if (hadFocus) find("#stage .network").focus();
  }
  follow(player.followed);
  showActs();
}

const runLane = new Lane("run", find("#run"), {
  show: showRun,
  // Those of the settings stand beside their controls.
  fail: (mistakes) =>
    sayMistakes(
      find("#run > .mistake"),
      mistakes.filter(({ controls }) => controls.length === 0 && !find("#trouble").textContent),
    ),
});

// The present step.
function markAgentChart(plot) {
  const { ctx: pen, bbox } = plot;
  pen.save();
  pen.fillStyle = colours.ink;
  pen.fillRect(plot.valToPos(player.step, "x", true) - devicePixelRatio / 2, bbox.top, devicePixelRatio, bbox.height);
  pen.restore();
}

const agentChart = new StepChart(find("#agent .chart"), {
  range: (_, least, most) => [Math.min(least, -1) * 1.08, Math.max(most, 1) * 1.08],
  label: (value) => brief(value),
  hooks: { draw: [markAgentChart] },
});

function showAgent(frame) {
  const { stances, confidences, threshold, movers, isLead } = (player.agent = frame);
  const steps = [...stances.keys()];
  const level = (name, value) => ({ name, values: steps.map(() => value), ink: () => colours[name], dash: [4, 3], width: 1.25 });
  // Confidence soon runs far beyond the thresholds, which would hide what happens between them.
  const reach = threshold ? 3 * threshold : Infinity;
  agentChart.draw(steps, [
    ...(threshold ? [level("plus", threshold), level("minus", -threshold)] : []),
    {
      name: confidences ? "confidence" : "stance",
      values: confidences?.map((value) => value && clamp(value, -reach, reach)) ?? stances,
      ink: () => colours.ink,
      isStepped: !confidences,
      width: 1.5,
    },
  ]);
  const caption = confidences
    ? `${isLead ? "The first narrative's lead in it" : "Its confidence"}${threshold ? `, drawn up to ±${brief(reach)}, and its thresholds ±${brief(threshold)}.` : "."}`
    : "Its stance.";
  agentChart.box.ariaLabel = caption;
  find("#movers").replaceChildren(
    caption,
    ...(movers ?? []).flatMap(({ step, stance, by, cause }) => [
      ` First at ${stance} at step ${step}, `,
      ...(by === undefined ? [cause] : ["moved by ", element("button", { type: "button", value: by }, `agent ${by}`)]),
      ".",
    ]),
  );
  showStep();
}

const agentLane = new Lane("agent", find("#agent"), { show: showAgent, fail: () => {} });

function showStep() {
  if (find("#agent").hidden) return;
  const confidence = player.agent?.confidences?.[player.step];
  find("#agent .status").textContent = confidence === undefined ? "" : `confidence ${brief(confidence)}`;
  find("#deeds span").textContent = `From step ${player.step}:`;
  for (const button of find("#deeds").querySelectorAll("button")) button.disabled = player.step >= player.replay.run.steps - 1;
  if (player.step >= player.replay.run.steps - 1) find("#deeds span").textContent = "Go back in time to act:";
  agentChart.plot?.redraw(false);
}

// By id, or null for nobody.
function follow(id) {
  const index = player.replay?.run.names.indexOf(id) ?? -1;
  player.followed = index < 0 ? null : id;
  find("#agent").hidden = index < 0;
  if (player.replay && (player.replay.network.followed ?? -1) !== index) {
    player.replay.network.followed = index < 0 ? null : index;
    player.replay.network.redraw();
  }
  if (index < 0) return agentLane.stop();
  find("#agent h3").textContent = `Agent ${id}`;
  const deeds = [
    ...[...player.narratives].map(([name, label]) => [`source ${name}`, `Source of ${label}`]),
    ["mute", "Mute"],
    ["remove", "Remove"],
  ];
  if (deeds.join() !== player.deeds) {
    find("#deeds").replaceChildren(
      element("span", {}),
      ...deeds.map(([value, label]) => element("button", { type: "button", value }, label)),
    );
  }
  player.deeds = deeds.join();
  agentLane.ask({ ...scenarioWish(), run: state.run ?? 0, agent: id });
  showStep();
}

function showActs() {
  const words = (act) => ({ mute: "muted", remove: "removed" })[act.do] ?? `source of ${player.narratives.get(act.of) ?? act.of}`;
  find("#acts").replaceChildren(
    ...state.acts.map((act, value) =>
      element(
        "li",
        {},
        element(
          "button",
          { type: "button", value, title: "Undo. An act holds in every run, and on the map." },
          `${act.id} ${words(act)} from step ${act.step} ×`,
        ),
      ),
    ),
  );
}

const onButton = (selector, act) =>
  find(selector).addEventListener("click", ({ target }) => target.matches("button") && act(target.value));

onButton("#deeds", (words) => {
  const [deed, of] = words.split(" ");
  const others = state.acts.filter((act) => act.id !== player.followed || act.do !== deed);
  state.acts = [...others, { do: deed, of, id: player.followed, step: player.step }];
  [player.from, lastMoved] = [player.step, "acts"];
  update();
});
onButton("#acts", (index) => {
  state.acts.splice(index, 1);
  update();
  find("#later").focus();
});
onButton("#movers", follow);
onButton("#unfollow", () => {
  // The focus would choose an agent again.
  find("#stage .network").focus();
  follow(null);
});
onButton("#earlier", () => playRun((state.run ?? 0) - 1));
onButton("#later", () => playRun((state.run ?? 0) + 1));

find("#stage").addEventListener("choose", ({ detail }) => {
  player.replay.seek(player.step);
  follow(player.replay.run.names[detail]);
});
find("#stage").addEventListener("step", ({ detail }) => {
  player.step = detail;
  if (player.replay) showStep();
});
