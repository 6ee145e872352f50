"""Hands Python's graphs and tables to the tool, as files that it reads like any other."""

from __future__ import annotations

import hashlib
import io
import itertools
import numbers
import os
import re
import zipfile
from collections import Counter
from collections.abc import Container, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._tool import scratch
from ._values import InputFile, Mistake, Word, settled

# What a table would trim or could not hold.
UNSAFE = re.compile(r"^[\s']|\s$|[\x00-\x1f\x7f]|^$")


def id_of(label: Any) -> str:
    """The id by which the tool knows a node."""
    if type(label) is not str:
        if isinstance(label, tuple):
            label = f"({', '.join(map(id_of, label))})"
        elif isinstance(label, numbers.Real) and float(label).is_integer():
            return str(int(label))  # type: ignore[call-overload]
    text = str(label)
    return f"<{text!r}>" if UNSAFE.search(text) else text


@dataclass
class Edges:
    labels: Sequence[Hashable] | NDArray[Any]
    sources: NDArray[Any]
    targets: NDArray[Any]
    is_directed: bool
    of_edges: dict[Any, Any] = field(default_factory=dict)
    of_nodes: dict[Any, Any] = field(default_factory=dict)


def columns_of(records: Sequence[dict[Any, Any]]) -> dict[Any, Any]:
    return {
        name: [each.get(name) for each in records] for name in dict.fromkeys(itertools.chain.from_iterable(records))
    }


def from_networkx(graph: Any, with_values: bool) -> Edges:
    labels = list(graph)
    place = dict(zip(labels, itertools.count()))
    of_edges = {}
    if with_values or graph.is_multigraph():
        edges = list(graph.edges(data=True))
        sources, targets = (np.array([place[edge[end]] for edge in edges], np.intp) for end in (0, 1))
        of_edges = columns_of([edge[2] for edge in edges])
    else:
        # Several times as fast as `edges`, which runs Python for each edge.
        heard = [neighbours for _, neighbours in graph.adjacency()]
        owners = np.fromiter((place[node] for node, _ in graph.adjacency()), np.intp, len(labels))
        sources = np.repeat(owners, list(map(len, heard)))
        ends = itertools.chain.from_iterable(heard)
        targets = np.fromiter(
            ends if labels == list(range(len(labels))) else map(place.get, ends), np.intp, len(sources)
        )
        if not graph.is_directed():
            once = sources <= targets
            sources, targets = sources[once], targets[once]
    of_nodes = columns_of([values for _, values in graph.nodes(data=True)])
    return Edges(labels, sources, targets, graph.is_directed(), of_edges, of_nodes)


def from_igraph(graph: Any, with_values: bool) -> Edges:
    ends = np.fromiter(itertools.chain.from_iterable(graph.get_edgelist()), np.intp, 2 * graph.ecount())
    of_nodes = {name: graph.vs[name] for name in graph.vs.attributes()}
    of_edges = {name: graph.es[name] for name in graph.es.attributes() if with_values}
    labels = of_nodes.pop("name", np.arange(graph.vcount()))
    return Edges(labels, ends[::2], ends[1::2], graph.is_directed(), of_edges, of_nodes)


def from_matrix(matrix: Any, with_values: bool) -> Edges:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise Mistake(f"a network's matrix must be square, not {matrix.shape}; put a list of edges in a DataFrame.")
    if isinstance(matrix, np.ndarray):
        (rows, columns), is_directed = matrix.nonzero(), not np.array_equal(matrix, matrix.T)
        values = np.asarray(matrix)[rows, columns]
    else:
        entries, by_row = matrix.tocoo(), matrix.tocsr()
        rows, columns, values, is_directed = entries.row, entries.col, entries.data, (by_row != by_row.T).nnz > 0
    kept = (values != 0) & (is_directed | (rows <= columns))
    of_edges = {"weight": values[kept].astype(float)} if with_values else {}
    return Edges(np.arange(matrix.shape[0]), rows[kept], columns[kept], is_directed, of_edges)


def from_frame(frame: pd.DataFrame, with_values: bool, ends: Sequence[Any] | None) -> Edges:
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
    return Edges(labels.to_numpy()[order], codes[::2], codes[1::2], False, of_edges)


def quoted(texts: Iterable[str]) -> NDArray[np.bytes_]:
    return np.array([b'"' + text.replace('"', '""').encode() + b'"' for text in texts], dtype=np.bytes_)


def fields_of(values: Any) -> NDArray[np.bytes_]:
    """A column as CSV fields. Each value is spelt once."""
    codes, distinct = pd.factorize(
        pd.Series(values).map(lambda each: each if isinstance(each, Hashable) else str(each))
    )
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
    return b",".join(quoted(columns).tolist()) + b"\n" + cells.tobytes().replace(b"\0", b"")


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

    def __init__(self, edges: Edges) -> None:
        self._labels = edges.labels
        if not len(edges.sources):
            raise Mistake("the graph has no edges; give one that has.")
        index = pd.Index(edges.labels, tupleize_cols=False)
        if index.dtype.kind in "iu" and index.is_unique and index.min() >= 0 and index.max() < 10**9:
            ids = digits_of(index.to_numpy())
        elif len(self.labels) == len(index):
            ids = quoted(self.labels)
        else:
            twice = next(text for text, count in Counter(map(id_of, index)).items() if count > 1)
            raise Mistake(f"two nodes are both written {twice}; give each node a label of its own.")
        ends = {"source": ids[edges.sources], "target": ids[edges.targets]}
        parts = {"edges.csv": rows_of(ends | beside(ends, edges.of_edges))}
        is_tied = np.zeros(len(ids), bool)
        is_tied[edges.sources] = is_tied[edges.targets] = True
        if edges.of_nodes or not is_tied.all():
            parts["nodes.csv"] = rows_of({"id": ids} | beside(["id"], edges.of_nodes))
        content = io.BytesIO()
        with zipfile.ZipFile(content, "w") as archive:
            for name, text in parts.items():
                # The same bytes on every system and day.
                entry = zipfile.ZipInfo(name)
                entry.create_system = 3
                archive.writestr(entry, text)
        super().__init__(written("graph", ".zip", content.getvalue()), is_temporary=True)

    @cached_property
    def labels(self) -> dict[str, Hashable]:
        """By id."""
        return {id_of(label): label for label in settled(self._labels)}


def beside(taken: Container[str], attributes: dict[Any, Any]) -> dict[str, NDArray[np.bytes_]]:
    return {f"{name}{'_' * (name in taken)}": fields_of(values) for name, values in attributes.items()}


def as_file(path: Any) -> Any:
    """A path as it is from the current folder now, or a DataFrame as a file."""
    if isinstance(path, pd.DataFrame):
        table = path if path.index.names == [None] else path.reset_index()
        table = table.map(lambda cell: id_of(cell) if isinstance(cell, tuple) else cell)
        text = table.to_csv(index=False, lineterminator="\n")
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
    network = Word("readAs", "EdgeList", Word("header", True, Word("file", GraphFile(edges))))
    network = Word("columns", "source", "target", network)
    return Word("directed", network) if edges.is_directed else network


def is_graph(value: Any) -> bool:
    return hasattr(value, "is_directed") or len(getattr(value, "shape", ())) == 2


def as_network(value: Any, is_piped: bool = False) -> Any:
    """A graph, a matrix, a table of edges or a path, as a network."""
    if is_graph(value):
        return handed(value, with_values=is_piped)
    return Word("file", as_file(value)) if isinstance(value, str | os.PathLike) else value


def piped(word: str, *arguments: Any) -> tuple[Any, ...]:
    """The word and the arguments of one that changes a network, which comes last."""
    *given, network = arguments
    if word == "columns" and isinstance(network, pd.DataFrame):
        made = handed(network, with_values=True, ends=given)
        return made._word, *made._arguments
    return word, *given, as_network(network, is_piped=True)
