"""What words give: trees of words and plain values, which become a document's JSON."""

from __future__ import annotations

import math
import numbers
import os
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any, Protocol

import numpy as np
import pandas as pd

# Those of a document, less the two that hold its lines.
MOST_LEVELS = 62


class Mistake(ValueError):
    """A study that cannot be run as it is written. The message names the cause, the place and the remedy."""


class Note(UserWarning):
    """Something doubtful about a study, or about how its files were read."""


class Word:
    """A word of the language with its arguments. It is checked when its study is run."""

    def __init__(self, word: str, *arguments: Any) -> None:
        self._word, self._arguments = word, tuple(map(settled, arguments))

    def __repr__(self) -> str:
        arguments = f"({', '.join(map(repr, self._arguments))})" if self._arguments else ""
        return f"ddm.{snake(self._word)}{arguments}"


class Line(Word):
    """A line of an experiment, such as a chart, a method or a claim: an argument of `run`."""


class InputFile:
    """A file that a study reads. One that Python has written must be copied wherever the study is kept."""

    def __init__(self, path: Path, is_temporary: bool) -> None:
        self.path, self.is_temporary = path, is_temporary

    def __repr__(self) -> str:
        return repr(self.path.name)


class Graph(Protocol):
    """A graph of NetworkX or igraph."""

    def is_directed(self) -> bool: ...


class Matrix(Protocol):
    """A sparse matrix or an array, whose entry (a, b) is the tie a → b."""

    @property
    def shape(self) -> Any: ...


def snake(name: str) -> str:
    return "".join("_" + letter.lower() if letter.isupper() else letter for letter in name).lstrip("_")


def pascal(name: Any) -> Any:
    """The language's spelling of a parameter or a choice: initial_plus is InitialPlus."""
    if isinstance(name, Mapping):
        return {pascal(key): value for key, value in name.items()}
    return "".join(part[:1].upper() + part[1:] for part in name.split("_")) if isinstance(name, str) else name


def settled(value: Any) -> Any:
    """Turns generators, ranges and arrays into lists, so that a word can be used twice."""
    if isinstance(value, np.ndarray | np.generic | pd.Series | pd.Index):
        return value.tolist()
    if isinstance(value, str | bytes | tuple | Mapping | pd.DataFrame) or not isinstance(value, Iterable):
        return value
    return sorted(value, key=repr) if isinstance(value, set | frozenset) else list(value)


def as_json(value: Any, place: Callable[[InputFile], str], depth: int = 0) -> Any:
    """`place` gives the path under which the document names a file."""
    if depth > MOST_LEVELS:
        raise Mistake(f"this is nested over {MOST_LEVELS} levels deep, where most words take two; use fewer words.")
    match settled(value):
        case Word(_word=word, _arguments=arguments):
            if not arguments:
                return word
            given = [as_json(each, place, depth + min(len(arguments), 2)) for each in arguments]
            return {word: given[0] if len(given) == 1 else given}
        case InputFile() as file:
            return place(file)
        case None | bool() | str() as plain:
            return plain
        case numbers.Integral() as whole:
            return int(whole)
        case (numbers.Real() | Decimal()) as real:
            return float(real) if math.isfinite(real) else str(float(real)).replace("inf", "infinity")
        case Mapping() as fields:
            return {str(name): as_json(each, place, depth + 1) for name, each in fields.items()}
        case list() | tuple() as items:
            return [as_json(each, place, depth + 1) for each in items]
        case os.PathLike() as path:
            return os.fspath(path)
    if callable(value):
        name = getattr(value, "__name__", "this")
        raise Mistake(f"{name} is a function; call it with its arguments, or make a rule of it with ddm.rule.")
    raise Mistake(f"a {type(value).__name__} cannot be part of a study; give numbers, text, lists and ddm's words.")
