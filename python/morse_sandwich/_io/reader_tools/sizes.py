"""This module checks that a file holds as much data as its header says.

If it holds less, many of VTK's readers fill in zeros, allocate memory without bound, or crash.
"""

from __future__ import annotations

import math
import mmap
import re
from collections.abc import Iterable
from pathlib import Path
from typing import IO

import numpy as np

from ..._base.types import Array
from ..errors import Unreadable

# No deflate or LZW stream expands further than this.
BEST_RATIO = 4096
# The limits on what a compressed stream holds beyond its header's promise, and on nesting.
MOST_BEYOND, MOST_DEPTH = 1 << 20, 100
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


def require_room(promised: int, held: int, ratio: int, unit: str = "bytes") -> None:
    """For a file in which a byte can stand for `ratio` of what is promised."""
    if promised // ratio > held:
        raise Unreadable(
            f"it is cut short: it promises {promised:,} {unit}, which {held:,} bytes can't hold"
        )


def inflated(stream: IO[bytes], promised: int) -> bytearray:
    """What a compressed stream holds. One that goes on too long is refused part way."""
    data = bytearray()
    while piece := stream.read(min(1 << 24, promised + MOST_BEYOND + 1 - len(data))):
        data += piece
    refuse_beyond(promised, len(data))
    return data


def refuse_beyond(promised: int, held: int) -> None:
    if held > promised + MOST_BEYOND:
        raise Unreadable(
            f"it inflates to more than {MOST_BEYOND:,} bytes beyond the {promised:,} that its "
            "header promises"
        )


def refuse_deeper(depth: int, limit: int = MOST_DEPTH) -> None:
    if depth > limit:
        raise Unreadable(f"it is nested more than {limit} deep, which is the limit")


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
