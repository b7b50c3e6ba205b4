"""This module prints the commands' results and messages, and a progress bar on a terminal."""

from __future__ import annotations

import io
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TextIO
from unicodedata import east_asian_width

from .._base.job import Progress
from .._base.messages import warnings_sent_to
from .._base.progress_bar import bar_text
from .._base.system import writing_to_a_pipe

_QUIET_SECONDS = 0.5


def escape_what_the_output_lacks() -> None:
    """A pipe on Windows has a code page, without most letters. Standard error escapes them too."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


def _write(stream: TextIO, text: str) -> None:
    # One write, so that the lines of several ranks do not mix.
    with writing_to_a_pipe():
        stream.write(text)
        stream.flush()


def show(result: object) -> None:
    _write(sys.stdout, f"{result}\n")


def tell(severity: str, message: str) -> None:
    _write(sys.stderr, f"morse-sandwich: {severity}: {message}\n")


def _replace_line(text: str) -> None:
    """With spaces, as the classic console of Windows shows escape codes as text."""
    width = shutil.get_terminal_size().columns - 1
    # A letter may be two columns wide, and a line that wraps can't be replaced.
    while text and sum(1 + (east_asian_width(letter) in "WF") for letter in text) > width:
        text = text[:-1]
    _write(sys.stderr, f"\r{' ' * width}\r{text}")


@contextmanager
def shown_progress(label: str, bar: bool = True) -> Iterator[Progress]:
    """A callback that draws a bar once the work has taken a while. Each warning is told once."""
    start, drawn, told = time.monotonic(), False, set()

    def warn(message: str) -> None:
        if message not in told:
            told.add(message)
            if drawn:
                _replace_line("")
            tell("warning", f"{label}: {message}")

    def draw(stage: str, fraction: float) -> None:
        nonlocal drawn
        seconds = time.monotonic() - start
        if bar and seconds > _QUIET_SECONDS and sys.stderr.isatty():
            _replace_line(f"{bar_text(fraction, seconds)}  {label}: {stage}")
            drawn = True

    try:
        with warnings_sent_to(warn):
            yield draw
    finally:
        if drawn:
            _replace_line("")
