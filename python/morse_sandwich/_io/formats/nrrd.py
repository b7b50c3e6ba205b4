"""This module reads NRRD files. It uses pynrrd for the header."""

from __future__ import annotations

import bz2
import gzip
import re
from pathlib import Path
from typing import Any

import numpy as np

from ..._base.checks import require
from ..._base.types import Array
from ..._model.placement import Placement
from ..._model.raster import Raster
from ..._model.space import TO_RAS, Space
from ..errors import Unreadable
from ..reader_tools.axes import COMPONENT, SPACE, TIME, arrange
from ..reader_tools.data_files import data_files
from ..reader_tools.sizes import contents, expect, inflated, product, require_size
from ..request import Request

_UNKNOWN = ("???", "none")
_MOST_COMPONENTS = 9
_TYPES = {"char": "i1", "short": "i2", "int": "i4", "long": "i8", "float": "f4", "double": "f8"}
_STREAMS: dict[str, Any] = {
    **dict.fromkeys(("raw", "hex", "ascii", "text", "txt")),
    **dict.fromkeys(("gz", "gzip"), gzip.open),
    **dict.fromkeys(("bz2", "bzip2"), bz2.open),
}


def _header_of(path: Path) -> tuple[Any, int, list[Path]]:
    """And where it ends, and the files that hold the values if this one does not."""
    nrrd, lines = require("nrrd", f"reading {path.name}", "pynrrd"), []
    with path.open("rb") as file:
        while (line := file.readline(1 << 24)).strip():
            lines.append(line.decode(errors="replace"))
            if re.match(rb"data ?file: *LIST", line):
                break
        header, end = nrrd.read_header(iter(lines)), file.tell()
        name = header.get("data file", header.get("datafile"))
        return (
            header,
            end,
            data_files(path, name, lambda: file.read().decode().splitlines()) if name else [],
        )


def parts(path: Path) -> list[Path]:
    return _header_of(path)[2]


def _values(header: Any, path: Path, start: int, count: int) -> Array:
    """pynrrd would inflate a stream to its end, and knows no list of files."""
    kind, encoding = header["type"], header["encoding"].lower()
    size = re.search(r"\d+|char|short|long|float|double|int$", kind)
    if size is None or encoding not in _STREAMS:
        raise Unreadable(f"its type {kind} in the encoding {encoding} is not supported")
    code = _TYPES.get(size[0]) or f"i{int(size[0]) // 8}"
    dtype = np.dtype(
        (">" if header.get("endian") == "big" else "<")
        + ("u" + code[1] if kind[0] == "u" else code)
    )
    lines, skipped = (
        header.get(f"{unit} skip", header.get(f"{unit}skip", 0)) for unit in ("line", "byte")
    )
    with path.open("rb") as file:
        file.seek(start)
        for _ in zip(range(lines), iter(file.readline, b"")):
            pass
        length = count * dtype.itemsize
        data: Any
        if encoding == "raw":
            data = memoryview(contents(path))[file.tell() :]
        elif opener := _STREAMS[encoding]:
            data = memoryview(inflated(opener(file), max(skipped, 0) + length))
        elif encoding == "hex":
            data, skipped = bytes.fromhex(file.read()[max(skipped, 0) :].decode()), 0
        else:
            words = file.read()[max(skipped, 0) :].replace(b",", b" ").split()
            require_size(count, len(words), "numbers")
            return np.array(words[:count]).astype(dtype)
    first = max(0, len(data) - length) if skipped == -1 else skipped
    require_size(length, len(data) - first)
    expect(len(data) - first < length + dtype.itemsize, "it holds more than its sizes say")
    return np.frombuffer(data, dtype, count, first)


def read(path: Path, request: Request) -> Raster:
    header, end, files = _header_of(path)
    sources, total = [(file, 0) for file in files] or [(path, end)], product(header["sizes"])
    expect(header["dimension"] == len(header["sizes"]), "its sizes do not match its dimension")
    expect(total % len(sources) == 0, "its data files do not match its size")
    pieces = [_values(header, *source, total // len(sources)) for source in sources]
    stored = (pieces[0] if len(pieces) == 1 else np.concatenate(pieces)).reshape(
        header["sizes"][::-1]
    )
    count = stored.ndim
    # The header lists its axes fastest first.
    directions = [
        None if row is None or np.isnan(row).all() else np.asarray(row)
        for row in header.get("space directions", [None] * count)
    ]
    values, space = arrange(stored, _roles(header, directions, request)[::-1], request)
    axes = [count - 1 - axis for axis in space]
    if all(directions[axis] is not None for axis in axes):
        steps = np.transpose([directions[axis] for axis in axes])
        placement = Placement.of(steps, header.get("space origin", ()))
    else:
        placement = _aligned(header, axes)
    is_gzip = header["encoding"].startswith("gz")
    name = "ImageScalars" if is_gzip else "ImageFile"  # As released.
    said = header.get("space", "").upper()
    initials = "".join(word[:1] for word in said.split("-")) if "-" in said else said
    units = (
        header.get("space units") or header.get("units", [""] * count)[axes[0] :] if axes else []
    )
    space_ = Space(initials[:3] if initials[:3] in TO_RAS else "LPS", [*units, ""][0] or "mm")
    return Raster(values, name, placement, space=space_)


def _roles(header: Any, directions: list[Any], request: Request) -> list[str]:
    sizes = header["sizes"]
    spacings = header.get("spacings", np.full(len(sizes), np.nan))
    has_step = [d is not None or not np.isnan(h) for d, h in zip(directions, spacings)]
    roles = []
    for axis, kind in enumerate(header.get("kinds", ["none"] * len(sizes))):
        kind = kind.lower()
        if kind in ("domain", "space") or (kind in _UNKNOWN and has_step[axis] == any(has_step)):
            roles.append(SPACE)
        else:  # A list that comes last is a sequence of volumes.
            is_sequence = axis > 0 and axis == len(sizes) - 1 and kind in ("list", *_UNKNOWN)
            roles.append(TIME if kind == "time" or is_sequence else COMPONENT)
    long = [axis for axis, role in enumerate(roles) if role == SPACE and sizes[axis] > 1]
    if len(long) == 4:  # ITK calls time a fourth domain. By custom a short first axis is vectors.
        is_bare = "kinds" not in header and not any(d is not None for d in directions)
        if is_bare and sizes[0] <= _MOST_COMPONENTS and request.wanted_step is None:
            roles[long[0]] = COMPONENT
        else:
            roles[long[3]] = TIME
    elif roles.count(SPACE) == 4 and "space directions" in header:
        roles[len(roles) - 1 - roles[::-1].index(SPACE)] = TIME
    return roles


def _aligned(header: Any, axes: list[int]) -> Placement:
    """From spacings, or from the ends of each axis, which lie outside samples that are cells."""
    unknown = np.full(len(header["sizes"]), np.nan)
    spacing, low, high = (
        np.asarray(header.get(key, header.get(key.replace(" ", ""), unknown)))[axes]
        for key in ("spacings", "axis mins", "axis maxs")
    )
    centring = header.get("centerings", header.get("centers", unknown))
    is_cell = np.array([centring[axis] == "cell" for axis in axes])
    gaps = np.maximum(header["sizes"][axes] - 1 + is_cell, 1)
    spacing = np.nan_to_num(np.where(np.isnan(spacing), (high - low) / gaps, spacing), nan=1)
    return Placement.of(spacing, header.get("space origin", low + is_cell * spacing / 2))
