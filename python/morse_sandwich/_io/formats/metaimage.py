"""This module reads ITK's MetaImage files with NumPy, as ITK is too large to depend on."""

from __future__ import annotations

import re
import zlib
from pathlib import Path
from typing import Any

import numpy as np

from ..._base.messages import warn
from ..._base.types import Array
from ..._model.placement import Placement
from ..._model.raster import Raster
from ..._model.space import Space
from ..errors import Unreadable
from ..reader_tools.axes import COMPONENT, SPACE, TIME, arrange
from ..reader_tools.data_files import data_files
from ..reader_tools.sizes import (
    MOST_BEYOND,
    contents,
    expect,
    numbers_in,
    product,
    refuse_beyond,
    require_size,
)
from ..request import Request

_TYPES = {"CHAR": "i1", "SHORT": "i2", "INT": "i4", "LONG": "i4", "LONG_LONG": "i8"}
_TYPES |= {f"U{name}": f"u{code[1]}" for name, code in _TYPES.items()}
_TYPES |= {"FLOAT": "f4", "DOUBLE": "f8"}


class _Header(dict[str, str]):
    def is_set(self, *keys: str) -> bool:
        return any(self.get(key, "").lower().startswith(("t", "1")) for key in keys)

    def numbers(self, *keys: str) -> Array:
        """Of the first of these synonyms that is present."""
        return np.array(next((self[key] for key in keys if key in self), "").split(), np.float64)


def _header_of(data: Any) -> tuple[_Header, int]:
    """And where it ends. A user's key may differ from a standard one in case alone."""
    end = re.search(rb"(?m)^[ \t]*ElementDataFile[ \t]*[=:].*\n?", data[: 1 << 20])
    if end is None:
        raise Unreadable("it has no complete MetaImage header")
    text = data[: end.end()].decode(errors="surrogateescape").lstrip("\ufeff")
    found = re.findall(r"(?m)^[ \t]*(\w+)[ \t]*[=:](.*)", text)
    found = [(key, value) for key, value in found if key[0].isupper() and not key.isupper()]
    return _Header((key.lower(), value.strip()) for key, value in found), end.end()


def parts(path: Path) -> list[Path]:
    header, end = _header_of(data := contents(path))
    return _data_files(path, header["elementdatafile"], data, end)


def read(path: Path, request: Request) -> Raster:
    header, end = _header_of(data := contents(path))
    if header.get("objecttype", "Image") != "Image":
        raise Unreadable(f"it holds a {header['objecttype']}, and not an image")
    if header.numbers("elementtointensityfunctionslope").tolist() not in ([], [1]):
        warn("its ElementToIntensityFunctionSlope is not applied, as ITK does not apply it")
    sizes, axes = header["dimsize"].split(), header["ndims"]
    expect(axes == str(len(sizes)), f"it gives {len(sizes)} sizes for {axes[:20]!r} axes")
    shape = [product([n]) for n in (*sizes[::-1], header.get("elementnumberofchannels", "1"))]

    files = _data_files(path, header["elementdatafile"], data, end)
    sources = [(contents(file), 0) for file in files] or [(data, end)]
    count = product(shape)
    expect(count % len(sources) == 0, "its data files do not match its size")
    pieces = [_values(header, *source, count // len(sources)) for source in sources]
    stored = pieces[0] if len(pieces) == 1 else np.concatenate(pieces)
    roles = (SPACE * 3 + TIME * len(sizes))[: len(sizes)][::-1] + COMPONENT
    values, _ = arrange(stored.reshape(shape), roles, request)
    return Raster(
        values,
        "MetaImage",
        _placement(header, len(sizes)),
        space=Space("LPS", header.get("distanceunits", "mm")),
    )


def _data_files(path: Path, name: str, data: Any, end: int) -> list[Path]:
    return (
        []
        if name.upper() == "LOCAL"
        else data_files(path, name, lambda: data[end:].decode().splitlines())
    )


def _values(header: _Header, data: Any, start: int, count: int) -> Array:
    kind = header["elementtype"].removeprefix("MET_").removesuffix("_ARRAY")
    if kind not in _TYPES:
        raise Unreadable(f"its type {header['elementtype']} is not a kind of number")
    is_big = header.is_set("binarydatabyteordermsb", "elementbyteordermsb")
    dtype = np.dtype((">" if is_big else "<") + _TYPES[kind])
    size, skipped = count * dtype.itemsize, int(header.get("headersize", 0))
    start = max(start, skipped)
    if "binarydata" in header and not header.is_set("binarydata"):
        numbers = numbers_in(data[start:])
        require_size(count, len(numbers), "numbers")
        return numbers[:count].astype(dtype)
    if header.is_set("compresseddata"):
        inflater = zlib.decompressobj(47)  # It takes zlib and gzip streams.
        data, start = inflater.decompress(data[start:], size + MOST_BEYOND + 1), 0
        refuse_beyond(size, len(data))
        require_size(size, len(data))
        expect(inflater.eof, "its compressed data does not end")
    elif skipped == -1:  # The values are at the end.
        start = max(start, len(data) - size)
    require_size(size, len(data) - start)
    return np.frombuffer(data, dtype, count, start)


def _placement(header: _Header, axes: int) -> Placement:
    spacing = np.append(header.numbers("elementspacing", "elementsize"), np.ones(axes))[:axes]
    matrix = header.numbers("transformmatrix", "orientation", "rotation")
    # Each row is the direction of one axis.
    direction = matrix.reshape(axes, axes).T if matrix.size == axes**2 else np.eye(axes)
    if not direction.any():
        direction = np.eye(axes)
    return Placement.of(direction * spacing, header.numbers("offset", "position", "origin"))
