import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import ddmnet as ddm

FEW = {"sources": ddm.plus(0.2), "commitment": 5, "threshold": 2, "steps": 20, "runs": 4}


def spread_from(network, source, **more):
    """Each node takes +1 one step after a neighbour has."""
    start = ddm.plus_at(ddm.ids([source])).permanent()
    return ddm.run(network=network, dynamics=ddm.sir(1, 0), sources=start, steps=12, runs=1, **more)


def arrivals(results):
    stances = results.stances()
    return {label: column.argmax() for label, column in zip(results.labels(), stances.T, strict=True) if column.any()}


def numbers(network):
    return ddm.run(network=network, **FEW).summary.drop(columns="network")


def test_every_form_of_a_graph_gives_the_numbers_of_its_file():
    graph = nx.karate_club_graph()
    edges = nx.to_pandas_edgelist(graph)
    edges.to_csv("edges.csv", index=False)
    forms = [graph, igraph.Graph.from_networkx(graph), nx.to_scipy_sparse_array(graph), nx.to_numpy_array(graph), edges]
    plain, weighted = numbers("edges.csv"), numbers(ddm.weighted("weight", "edges.csv"))
    assert not plain.equals(weighted)
    for form in forms:
        pd.testing.assert_frame_equal(numbers(form), plain)
        pd.testing.assert_frame_equal(numbers(ddm.weighted("weight", form)), weighted)
    renamed = edges.rename(columns={"source": "a", "target": "b"})[["weight", "b", "a"]]
    pd.testing.assert_frame_equal(numbers(ddm.columns("a", "b", renamed).weighted("weight")), weighted)


@pytest.mark.parametrize(
    "labels",
    [
        [5, 3, 10, 0, 999_999_999, 7],
        [-1, 2**40, 3, 4.5, 2.0, np.int64(9)],
        [(1, 0), (0, 1), (0, 0), ("a", (1, 2)), (2,), ()],
        ["zoë", 'a "b", c', " a", "", "=1+1", "two\nlines"],
        ["NA", "#tag", "source", "007", "7", "'-x"],
        ["1.0", "2.0", "1e3", "3", "4", "+5"],
    ],
)
def test_nodes_keep_their_labels_order_and_attributes(labels):
    graph = nx.path_graph(labels[:-1])
    graph.add_node(labels[-1])
    nx.set_node_attributes(graph, {label: {"age": place + 0.5, "id": 5 - place} for place, label in enumerate(labels)})
    results = spread_from(graph, labels[1], each_node=True)
    assert results.labels() == labels
    assert results.stances().shape == (13, 6)
    assert arrivals(results) == nx.shortest_path_length(graph, labels[1])
    assert dict(zip(results.nodes["id"], results.nodes["age"], strict=True)) == dict(graph.nodes(data="age"))


def test_direction_is_kept():
    graph = nx.DiGraph([(0, 1), (1, 2), (3, 1)])
    table = ddm.directed(nx.to_pandas_edgelist(graph))
    for form in [
        graph,
        nx.MultiDiGraph(graph),
        igraph.Graph.from_networkx(graph),
        nx.to_scipy_sparse_array(graph),
        table,
    ]:
        assert arrivals(spread_from(form, 0)) == {0: 0, 1: 1, 2: 2}
    assert arrivals(spread_from(ddm.reversed(graph), 1)) == {1: 0, 0: 1, 3: 1}


def test_each_cell_has_the_order_of_its_own_graph():
    results = ddm.run(sweep={"network": [nx.path_graph("cab"), nx.path_graph("bca"), ddm.complete(3)]}, steps=2, runs=1)
    assert [results.labels(cell) for cell in range(3)] == [list("cab"), list("bca"), [0, 1, 2]]


def test_arrays_agree_with_the_trajectory():
    results = ddm.run(network=nx.grid_2d_graph(3, 4), trajectory=2, **FEW)
    for name, values in [("stance", results.stances(run=2)), ("confidence", results.confidences(run=2))]:
        table = results.trajectory.pivot(index="step", columns="id", values=name)[results.labels()]
        assert values.any()
        np.testing.assert_allclose(values, table, rtol=1e-5)


@pytest.mark.parametrize(
    ("network", "words"),
    [
        (nx.path_graph([1, "1"]), "both written 1"),
        (nx.empty_graph(3), "no edges"),
        (np.ones((2, 3)), "square"),
        (pd.DataFrame({"a": [1], "b": [2], "c": [3]}), "ddm.columns"),
        (pd.DataFrame({"a": [1, 2], "b": [2, None]}), "row 1"),
    ],
)
def test_a_doubtful_graph_is_refused(network, words):
    with pytest.raises(ddm.Mistake, match=words):
        ddm.run(network=network)
