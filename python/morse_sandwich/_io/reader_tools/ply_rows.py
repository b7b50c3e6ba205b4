"""This module checks the rows of a PLY file, and reads the columns of its vertices."""

from __future__ import annotations

import mmap
import re
import struct
import sys
from itertools import islice
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

import numpy as np

from ..._base.messages import warn
from ..._base.types import Array
from ..errors import Unreadable
from .sizes import contents, expect, product, require_size

_CODES = {
    **dict(zip(b"char uchar short ushort int uint float double".split(), "bBhHiIfd")),
    **dict(zip(b"int8 uint8 int16 uint16 int32 uint32 float32 float64".split(), "bBhHiIfd")),
}

_CORNERS = (b"vertex_indices", b"vertex_index")
_OF_FACES = (b"red", b"green", b"blue", b"alpha", b"intensity", b"texnumber", b"flags")

Columns = dict[bytes, list[Any]]  # numbers, or arrays of them


class _Property(NamedTuple):
    name: bytes
    code: str
    count_code: str | None  # None unless it is a list


class _Element(NamedTuple):
    size: int
    properties: list[_Property]


def vertex_columns(path: Path) -> dict[str, Array]:
    """By name, the properties that have one number per vertex. It checks all the other rows."""
    data = contents(path)
    end = re.search(rb"\nend_header *\r?\n", data[: 1 << 20])
    if end is None:
        raise Unreadable("it has no complete PLY header")
    header, at = data[: end.start()], end.end()
    elements = _elements(header)
    vertex = elements[b"vertex"]
    columns: Columns = {p.name: [] for p in vertex.properties if not p.count_code}
    order = ">" if b"format binary_big_endian" in header else "<"
    with path.open("rb") as file:
        file.seek(at)
        for element in elements.values():
            kept = columns if element is vertex else {}
            if b"format ascii" in header:
                _check_lines(file, element, vertex.size, kept)
            else:
                at = _check_rows(data, at, element, order, vertex.size, kept)
    return {
        name.decode(errors="replace"): _joined(columns[name]).astype(code)
        for name, code, count_code in vertex.properties
        if not count_code
    }


def _joined(parts: list[Any]) -> Array:
    return np.concatenate(parts) if parts and np.ndim(parts[0]) else np.array(parts)


def _elements(header: bytes) -> dict[bytes, _Element]:
    elements: dict[bytes, _Element] = {}
    for line in header.splitlines()[1:]:
        keyword, *words = line.split() or [b"comment"]
        if keyword == b"element" and len(words) == 2 and words[0] not in elements:
            element = elements[words[0]] = _Element(product(words[1:]), [])
        elif keyword == b"property" and elements and len(words) == 2 + 2 * (b"list" in words[:1]):
            count_code = _CODES[words[1]] if len(words) == 4 else None
            element.properties.append(_Property(words[-1], _CODES[words[-2]], count_code))
        else:
            expect(keyword in (b"format", b"comment", b"obj_info"), f"its header has {line[:80]!r}")
    if b"tristrips" in elements:
        raise Unreadable("it has triangle strips, which VTK's reader skips; save it with faces")
    vertex, face = (elements.get(name, _Element(0, [])) for name in (b"vertex", b"face"))
    scalars = {p.name for p in vertex.properties if not p.count_code}
    expect(scalars >= {b"x", b"y", b"z"}, "its vertices have no x, y and z")
    has_corners = any(p.name in _CORNERS and p.count_code for p in face.properties)
    expect(has_corners or not face.size, "its faces have no list of vertex_indices")
    skipped = [
        name for name, e in elements.items() if name in (b"edge", b"range_grid", b"cell") and e.size
    ]
    skipped += [
        b"face " + p.name for p in face.properties if not p.count_code and p.name not in _OF_FACES
    ]
    if skipped:
        warn(
            f"VTK's reader skips these parts of it: {b', '.join(skipped).decode(errors='replace')}"
        )
    return elements


def _check_corners(lowest: float, highest: float, vertices: int) -> None:
    if not 0 <= lowest <= highest < vertices:
        raise Unreadable(f"a face has a vertex index out of range: 0 to {vertices - 1}")


def _check_lines(file: BinaryIO, element: _Element, vertices: int, kept: Columns) -> None:
    count = 0
    for line in islice(filter(bytes.strip, file), min(element.size, sys.maxsize)):
        numbers, at = list(map(float, line.split())), 0
        for name, _, count_code in element.properties:
            size = product([int(numbers[at])]) if count_code else 0
            if name in _CORNERS and (corners := numbers[at + 1 : at + 1 + size]):
                _check_corners(min(corners), max(corners), vertices)
            if name in kept:
                kept[name].append(numbers[at])
            at += 1 + size
        require_size(at, len(numbers), "numbers on a line")
        expect(at == len(numbers), "a line has too many numbers")
        count += 1
    require_size(element.size, count, "lines")


def _check_rows(
    data: mmap.mmap | bytes, at: int, element: _Element, order: str, vertices: int, kept: Columns
) -> int:
    """Gives where they end."""
    left = element.size
    while left and element.properties:
        # Measure one row, and take with it all those that follow with lists of the same lengths.
        size, lengths, corners, singles = 0, [], [], []
        for name, code, count_code in element.properties:
            items = 1
            if count_code:
                items = product(struct.unpack_from(order + count_code, data, at + size))
                lengths.append((order + count_code, at + size, items))
                size += struct.calcsize(count_code)
                if name in _CORNERS and items > 0:
                    corners.append((order + code, at + size, items))
            elif name in kept:
                singles.append((name, order + code, at + size))
            size += items * struct.calcsize(code)
        require_size(at + size, len(data))
        rows = min(left, (len(data) - at) // size, 256 if lengths else left)
        for code, offset, items in lengths:
            differs = np.ndarray(rows, code, data, offset, size) != items
            rows = int(differs.argmax()) if differs.any() else rows
        for code, offset, items in corners:
            ids = np.ndarray((rows, items), code, data, offset, (size, struct.calcsize(code)))
            _check_corners(ids.min(), ids.max(), vertices)
        for name, code, offset in singles:
            kept[name].append(np.ndarray(rows, code, data, offset, size))
        at, left = at + rows * size, left - rows
    return at
