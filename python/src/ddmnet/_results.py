"""What `run` gives back."""

from __future__ import annotations

import base64
import contextlib
import html
import io
import operator
import os
import re
import tempfile
import uuid
import warnings
import weakref
from collections.abc import Hashable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from . import _tool
from ._dialect import in_python
from ._graphs import GraphFile
from ._progress import Progress
from ._studies import DOCUMENT, Study
from ._values import InputFile, Mistake, Note, as_json

# The apostrophe that keeps a spreadsheet from running text as a formula.
GUARD = re.compile(r"^'(?='*(?:[\t\r\n]|\s*[=+\-@＝＋－＠]))")
WHOLE = re.compile(r"0|-?[1-9][0-9]{0,17}")


class Results:
    """A finished study. Each of its tables is an attribute, such as `summary`, `contrasts` or `tipping`."""

    def __init__(self, study: Study) -> None:
        self._study, self._name = study, uuid.uuid4().hex
        self._graphs: dict[str, GraphFile] = {}
        self._holder: _tool.Tool | None = None
        self._frames: dict[str, pd.DataFrame] = {}
        text, out = study._text(self._place), study._frame["out"]
        self._request: dict[str, Any] = {"do": "run", "study": self._name, "document": text}
        self._request["path"] = str(_tool.scratch() / DOCUMENT)
        if study._frame["threads"] is not None:
            self._request["threads"] = as_json(study._frame["threads"], self._place)
        if out is not None:
            self._request |= self._placed_in(out) | {"saves": True}
        self._answer = self._compute()
        self.notes: list[str] = [in_python(note, study._spellings) for note in self._answer["notes"]]
        """What is doubtful about the study. Each is also a warning of the category `Note`."""
        self.findings: list[str] = self._answer["findings"]
        """What its methods found, in sentences."""
        if out is not None:
            self.save(out)
        for note in self.notes:
            warnings.warn(note, Note, stacklevel=3)

    @property
    def summary(self) -> pd.DataFrame:
        """A row for each cell, with its settings and each metric's mean, deviation and 95% interval."""
        return self._table("summary")

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        """Every table, by the name of its file."""
        return {name: self._table(name) for name in self._answer["tables"]}

    @property
    def document(self) -> str:
        """The study as JSON, for `ddm run study.json`."""
        return self._study.document

    @property
    def script(self) -> str:
        """The same study as an .fsx script."""
        return self._study.script

    def stances(self, cell: int = 0, run: int = 0) -> NDArray[np.int8]:
        """Each node's stance in one run: steps + 1 by nodes, in the order of `labels`. `cell` is a row of `summary`.

        The first two narratives are 1 and −1, and any further one is its number, from 3.
        """
        return self._trajectory("stances", np.int8, cell, run)[0]

    def confidences(self, cell: int = 0, run: int = 0) -> NDArray[np.float64]:
        """As `stances`, for the confidence, or the state of your own rule. NaN under a rule that has none."""
        return self._trajectory("confidences", np.float64, cell, run)[0]

    def labels(self, cell: int = 0) -> list[Hashable]:
        """The nodes of a cell's network: for a graph of yours in its own order, and otherwise in the order of ids."""
        return self._trajectory("stances", np.int8, cell, 0)[1]

    def save(self, folder: str | os.PathLike[str]) -> Path:
        """Writes the tables, figures, report and document as `ddm run` does, for `ddm verify` to check."""
        self._ask({"do": "save"} | self._placed_in(folder))
        return Path(folder)

    def __getattr__(self, name: str) -> pd.DataFrame:
        if name.startswith("_"):
            raise AttributeError(name)
        return self._table(name)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._answer["tables"]]

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_holder": None}

    def __repr__(self) -> str:
        return "\n".join([f"<Results with the tables {', '.join(self._answer['tables'])}>", *self.findings])

    def _repr_html_(self) -> str:
        parts = [f"<p>{html.escape(finding)}</p>" for finding in self.findings]
        if self._answer["figures"] or self._answer["replays"]:
            with tempfile.TemporaryDirectory() as name:
                folder = self.save(name)
                if self._answer["replays"]:
                    page = html.escape((folder / "report.html").read_text(encoding="utf-8"))
                    style = "width: 100%; height: 80vh; border: 0"
                    return f'<iframe sandbox="allow-scripts" style="{style}" title="Report" srcdoc="{page}"></iframe>'
                for path in sorted(folder.glob("*.png")):
                    source = "data:image/png;base64," + base64.b64encode(path.read_bytes()).decode()
                    parts.append(f'<img src="{source}" alt="Figure" style="max-width: 100%; max-height: 32em">')
        else:
            tables = self._answer["tables"]
            shown = "claims" if "claims" in tables else next(iter(tables))
            parts.append(self._table(shown).to_html(max_rows=20, max_cols=24))
        return "".join(parts) + f"<p>Tables: {html.escape(', '.join(self._answer['tables']))}</p>"

    def _place(self, file: InputFile) -> str:
        if isinstance(file, GraphFile):
            self._graphs[file.path.name] = file
        return str(file.path)

    def _placed_in(self, folder: str | os.PathLike[str]) -> dict[str, Any]:
        full = Path(folder).expanduser().resolve()
        return {"path": str(full / DOCUMENT), "document": self._study._text_in(full)}

    def _compute(self) -> dict[str, Any]:
        with _tool.turn, contextlib.closing(Progress()) as progress:
            answer = self._study._ask(self._request, progress)
            self._holder = _tool.current()
        weakref.finalize(self, self._holder.forgotten.append, self._name)
        return answer

    def _ask(self, request: dict[str, Any]) -> dict[str, Any]:
        with _tool.turn:
            # A new process computes the study again, and gets the same numbers.
            if self._holder is not _tool.current() and self._compute()["inputs"] != self._answer["inputs"]:
                self._holder = None
                raise Mistake("a file that the study read has changed since it ran; run it again.")
            return self._study._ask(request | {"study": self._name})

    def _table(self, name: str) -> pd.DataFrame:
        tables = self._answer["tables"]
        if name not in tables:
            raise AttributeError(f"this study has no table {name}; it has {', '.join(tables)}.")
        if name not in self._frames:
            # An arm may be named "None", and a node "007".
            texts = [text for graph in self._graphs.values() for text in graph.texts if name == "nodes"]
            of_nodes = ["id", "parent", "root"] if name == "trees" else ["id"]
            frame = pd.read_csv(
                io.StringIO(tables[name]),
                dtype=dict.fromkeys([*of_nodes, "arm", *texts], str),
                keep_default_na=False,
                na_values=[""],
                float_precision="round_trip",
                low_memory=False,
            )
            if "'" in tables[name]:
                frame = frame.replace(GUARD, "", regex=True).rename(columns=lambda column: GUARD.sub("", column))
            if "id" in frame:
                ids = pd.Index(frame["id"].unique())
                labels = self._labels_of(list(ids), *self._graphs.values())
                for column in of_nodes:
                    # A root's parent is not among the ids, and so takes the last place.
                    known = pd.Series([*labels, None], dtype=object) if column == "parent" else pd.Series(labels)
                    frame[column] = known.to_numpy()[ids.get_indexer(pd.Index(frame[column]))]
            self._frames[name] = frame
        return self._frames[name]

    @staticmethod
    def _labels_of(ids: list[str], *graphs: GraphFile) -> list[Hashable]:
        known = {text: label for graph in graphs for text, label in graph.labels.items()}
        are_numbers = all(WHOLE.fullmatch(str(text)) for text in ids if text not in known)
        return [known[text] if text in known else int(text) if are_numbers else text for text in ids]

    def _trajectory(self, what: str, kind: type, cell: int, run: int) -> tuple[NDArray[Any], list[Hashable]]:
        with tempfile.TemporaryDirectory() as folder:
            path = os.path.join(folder, what)
            answer = self._ask({"do": what, "cell": operator.index(cell), "run": operator.index(run), "path": path})
            ids = answer["ids"]
            values: NDArray[Any] = np.fromfile(path, kind).reshape(len(ids), -1)
        graphs = [graph for name, graph in self._graphs.items() if name in answer["network"]]
        texts = dict.fromkeys(text for graph in graphs for text in graph.labels)
        places = {text: place for place, text in enumerate(texts)}
        order = np.argsort([places.get(text, len(places)) for text in ids], kind="stable")
        return np.ascontiguousarray(values[order].T), self._labels_of([ids[index] for index in order], *graphs)
