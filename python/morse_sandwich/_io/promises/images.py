"""Pictures and stacks of them: PNG, TIFF, SLC and USGS DEM."""

from __future__ import annotations

import mmap
import re
import struct
import zlib
from pathlib import Path

from .sizes import BEST_RATIO, contents, expect, product, require

_TIFF_TYPES = {1: "B", 3: "H", 4: "I", 16: "Q"}
_WIDTH, _HEIGHT, _BITS, _COMPRESSION, _CHANNELS, _ROWS, _PLANES = 256, 257, 258, 259, 277, 278, 284
_OPTIONAL = re.compile(rb"[a-z][A-Za-z]{3}")
_OFFSETS_AND_SIZES = ((273, 279), (324, 325))  # of strips, and of tiles


def png(path: Path) -> None:
    data = contents(path)
    if data[:16] != b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR":
        raise ValueError("it is cut short or is not a PNG")
    at, kind = 8, b""
    while kind != b"IEND":
        size, kind = struct.unpack_from(">I4s", data, at)
        at += 12 + size
        require(at, len(data))
        checksum = zlib.crc32(data[at - 8 - size : at - 4]).to_bytes(4, "big")
        # A chunk whose name starts in lower case is not needed, and readers pass over its faults.
        expect(data[at - 4 : at] == checksum or _OPTIONAL.fullmatch(kind), "a checksum is wrong")
    require(product(struct.unpack_from(">16xII", data)) // 8 // BEST_RATIO, len(data))


def tiff(path: Path) -> None:
    data = contents(path)
    order = {b"II": "<", b"MM": ">"}[data[:2]]
    big = struct.unpack_from(f"{order}2xH", data)[0] == 43
    count_code, word = ("Q", "Q") if big else ("H", "I")
    entry = struct.Struct(f"{order}HH{word}{word}")
    page, seen = struct.unpack_from(order + word, data, 8 if big else 4)[0], set()
    while page:
        expect(page not in seen, "its pages form a loop")
        seen.add(page)
        first = page + struct.calcsize(count_code)
        stop = first + entry.size * struct.unpack_from(order + count_code, data, page)[0]
        require(stop + struct.calcsize(word), len(data))
        tags = dict(_tiff_tag(data, at, entry, order) for at in range(first, stop, entry.size))
        for tag in (_WIDTH, _HEIGHT, _COMPRESSION, _CHANNELS, _ROWS, _PLANES):
            values = tags.get(tag, (1,))
            expect(len(values) == 1 and values[0], f"a page's tag {tag} is not a positive number")
        expect(tags.get(_PLANES, (1,))[0] <= 2, "a page's layout is unknown")
        expect(set(tags.get(_BITS, (1,))) & set(range(1, 129)), "a page has no bits per sample")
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
