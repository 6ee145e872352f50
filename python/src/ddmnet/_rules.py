"""Symbols, on which a rule's function is called once to find what it computes."""

from __future__ import annotations

import itertools
import math
import numbers
from collections import Counter
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, NoReturn

import numpy as np

from ._values import Mistake, Word, pascal

# Deeper terms get a name, to stay within a document's depth.
MOST_LEVELS = 8

UFUNCS = {
    "add": "+", "subtract": "-", "multiply": "*", "divide": "/", "power": "**", "negative": "negate", "absolute": "abs",
    "less": "<", "less_equal": "<=", "greater": ">", "greater_equal": ">=", "equal": "=", "not_equal": "<>",
    "minimum": "min", "maximum": "max", "logical_and": "&&", "logical_or": "||", "logical_not": "not",
    "bitwise_and": "&&", "bitwise_or": "||", "invert": "not", "fabs": "abs",
} | {name: name for name in ("sign", "sqrt", "exp", "log", "tanh", "sin", "cos", "floor", "ceil")}  # fmt: skip

# NumPy's functions that are made of those.
COMPOSED: dict[str, Callable[..., Symbol]] = {
    "square": lambda x: x * x,
    "floor_divide": lambda x, y: Symbol("floor", Symbol("/", x, y)),
    "remainder": lambda x, y: Symbol("-", x, COMPOSED["floor_divide"](x, y) * y),
    "logical_xor": lambda x, y: Symbol("<>", Symbol("not", x), Symbol("not", y)),
    "bitwise_xor": lambda x, y: COMPOSED["logical_xor"](x, y),
    "where": lambda condition, x, y: where(condition, x, y),
    "clip": lambda x, low, high: minimum(
        maximum(x, -math.inf if low is None else low), math.inf if high is None else high
    ),
}

serials = itertools.count()


def applied(operation: str, *operands: Any) -> Symbol:
    return COMPOSED[operation](*operands) if operation in COMPOSED else Symbol(operation, *operands)


def binary(operation: str, is_reflected: bool = False) -> Callable[[Symbol, Symbol | float], Symbol]:
    return lambda own, other: applied(operation, other, own) if is_reflected else applied(operation, own, other)


class Symbol:
    """A number that each agent has at each step. It takes arithmetic, comparisons, `abs`, and `&`, `|` and `~`."""

    def __init__(self, operation: str, *operands: Any) -> None:
        self._operation, self._operands, self._serial = operation, operands, next(serials)

    __add__, __radd__ = binary("+"), binary("+", True)
    __sub__, __rsub__ = binary("-"), binary("-", True)
    __mul__, __rmul__ = binary("*"), binary("*", True)
    __truediv__, __rtruediv__ = binary("/"), binary("/", True)
    __pow__, __rpow__ = binary("**"), binary("**", True)
    __floordiv__, __rfloordiv__ = binary("floor_divide"), binary("floor_divide", True)
    __mod__, __rmod__ = binary("remainder"), binary("remainder", True)
    __xor__, __rxor__ = binary("logical_xor"), binary("logical_xor", True)
    __and__, __rand__ = binary("&&"), binary("&&", True)
    __or__, __ror__ = binary("||"), binary("||", True)
    __lt__, __le__, __gt__, __ge__ = binary("<"), binary("<="), binary(">"), binary(">=")
    __eq__, __ne__ = binary("="), binary("<>")  # type: ignore[assignment]

    def __neg__(self) -> Symbol:
        return Symbol("negate", self)

    def __pos__(self) -> Symbol:
        return self

    def __abs__(self) -> Symbol:
        return Symbol("abs", self)

    def __invert__(self) -> Symbol:
        return Symbol("not", self)

    def __bool__(self) -> NoReturn:
        raise Mistake(
            "a rule is called once, on symbols, so Python cannot decide an `if` for each agent; use "
            "ddm.where(condition, a, b). For `and`, `or` and `not`, use &, | and ~; for min and max, ddm.minimum "
            "and ddm.maximum."
        )

    def __float__(self) -> NoReturn:
        raise Mistake("a symbol is no single number; use ddm.exp, ddm.sign and their like, not those of `math`.")

    __int__ = __float__

    def __round__(self, digits: int | None = None) -> NoReturn:
        raise Mistake("a symbol cannot be rounded by Python; use ddm.floor(x + 0.5).")

    def __index__(self) -> NoReturn:
        raise Mistake("a symbol cannot pick from a list or a dict, or count a loop; use ddm.where(condition, a, b).")

    __hash__ = __index__

    def __repr__(self) -> str:
        return "<symbol>"

    def __array_function__(self, function: Any, types: Any, operands: Any, options: dict[str, Any]) -> Symbol:
        name = function.__name__
        if options or name not in UFUNCS | COMPOSED:
            raise Mistake(f"a rule cannot use this call of numpy.{name}; write it with arithmetic and ddm.where.")
        return applied(UFUNCS.get(name, name), *operands)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *operands: Any, **options: Any) -> Symbol:
        return self.__array_function__(ufunc, (), operands, options)


def where(condition: Symbol | bool, then: Symbol | float, otherwise: Symbol | float) -> Symbol:
    """In a rule: `then` for the agents for whom the condition holds, and `otherwise` for the others."""
    return Symbol("where", condition, then, otherwise)


def minimum(x: Symbol | float, y: Symbol | float) -> Symbol:
    """In a rule: the lesser of two numbers."""
    return Symbol("min", x, y)


def maximum(x: Symbol | float, y: Symbol | float) -> Symbol:
    """In a rule: the greater of two numbers."""
    return Symbol("max", x, y)


def state_of(whose: str, parts: int) -> Any:
    """One symbol, or a tuple of so many."""
    return tuple(Symbol(f"{whose}.State", part) for part in range(parts)) if parts else Symbol(f"{whose}.State")


class Me:
    """The agent whose turn it is."""

    __slots__ = ("_counts", "_draws", "_parts")
    stance = Symbol("me.Stance")
    """Its stance now: −1, 0 or 1, or the number of a further narrative."""
    step = Symbol("me.Step")
    """The step from which it moves."""
    is_forced = Symbol("me.IsForced")
    """Whether it is a source that is forced at this step."""

    def __init__(self, parts: int = 0) -> None:
        self._draws: list[Symbol] = []
        self._counts: dict[str, Symbol | bool] = {}
        self._parts = parts

    @property
    def state(self) -> Any:
        """The number that it keeps from step to step, or a tuple of numbers if `start` gives one."""
        return state_of("me", self._parts)

    def __getitem__(self, setting: str | Word) -> Symbol:
        """Its value of a setting: `me["threshold"]`, or one that `ddm.setting` has made."""
        return Symbol("me", Setting(pascal(setting)))

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> NoReturn:
            raise AttributeError(
                f'me has no {name}; it has state, stance, step and is_forced. A setting is me["{name}"].'
            )

    def __setattr__(self, name: str, value: Any) -> None:
        if name not in self.__slots__:
            raise Mistake(f"a rule cannot set me.{name}; return the next state and the next stance.")
        super().__setattr__(name, value)

    def count(self, name: str, when: Symbol | bool = True) -> None:
        """Counts one event for the agents for whom a condition holds. `ddm.reading(name)` gives each one's total."""
        if name in self._counts:
            raise Mistake(f"a rule counts {name!r} twice; join the conditions with |.")
        self._counts[name] = when

    def normal(self) -> Symbol:
        """A seeded draw from the standard normal distribution."""
        self._draws.append(Symbol("me.Normal()"))
        return self._draws[-1]

    def uniform(self) -> Symbol:
        """A seeded draw from 0 up to 1."""
        self._draws.append(Symbol("me.Random.NextDouble()"))
        return self._draws[-1]


class Other:
    """Each of those whom an agent hears, in turn."""

    stance = Symbol("other.Stance")
    """The stance that it shows."""
    weight = Symbol("other.Weight")
    """The weight of the tie, which is 1 in a network without weights."""
    is_muted = Symbol("other.IsMuted")
    """Whether an event, or the limit of attention, makes it seem silent. Its state moves on."""
    is_forced = Symbol("other.IsForced")
    """Whether it is a source at this step. Its stance is then its campaign's, whatever its state."""

    def __init__(self, parts: int) -> None:
        self.state = state_of("other", parts)


class Heard:
    """What an agent hears at one step."""

    plus = Symbol("heard.Plus")
    """The evidence for +1."""
    minus = Symbol("heard.Minus")
    """The evidence for −1."""
    weight = Symbol("heard.Weight")
    """The total weight of its ties."""
    count = Symbol("heard.Count")
    """The number of those whom it hears."""
    broadcast = Symbol("heard.Broadcast")
    """The part of plus − minus that comes from broadcasts."""

    def __init__(self, me: Me) -> None:
        self._me = me
        self._sums: list[Other] = []

    def sum(self, term: Callable[[Other], Symbol | float]) -> Symbol:
        """The sum of a term over its neighbours: `heard.sum(lambda other: other.weight * other.state)`."""
        if self._sums:
            raise Mistake("a sum over neighbours cannot be within another; take the inner one first.")
        draws = len(self._me._draws)
        self._sums.append(Other(self._me._parts))
        each = term(self._sums[0])
        self._sums.clear()
        if len(self._me._draws) > draws:
            raise Mistake("a rule cannot draw for each neighbour; draw before heard.sum, or write a script.")
        return Symbol("heard.Sum", each)

    def __getitem__(self, stance: Symbol | int) -> Symbol:
        """The evidence for a narrative, by its stance: 1, −1, 3, 4 and so on."""
        return Symbol("heard.For", stance)

    def on(self, layer: str) -> Heard:
        """What it hears on one layer, with the layer's weight."""
        return HeardOnLayer(self, layer)

    def __iter__(self) -> NoReturn:
        raise Mistake("a rule in Python cannot loop over neighbours; use heard.sum(lambda other: ...), or a script.")


class HeardOnLayer(Heard):
    def __init__(self, whole: Heard, layer: str) -> None:
        self._me, self._sums, self._layer = whole._me, whole._sums, Setting(layer)
        for name in "plus", "minus", "weight", "count", "broadcast":
            setattr(self, name, Symbol("heard.On", self._layer, getattr(Heard, name)))

    def sum(self, term: Callable[[Other], Symbol | float]) -> Symbol:
        return Symbol("heard.On", self._layer, super().sum(term))

    def __getitem__(self, stance: Symbol | int) -> Symbol:
        return Symbol("heard.On", self._layer, Symbol("heard.For", stance))


class Setting:
    def __init__(self, parameter: Any) -> None:
        self.parameter = parameter


def written_out(me: Me, results: dict[str, Any]) -> dict[str, Any]:
    """The fields of a rule. Draws, and terms that are used twice, stand in `let`, in the order of their making."""
    found = {draw._serial: draw for draw in me._draws}
    uses = Counter(dict.fromkeys(found, 2))
    parts = results["state"] if isinstance(results.get("state"), tuple | list) else ()
    pending = [*results.values(), *parts, *me._counts.values()]
    while pending:
        if isinstance(term := pending.pop(), Symbol):
            uses[term._serial] += bool(term._operands)
            if term._serial not in found:
                found[term._serial] = term
                pending += term._operands

    named: dict[str, Any] = {}
    done: dict[int, tuple[Any, int]] = {}

    def spelt(term: Any) -> tuple[Any, int]:
        """With its depth."""
        if isinstance(term, Symbol):
            return done[term._serial]
        if isinstance(term, Setting):
            return term.parameter, 0
        if isinstance(term, Word) and term._word == "setting":
            raise Mistake(f"a rule reads a setting from its agent; write me[{term!r}].")
        if isinstance(term, numbers.Real | np.bool_) and term == term:
            return (int(term) if isinstance(term, bool | np.bool_) else term), 0
        raise Mistake(f"a rule computes with numbers and symbols, not with {term!r}; return its next state and stance.")

    for serial, term in sorted(found.items()):
        operands = [spelt(operand) for operand in term._operands]
        expression: Any = Word(term._operation, *(operand for operand, _ in operands))
        depth = 1 + max((depth for _, depth in operands), default=0)
        # A named term would be outside the layer that it is heard on.
        if uses[serial] > 1 or (depth > MOST_LEVELS and term._operation not in ("heard.For", "heard.Sum")):
            name = f"x{len(named) + 1}"
            named[name], expression, depth = expression, name, 0
        done[serial] = expression, depth
    counts = {"counts": {name: spelt(when)[0] for name, when in me._counts.items()}} if me._counts else {}
    given = {
        name: [spelt(part)[0] for part in parts] if parts and name == "state" else spelt(term)[0]
        for name, term in results.items()
    }
    return {"let": named} | given | counts


def reading_of(result: Any) -> dict[str, Any]:
    """The fields of a reading: of a number, or of labels with their conditions, where the first that holds counts."""
    if not isinstance(result, Mapping):
        return written_out(Me(), {"value": result})
    place: Symbol | float = -1
    for index, holds in reversed(list(enumerate(result.values()))):
        place = where(holds, index, place)
    return written_out(Me(), {"value": place}) | {"labels": [str(label) for label in result]}
