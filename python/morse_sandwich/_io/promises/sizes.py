"""Measuring a file against a promise."""

from __future__ import annotations

import math
import mmap
import zlib
from collections.abc import Iterable
from pathlib import Path

# No deflate or LZW stream expands further than this.
BEST_RATIO = 4096


def contents(path: Path) -> mmap.mmap | bytes:
    """All the bytes, without reading them."""
    with path.open("rb") as file:
        return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) if path.stat().st_size else b""


def product(numbers: Iterable[bytes | str | int]) -> int:
    try:
        factors = [int(number) for number in numbers]
    except ValueError:
        raise ValueError("its header is damaged: a size is not a whole number") from None
    if not factors or min(factors) < 0:
        raise ValueError("its header is damaged: a size is missing or negative")
    return math.prod(factors)


def require(promised: int, held: int, unit: str = "bytes") -> None:
    if promised > held:
        raise ValueError(
            f"it is cut short: it promises {promised:,} {unit}, but holds {max(held, 0):,}"
        )


def expect(holds: object, flaw: str) -> None:
    if not holds:
        raise ValueError(f"it is damaged: {flaw}")


def inflated_size(data: mmap.mmap | bytes, start: int = 0) -> int:
    """Of the zlib stream, or the gzip members, that begin at `start`."""
    size, inflater = 0, zlib.decompressobj(47)
    for at in range(start, len(data), 1 << 14):
        chunk = data[at : at + (1 << 14)]
        while chunk:
            if inflater.eof:
                if not chunk.startswith(b"\x1f"):
                    return size
                inflater = zlib.decompressobj(47)
            size += len(inflater.decompress(chunk))
            chunk = inflater.unused_data
    if not inflater.eof:
        raise ValueError("it is cut short: its compressed data does not end")
    return size


def word_count(data: mmap.mmap | bytes, start: int = 0) -> int:
    count, in_word = 0, False
    for at in range(start, len(data), 1 << 20):
        chunk = data[at : at + (1 << 20)]
        count += len(chunk.split()) - (in_word and not chunk[:1].isspace())
        in_word = not chunk[-1:].isspace()
    return count
