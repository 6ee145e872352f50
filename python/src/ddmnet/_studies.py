"""A declared study, and its document."""

from __future__ import annotations

import io
import json
import os
import re
import shutil
import warnings
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from . import _tool
from ._dialect import in_python
from ._explorer import Explorer, is_interactive
from ._graphs import without_files
from ._values import InputFile, Line, Mistake, Note, Word, as_json, snake

# The name under which a result keeps its document.
DOCUMENT = "study.json"


class Study:
    """A study that is declared, and not run: for a cluster, or to see it as a document or a script."""

    def __init__(
        self,
        frame: Mapping[str, Any],
        scenario: Iterable[tuple[str, Word]],
        experiment: Iterable[tuple[str, Any]],
        spellings: Mapping[str, str],
    ) -> None:
        self._frame, self._spellings = frame, spellings
        self._lines = {"scenario": list(scenario), "experiment": list(experiment)}
        for _, line in self._lines["experiment"]:
            if not isinstance(line, Line):
                raise Mistake(f"{line!r:.60} is not a line of an experiment; give it by name, as in network=….")

    @property
    def document(self) -> str:
        """The study as JSON, for `ddm run study.json`. It names its files by their full paths."""
        return self._text(kept)

    @property
    def script(self) -> str:
        """The same study as an .fsx script."""
        request = {"do": "script", "path": str(_tool.scratch() / DOCUMENT), "document": self.document}
        return str(self._ask(request)["script"])

    def write(self, path: str | os.PathLike[str]) -> None:
        """Writes the document, with its graphs and tables in `inputs` beside it, so that the folder can be moved."""
        Path(path).write_text(self._text_in(Path(path).absolute().parent), encoding="utf-8", newline="\n")

    def predict(self) -> pd.DataFrame:
        """What theory predicts for each cell, without simulating: the table of `ddm predict`, for up to 10⁹ agents."""
        request = {"do": "predict", "path": str(_tool.scratch() / DOCUMENT), "document": self.document}
        if self._frame["threads"] is not None:
            request["threads"] = self._frame["threads"]
        answer = self._ask(request)
        for note in answer["notes"]:
            warnings.warn(in_python(note, self._spellings), Note, stacklevel=2)
        return pd.read_csv(io.StringIO(answer["table"]), keep_default_na=False, na_values=[""])

    def explore(self, port: int = 0, browser: bool = True, wait: bool | None = None) -> Explorer:
        """Serves the live explorer on this study, and prints its address. Port 0 is any free one.

        Unless `wait` says otherwise, it returns at once in a notebook or at a prompt, and in a script waits for Ctrl-C.
        """
        if self._frame["out"] is not None:
            raise Mistake("out: the explorer writes no folder; leave it out, and take the files from the page.")
        flags = ["--port", str(port)] + ["--threads", str(self._frame["threads"])] * (
            self._frame["threads"] is not None
        )
        explorer = Explorer(self.document, flags, self._explain)
        print(explorer.url, flush=True)
        if browser:
            explorer.show()
        if not is_interactive() if wait is None else wait:
            explorer.wait()
        return explorer

    def _text(self, place: Callable[[InputFile], str]) -> str:
        fields = [f'"format": 1,\n  "name": {json.dumps(as_json(self._frame["name"], place))}']
        for part, lines in self._lines.items():
            texts = []
            for keyword, line in lines:
                try:
                    texts.append("\n    " + json.dumps(as_json(line, place)))
                except Mistake as mistake:
                    raise Mistake(f"{keyword}: {mistake}") from None
            fields.append(f'"{part}": [{",".join(texts)}\n  ]')
        return "{\n  " + ",\n  ".join(fields) + "\n}\n"

    def _text_in(self, folder: Path) -> str:
        def place(file: InputFile) -> str:
            path = copied(file, folder / "inputs")
            return Path(os.path.relpath(path, folder) if path.drive == folder.drive else path).as_posix()

        folder = folder.resolve()
        return self._text(place)

    def _ask(self, request: dict[str, Any], progress: Callable[[int, int], None] | None = None) -> dict[str, Any]:
        with _tool.turn:
            reply = _tool.current().ask(request, progress)
        if "mistakes" in reply:
            raise Mistake("\n".join(map(self._explain, reply["mistakes"]))) from None
        return dict(reply["answer"])

    def _explain(self, mistake: dict[str, Any]) -> str:
        """Names the arguments in place of the paths."""

        def argument(path: str) -> str:
            line = re.match(r"\$\.(scenario|experiment)\[(\d+)\]", path)
            return self._lines[line[1]][int(line[2])][0] if line else path.partition(".")[2]

        place = " and ".join(dict.fromkeys(filter(None, map(argument, mistake["paths"]))))
        message = in_python(without_files(mistake["message"]), self._spellings).replace(" with --out", "")
        # What is left in capitals is a choice, or a name that `pascal` has respelt and the tool does not know.
        message = re.sub(r"`((?:[A-Z][a-z0-9]+)+)`", lambda name: f'`"{snake(name[1])}"`', message)
        return (f"{place}: " if place else "") + message


def named(lines: Iterable[Any]) -> list[tuple[str, Any]]:
    return [(f"ddm.{snake(getattr(line, '_word', ''))}", line) for line in lines]


def from_tuple(word: Callable[..., Line], arguments: Any, count: int) -> Line:
    """A line from `scatter=(x, y)`."""
    if not isinstance(arguments, tuple | list) or len(arguments) != count:
        raise Mistake(f"{word.__name__}: give its {count} arguments in a tuple, as ddm.{word.__name__} takes them.")
    return word(*arguments)


def pairs(keyword: str, given: Any) -> list[tuple[Any, Any]]:
    if not isinstance(given, Mapping):
        raise Mistake(f"{keyword}: this must be a dict, not a {type(given).__name__}.")
    return list(given.items())


def copied(file: InputFile, folder: Path) -> Path:
    """Where a file is to be found for good. The name of one that Python wrote stands for its content."""
    if not file.is_temporary:
        return file.path
    folder.mkdir(parents=True, exist_ok=True)
    return Path(shutil.copyfile(file.path, folder / file.path.name))


def kept(file: InputFile) -> str:
    cache = os.environ.get("DDM_CACHE") or Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "ddm")
    return copied(file, Path(cache).absolute() / "inputs").as_posix()
