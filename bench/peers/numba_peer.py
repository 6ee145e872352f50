"""Rules as a researcher would write them for numba: one loop over agents, on one thread, with no metrics.

    python numba_peer.py rule=paper network=EDGES plus=0.3 minus=0.2 tau=8 steps=300 runs=100 seed=1

`plus`, `minus` and `third` are the shares of sources, who are forced up to step `tau`. All other settings are Ddm's
defaults. A third column of EDGES has the weights, or for `contacts` the steps.
`seconds` leaves out reading the graph and compiling. Draws come from NumPy's quickest generator, and indices
are unsigned, which spares numba its test for negative ones.
"""

import csv
import sys
import time

import numpy as np
from numba import njit
from numpy.random import SFC64, Generator
from numpy.typing import NDArray

Indices = NDArray[np.uint32]
Stances = NDArray[np.int8]
Weights = NDArray[np.float64]

DECAY, NOISE, TOLERANCE, ATTENTION = 0.01, 0.2, 0.5, 3
LOUD_NOISE, LOW_THRESHOLD, MUTED, MUTED_STEPS = 2.0, 2.0, 5, 10


@njit(inline="always")
def stance_at(confidence: float, threshold: float) -> int:
    return (confidence > threshold) - (confidence < -threshold)


@njit
def force(stances: Stances, forced: Stances, is_on: bool) -> None:
    if is_on:
        for agent in range(len(forced)):
            stances[agent] = forced[agent] if forced[agent] else stances[agent]


@njit
def paper(offsets: Indices, speakers: Indices, forced: Stances, tau: int, steps: int, rng: Generator) -> Stances:
    agents = len(forced)
    threshold = len(speakers) / agents + 1
    shown, coming, confidence = forced.copy(), forced.copy(), np.zeros(agents)
    for step in range(steps):
        for agent in range(agents):
            evidence = 0
            for tie in range(offsets[agent], offsets[agent + 1]):
                evidence += shown[speakers[tie]]
            confidence[agent] += evidence - DECAY * confidence[agent] + NOISE * rng.standard_normal()
            coming[agent] = stance_at(confidence[agent], threshold)
        force(coming, forced, step < tau)
        shown, coming = coming, shown
    return shown


@njit
def two_numbers(offsets: Indices, speakers: Indices, forced: Stances, tau: int, steps: int, rng: Generator) -> Stances:
    """The evidence passes through a short memory."""
    agents = len(forced)
    threshold = len(speakers) / agents + 1
    shown, coming, confidence, memory = forced.copy(), forced.copy(), np.zeros(agents), np.zeros(agents)
    for step in range(steps):
        for agent in range(agents):
            evidence = 0
            for tie in range(offsets[agent], offsets[agent + 1]):
                evidence += shown[speakers[tie]]
            memory[agent] = 0.5 * (memory[agent] + evidence)
            confidence[agent] += memory[agent] - DECAY * confidence[agent] + NOISE * rng.standard_normal()
            coming[agent] = stance_at(confidence[agent], threshold)
        force(coming, forced, step < tau)
        shown, coming = coming, shown
    return shown


@njit
def bounded(offsets: Indices, speakers: Indices, forced: Stances, tau: int, steps: int, rng: Generator) -> Stances:
    """Each takes the mean of the opinions near its own, and noise. No stance is heard, so only the last are found."""
    agents = len(forced)
    opinions, coming = 2 * rng.random(agents) - 1, np.empty(agents)
    for _ in range(steps):
        for agent in range(agents):
            own = opinions[agent]
            total, count = own, 1.0
            for tie in range(offsets[agent], offsets[agent + 1]):
                other = opinions[speakers[tie]]
                is_close = abs(other - own) <= TOLERANCE
                total += other * is_close
                count += is_close
            coming[agent] = total / count + NOISE * rng.standard_normal()
        opinions, coming = coming, opinions
    return np.array([stance_at(opinion, 1.0) for opinion in opinions], np.int8)


@njit
def narratives(offsets: Indices, speakers: Indices, forced: Stances, tau: int, steps: int, rng: Generator) -> Stances:
    """An accumulator for each of three narratives. One is shared if it leads the others by the threshold."""
    agents = len(forced)
    threshold, noise = len(speakers) / agents + 1, NOISE * np.sqrt(0.5)
    shown, coming, held = forced.copy(), forced.copy(), np.zeros((agents, 3))
    for step in range(steps):
        for agent in range(agents):
            plus = minus = third = 0
            for tie in range(offsets[agent], offsets[agent + 1]):
                stance = shown[speakers[tie]]
                plus += stance == 1
                minus += stance == -1
                third += stance == 3
            a = held[agent, 0] = (1 - DECAY) * held[agent, 0] + plus + noise * rng.standard_normal()
            b = held[agent, 1] = (1 - DECAY) * held[agent, 1] + minus + noise * rng.standard_normal()
            c = held[agent, 2] = (1 - DECAY) * held[agent, 2] + third + noise * rng.standard_normal()
            coming[agent] = (a - max(b, c) > threshold) - (b - max(a, c) > threshold) + 3 * (c - max(a, b) > threshold)
        force(coming, forced, step < tau)
        shown, coming = coming, shown
    return shown


@njit
def turns(offsets: Indices, speakers: Indices, forced: Stances, tau: int, steps: int, rng: Generator) -> Stances:
    """The voter model in turns. The shares are of starting stances, and nobody is forced."""
    agents, shown = len(forced), forced.copy()
    for _ in range(steps * agents):
        agent = np.uint32(rng.random() * agents)
        first, end = offsets[agent], offsets[agent + np.uint32(1)]
        shown[agent] = shown[speakers[first + np.uint32(rng.random() * (end - first))]]
    return shown


@njit
def attention(offsets: Indices, speakers: Indices, forced: Stances, tau: int, steps: int, rng: Generator) -> Stances:
    """The paper's rule, where each hears only a few of those who share, drawn without replacement."""
    agents = len(forced)
    threshold = len(speakers) / agents + 1
    shown, coming, confidence = forced.copy(), forced.copy(), np.zeros(agents)
    for step in range(steps):
        for agent in range(agents):
            evidence = sharing = 0
            for tie in range(offsets[agent], offsets[agent + 1]):
                stance = shown[speakers[tie]]
                evidence += stance
                sharing += stance & 1
            if sharing > ATTENTION:
                plus, evidence = (sharing + evidence) // 2, 0
                for taken in range(ATTENTION):
                    is_plus = rng.random() * (sharing - taken) < plus
                    plus -= is_plus
                    evidence += 2 * is_plus - 1
            confidence[agent] += evidence - DECAY * confidence[agent] + NOISE * rng.standard_normal()
            coming[agent] = stance_at(confidence[agent], threshold)
        force(coming, forced, step < tau)
        shown, coming = coming, shown
    return shown


@njit
def weighted(
    offsets: Indices, speakers: Indices, weights: Weights, forced: Stances, tau: int, steps: int, rng: Generator
) -> Stances:
    """The paper's rule with a decay of 1, so that no confidence is kept, and so much noise that most agents flip."""
    shown, coming = forced.copy(), forced.copy()
    for step in range(steps):
        for agent in range(len(forced)):
            evidence = 0.0
            for tie in range(offsets[agent], offsets[agent + 1]):
                evidence += weights[tie] * shown[speakers[tie]]
            coming[agent] = stance_at(evidence + LOUD_NOISE * rng.standard_normal(), LOW_THRESHOLD)
        force(coming, forced, step < tau)
        shown, coming = coming, shown
    return shown


@njit
def weighted_voter(
    offsets: Indices, speakers: Indices, weights: Weights, forced: Stances, tau: int, steps: int, rng: Generator
) -> Stances:
    """Each copies a neighbour, found among the running sums of weights without a branch. Nobody is forced."""
    shown, coming, sums = forced.copy(), forced.copy(), np.empty_like(weights)
    for agent in range(len(forced)):
        total = 0.0
        for tie in range(offsets[agent], offsets[agent + 1]):
            sums[tie] = total = total + weights[tie]
    for _ in range(steps):
        for agent in range(len(forced)):
            first, last = offsets[agent], np.uint32(offsets[agent + 1] - 1)
            drawn, passed = rng.random() * sums[last], 0
            for tie in range(first, last):
                passed += sums[tie] <= drawn
            coming[agent] = shown[speakers[first + np.uint32(passed)]]
        shown, coming = coming, shown
    return shown


@njit
def contacts(
    starts: Indices, ones: Indices, others: Indices, forced: Stances, tau: int, steps: int, rng: Generator
) -> Stances:
    """The paper's rule on a list of contacts, in which those of a step lie together."""
    agents = len(forced)
    threshold = 2 * len(ones) / (agents * (len(starts) - 1)) + 1
    shown, confidence, evidence = forced.copy(), np.zeros(agents), np.zeros(agents, np.int32)
    for step in range(steps):
        evidence[:] = 0
        for contact in range(starts[step], starts[step + 1]):
            evidence[ones[contact]] += shown[others[contact]]
            evidence[others[contact]] += shown[ones[contact]]
        for agent in range(agents):
            confidence[agent] += evidence[agent] - DECAY * confidence[agent] + NOISE * rng.standard_normal()
            shown[agent] = stance_at(confidence[agent], threshold)
        force(shown, forced, step < tau)
    return shown


@njit
def muting(offsets: Indices, speakers: Indices, forced: Stances, tau: int, steps: int, rng: Generator) -> Stances:
    """The paper's rule, under a policy that mutes a few random agents at every step."""
    agents = len(forced)
    threshold = len(speakers) / agents + 1
    shown, coming, confidence = forced.copy(), forced.copy(), np.zeros(agents)
    pool, muted_until = np.arange(agents), np.zeros(agents, np.int32)
    for step in range(steps):
        for taken in range(MUTED):
            place = taken + int(rng.random() * (agents - taken))
            pool[taken], pool[place] = pool[place], pool[taken]
            muted_until[pool[taken]] = step + MUTED_STEPS
        for agent in range(agents):
            evidence = 0
            for tie in range(offsets[agent], offsets[agent + 1]):
                evidence += shown[speakers[tie]]
            confidence[agent] += evidence - DECAY * confidence[agent] + NOISE * rng.standard_normal()
            coming[agent] = stance_at(confidence[agent], threshold)
        force(coming, forced, step < tau)
        for agent in range(agents):
            shown[agent] = coming[agent] * (muted_until[agent] <= step)
    return shown


def offsets_of(groups: Indices) -> Indices:
    """In a list in order of group, group i lies from place i of these up to place i + 1."""
    return np.concatenate([[0], np.bincount(groups).cumsum()]).astype(np.uint32)


def read_ties(path: str, are_contacts: bool) -> tuple[int, list[Indices | Weights]]:
    """The number of agents, and the arrays that a rule takes first."""
    rows = np.loadtxt(path)
    ones, others = rows[:, 0].astype(np.uint32), rows[:, 1].astype(np.uint32)
    agents = int(rows[:, :2].max()) + 1
    if are_contacts:
        return agents, [offsets_of(rows[:, 2].astype(np.uint32)), ones, others]
    listeners, speakers = np.concatenate([ones, others]), np.concatenate([others, ones])
    order = np.argsort(listeners, kind="stable")
    return agents, [offsets_of(listeners), speakers[order], *(np.tile(weights, 2)[order] for weights in rows.T[2:])]


def main() -> None:
    given = dict(argument.split("=", 1) for argument in sys.argv[1:])
    rule, runs, steps, tau = globals()[given["rule"]], int(given["runs"]), int(given["steps"]), int(given.get("tau", 0))
    agents, ties = read_ties(given["network"], are_contacts=rule is contacts)
    rng = Generator(SFC64(int(given["seed"])))
    counts = [round(float(given.get(name, 0)) * agents) for name in ("plus", "minus", "third")]
    forced = np.repeat(np.array([1, -1, 3, 0], np.int8), [*counts, agents - sum(counts)])
    rule(*ties, forced, tau, 1, rng)

    before = time.perf_counter()
    last = [rule(*ties, rng.permutation(forced), tau, steps, rng) for _ in range(runs)]
    seconds = time.perf_counter() - before

    row = {"runs": runs, "seconds": seconds}
    for metric, stance in ("final_plus", 1), ("final_minus", -1):
        shares = (np.array(last) == stance).mean(axis=1)
        row |= {f"{metric}_mean": shares.mean(), f"{metric}_sd": shares.std(ddof=1) if runs > 1 else 0}
    csv.writer(sys.stdout, lineterminator="\n").writerows([row.keys(), row.values()])


main()
