"""Measuring a file against what its header promises.

Given one that holds less, many of VTK's readers fill in zeros, allocate without bound or crash.
"""

from __future__ import annotations

import math
import mmap
import re
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from ..._base.types import Array
from ..errors import Unreadable

# No deflate or LZW stream expands further than this.
BEST_RATIO = 4096
_SPACE = re.compile(rb"\s")
# Fortran writes 1.5D-10, and with three digits in the exponent, 1.5-100.
_FORTRAN = re.compile(rb"(?<=[\d.])(?:[dD]|(?=[-+]\d{3}\b))")


def contents(path: Path) -> mmap.mmap | bytes:
    """All the bytes, without reading them."""
    with path.open("rb") as file:
        return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) if path.stat().st_size else b""


def product(numbers: Iterable[bytes | str | int]) -> int:
    try:
        factors = [int(number) for number in numbers]
    except ValueError:
        raise Unreadable("its header is damaged: a size is not a whole number") from None
    if not factors or min(factors) < 0:
        raise Unreadable("its header is damaged: a size is missing or negative")
    return math.prod(factors)


def require_size(promised: int, held: int, unit: str = "bytes") -> None:
    if promised > held:
        raise Unreadable(
            f"it is cut short: it promises {promised:,} {unit}, but holds {max(held, 0):,}"
        )


def expect(holds: object, flaw: str) -> None:
    if not holds:
        raise Unreadable(f"it is damaged: {flaw}")


def numbers_in(text: bytes) -> Array:
    """All the words of a text as float64, a piece at a time so that they need little room."""
    parts, start = [np.empty(0)], 0
    while start < len(text):
        space = _SPACE.search(text, start + (1 << 22))
        stop = space.end() if space else len(text)
        try:
            parts.append(np.array(text[start:stop].split(), np.float64))
        except ValueError:
            parts.append(np.array(_FORTRAN.sub(rb"e", text[start:stop]).split(), np.float64))
        start = stop
    return np.concatenate(parts)
