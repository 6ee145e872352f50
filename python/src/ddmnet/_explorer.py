"""The live explorer, which is a process of its own."""

import re
import subprocess
import sys
import tempfile
import threading
import uuid
import webbrowser
from collections.abc import Callable
from typing import Any, Self

from . import _tool
from ._values import Mistake

# They run until they are closed, whether or not anything else refers to them.
_running: set["Explorer"] = set()


def is_interactive() -> bool:
    return hasattr(sys, "ps1") or bool(sys.flags.interactive) or "ipykernel" in sys.modules


class Explorer:
    """A running explorer. It ends with `close`, or else with Python."""

    def __init__(self, document: str, flags: list[str], explain: Callable[[dict[str, Any]], str]) -> None:
        path = _tool.scratch() / uuid.uuid4().hex / "study.json"
        path.parent.mkdir()
        path.write_text(document, encoding="utf-8")
        with tempfile.TemporaryFile() as errors:
            # In a group of its own, so that Ctrl-C reaches Python alone.
            self._process = subprocess.Popen(
                [_tool.executable(), "explore", str(path), "--no-open", "--until-input-ends", *flags],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=errors,
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
            assert self._process.stdout
            self.url: str = self._process.stdout.readline().decode().strip()
            """The page's address, with its token."""
            if not self.url:
                self.close()
                errors.seek(0)
                said = errors.read().decode(errors="replace").strip()
                if self._process.returncode != 2:
                    raise _tool.ToolError(f"the explorer could not start. {said}")
                lines = re.findall(r"(?m)^(?:ddm: )?(?:study\.json: )?(?:(\$\S*(?: and \$\S*)*): )?(.+)", said)
                mistakes = [{"paths": paths.split(" and "), "message": message} for paths, message in lines]
                raise Mistake("\n".join(map(explain, mistakes)))
        _running.add(self)

    def show(self) -> None:
        """Opens the page in a browser."""
        # A browser in the terminal would not return.
        threading.Thread(target=webbrowser.open, args=[self.url], daemon=True).start()

    def wait(self) -> None:
        """Serves until Ctrl-C."""
        try:
            while self._process.poll() is None:
                threading.Event().wait(0.2)
        except KeyboardInterrupt:
            self.close()

    def close(self) -> None:
        """Ends it."""
        _running.discard(self)
        if self._process.stdin and not self._process.stdin.closed:
            self._process.communicate()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<ddm.Explorer at {self.url}>"
