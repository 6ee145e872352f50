"""Times calls from Python, and prints the seconds as JSON. Arguments: repeats, edges."""

import json
import sys
import time

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import scipy.sparse

import ddmnet as ddm

repeats, edges = map(int, sys.argv[1:])


def seconds(contenders):
    """They take turns, after one round that warms the process."""
    times = {name: [] for name in contenders}
    for repeat in range(repeats + 1):
        for name, call in contenders.items():
            began = time.perf_counter()
            call(repeat)
            times[name].append(time.perf_counter() - began)
    return {name: each[1:] for name, each in times.items()}


def small_study(seed):
    """The tutorial's first study, cut to one run of each cell. All of its time counts as added."""
    ban = ddm.remove(ddm.top(3, ddm.hubs)).from_step(5)
    settings = {"sources": [ddm.minus(0.1)], "commitment": 8, "steps": 100, "runs": 1, "seed": seed}
    return ddm.run(network=club, sweep={"threshold": [5, 7]}, arms={"nothing": [], "ban": [ban]}, **settings).summary


def handing_over(network):
    def call(_):
        agents = ddm.run(network=network, steps=1, runs=1, threads=1).summary["agents"][0]
        assert agents == nodes, agents
        # Or else the next call would find its file written.
        for file in ddm._tool.scratch().iterdir():
            file.unlink()

    return call


club = nx.karate_club_graph()
times = seconds({"call": small_study})

nodes, random = edges // 5, np.random.default_rng(1)
sources = random.permutation(edges) % nodes
table = pd.DataFrame({"source": sources, "target": (sources + random.integers(1, nodes, edges)) % nodes})
table.to_csv("edges.csv", index=False)
matrix = scipy.sparse.csr_array((np.ones(edges), (table["source"], table["target"])), shape=(nodes, nodes))
graph = nx.empty_graph(nodes)
graph.add_edges_from(table.to_numpy().tolist())
forms = {
    "file": "edges.csv",
    "a DataFrame": table,
    "a sparse matrix": matrix + matrix.T,
    "igraph": igraph.Graph(nodes, table.to_numpy().tolist()),
    "NetworkX": graph,
}
print(json.dumps(times | seconds({name: handing_over(form) for name, form in forms.items()})))
