"""This module draws the bar that `progress=True` shows in a notebook or on a terminal."""

from __future__ import annotations

import html
import sys
import time
from typing import Any

_WIDTH = 24
_SECONDS_BETWEEN_UPDATES = 0.1


def bar_text(fraction: float, seconds: float) -> str:
    return f"[{'#' * round(fraction * _WIDTH):.<{_WIDTH}}] {fraction:4.0%} {seconds:3.0f} s"


class ProgressBar:
    """A progress callback for one call. It rewrites one line, or one output of a notebook."""

    def __init__(self) -> None:
        self._start, self._last_update = time.monotonic(), -float("inf")
        self._widest = 0
        self._output: Any = None

    def __call__(self, stage: str, fraction: float) -> None:
        now, is_done = time.monotonic(), stage == "done"
        if not is_done and now - self._last_update < _SECONDS_BETWEEN_UPDATES:
            return
        self._last_update = now
        if _in_notebook():
            self._display(stage, fraction, now - self._start)
        elif sys.stderr is not None:
            line = f"{bar_text(fraction, now - self._start)}  {stage}"
            self._widest = max(self._widest, len(line))
            print(
                f"\r{line:{self._widest}}", end="\n" if is_done else "", file=sys.stderr, flush=True
            )

    def _display(self, stage: str, fraction: float, seconds: float) -> None:
        text = f"{fraction:.0%} in {seconds:.0f} s: {stage}"
        bundle = {
            "text/plain": text,
            "text/html": f'<progress value="{fraction:.3f}"></progress> {html.escape(text)}',
        }
        if self._output is None:
            self._output = sys.modules["IPython.display"].display(bundle, raw=True, display_id=True)
        else:
            self._output.update(bundle, raw=True)


def _in_notebook() -> bool:
    if "IPython.display" not in sys.modules:
        return False
    return hasattr(sys.modules["IPython"].get_ipython(), "kernel")
