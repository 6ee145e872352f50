"""The two words that take a function or give results, and so are not generated."""

import difflib
import functools
import inspect
from collections.abc import Callable
from typing import Any, ParamSpec

from ._results import Results
from ._rules import Heard, Me, Symbol, written_out
from ._studies import Study
from ._words import Dynamics, study

Arguments = ParamSpec("Arguments")
Number = Symbol | float


def running(declare: Callable[Arguments, Study]) -> Callable[Arguments, Results]:
    keywords = inspect.signature(declare).parameters

    @functools.wraps(declare, assigned=())
    def run(*lines: Arguments.args, **settings: Arguments.kwargs) -> Results:
        for unknown in settings.keys() - keywords:
            guesses = [f"did you mean {near}?" for near in difflib.get_close_matches(unknown, keywords, 1)]
            raise TypeError(f"run() has no keyword {unknown}; {guesses[0] if guesses else 'see help(ddm.run).'}")
        return Results(declare(*lines, **settings))

    run.__qualname__ = "run"
    run.__doc__ = "Runs a study, and gives its results.\n" + (declare.__doc__ or "").partition("\n")[2]
    return run


run = running(study)
"""Runs a study, and gives its results. It takes what `study` takes, and writes nothing unless `out` is given."""


def rule(
    name: str,
    step: Callable[[Me, Heard], tuple[Number, Number] | Number],
    start: Callable[[Me], Number] | None = None,
) -> Dynamics:
    """Your own rule. `step(me, heard)` gives an agent's next state and stance, or else its stance alone.

    The functions are called once, now, on symbols. `start(me)` gives the first state, which is otherwise 0.
    """
    me = Me()
    result = step(me, Heard())
    is_pair = isinstance(result, tuple | list) and len(result) == 2
    results: dict[str, Any] = dict(zip(("state", "stance"), result, strict=True)) if is_pair else {"stance": result}  # type: ignore[arg-type]
    fields = {"name": name} | written_out(me, results)
    if start:
        me = Me()
        fields["start"] = written_out(me, {"state": start(me)})
    return Dynamics("rule", fields)
