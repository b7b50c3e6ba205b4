"""Exodus, STL and PLY."""

from __future__ import annotations

import mmap
import re
import struct
from pathlib import Path

import numpy as np

from .sizes import contents, product, require, word_count

_NETCDF_SIZES = (0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8)
_PLY_CODES = {
    **dict(zip(b"char uchar short ushort int uint float double".split(), "bBhHiIfd")),
    **dict(zip(b"int8 uint8 int16 uint16 int32 uint32 float32 float64".split(), "bBhHiIfd")),
}


def stl(path: Path) -> None:
    data = contents(path)
    if data[:256].lstrip().lower().startswith(b"solid") and b"\0" not in data[:512]:
        if b"endsolid" not in data[-1024:].lower():
            raise ValueError("it is cut short: it does not end in 'endsolid'")
    else:
        require(84 + 50 * struct.unpack_from("<80xI", data)[0], len(data))


def ply(path: Path) -> None:
    data = contents(path)
    end = re.search(rb"end_header\r?\n", data[: 1 << 20])
    if end is None:
        raise ValueError("it has no complete PLY header")
    header, at = data[: end.start()], end.end()
    elements = [
        (product([count]), [line.split()[:-1] for line in re.findall(rb"\nproperty (.*)", rest)])
        for count, rest in re.findall(rb"\nelement +\S+ +(\S+)((?:(?!\nelement)[\s\S])*)", header)
    ]
    if b"format ascii" in header:
        lines = sum(data[i : i + (1 << 24)].count(b"\n") for i in range(at, len(data), 1 << 24))
        require(sum(count for count, _ in elements), lines + (data[-1:] != b"\n"), "lines")
        last = data[-4096:].strip().rpartition(b"\n")[2]
        properties = [properties for count, properties in elements if count][-1]
        listed = product(last.split()[:1]) if properties[0][0] == b"list" else 0
        return require(len(properties) + listed, word_count(last), "numbers on its last line")
    order = ">" if b"format binary_big_endian" in header else "<"
    for count, properties in elements:
        at = _skip_ply_rows(data, at, count, properties, order)
        require(at, len(data))


def _skip_ply_rows(
    data: mmap.mmap | bytes, at: int, count: int, properties: list[list[bytes]], order: str
) -> int:
    while count and properties:
        # Measure one row, and skip with it all those that follow with lists of the same lengths.
        size, lengths = 0, []
        for kinds in properties:
            items = 1
            if kinds[0] == b"list":
                code = order + _PLY_CODES[kinds[1]]
                items = product(struct.unpack_from(code, data, at + size))
                lengths.append((code, at + size, items))
                size += struct.calcsize(code)
            size += items * struct.calcsize(_PLY_CODES[kinds[-1]])
        require(at + size, len(data))
        rows = min(count, (len(data) - at) // size, 256 if lengths else count)
        for code, offset, items in lengths:
            differs = np.ndarray(rows, code, data, offset, size) != items
            rows = int(differs.argmax()) if differs.any() else rows
        at, count = at + rows * size, count - rows
    return at


class _NetCDFHeader:
    def __init__(self, data: mmap.mmap | bytes) -> None:
        self.data, self.at = data, 4
        self.count_code, self.offset_code = {1: ("I", "I"), 2: ("I", "Q"), 5: ("Q", "Q")}[data[3]]

    def number(self, code: str = "") -> int:
        code = ">" + (code or self.count_code)
        self.at += struct.calcsize(code)
        return int(struct.unpack_from(code, self.data, self.at - struct.calcsize(code))[0])

    def skip_array(self, item_size: int = 1) -> None:
        padded = -(-self.number() * item_size // 4) * 4
        self.at += padded

    def items(self) -> range:
        self.number("I")
        return range(self.number())

    def skip_attributes(self) -> None:
        for _ in self.items():
            self.skip_array()
            self.skip_array(_NETCDF_SIZES[self.number("I")])


def netcdf(path: Path) -> None:
    """The classic formats read as zeros past their end. HDF5, the newer one, checks for itself."""
    data = contents(path)
    if data[:3] != b"CDF":
        return
    header = _NetCDFHeader(data)
    records, lengths = header.number(), []
    for _ in header.items():
        header.skip_array()
        lengths.append(header.number())
    header.skip_attributes()
    record_size = record_end = 0
    for _ in header.items():
        header.skip_array()
        shape = [lengths[header.number()] for _ in range(header.number())]
        header.skip_attributes()
        size = product([_NETCDF_SIZES[header.number("I")], *filter(None, shape)])
        header.number()
        end = header.number(header.offset_code) + size
        if 0 in shape:
            record_size, record_end = record_size + size, max(record_end, end)
        else:
            require(end, len(data))
    if records:
        require(record_end + (records - 1) * record_size, len(data))
