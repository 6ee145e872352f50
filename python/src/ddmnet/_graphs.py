"""Hands Python's graphs and tables to the tool, as files that it reads like any other."""

from __future__ import annotations

import array
import functools
import gc
import hashlib
import io
import itertools
import operator
import os
import re
import zipfile
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._spelling import id_of, text_of
from ._tool import scratch
from ._values import InputFile, Mistake, Word, settled

# So few that their neighbours are still in the processor's cache when they are read.
NODES_AT_ONCE = 64

# What the tool knows a file of edges in binary by.
PAIRS = b"\0ddm pairs 1"

# A file of `written` in a message, and perhaps a line of it.
MENTION = re.compile(r"(?:\S*[/\\])?((graph|table)-[0-9a-f]{12}\.(?:zip|csv))(?: \((\w+\.csv)\))?(?:, line (\d+))?")


@dataclass
class Edges:
    labels: Sequence[Hashable] | NDArray[Any]
    sources: NDArray[Any]
    targets: NDArray[Any]
    is_directed: bool
    of_edges: dict[Any, Any] = field(default_factory=dict)
    of_nodes: dict[Any, Any] = field(default_factory=dict)
    may_have_direction: bool = False


def columns_of(records: Sequence[dict[Any, Any]]) -> dict[Any, Any]:
    return {
        name: [each.get(name) for each in records] for name in dict.fromkeys(itertools.chain.from_iterable(records))
    }


def batches(heard: Sequence[Iterable[Any]]) -> Iterator[list[Any]]:
    """The neighbours of all nodes in turn. A list takes in a dict's keys far faster than they can be iterated."""
    for first in range(0, len(heard), NODES_AT_ONCE):
        yield functools.reduce(operator.iadd, heard[first : first + NODES_AT_ONCE], [])


def places_of(labels: Sequence[Any], lists: Sequence[Iterable[Any]]) -> NDArray[Any]:
    """Where each node of the lists stands among the labels."""
    found = array.array("I")
    try:
        # Whole numbers need no dict.
        wholes = np.asarray(array.array("I", labels))
        for batch in batches(lists):
            found.fromlist(batch)
    except (TypeError, OverflowError):
        place, found = dict(zip(labels, itertools.count())), array.array("I")
        for batch in batches(lists):
            found.fromlist(list(map(place.__getitem__, batch)))
        return np.asarray(found)
    if np.array_equal(wholes, np.arange(len(wholes))):
        return np.asarray(found)
    return pd.Index(wholes).get_indexer(pd.Index(np.asarray(found)))


def from_networkx(graph: Any, with_values: bool) -> Edges:
    labels, of_edges = list(graph), {}
    owners, heard = (list(map(operator.itemgetter(part), graph.adjacency())) for part in (0, 1))
    places = places_of(labels, [owners, *heard])
    sources, targets = np.repeat(places[: len(owners)], list(map(len, heard))), places[len(owners) :]
    # An undirected edge stands under both of its ends.
    kept = np.flatnonzero(graph.is_directed() | (sources <= targets))
    sources, targets = sources[kept], targets[kept]
    if with_values or graph.is_multigraph():
        everything = list(itertools.chain.from_iterable(map(operator.methodcaller("values"), heard)))
        records = list(map(everything.__getitem__, kept.tolist()))
        if graph.is_multigraph():
            counts = list(map(len, records))
            sources, targets = np.repeat(sources, counts), np.repeat(targets, counts)
            records = [values for parallel in records for values in parallel.values()]
        of_edges = columns_of(records)
    of_nodes = columns_of(list(map(operator.itemgetter(1), graph.nodes(data=True))))
    return Edges(labels, sources, targets, graph.is_directed(), of_edges, of_nodes)


def from_igraph(graph: Any, with_values: bool) -> Edges:
    # Half of the time for the list of pairs would go to the collector, which finds nothing in it.
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        ends = np.fromiter(itertools.chain.from_iterable(graph.get_edgelist()), np.intp, 2 * graph.ecount())
    finally:
        if was_collecting:
            gc.enable()
    of_nodes = {name: graph.vs[name] for name in graph.vs.attributes()}
    of_edges = {name: graph.es[name] for name in graph.es.attributes() if with_values}
    labels = of_nodes.pop("name", np.arange(graph.vcount()))
    return Edges(labels, ends[::2], ends[1::2], graph.is_directed(), of_edges, of_nodes)


def from_matrix(matrix: Any, with_values: bool) -> Edges:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise Mistake(f"a network's matrix must be square, not {matrix.shape}; put a list of edges in a DataFrame.")
    if matrix.dtype.kind not in "biuf":
        raise Mistake("a network's matrix must hold real numbers; put a list of edges in a DataFrame.")
    if isinstance(matrix, np.ndarray):
        (rows, columns), is_directed = matrix.nonzero(), not np.array_equal(matrix, matrix.T)
        values = np.asarray(matrix)[rows, columns]
    else:
        entries = matrix.tocoo()
        by_row = entries.tocsr()
        # Repeated entries stand for their sum.
        entries = entries if entries.nnz == by_row.nnz else by_row.tocoo()
        rows, columns, values, is_directed = entries.row, entries.col, entries.data, (by_row != by_row.T).nnz > 0
    if (missing := np.isnan(values)).any():
        raise Mistake(f"the matrix has NaN at ({rows[missing][0]}, {columns[missing][0]}); write 0 for no tie.")
    kept = (values != 0) & (is_directed | (rows <= columns))
    of_edges = {"weight": values[kept].astype(float)} if with_values else {}
    return Edges(np.arange(matrix.shape[0]), rows[kept], columns[kept], is_directed, of_edges)


def from_frame(frame: pd.DataFrame, with_values: bool, ends: Sequence[Any] | None) -> Edges:
    if not frame.columns.is_unique:
        raise Mistake(f"the table has the columns {list(frame.columns)}; give each a name of its own.")
    is_two_edges = frame.columns.equals(pd.RangeIndex(2))
    if not ends and not is_two_edges and 0 < len(frame) == frame.shape[1] and set(frame.index) == set(frame.columns):
        edges = from_matrix(frame[frame.index].to_numpy(), with_values)
        edges.labels = frame.index.tolist()
        return edges
    named = {str(name).lower(): name for name in frame.columns}
    usual = ([named[a], named[b]] for a, b in [("source", "target"), ("from", "to")] if a in named and b in named)
    ends = ends or next(usual, list(frame.columns))
    if len(ends) != 2 or not set(ends) <= set(frame.columns):
        raise Mistake(f"the table has the columns {list(frame.columns)}; name the two ends: ddm.columns(a, b, table).")
    codes, labels = pd.factorize(pd.concat([frame[end] for end in ends], ignore_index=True), sort=False)
    if (codes < 0).any():
        raise Mistake(f"row {frame.index[codes.argmin() % len(frame)]} of the table of edges lacks an end; drop it.")
    # The nodes come in the order in which the rows name them, as NetworkX has it.
    sources, targets = codes.reshape(2, -1)
    codes, order = pd.factorize(np.column_stack([sources, targets]).ravel())
    of_edges = {name: frame[name].to_numpy() for name in frame.columns if with_values and name not in ends}
    return Edges(labels.to_numpy()[order], codes[::2], codes[1::2], False, of_edges, may_have_direction=True)


def quoted(texts: Iterable[str]) -> NDArray[np.bytes_]:
    return np.array(
        [b'"' + text.replace('"', '""').encode(errors="backslashreplace") + b'"' for text in texts], dtype=np.bytes_
    )


def attribute_fields(values: Any) -> NDArray[np.bytes_]:
    """A column of the nodes as CSV fields, as `having` and `in_group` write their values."""
    if set(map(type, values)) not in ({str}, {int}, {bool}):
        return quoted(map(text_of, values))
    return fields_of(values)


def fields_of(values: Any) -> NDArray[np.bytes_]:
    """A column as CSV fields. Each plain value is spelt once."""
    column = pd.Series(values)
    codes, distinct = pd.factorize(column.map(text_of) if column.dtype == object else column)
    return quoted([*map(str, distinct), ""])[codes]


def digits_of(wholes: NDArray[Any]) -> NDArray[np.bytes_]:
    """Padded in front with zero bytes, which `rows_of` drops. It is ten times as fast as `astype`."""
    powers = 10 ** np.arange(len(str(wholes.max())), dtype=np.uint32)[::-1]
    heads = wholes.astype(np.uint32)[:, None] // powers
    digits = np.where((heads > 0) | (powers == 1), heads % 10 + ord("0"), 0).astype(np.uint8)
    return digits.view(f"S{len(powers)}").ravel()


def rows_of(columns: dict[str, NDArray[np.bytes_]]) -> bytes:
    """CSV, with no Python for each row."""
    count, widths = len(next(iter(columns.values()))), [column.itemsize for column in columns.values()]
    cells = np.full((count, sum(widths) + len(widths)), ord(","), np.uint8)
    cells[:, -1] = ord("\n")
    for column, width, end in zip(columns.values(), widths, itertools.accumulate(w + 1 for w in widths), strict=True):
        cells[:, end - 1 - width : end - 1] = column.view(np.uint8).reshape(count, width)
    return b",".join(quoted(columns).tolist()) + b"\n" + cells.tobytes().translate(None, b"\0")


def written(stem: str, suffix: str, content: bytes) -> Path:
    """Named by its content, so that the same graph gives the same tables."""
    path = scratch() / f"{stem}-{hashlib.sha256(content).hexdigest()[:12]}{suffix}"
    if not path.exists():
        draft = path.with_suffix(f".{os.getpid()}.{id(content)}")
        draft.write_bytes(content)
        draft.replace(path)
    return path


class GraphFile(InputFile):
    """A graph that has been handed over, with its own labels in its own order."""

    def __init__(self, edges: Edges, is_piped: bool) -> None:
        self._labels = edges.labels
        self.is_mutual = not (edges.is_directed or edges.may_have_direction)
        self.texts = [str(name) for name, values in edges.of_nodes.items() if str in set(map(type, values))]
        """The attributes that must not be read back as numbers."""
        if not len(edges.sources):
            raise Mistake("the graph has no edges; give one that has.")
        index = pd.Index(edges.labels, tupleize_cols=False)
        are_whole = index.dtype.kind in "iu" and index.is_unique and index.min() >= 0 and index.max() < 10**9
        if not are_whole and len(self.labels) < len(index):
            twice = next(text for text, count in Counter(map(id_of, index)).items() if count > 1)
            raise Mistake(f"two nodes are both written {twice}; give each node a label of its own.")
        ids = functools.cache(lambda: digits_of(index.to_numpy()) if are_whole else quoted(self.labels))
        # Words that are piped onto a network may name columns, which only text has.
        self.is_text = is_piped or not are_whole
        if self.is_text:
            ends = {"source": ids()[edges.sources], "target": ids()[edges.targets]}
            parts = {"edges.csv": rows_of(ends | beside(ends, edges.of_edges, fields_of))}
        else:
            wholes = index.to_numpy().astype("<u4")
            parts = {"edges.pairs": PAIRS + np.column_stack([wholes[edges.sources], wholes[edges.targets]]).tobytes()}
        is_tied = np.zeros(len(index), bool)
        is_tied[edges.sources] = is_tied[edges.targets] = True
        if edges.of_nodes or not is_tied.all():
            parts["nodes.csv"] = rows_of({"id": ids()} | beside(["id"], edges.of_nodes, attribute_fields))
        content = io.BytesIO()
        with zipfile.ZipFile(content, "w") as archive:
            for name, text in parts.items():
                # The same bytes on every system and day.
                entry = zipfile.ZipInfo(name)
                entry.create_system = 3
                archive.writestr(entry, text)
        super().__init__(written("graph", ".zip", content.getvalue()), is_temporary=True)

    @functools.cached_property
    def labels(self) -> dict[str, Hashable]:
        """By id."""
        return {id_of(label): label for label in settled(self._labels)}


def beside(
    taken: Iterable[str], attributes: dict[Any, Any], spell: Callable[[Any], NDArray[np.bytes_]]
) -> dict[str, NDArray[np.bytes_]]:
    columns: dict[str, NDArray[np.bytes_]] = {}
    for given, values in attributes.items():
        name = str(given)
        while name in taken or name in columns or (name != str(given) and name in attributes):
            name += "_"
        columns[name] = spell(values)
    return columns


def without_files(message: str) -> str:
    """The user has not seen the files that were written here, so this quotes the line that a message points to."""

    def told(mention: re.Match[str]) -> str:
        name, kind, member, number = mention.groups()
        path = scratch() / name
        if not path.exists():
            return mention[0]
        if not number:
            return f"the {kind}"
        text = zipfile.Path(path, member).read_bytes() if member else path.read_bytes()
        row = text.decode().split("\n")[int(number) - 1].replace('"', "")
        return f"the {kind}, in the row '{row:.80}'"

    return MENTION.sub(told, message).replace("the network the graph", "the graph")


def as_file(path: Any) -> Any:
    """A path as it is from the current folder now, or a DataFrame or a Series as a file."""
    if isinstance(path, pd.Series):
        path = path.to_frame().rename_axis(str(path.index.name or "id"))
    if isinstance(path, pd.DataFrame):
        only_counts = path.index.names == [None] and path.index.dtype.kind in "iu"
        table = path if only_counts else path.reset_index(allow_duplicates=True)
        texts = table.astype(object).map(text_of)
        if list(table.columns).count("id") == 1:
            texts["id"] = table["id"].map(id_of, na_action="ignore")
        text = texts.to_csv(index=False, lineterminator="\n")
        return InputFile(written("table", ".csv", text.encode()), is_temporary=True)
    is_path = isinstance(path, str | os.PathLike) and os.fspath(path)
    return InputFile(Path(os.path.abspath(os.path.expanduser(path))), is_temporary=False) if is_path else path


def handed(graph: Any, with_values: bool, ends: Sequence[Any] | None = None) -> Word:
    """A graph as a network. Its edges' attributes take time, so they go along only where a word may name one."""
    if isinstance(graph, pd.DataFrame):
        edges = from_frame(graph, with_values, ends)
    elif hasattr(graph, "adjacency"):
        edges = from_networkx(graph, with_values)
    elif hasattr(graph, "get_edgelist"):
        edges = from_igraph(graph, with_values)
    else:
        edges = from_matrix(graph, with_values)
    file = GraphFile(edges, is_piped=with_values)
    network = Word("file", file)
    if file.is_text:
        network = Word("columns", "source", "target", Word("readAs", "EdgeList", Word("header", True, network)))
    return Word("directed", network) if edges.is_directed else network


def is_graph(value: Any) -> bool:
    return hasattr(value, "is_directed") or len(getattr(value, "shape", ())) == 2


def as_network(value: Any, is_piped: bool = False) -> Any:
    """A graph, a matrix, a table of edges or a path, as a network."""
    if is_graph(value):
        return handed(value, with_values=is_piped)
    if isinstance(value, str | os.PathLike):
        return Word("file", as_file(value))
    if isinstance(value, Iterable):
        raise Mistake(
            f"this {type(value).__name__} is not a network; make a NetworkX graph of it, or a DataFrame of edges."
        )
    return value


def is_mutual(network: Any) -> bool:
    """Whether it comes from an undirected graph or a symmetric matrix, whose file has each tie one way only."""
    while isinstance(network, Word) and network._arguments:
        network = network._arguments[-1]
    return isinstance(network, GraphFile) and network.is_mutual


def piped(word: str, *arguments: Any) -> tuple[Any, ...]:
    """The word and the arguments of one that changes a network, which comes last."""
    *given, network = arguments
    if word == "columns" and isinstance(network, pd.DataFrame):
        made = handed(network, with_values=True, ends=given)
        return made._word, *made._arguments
    network = as_network(network, is_piped=True)
    if word == "twoMode" and is_mutual(network):
        raise Mistake("ddm.two_mode needs a table, whose columns are the two kinds of node; give a graph as it is.")
    if word in ("directed", "reversed") and is_mutual(network):
        return network._word, *network._arguments
    return word, *given, network
