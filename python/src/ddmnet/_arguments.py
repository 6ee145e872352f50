"""Turns Python's ways to write an argument into the language's. The generated words call these, as their types ask."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ._graphs import as_network, is_graph
from ._spelling import id_of
from ._values import Mistake, Word, pascal, settled


def each(convert: Callable[[Any], Any], values: Any) -> Any:
    """One value serves as a list of one."""
    if getattr(values, "ndim", None) == 0:
        values = settled(values)
    if isinstance(values, pd.DataFrame):
        values = values.astype(object).where(values.notna(), None).itertuples(index=False, name=None)  # type: ignore[arg-type]
    is_one_graph = hasattr(values, "is_directed") and convert is not id_of
    if isinstance(values, str | Word) or not isinstance(values, Iterable) or is_one_graph:
        # Such as `opposing`, which gives the list itself.
        return values if isinstance(values, Several) else [convert(values)]
    return [convert(value) for value in values]


def each_part(given: Any, *converts: Callable[[Any], Any]) -> Any:
    """What is not a tuple of this length is left for the tool to refuse."""
    if not isinstance(given := settled(given), tuple | list) or len(given) != len(converts):
        return given
    return tuple(convert(part) for convert, part in zip(converts, given, strict=True))


def same(value: Any) -> Any:
    return value


class Several(Word):
    """What a word gives that stands for a list."""


class PerAgent(Word):
    """A value that may differ between agents."""


def assigned(parameter: Any, value: Any) -> tuple[Any, Any]:
    """A parameter with its value, as `set` and `=>` take them."""
    return (Word("perAgent", pascal(parameter)) if isinstance(value, PerAgent) else pascal(parameter)), free(value)


def as_settings(settings: Any) -> Any:
    if not isinstance(settings, Mapping):
        return settings
    return [Word("=>", *assigned(parameter, value)) for parameter, value in settings.items()]


def as_layers(layers: Any) -> Any:
    pairs = [layers] if is_graph(layers) else list(layers.items()) if isinstance(layers, Mapping) else settled(layers)
    if isinstance(pairs, list | tuple) and any(map(is_graph, pairs)):
        raise Mistake("layers need names; give a dict of graphs, or use ddm.relations_as_layers for one graph.")
    return each(lambda pair: each_part(pair, same, as_network), pairs)


def as_cells(cells: Any) -> Any:
    return each(as_settings, cells.to_dict("records") if isinstance(cells, pd.DataFrame) else cells)


def as_trait(value: Any) -> Any:
    if isinstance(value := settled(value), list | tuple | Mapping):
        raise Mistake(
            "a setting takes one value, and not several. For a value for each node, make it an attribute of the "
            "graph's nodes and give ddm.attribute(name); for a value for each cell, use sweep."
        )
    return value


def free(value: Any) -> Any:
    """A value whose type its parameter decides."""
    return as_network(value) if is_graph(value) else value


def swept(parameter: Any, values: Any) -> Any:
    """The values of a sweep. Arms are given by name."""
    if parameter == "network" and is_graph(values):
        values = [values]
    if isinstance(values, Mapping):
        if pascal(parameter) != "Arm":
            raise Mistake(f"only arms have names; give the values of {parameter} in a list.")
        return [(name, each(same, events)) for name, events in values.items()]
    return each(as_network if parameter == "network" else free, values)


def loose(value: Any) -> Any:
    """A value of any type, where a word's bare name would be read as text."""
    if isinstance(value, Mapping) and len(value) == 1:
        return as_settings(value)[0]
    if isinstance(value, bool | np.bool_):
        return str(value)
    if isinstance(value, Word) and not value._arguments:
        return {value._word: []}
    return [loose(part) for part in value] if isinstance(value, tuple | list) else settled(free(value))
