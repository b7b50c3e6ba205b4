"""ITK's MetaImage. NumPy reads it, as the libraries that do are too large to depend on."""

from __future__ import annotations

import re
import zlib
from pathlib import Path
from typing import Any

import numpy as np

from ..._base.types import Array
from ..._model.placement import Placement
from ..._model.raster import Raster
from ..errors import Unreadable
from ..parts.axes import COMPONENT, SPACE, TIME, arrange
from ..parts.sizes import contents, expect, numbers_in, product, require_size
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


def read(path: Path, request: Request) -> Raster:
    data = contents(path)
    end = re.search(rb"ElementDataFile *[=:].*\n?", data[: 1 << 20])
    if end is None:
        raise Unreadable("it has no complete MetaImage header")
    text = data[: end.end()].decode(errors="surrogateescape")
    header = _Header((k.lower(), v.strip()) for k, v in re.findall(r"(\w+) *[=:](.*)", text))
    sizes, axes = header["dimsize"].split(), header["ndims"]
    expect(axes == str(len(sizes)), f"it gives {len(sizes)} sizes for {axes[:20]!r} axes")
    shape = [product([n]) for n in (*sizes[::-1], header.get("elementnumberofchannels", "1"))]

    sources = _sources(path, header["elementdatafile"], data, end.end())
    count = product(shape)
    expect(sources and count % len(sources) == 0, "its data files do not match its size")
    parts = [_values(header, *source, count // len(sources)) for source in sources]
    stored = parts[0] if len(parts) == 1 else np.concatenate(parts)
    roles = (SPACE * 3 + TIME * len(sizes))[: len(sizes)][::-1] + COMPONENT
    values, _ = arrange(stored.reshape(shape), roles, request)
    return Raster(values, "MetaImage", _placement(header, len(sizes)))


def _sources(path: Path, name: str, data: Any, start: int) -> list[tuple[Any, int]]:
    """The bytes of each file that holds values, and where those may start."""
    if name.upper() == "LOCAL":
        return [(data, start)]
    names = [name]
    if re.fullmatch(r"LIST(\s+\dD?)?", name):
        names = [line.strip() for line in data[start:].decode().splitlines() if line.strip()]
    elif numbered := re.fullmatch(r"(.*%\d*d.*?) +(\d+) +(\d+)(?: +(\d+))?", name):
        first, last, stride = (int(n or 1) for n in numbered.groups()[1:])
        names = [numbered[1] % i for i in range(first, min(last + 1, first + (1 << 20)), stride)]
    return [(contents(path.parent / name), 0) for name in names]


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
        data, start = inflater.decompress(data[start:], size + 1), 0
        require_size(size, len(data))
        expect(inflater.eof or len(data) > size, "its compressed data does not end")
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
