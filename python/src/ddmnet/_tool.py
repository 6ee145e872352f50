"""The resident process: started at the first request, and again after it has died."""

import atexit
import contextlib
import functools
import json
import os
import queue
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

Reply = dict[str, Any]

# A fit or one long run may not hear a cancellation soon. The process is then ended instead.
SECONDS_TO_CANCEL = 2.0


class ToolError(RuntimeError):
    """The tool could not do its work, although the study has no mistake."""


def executable() -> str:
    own = Path(__file__).parent / "tool" / ("ddm.exe" if sys.platform == "win32" else "ddm")
    path = os.environ.get("DDM_TOOL") or str(own)
    if not os.path.isfile(path):
        raise ToolError(f"there is no tool at {path}; install ddmnet from a wheel, or set DDM_TOOL to a built ddm.")
    return os.path.abspath(path)


@functools.cache
def scratch() -> Path:
    """A folder that lasts as long as this Python."""
    folder, owner = Path(tempfile.mkdtemp(prefix="ddmnet-")), os.getpid()
    atexit.register(lambda: shutil.rmtree(folder, ignore_errors=True) if os.getpid() == owner else None)
    return folder


class Tool:
    def __init__(self) -> None:
        self.owner = os.getpid()
        self.forgotten: list[str] = []
        self.replies: queue.SimpleQueue[Reply | None] = queue.SimpleQueue()
        self.errors = tempfile.TemporaryFile()  # noqa: SIM115
        # In a group of its own, so that Ctrl-C reaches Python alone. It ends when its input does.
        self.process = subprocess.Popen(
            [executable(), "serve"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self.errors,
            cwd=tempfile.gettempdir(),
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        threading.Thread(target=self._listen, daemon=True).start()

    def is_alive(self) -> bool:
        return self.owner == os.getpid() and self.process.poll() is None

    def ask(self, request: Reply, progress: Callable[[int, int], None] | None = None) -> Reply:
        forget = [self.forgotten.pop() for _ in range(len(self.forgotten))]
        line = json.dumps(request | {"forget": forget})
        try:
            self._send(line)
            reply = self._reply(progress, float("inf"))
        except BaseException:
            self._cancel()
            raise
        if reply is None:
            status = self.process.wait()
            self.errors.seek(0)
            last_words = self.errors.read()[-2000:].decode(errors="replace")
            raise ToolError(f"the tool ended with status {status}; the next call starts it again. {last_words}".strip())
        if "failure" in reply:
            raise ToolError(reply["failure"])
        return reply

    def _send(self, line: str) -> None:
        assert self.process.stdin
        # If it has died, the listener says so.
        with contextlib.suppress(OSError):
            self.process.stdin.write(line.encode() + b"\n")
            self.process.stdin.flush()

    def _listen(self) -> None:
        assert self.process.stdout
        # Unbuffered, since a forked child or Python's end would wait for the buffer's lock.
        pieces: list[bytes] = []
        while piece := os.read(self.process.stdout.fileno(), 1 << 20):
            pieces.append(piece)
            if b"\n" in piece:
                *lines, rest = b"".join(pieces).split(b"\n")
                pieces = [rest]
                for line in lines:
                    self.replies.put(json.loads(line))
        self.replies.put(None)

    def _reply(self, progress: Callable[[int, int], None] | None, seconds: float) -> Reply | None:
        end = time.monotonic() + seconds
        while time.monotonic() < end:
            # On Windows, a wait without an end cannot be interrupted.
            with contextlib.suppress(queue.Empty):
                reply = self.replies.get(timeout=0.1)
                if reply is None or "progress" not in reply:
                    return reply
                if progress:
                    progress(*reply["progress"])
        return None

    def _cancel(self) -> None:
        has_answered = False
        try:
            self._send("cancel")
            has_answered = self._reply(None, SECONDS_TO_CANCEL) is not None
        finally:
            if not has_answered:
                self.process.kill()
                self.process.wait()


_tool: Tool | None = None
turn = threading.RLock()


def current() -> Tool:
    """Hold `turn` while using it."""
    global _tool
    if _tool is None or not _tool.is_alive():
        _tool = Tool()
    return _tool
