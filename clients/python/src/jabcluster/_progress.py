"""One line of progress on standard error."""

import sys
import time
from typing import Any


class ProgressLine:
    """By default it shows only in a terminal or a notebook. A quick job never shows it."""

    def __init__(self, wanted: bool | None) -> None:
        is_watched = sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules)
        self._is_shown = is_watched if wanted is None else wanted
        self._length = 0
        self._first: dict[str, Any] = {"phase": None}
        self._since = 0.0

    def show(self, progress: dict[str, Any]) -> None:
        if not self._is_shown:
            return
        if progress["phase"] != self._first["phase"] or progress["done"] < self._first["done"]:
            self._first, self._since = progress, time.monotonic()
        text = f"{progress['phase']}: {progress['done'] / max(1, progress['total']):.0%}"
        gained = progress["done"] - self._first["done"]
        if gained > 0:
            text += f", about {(time.monotonic() - self._since) * (progress['total'] - progress['done']) / gained:.0f} s more"
        print("\r" + text.ljust(self._length), end="", file=sys.stderr, flush=True)
        self._length = len(text)

    def erase(self) -> None:
        if self._length:
            print("\r" + " " * self._length + "\r", end="", file=sys.stderr, flush=True)
