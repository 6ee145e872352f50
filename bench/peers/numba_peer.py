"""Six rules as a researcher would write them for numba: one loop over agents, on one thread, with no metrics.

    python numba_peer.py rule=paper network=EDGES plus=0.3 minus=0.2 tau=8 steps=300 runs=100 seed=1

`plus`, `minus` and `third` are the shares of sources, who are forced up to step `tau`. All other settings are Ddm's
defaults. `seconds` leaves out reading the graph and compiling. Draws come from NumPy's quickest generator, and indices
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

DECAY, NOISE, TOLERANCE, ATTENTION = 0.01, 0.2, 0.5, 3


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


def read_graph(path: str) -> tuple[Indices, Indices]:
    """Whom agent i hears lies in the second array, from place i of the first up to place i + 1."""
    edges = np.loadtxt(path, dtype=np.uint32)
    listeners, speakers = np.concatenate([edges, edges[:, ::-1]]).T
    offsets = np.concatenate([[0], np.bincount(listeners).cumsum()]).astype(np.uint32)
    return offsets, speakers[np.argsort(listeners, kind="stable")]


def main() -> None:
    given = dict(argument.split("=", 1) for argument in sys.argv[1:])
    rules = {rule.__name__: rule for rule in (paper, two_numbers, bounded, narratives, turns, attention)}
    rule, runs, steps, tau = rules[given["rule"]], int(given["runs"]), int(given["steps"]), int(given.get("tau", 0))
    offsets, speakers = read_graph(given["network"])
    agents, rng = len(offsets) - 1, Generator(SFC64(int(given["seed"])))
    counts = [round(float(given.get(name, 0)) * agents) for name in ("plus", "minus", "third")]
    forced = np.repeat(np.array([1, -1, 3, 0], np.int8), [*counts, agents - sum(counts)])
    rule(offsets, speakers, forced, tau, 1, rng)

    before = time.perf_counter()
    last = [rule(offsets, speakers, rng.permutation(forced), tau, steps, rng) for _ in range(runs)]
    seconds = time.perf_counter() - before

    row = {"runs": runs, "seconds": seconds}
    for metric, stance in ("final_plus", 1), ("final_minus", -1):
        shares = (np.array(last) == stance).mean(axis=1)
        row |= {f"{metric}_mean": shares.mean(), f"{metric}_sd": shares.std(ddof=1) if runs > 1 else 0}
    csv.writer(sys.stdout, lineterminator="\n").writerows([row.keys(), row.values()])


main()
