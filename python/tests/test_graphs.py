import zipfile
from decimal import Decimal

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import ddmnet as ddm
from ddmnet._graphs import from_networkx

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
    forms.append(nx.to_pandas_adjacency(graph).iloc[::-1])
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
        [2**63, 2**64 - 1, 4, 0, 1, 2],
        ["\ud800", True, b"x", frozenset("a"), 0.5, np.str_("b ")],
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
        (pd.DataFrame([[1, 2]], columns=["a", "a"]), "a name of its own"),
        (np.array([[0, np.nan], [1, 0]]), r"NaN at \(0, 1\)"),
        (np.array([["a", "b"], ["b", "c"]]), "real numbers"),
        ([(0, 1), (1, 2)], "NetworkX graph"),
    ],
)
def test_a_doubtful_graph_is_refused(network, words):
    with pytest.raises(ddm.Mistake, match=words):
        ddm.run(network=network)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("label", [int, np.int32, float, str, lambda node: 7 * (600 - node), lambda node: -node])
def test_edges_are_those_that_networkx_lists(kind, label):
    graph = kind()
    graph.add_nodes_from(map(label, range(600)))
    ends = np.random.default_rng(1).integers(0, 600, (900, 2)).tolist() + [[5, 5], [9, 3], [3, 9], [3, 9]]
    graph.add_weighted_edges_from((label(a), label(b), weight) for weight, (a, b) in enumerate(ends))
    for view in (graph, graph.subgraph(list(graph)[:400])):
        edges = from_networkx(view, with_values=True)
        found = zip(edges.sources, edges.targets, edges.of_edges["weight"], strict=True)
        assert [(edges.labels[a], edges.labels[b], weight) for a, b, weight in found] == list(view.edges(data="weight"))


def test_an_edge_may_name_its_end_by_an_equal_number_of_another_type():
    graph = nx.empty_graph(3)
    graph.add_edges_from([(0, 2.0), (2, True)])
    assert arrivals(spread_from(graph, 0)) == {0: 0, 2: 1, 1: 2}


def test_mutual_ties_stay_mutual():
    path = nx.path_graph(3)
    for form in (path, nx.to_numpy_array(path), ddm.largest_component(path)):
        for word in (ddm.directed, ddm.reversed):
            assert arrivals(spread_from(word(form), 1)) == {0: 1, 1: 0, 2: 1}
    with pytest.raises(ddm.Mistake, match="needs a table"):
        ddm.two_mode(path)


def test_repeated_entries_of_a_matrix_are_their_sum():
    matrix = scipy.sparse.coo_array(([1, 1, -1], ([0, 1, 1], [1, 2, 2])), shape=(3, 3))
    assert arrivals(spread_from(matrix, 0)) == {0: 0, 1: 1}


def sources_of(network, placement):
    results = ddm.run(network=network, sources=ddm.plus_at(placement.top_share(1)).permanent(), steps=1, runs=1)
    return [label for label, stance in zip(results.labels(), results.stances()[0], strict=True) if stance]


@pytest.mark.parametrize(
    ("values", "sought"),
    [
        ([2, 1, None, 2], 2),
        ([2.0, 1.5, np.nan, 2], np.float32(2)),
        ([True, 1, None, np.True_], np.True_),
        ([0.1 + 0.2, 0.3, 1, 0.1 + 0.2], 0.1 + 0.2),
        ([2**60 + 1, 2**60, None, 2**60 + 1], 2**60 + 1),
        ([(0, "a"), ([1],), np.arange(2), (0, "a")], (0, "a")),
    ],
)
def test_an_attribute_is_found_by_its_value(values, sought):
    graph, column = nx.path_graph(["a", "b", "c", " d"]), pd.Series(values, ["a", "b", "c", " d"], object, "k")
    joined = ddm.attributes(column, graph)
    nx.set_node_attributes(graph, column.to_dict(), "k")
    for network in (graph, joined):
        assert sources_of(network, ddm.having("k", sought)) == ["a", " d"]
        summary = ddm.run(network=network, measure=ddm.reach.in_group("k", sought), steps=1, runs=1).summary
        assert not summary.filter(like="reach_k_").empty


def test_a_campaign_keeps_to_its_group():
    graph = nx.path_graph(4)
    nx.set_node_attributes(graph, dict(enumerate([1, 2, 1, 2])), "k")
    for campaign in (ddm.plus(0.5).among("k", 2), ddm.inside(ddm.ids([1, 3]), ddm.plus(0.5))):
        results = ddm.run(network=graph, sources=campaign.permanent(), steps=1, runs=4)
        assert [results.stances(run=run)[0].tolist() for run in range(4)] == [[0, 1, 0, 1]] * 4


def test_attributes_keep_their_text_and_stay_apart():
    graph = nx.Graph([(0, 1)])
    nx.set_node_attributes(graph, {node: {"zip": f"0{node}", "id": 5, "id_": 6} for node in graph})
    nodes = ddm.run(network=graph, each_node=True, steps=1, runs=1).nodes
    assert nodes[["id", "zip", "id__", "id_"]].to_numpy().tolist() == [[0, "00", 5, 6], [1, "01", 5, 6]]


def test_ids_may_be_the_rows_of_an_array_or_a_subgraph():
    grid = nx.grid_2d_graph(2, 2)
    for ids in (np.array([[0, 1], [1, 1]]), grid.subgraph([(0, 1), (1, 1)])):
        assert sources_of(grid, ddm.ids(ids)) == [(0, 1), (1, 1)]


def test_cells_and_sweeps_take_frames_and_arrays():
    cells = pd.DataFrame({"noise": [0.1, 0.2], "commitment": [1, 2]})
    assert ddm.study(cells=cells).document == ddm.study(cells=cells.to_dict("records")).document
    matrix = scipy.sparse.eye_array(3, k=1)
    lone, listed = {"noise": np.array(0.1), "network": matrix}, {"noise": [Decimal("0.1")], "network": [matrix]}
    assert ddm.study(sweep=lone).document == ddm.study(sweep=listed).document


def test_edges_in_binary_keep_their_format(tmp_path):
    def stored(content):
        with zipfile.ZipFile(tmp_path / "graph.zip", "w") as archive:
            archive.writestr("edges.pairs", b"\0ddm pairs 1" + content)
        return tmp_path / "graph.zip"

    path = bytes([1, 0, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 7, 0, 0, 0])
    pd.testing.assert_frame_equal(numbers(stored(path)), numbers(nx.path_graph(["1", "256", "7"])))
    with pytest.raises(ddm.Mistake, match="without its weights"):
        numbers(ddm.weighted("weight", stored(path)))
    with pytest.raises(ddm.Mistake, match="cut off"):
        numbers(stored(path[:-1]))


def test_layers_are_matched_by_label_and_trees_keep_the_labels():
    town = ddm.layers({"work": nx.Graph([((0, 0), "bo")]), "home": nx.DiGraph([("bo", 7), (8, 7)])})
    start = ddm.plus_at(ddm.ids([(0, 0)])).permanent()
    trees = ddm.run(ddm.trees(0), network=town, dynamics=ddm.sir(1, 0), sources=start, steps=5, runs=1).trees
    assert list(zip(trees["id"], trees["parent"], strict=True)) == [((0, 0), None), ("bo", (0, 0)), (7, "bo")]

    at_work = ddm.rule("at work", lambda me, heard: (0, heard.on("work").plus > 0))
    assert arrivals(ddm.run(network=town, dynamics=at_work, sources=start, steps=5, runs=1)) == {(0, 0): 0, "bo": 1}
    with pytest.raises(ddm.Mistake, match="need names"):
        ddm.layers([nx.path_graph(3)])
