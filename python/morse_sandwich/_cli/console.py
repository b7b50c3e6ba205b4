"""What goes to standard error: messages, and a progress bar on a terminal."""

from __future__ import annotations

import os
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from .._job import Progress
from .._messages import collected_warnings

_QUIET_SECONDS = 0.5
_BAR_WIDTH = 24
_CLEAR_LINE = "\r\x1b[K"


def tell(severity: str, message: str) -> None:
    # One write, so that the lines of several ranks do not mix.
    sys.stderr.write(f"morse-sandwich: {severity}: {message}\n")


@contextmanager
def shown_progress(label: str, bar: bool = True) -> Iterator[Progress]:
    """A callback that draws a bar once the work has taken a while. Warnings follow at the end."""
    start, drawn = time.monotonic(), False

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
        with collected_warnings() as messages:
            yield draw
    finally:
        if drawn:
            sys.stderr.write(_CLEAR_LINE)
    for message in messages:
        tell("warning", f"{label}: {message}")


@contextmanager
def libraries_silenced() -> Iterator[None]:
    """HDF5, netCDF and others print their own pages about a bad file, which our one line covers."""
    sys.stdout.flush()
    sys.stderr.flush()
    saved = [os.dup(1), os.dup(2)]
    with open(os.devnull, "w") as nowhere:
        try:
            os.dup2(nowhere.fileno(), 1)
            os.dup2(nowhere.fileno(), 2)
            yield
        finally:
            for descriptor, copy in enumerate(saved, 1):
                os.dup2(copy, descriptor)
                os.close(copy)
