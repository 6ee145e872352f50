"""Progress, in a notebook or a terminal."""

import sys
import time
from typing import Any

# Quicker work shows nothing.
QUIET_SECONDS = 0.5


class Progress:
    def __init__(self) -> None:
        self.began = time.monotonic()
        self.shown: Any = None
        self.ipython: Any = sys.modules.get("IPython")
        self.in_notebook = hasattr(self.ipython and self.ipython.get_ipython(), "kernel")

    def __call__(self, done: int, total: int) -> None:
        seconds = time.monotonic() - self.began
        if seconds >= QUIET_SECONDS:
            text = f"{done:,} of {total:,} runs after {seconds:.0f} s"
            self.show(text, f'<progress value="{done}" max="{total}"></progress> {text}')

    def close(self) -> None:
        if self.shown:
            self.show("", "")

    def show(self, text: str, html: str) -> None:
        bundle = {"text/plain": text, "text/html": html}
        if self.in_notebook and self.shown:
            self.shown.update(bundle, raw=True)
        elif self.in_notebook:
            self.shown = self.ipython.display.display(bundle, raw=True, display_id=True)
        elif sys.stderr and sys.stderr.isatty():
            self.shown = True
            print(f"\r{text:<60}\r", end="", file=sys.stderr, flush=True)
