"""Run `python -m generate` in python/, with DDM_TOOL set to a built ddm, after a word has been added or changed."""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any
from unittest import mock

CHECKOUT = Path(__file__).resolve().parents[2]


def vocabulary() -> dict[str, Any]:
    with subprocess.Popen([os.environ["DDM_TOOL"], "serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as tool:
        assert tool.stdin and tool.stdout
        tool.stdin.write(b'{"do": "describe"}\n')
        tool.stdin.flush()
        return dict(json.loads(tool.stdout.readline())["answer"]["vocabulary"])


def files() -> dict[Path, str]:
    from . import schema, words

    described = vocabulary()
    return {
        CHECKOUT / "python/src/ddmnet/_words.py": words.module(described),
        CHECKOUT / "docs/reference/study.schema.json": schema.text(described),
    }


if __name__ == "__main__":
    # The package must load although the module that is to be replaced may be broken.
    sys.path.insert(0, str(CHECKOUT / "python/src"))
    sys.modules["ddmnet._words"] = mock.Mock(__all__=[], study=print)
    for path, text in files().items():
        path.write_text(text, encoding="utf-8", newline="\n")
