import re
import shlex
from pathlib import Path

import nbclient
import nbformat
import pytest

import ddmnet as ddm
from generate.__main__ import CHECKOUT


@pytest.mark.parametrize("page", ["README.md", "docs/start/python.md", "docs/reference/documents.md"])
def test_the_examples_run(page, tool):
    names = {}
    text = (CHECKOUT / page).read_text(encoding="utf-8")
    for language, name, code in re.findall(r"^```(python|console|json) ?(\S*)\n(.*?)^```", text, re.M | re.S):
        if language == "python":
            exec(code, names)
        elif name:
            Path(name).write_text(code, encoding="utf-8")
        for line in re.findall(r"^\$ ddm ([^#\n]*)", code, re.M):
            tool(*shlex.split(line))
    assert list(Path().iterdir()) or page == "README.md"


def test_the_notebook_runs_and_shows_figures_a_replay_and_progress(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(Path(ddm.__file__).parents[1]))
    notebook = nbformat.read(CHECKOUT / "docs/start/tour.ipynb", as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell("p = ddm._progress.Progress(); p.began -= 9; p(1, 4); p(3, 4)"))
    nbclient.NotebookClient(notebook).execute()
    shown = "".join(
        output.get("data", {}).get("text/html", "") for cell in notebook.cells for output in cell.get("outputs", [])
    )
    for mark in ["<table", '<img src="data:image/png', "<iframe", '<progress value="3"']:
        assert mark in shown
