"""This module finds the data files that a detached NRRD or MetaImage header names."""

from __future__ import annotations

import re
from collections.abc import Callable
from pathlib import Path

from ..errors import refuse_itself
from .sizes import expect


def data_files(header: Path, name: str, following_lines: Callable[[], list[str]]) -> list[Path]:
    """`name` is one file, LIST, or a pattern with its first number, its last and its step."""
    names = [name]
    if re.fullmatch(r"LIST(\s+\dD?)?", name):
        names = [line.strip() for line in following_lines() if line.strip()]
    elif numbered := re.fullmatch(r"(.*%\d*d.*?) +(\d+) +(\d+)(?: +(-?\d+))?(?: +\d)?", name):
        first, last, step = (int(n or 1) for n in numbered.groups()[1:])
        names = [
            numbered[1] % i for i in range(first, last + (1 if step > 0 else -1), step)[: 1 << 20]
        ]
    expect(names, "it names no data file")
    return [refuse_itself(header, header.parent / name) for name in names]
