"""The JSON schema of a study document. It checks the form; ranges are the tool's to check."""

import json
from collections import defaultdict
from typing import Any

Schema = dict[str, Any]

PLAIN: dict[str, Schema] = {
    "whole": {"type": "integer"},
    "number": {"anyOf": [{"type": "number"}, {"enum": ["infinity", "-infinity"]}]},
    "text": {"type": ["string", "number"]},
    "id": {"type": ["string", "number"]},
    "truth": {"type": "boolean"},
    "character": {"type": "string", "minLength": 1, "maxLength": 1},
    "any": {},
}


def ref(name: str) -> Schema:
    return {"$ref": f"#/$defs/{name}"}


def record(properties: Schema, *required: str) -> Schema:
    return {"type": "object", "properties": properties, "additionalProperties": False, "required": list(required)}


def row(items: list[Schema]) -> Schema:
    return {"type": "array", "minItems": len(items), "maxItems": len(items)} | ({"prefixItems": items} if items else {})


def schema_of(shape: Any) -> Schema:
    match shape:
        case "lines":
            return {"type": "array", "items": ref("InScenario")}
        case str():
            return PLAIN.get(shape, ref(shape))
        case {"list": item}:
            return {"anyOf": [{"type": "array", "items": schema_of(item)}, ref("List")]}
        case {"tuple": parts}:
            return row([schema_of(part) for part in parts])
        case {"optional": inner}:
            return {"anyOf": [{"type": "null"}, schema_of(inner)]}
        case {"choice": names}:
            return {"enum": names}
        case {"record": fields}:
            return record({name: schema_of(field) for name, field in fields.items()})
    return ref(shape["kind"])


def following(arguments: list[Schema]) -> Schema:
    """What follows a word: its one argument, or the list of them."""
    return arguments[0] if len(arguments) == 1 else row(arguments)


def one_of(words: Schema, *others: Schema) -> Schema:
    return {"anyOf": [*others, record(words) | {"minProperties": 1, "maxProperties": 1}]}


def text(vocabulary: dict[str, Any]) -> str:
    groups: dict[str, dict[str, list[Any]]] = defaultdict(lambda: defaultdict(list))
    for word in vocabulary["words"]:
        group = word["gives"].get("kind", "List") if "gives" in word else word["stands"].replace("After", "In")
        groups[group][word["name"]].append(word)

    definitions: Schema = {}
    for group, members in groups.items():
        own: Schema = {}
        bare = []
        for name, overloads in members.items():
            forms = [following([schema_of(shape) for shape in each["arguments"].values()]) for each in overloads]
            described = {"description": overloads[0]["sentence"]}
            own[name] = described | ({"anyOf": forms} if forms[1:] else forms[0])
            if not overloads[0]["arguments"]:
                bare.append({"const": name} | described)
        numbers = [{"type": "number"}] if group == "Trait" else []
        definitions[group] = one_of(own | ({"rule": ref("rule")} if group == "Dynamics" else {}), *bare, *numbers)

    term = ref("term")
    operations = {name: following([term] * len(operands)) for name, operands in vocabulary["operations"].items()}
    names = {"type": ["number", "string"], "examples": vocabulary["inputs"]}
    parts = {"type": "array", "items": term}
    body: dict[str, Any] = {"let": {"type": "object", "additionalProperties": term}, "state": {"anyOf": [term, parts]}}
    definitions["term"] = one_of(operations | {"me": ref("Parameter")}, names)
    rule = {"name": {"type": "string"}, "stance": term, "start": record(body, "state")}
    reading = record(
        {"value": term, "let": body["let"], "labels": {"type": "array", "items": {"type": "string"}}}, "value"
    )
    rule |= {"readings": {"type": "object", "additionalProperties": reading}, "counts": body["let"]}
    definitions["rule"] = record(rule | body, "name", "stance")
    definitions["distribution"] = one_of(
        {name: following(list(map(schema_of, takes.values()))) for name, takes in vocabulary["distributions"].items()}
    )
    fields = {
        "$schema": {"type": "string"},
        "format": {"const": vocabulary["format"]},
        "name": {"type": "string"},
        "scenario": schema_of("lines"),
        "experiment": {"type": "array", "items": ref("InExperiment")},
    }
    head = {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": "A study document of Ddm"}
    return lines_of(head | record(fields, "format", "name") | {"$defs": definitions}, "") + "\n"


def lines_of(value: Any, indent: str) -> str:
    """A line for each word."""
    flat, inner = json.dumps(value, ensure_ascii=False), indent + " "
    if len(flat) < 120 or "description" in value:
        return flat
    if isinstance(value, list):
        return "[\n" + ",\n".join(inner + lines_of(item, inner) for item in value) + "]"
    return "{\n" + ",\n".join(f'{inner}"{name}": {lines_of(item, inner)}' for name, item in value.items()) + "}"
