"""The words that take a function or give results, and so are not generated."""

import difflib
import functools
import inspect
from collections.abc import Callable, Mapping
from typing import Any, ParamSpec, TypeVar

from ._results import Results
from ._rules import Heard, Me, Symbol, reading_of, state_of, written_out
from ._studies import Study
from ._words import Dynamics, study

Arguments = ParamSpec("Arguments")
Outcome = TypeVar("Outcome")
Number = Symbol | float


def declaring(
    declare: Callable[Arguments, Study], use: Callable[[Study], Outcome], name: str, sentence: str
) -> Callable[Arguments, Outcome]:
    keywords = inspect.signature(declare).parameters

    @functools.wraps(declare, assigned=())
    def call(*lines: Arguments.args, **settings: Arguments.kwargs) -> Outcome:
        for unknown in settings.keys() - keywords:
            guesses = [f"did you mean {near}?" for near in difflib.get_close_matches(unknown, keywords, 1)]
            remedy = guesses[0] if guesses else f"see help(ddm.{name})."
            raise TypeError(f"{name}() has no keyword {unknown}; {remedy}")
        return use(declare(*lines, **settings))

    call.__name__ = call.__qualname__ = name
    call.__doc__ = sentence + "\n" + (declare.__doc__ or "").partition("\n")[2]
    return call


run = declaring(study, Results, "run", "Runs a study, and gives its results.")
"""Runs a study, and gives its results. It takes what `study` takes, and writes nothing unless `out` is given."""

explore = declaring(study, Study.explore, "explore", "Opens the live explorer on a study.")
"""Opens the live explorer on a study. It takes what `run` takes; `study(…).explore(…)` also takes a port."""


def rule(
    name: str,
    step: Callable[[Me, Heard], tuple[Number | tuple[Number, ...], Number] | Number],
    start: Callable[[Me], Number | tuple[Number, ...]] | None = None,
    readings: Mapping[str, Callable[[Any], Number | Mapping[str, Symbol | bool]]] | None = None,
) -> Dynamics:
    """Your own rule. `step(me, heard)` gives an agent's next state and stance, or else its stance alone.

    The functions are called once, now, on symbols. `start(me)` gives the first state, which is otherwise 0.
    If that is a tuple of 2 to 7 numbers, so is every state.
    Each of the `readings` takes the state, and gives a number, or a dict from labels to their conditions.
    """
    starter = Me()
    first = start(starter) if start else 0
    parts = len(first) if isinstance(first, tuple | list) else 0
    me = Me(parts)
    result = step(me, Heard(me))
    is_pair = isinstance(result, tuple | list) and len(result) == 2
    results: dict[str, Any] = dict(zip(("state", "stance"), result, strict=True)) if is_pair else {"stance": result}  # type: ignore[arg-type]
    fields = {"name": name} | written_out(me, results)
    if start:
        fields["start"] = written_out(starter, {"state": first})
    if readings:
        fields["readings"] = {name: reading_of(read(state_of("me", parts))) for name, read in readings.items()}
    return Dynamics("rule", fields)
