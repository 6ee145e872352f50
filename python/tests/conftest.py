import subprocess

import pytest

from ddmnet import _tool


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, tmp_path_factory, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("DDM_CACHE", str(tmp_path_factory.getbasetemp() / "cache"))


@pytest.fixture
def tool():
    """Runs the command `ddm`, and gives all that it printed."""

    def call(*words, status=0):
        done = subprocess.run([_tool.executable(), *map(str, words)], capture_output=True, encoding="utf-8")
        assert done.returncode == status, done.stdout + done.stderr
        return done.stdout + done.stderr

    return call
