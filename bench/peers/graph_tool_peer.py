"""The discrete rules in graph-tool, with one stance, on one thread. Names are those of `ddm simulate`.

    python graph_tool_peer.py network=EDGES dynamics=sir transmission=0.4 recovery=1 initial-plus=0.02 runs=100 \\
        steps=200

`seconds` counts the calls of `iterate_sync` alone. `whole_seconds` adds what else a run needs: its seeds, its state and
the test for its end. Reading the graph is in neither.
"""

import csv
import sys
import time

import graph_tool as gt
import numpy as np
from graph_tool import dynamics
from numpy.typing import NDArray

# graph-tool's threshold must be passed, where ours need only be met.
JUST_BELOW = 1e-9


def start(graph: gt.Graph, given: dict[str, str], rng: np.random.Generator) -> dynamics.DiscreteStateBase:
    agents = graph.num_vertices()
    seeds = rng.choice(agents, round(float(given["initial-plus"]) * agents), replace=False)
    stances = graph.new_vp("int32_t")
    stances.a[seeds] = 1
    match given["dynamics"]:
        case "voter":
            return dynamics.VoterState(graph, q=2, s=stances)
        case "sis":
            return dynamics.SISState(
                graph, beta=float(given["transmission"]), gamma=float(given["recovery"]), s=stances
            )
        case "sir":
            return dynamics.SIRState(
                graph, beta=float(given["transmission"]), gamma=float(given["recovery"]), s=stances
            )
        case rule:
            quorums = graph.new_vp("double")
            quorums.a = rng.random(agents) if given["quorum"] == "uniform" else float(given["quorum"]) - JUST_BELOW
            if rule == "threshold":
                # If the seeds never fall silent, nobody does.
                quorums.a[seeds] = -1
            return dynamics.BinaryThresholdState(graph, h=quorums, s=stances)


def run(graph: gt.Graph, given: dict[str, str], rng: np.random.Generator) -> tuple[NDArray[np.int32], float]:
    """The last states, and the seconds spent in `iterate_sync`. A cascade goes step by step, to stop at its end."""
    state, rule, steps = start(graph, given, rng), given["dynamics"], int(given["steps"])
    stride, seconds = (steps if rule in ("voter", "sis") else 1), 0.0
    for _ in range(steps // stride):
        before = time.perf_counter()
        flips = state.iterate_sync(niter=stride)
        seconds += time.perf_counter() - before
        if flips == 0 and (rule != "sir" or not (state.get_state().a == 1).any()):
            break
    return state.get_state().a.copy(), seconds


def main() -> None:
    given = dict(argument.split("=", 1) for argument in sys.argv[1:])
    runs, seed = int(given["runs"]), int(given["seed"])
    gt.openmp_set_num_threads(1)
    gt.seed_rng(seed)
    rng = np.random.default_rng(seed)
    graph = gt.Graph(directed=False)
    graph.add_edge_list(np.loadtxt(given["network"], dtype=np.int64))
    run(graph, given | {"steps": "1"}, rng)

    shares, stepping, before = [], 0.0, time.perf_counter()
    for _ in range(runs):
        states, seconds = run(graph, given, rng)
        shares.append(np.count_nonzero(states) / len(states))
        stepping += seconds
    whole = time.perf_counter() - before

    # Under SIR, those who have recovered are counted too.
    metric = "reach" if given["dynamics"] == "sir" else "final_plus"
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(["runs", f"{metric}_mean", f"{metric}_sd", "seconds", "whole_seconds"])
    writer.writerow([runs, np.mean(shares), np.std(shares, ddof=1) if runs > 1 else 0, stepping, whole])


main()
