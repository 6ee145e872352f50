import os
import pickle
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

import ddmnet as ddm
from ddmnet import _progress, _tool

FEW = {"sources": ddm.opposing(0.2), "commitment": 5, "steps": 20, "runs": 2}


def end_tool():
    process = _tool.current().process
    process.kill()
    process.wait()


def test_an_interrupt_stops_the_work_and_keeps_the_process(monkeypatch):
    process = _tool.current().process
    monkeypatch.setattr(_tool, "SECONDS_TO_CANCEL", 60)
    monkeypatch.setattr(_progress.Progress, "__call__", lambda *_: signal.raise_signal(signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        ddm.run(**FEW | {"runs": 10**8})
    monkeypatch.undo()
    assert len(ddm.run(**FEW).summary) == 1
    assert _tool.current().process is process


def test_results_outlive_the_process():
    results = ddm.run(**FEW)
    before = results.stances()
    end_tool()
    np.testing.assert_array_equal(results.stances(), before)
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(results)).stances(), before)


def test_a_changed_file_is_not_passed_off_as_the_one_that_was_read():
    Path("ring.csv").write_text("a,b\nb,c\nc,a\n")
    results = ddm.run(network="ring.csv", **FEW)
    Path("ring.csv").write_text("a,b\nb,c\nc,d\n")
    with pytest.raises(ddm.Mistake, match="has changed"):
        results.save("saved")
    end_tool()
    with pytest.raises(ddm.Mistake, match="has changed"):
        results.stances()


def test_a_death_at_work_is_an_error_and_the_next_call_works(monkeypatch):
    process = _tool.current().process
    monkeypatch.setattr(_progress.Progress, "__call__", lambda *_: process.kill())
    with pytest.raises(ddm.ToolError, match="ended"):
        ddm.run(**FEW | {"runs": 10**8})
    assert len(ddm.run(**FEW).summary) == 1


@pytest.mark.skipif(sys.platform != "linux", reason="it looks in /proc")
def test_the_tool_ends_with_a_python_that_is_killed(tmp_path):
    code = """
import os, ddmnet
ddmnet._progress.Progress.__call__ = lambda *_: os._exit(0)
print(ddmnet._tool.current().process.pid, flush=True)
ddmnet.run(runs=10**8, plus=0.2, commitment=5, threads=1)
"""
    variables = os.environ | {"PYTHONPATH": str(Path(ddm.__file__).parents[1]), "TMPDIR": str(tmp_path)}
    pid = int(subprocess.check_output([sys.executable, "-c", code], env=variables))
    for _ in range(300):
        # A process that has ended, but has not been waited for, has no program any more.
        if not os.path.exists(f"/proc/{pid}/exe"):
            return
        time.sleep(0.1)
    os.kill(pid, signal.SIGKILL)
    pytest.fail("the tool is still running")
