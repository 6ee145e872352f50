"""Respells the F# between backticks, in the language's sentences and messages, as Python."""

import re
from collections.abc import Mapping

from ._values import snake

TOKEN = re.compile(r'"[^"]*"|\'[^\']*\'|\|>|=>|\.\.|-?\d+(?:\.\d+)?|[A-Za-z_][\w.]*|\S')
ENDS = {")", "]", ";", ",", "|>", "=>", "=", "..", ""}


class Respelling:
    """`spellings` has each word in Python: `ddm.top`, `"decay"` for a parameter, or `runs=` for a keyword."""

    def __init__(self, code: str, spellings: Mapping[str, str]) -> None:
        self.tokens, self.spellings = ["", *reversed(TOKEN.findall(code))], spellings

    def take(self, token: str) -> bool:
        return self.tokens[-1] == token and bool(self.tokens.pop())

    def items(self, separator: str) -> list[str]:
        found = [] if self.tokens[-1] in ("]", ")") else [self.phrase(separator)]
        while self.take(separator):
            found.append(self.phrase(separator))
        return found

    def phrase(self, separator: str = "") -> str:
        code = "" if self.tokens[-1] == "|>" else self.call()
        while self.take("|>"):
            name, _, arguments = self.call().removeprefix("ddm.").partition("(")
            code = f"{'ddm' if code == 'study' else code}.{name}({arguments or ')'}"
        if self.take("=>"):
            return f"⟨{code}: {self.call()}⟩"
        if self.take("="):
            return f'⟨"{snake(code)}": {self.call()}⟩'
        if self.take(".."):
            return f"*range({code}, {int(self.call()) + 1})"
        return f"({code}, {', '.join(self.items(','))})" if separator != "," and self.take(",") else code

    def call(self) -> str:
        head, arguments = self.atom(), []
        while self.tokens[-1] not in ENDS:
            arguments.append(self.atom())
        if head == "set" and arguments:
            head = arguments.pop(0).strip('"') + "="
        if head == "Classifier" and arguments:
            return arguments[0]
        if head.endswith("=") and len(arguments) < 2:
            return head + arguments[0] if arguments else head[:-1]
        return f"{'ddm.' + head[:-1] if head.endswith('=') else head}({', '.join(arguments)})" if arguments else head

    def atom(self) -> str:
        token = self.tokens.pop()
        if token in ("(", "["):
            items = self.items("," if token == "(" else ";")
            if not self.take(")" if token == "(" else "]"):
                raise ValueError(token)
            inner = ", ".join(items)
            if token == "(":
                return inner if len(items) == 1 else f"({inner})"
            return "{" + inner.replace("⟩, ⟨", ", ")[1:-1] + "}" if inner.startswith("⟨") else f"[{inner}]"
        if token == "fun" or not re.match(r"""[\w"']|-\d""", token):
            raise ValueError(token)
        if choice := re.fullmatch(r"[A-Z]\w+\.([A-Z]\w+)", token):
            return f'"{snake(choice[1])}"'
        return self.spellings.get(token, {"true": "True", "false": "False"}.get(token, token))


def in_python(text: str, spellings: Mapping[str, str]) -> str:
    def respell(span: re.Match[str]) -> str:
        reader = Respelling(span[1] or span[0], spellings)
        try:
            code = reader.phrase()
        except (ValueError, IndexError):
            return span[0]
        return f"`{code}`".replace("⟨", "{").replace("⟩", "}") if reader.tokens == [""] else span[0]

    return re.sub(r"`([^`]+)`|\|> \w+", respell, text)
