"""Pictures and stacks of them: PNG, TIFF, SLC and USGS DEM."""

from __future__ import annotations

import mmap
import re
import struct
from pathlib import Path

from .sizes import BEST_RATIO, contents, product, require

_TIFF_TYPES = {3: "H", 4: "I", 16: "Q"}
_WIDTH, _HEIGHT, _COMPRESSION = 256, 257, 259
_OFFSETS_AND_SIZES = ((273, 279), (324, 325))  # of strips, and of tiles


def png(path: Path) -> None:
    data = contents(path)
    if data[:4] != b"\x89PNG" or data.rfind(b"IEND\xaeB`\x82") < 0:
        raise ValueError("it is cut short or is not a PNG")
    require(product(struct.unpack_from(">16xII", data)) // 8 // BEST_RATIO, len(data))


def tiff(path: Path) -> None:
    data = contents(path)
    order = {b"II": "<", b"MM": ">"}[data[:2]]
    big = struct.unpack_from(f"{order}2xH", data)[0] == 43
    count_code, word = ("Q", "Q") if big else ("H", "I")
    entry = struct.Struct(f"{order}HH{word}{word}")
    page, seen = struct.unpack_from(order + word, data, 8 if big else 4)[0], set()
    while page:
        if page in seen:
            raise ValueError("it is damaged: its pages form a loop")
        seen.add(page)
        first = page + struct.calcsize(count_code)
        stop = first + entry.size * struct.unpack_from(order + count_code, data, page)[0]
        require(stop + struct.calcsize(word), len(data))
        tags = dict(_tiff_tag(data, at, entry, order) for at in range(first, stop, entry.size))
        held = 0
        for offsets, sizes in _OFFSETS_AND_SIZES:
            for offset, size in zip(tags.get(offsets, ()), tags.get(sizes, ())):
                require(offset + size, len(data))
                held += size
        ratio = 1 if tags.get(_COMPRESSION, (1,))[0] == 1 else BEST_RATIO
        require(tags[_WIDTH][0] * tags[_HEIGHT][0] // 8 // ratio, held)
        page = struct.unpack_from(order + word, data, stop)[0]


def _tiff_tag(
    data: mmap.mmap | bytes, at: int, entry: struct.Struct, order: str
) -> tuple[int, tuple[int, ...]]:
    tag, kind, count, offset = entry.unpack_from(data, at)
    if kind not in _TIFF_TYPES:
        return tag, ()
    room, code = (entry.size - 4) // 2, _TIFF_TYPES[kind]
    start = at + entry.size - room if count * struct.calcsize(code) <= room else offset
    return tag, struct.unpack_from(f"{order}{count}{code}", data, start)


def slc(path: Path) -> None:
    data = contents(path)
    header = re.match(rb"\s*11111((?:\s+[-+.\deE]+){13})\s+X", data[:1024])
    if header is None:
        raise ValueError("it has no complete SLC header")
    words = header[1].split()
    at = header.end() + 3 * product(words[11:13])
    if words[10] == b"0":
        return require(at + product(words[:3]), len(data))
    require(product(words[:3]) // 64, len(data))  # Runs are at most 127 long.
    for _ in range(int(words[2])):
        plane = re.match(rb"\s*(\d+)\s*X", data[at : at + 64])
        if plane is None:
            raise ValueError("it is cut short: a plane is missing")
        at += plane.end() + int(plane[1])
        require(at, len(data))


def dem(path: Path) -> None:
    data = contents(path)
    at = 1024
    for _ in range(product([data[858:864]])):
        # A profile has 144 bytes of its own, 6 per height, and 4 spare in each block of 1,024.
        size = 144 + 6 * product([data[at + 12 : at + 18]])
        require(at + size + (size - 1) // 1020 * 4, len(data))
        at += -(-size // 1020) * 1024
