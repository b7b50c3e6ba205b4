"""These helpers work on lists of different lengths that lie end to end in one array."""

from __future__ import annotations

import zlib
from collections.abc import Iterable

import numpy as np

from .types import Array


def offsets_of(sizes: Array) -> Array:
    return np.concatenate([[0], np.cumsum(sizes, dtype=np.int64)])


def ranges(starts: Array, sizes: Array) -> Array:
    """The concatenation of arange(start, start + size) for each start and size."""
    offsets = offsets_of(sizes)
    return np.repeat(starts - offsets[:-1], sizes) + np.arange(offsets[-1])


def checksum(lists: Iterable[Array]) -> tuple[int, int]:
    """Of the ids end to end, whatever their type: their number, and a CRC."""
    count = crc = 0
    for ids in lists:
        count, crc = (
            count + ids.size,
            zlib.crc32(np.ascontiguousarray(ids, np.uint32).reshape(-1).data, crc),
        )
    return count, crc
