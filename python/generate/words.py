"""The module of Python's words: a function or a constant for each, and a keyword of `study` for each line."""

import keyword
import re
import textwrap
from typing import Any

from ddmnet._dialect import in_python
from ddmnet._values import snake

Described = dict[str, Any]

# Python has these as ** and as keywords, dicts and operators.
SPELT_OTHERWISE = {"start", "set", "=>", "perAgent"}
OPERATORS = {"+": "__add__", "-": "__sub__", "*": "__rmul__"}
NETWORK = {"kind": "Network"}

PLAIN = {"whole": "int", "number": "float", "text": "str", "truth": "bool", "character": "str", "any": "Any"}
KINDS = {"Network": "AnyNetwork", "Trait": "Trait | float", "Parameter": "AnyParameter"}

HEAD = '''\
"""Made by `python -m generate` from the language's own words. Change those, and not this file."""

# ruff: noqa: E501, I001
from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Literal, TypeAlias, overload

import pandas as pd

from ._arguments import PerAgent, Several, as_cells, as_layers, as_settings, as_trait, assigned
from ._arguments import each, each_part, loose, same, swept
from ._graphs import as_file, as_network, piped
from ._rules import Symbol
from ._spelling import id_of, sought, text_of
from ._studies import Study, from_tuple, named, pairs
from ._values import Graph, Line, Matrix, Word, pascal
'''

OF_RULES = '''\
def {name}(x: Symbol | float) -> Symbol:
    """In a rule: as `numpy.{name}`."""
    return Symbol({name!r}, x)'''

FRAME = {
    "name": ('str = "study"', "The study's name, which its figures take."),
    "threads": ("int | None = None", "The threads to use. Default: all cores."),
    "out": ("str | os.PathLike[str] | None = None", "A folder for the result. Interrupted work goes on from there."),
}


def annotation(shape: Any) -> str:
    match shape:
        case "id":
            return "Hashable"
        case "distribution":
            return "Mapping[str, Any]"
        case str():
            return PLAIN[shape]
        case {"list": {"kind": "Setting"}}:
            return "Mapping[Any, Any]"
        case {"list": {"kind": _} as item}:
            return f"Iterable[{annotation(item)}] | {annotation(item)} | Several"
        case {"list": {"list": {"kind": "Setting"}}}:
            return "Iterable[Mapping[Any, Any]] | pd.DataFrame"
        case {"list": {"tuple": ["text", {"kind": "Network"}]}}:
            return "Mapping[str, AnyNetwork] | Iterable[tuple[str, AnyNetwork]]"
        case {"list": item}:
            return f"Iterable[{annotation(item)}] | Several"
        case {"tuple": parts}:
            return f"tuple[{', '.join(map(annotation, parts))}]"
        case {"optional": inner}:
            return f"{annotation(inner)} | None"
        case {"choice": names}:
            return f"Literal{[snake(name) for name in names]}"
        case {"record": fields}:
            return f"Mapping[{annotation({'choice': fields})}, float]"
    return str(KINDS.get(shape["kind"], shape["kind"]))


def converted(shape: Any, value: str) -> str:
    """The code that turns Python's value into the language's."""
    match shape:
        case "id":
            return f"id_of({value})"
        case "any":
            return f"loose({value})"
        case "distribution" | {"choice": _} | {"record": _} | {"kind": "Parameter"}:
            return f"pascal({value})"
        case {"kind": "Network"}:
            return f"as_network({value})"
        case {"list": {"kind": "Setting"}}:
            return f"as_settings({value})"
        case {"list": {"list": {"kind": "Setting"}}}:
            return f"as_cells({value})"
        case {"list": {"tuple": ["text", {"kind": "Network"}]}}:
            return f"as_layers({value})"
        case {"kind": "Trait"}:
            return f"as_trait({value})"
        case {"list": item}:
            return f"each({converter(item)}, {value})"
        case {"tuple": parts}:
            functions = [converter(part) for part in parts]
            return value if set(functions) == {"same"} else f"each_part({value}, {', '.join(functions)})"
    return value


def converter(shape: Any) -> str:
    code = converted(shape, "x")
    return "same" if code == "x" else code[:-3] if code[:-3].isidentifier() else f"lambda x: {code}"


def identifier(name: str) -> str:
    return snake(name) + "_" * keyword.iskeyword(snake(name))


def parameters_of(word: Described) -> list[tuple[str, str, str]]:
    """Each argument's name, annotation and conversion."""
    found = []
    for given, shape in word["arguments"].items():
        name = identifier(given)
        if given == "path":
            found.append((name, "str | os.PathLike[str] | pd.DataFrame", f"as_file({name})"))
        elif given == "value" and shape in ("text", "any"):
            # Only these match a number however it is spelt.
            spelling = "sought" if word["name"] in ("having", "among") else "text_of"
            found.append((name, "Hashable", f"{spelling}({name})"))
        elif given == "id":
            found.append((name, annotation("id"), converted("id", name)))
        elif shape == {"list": "any"} and "parameter" in word["arguments"]:
            found.append((name, annotation(shape), f"swept(parameter, {name})"))
        else:
            found.append((name, annotation(shape), converted(shape, name)))
    return found


def class_of(word: Described) -> str:
    return str(word.get("gives", {"kind": "Line"}).get("kind", "Several"))


def head_of(word: Described) -> str:
    signature = ", ".join(f"{name}: {hint}" for name, hint, _ in parameters_of(word))
    return f"def {identifier(word['name'])}({signature}) -> {class_of(word)}:"


def is_parameter(word: Described) -> bool:
    return class_of(word) == "Parameter" and not word["arguments"]


class Writer:
    def __init__(self, vocabulary: Described) -> None:
        self.vocabulary = vocabulary
        # Of a keyword's overloads, the first is the most general. A value word has one for each kind that it gives.
        first: dict[tuple[str, str, str], Described] = {}
        for word in vocabulary["words"]:
            if word["name"] not in SPELT_OTHERWISE:
                first.setdefault((word["name"], word["stands"], class_of(word)), word)
        self.words = list(first.values())
        self.spellings = {word["name"]: self.spelling(word) for word in self.words if word["name"] not in OPERATORS}

    @staticmethod
    def spelling(word: Described) -> str:
        name = identifier(word["name"])
        return f'"{name}"' if is_parameter(word) else f"{name}=" if word["stands"].startswith("In") else f"ddm.{name}"

    def sentence(self, word: Described) -> str:
        return in_python(word["sentence"], self.spellings).replace("\\", "\\\\")

    def docstring(self, word: Described) -> str:
        text = self.sentence(word)
        return f'"""{text}{" " * text.endswith(chr(34))}"""'

    def function(self, word: Described) -> str:
        parameters, kind = parameters_of(word), class_of(word)
        values = [code for _, _, code in parameters]
        call = ", ".join([repr(word["name"]), *values])
        if word.get("gives") == NETWORK and list(word["arguments"].values())[-1:] == [NETWORK]:
            call = f"*piped({', '.join([repr(word['name']), *values[:-1], parameters[-1][0]])})"
        if kind != "Line" and not parameters:
            return f"{identifier(word['name'])}: {kind} = {kind}({call})\n{self.docstring(word)}"
        if others := [other for other in self.forms(word) if other is not word]:
            stubs = "".join(f"@overload\n{head_of(form)} ...\n" for form in [word, *others])
            choice = "".join(f"{each} if isinstance({values[-1]}, {each}) else " for each in map(class_of, others))
            head = re.sub(r": \w+\) -> \w+:$", ": Word) -> Word:", head_of(word))
            return f"{stubs}{head}\n    {self.docstring(word)}\n    return ({choice}{kind})({call})"
        return f"{head_of(word)}\n    {self.docstring(word)}\n    return {kind}({call})"

    def forms(self, word: Described) -> list[Described]:
        return [other for other in self.words if (other["name"], other["stands"]) == (word["name"], word["stands"])]

    def method(self, word: Described) -> str:
        """What F# pipes onto a value: `plus(0.1).at(hubs)`."""
        parameters, name = parameters_of(word), identifier(word["name"])
        own = 0 if word["name"] in ("+", "-") else len(parameters) - 1
        signature = "".join(f", {each}: {hint}" for index, (each, hint, _) in enumerate(parameters) if index != own)
        values = ", ".join("self" if index == own else each for index, (each, _, _) in enumerate(parameters))
        call = f"{class_of(word)}({name!r}, {values})" if name in OPERATORS else f"{name}({values})"
        head = f"def {OPERATORS.get(name, name)}(self{signature}) -> {class_of(word)}:"
        twin = "\n\n    __mul__ = __rmul__" * (name == "*")
        return f"\n    {head}\n        {self.docstring(word)}\n        return {call}{twin}"

    def kind(self, name: str) -> str:
        takers = [
            word for word in self.words if "gives" in word and [*word["arguments"].values()][-1:] == [{"kind": name}]
        ]
        head = (
            f'class {name}({"PerAgent" if name == "Trait" else "Word"}):\n    """What the words of this kind give."""'
        )
        return "\n".join([head, *map(self.method, takers)])

    def keywords(self) -> dict[str, tuple[str, str, str, str]]:
        """For each keyword of `study`: its annotation, its sentence, its part of the document and its lines."""
        found: dict[str, tuple[str, str, str, str]] = {}
        for word in (word for word in self.words if word["stands"] == "InScenario"):
            name, ((_, shape),) = identifier(word["name"]), word["arguments"].items()
            line = f"[Line({word['name']!r}, {converted(shape, name)})]"
            found[name] = annotation(shape), self.sentence(word), "scenario", line
        for word in filter(is_parameter, self.words):
            name, shape = identifier(word["name"]), word["gives"]["of"]
            hint = annotation(shape) + " | Trait" * word["perAgent"]
            value = converted({"kind": "Trait"} if word["perAgent"] else shape, name)
            line = f"[Line('set', *assigned({name!r}, {value}))]"
            found.setdefault(name, (hint, self.sentence(word), "scenario", line))
        line = "[Line('set', *assigned(*pair)) for pair in pairs('set', set)]"
        found["set"] = "Mapping[Any, Any]", "Values of any parameters, such as your own settings.", "scenario", line

        for word in (word for word in self.words if word["stands"].endswith("Experiment")):
            name, hints = identifier(word["name"]), [hint for _, hint, _ in parameters_of(word)]
            made, sentence = f"words[{name!r}]", self.sentence(word)
            if list(word["arguments"]) == ["parameter", "values"]:
                hint, line = f"Mapping[Any, {hints[1]}]", f"[{made}(*pair) for pair in pairs({name!r}, {name})]"
                sentence += " As a keyword, it takes a dict from parameters to their values."
            elif len(hints) > 1:
                hint, line = f"tuple[{', '.join(hints)}]", f"[from_tuple({made}, {name}, {len(hints)})]"
            else:
                hint, line = (hints[0], f"[{made}({name})]") if hints else ("bool", f"[{made}()] if {name} else []")
            found[name] = hint, sentence, "experiment", line
            if name == "cells":
                hint, line = (
                    "Mapping[str, Iterable[Intervention]]",
                    "[words['sweep']('arm', dict(pairs('arms', arms)))]",
                )
                found["arms"] = hint, "Named alternatives, each of which adds its events: a sweep.", "experiment", line
        return found

    def study(self) -> str:
        keywords = self.keywords()
        signature = [f"{name}: {hint} | None = None," for name, (hint, *_) in keywords.items()]
        signature += [f"{name}: {hint}," for name, (hint, _) in FRAME.items()]
        told = [
            "Declares a study. Whatever is left out has the paper's value.",
            "",
            "Parameters",
            "----------",
            "*more",
        ]
        told.append(
            "    Further lines, such as `ddm.tipping(…)` or `ddm.expect(…)`. They follow those given by keyword."
        )
        for name, (_, sentence, *_) in [*keywords.items(), *FRAME.items()]:
            told += [name, f"    {sentence}"]
        body = ['"""' + "\n".join(told) + '\n"""', "words = globals()"]
        body += [f"{part}: list[tuple[str, Any]] = []" for part in ("scenario", "experiment")]
        for name, (_, _, part, lines) in keywords.items():
            body.append(f"if {name} is not None:\n    {part} += [({name!r}, line) for line in ({lines})]")
        frame = ", ".join(f"{name!r}: {name}" for name in FRAME)
        body.append(f"return Study({{{frame}}}, scenario, experiment + named(more), SPELLINGS)")
        head = textwrap.indent("\n".join(["*more: Line,", *signature]), "    ")
        return f"def study(\n{head}\n) -> Study:\n" + textwrap.indent("\n".join(body), "    ")

    def module(self) -> str:
        kinds = [kind for kind in dict.fromkeys(map(class_of, self.words)) if kind not in ("Line", "Several")]
        callable_words = [
            word for word in self.words if word["stands"] != "InScenario" and word["name"] not in OPERATORS
        ]
        own = [word for word in callable_words if not is_parameter(word) and word is self.forms(word)[0]]
        of_rules = [name for name, takes in self.vocabulary["operations"].items() if takes == ["x"]]
        of_rules = [name for name in of_rules if name not in ("negate", "abs", "not")]
        public = [*kinds, *(identifier(word["name"]) for word in own), *of_rules, "study"]
        imported = set(re.findall(r"\w+", " ".join(re.findall(r"import (.*)", HEAD))))
        assert len(public) == len(set(public) - imported), "a word's name is taken in Python"
        parameters = [identifier(word["name"]) for word in self.words if is_parameter(word)]
        parts = [
            HEAD + f"\n__all__ = {public}\n\nSPELLINGS = {self.spellings}",
            *map(self.kind, kinds),
            "AnyNetwork: TypeAlias = Network | Graph | Matrix | str | os.PathLike[str]\n"
            + f"AnyParameter: TypeAlias = Parameter | Literal{parameters}",
            *map(self.function, own),
            *(OF_RULES.format(name=name) for name in of_rules),
            self.study(),
        ]
        return "\n\n\n".join(parts) + "\n"


def module(vocabulary: Described) -> str:
    return Writer(vocabulary).module()
