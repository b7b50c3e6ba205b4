"""What goes to standard error: messages, and a progress bar on a terminal."""

from __future__ import annotations

import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from .._base.job import Progress
from .._base.messages import warnings_sent_to

_QUIET_SECONDS = 0.5
_BAR_WIDTH = 24
_CLEAR_LINE = "\r\x1b[K"


def tell(severity: str, message: str) -> None:
    # One write, so that the lines of several ranks do not mix.
    sys.stderr.write(f"morse-sandwich: {severity}: {message}\n")
    sys.stderr.flush()


@contextmanager
def shown_progress(label: str, bar: bool = True) -> Iterator[Progress]:
    """A callback that draws a bar once the work has taken a while. Each warning is told once."""
    start, drawn, told = time.monotonic(), False, set()

    def warn(message: str) -> None:
        if message not in told:
            told.add(message)
            sys.stderr.write(_CLEAR_LINE * drawn)
            tell("warning", f"{label}: {message}")

    def draw(stage: str, fraction: float) -> None:
        nonlocal drawn
        seconds = time.monotonic() - start
        if bar and seconds > _QUIET_SECONDS and sys.stderr.isatty():
            filled = "#" * round(fraction * _BAR_WIDTH)
            line = f"[{filled:.<{_BAR_WIDTH}}] {fraction:4.0%} {seconds:3.0f} s  {label}: {stage}"
            sys.stderr.write(_CLEAR_LINE + line[: shutil.get_terminal_size().columns - 1])
            sys.stderr.flush()
            drawn = True

    try:
        with warnings_sent_to(warn):
            yield draw
    finally:
        if drawn:
            sys.stderr.write(_CLEAR_LINE)
