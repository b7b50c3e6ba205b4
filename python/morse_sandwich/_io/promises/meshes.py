"""Exodus and STL."""

from __future__ import annotations

import mmap
import struct
from pathlib import Path

from .sizes import contents, product, require

_NETCDF_SIZES = (0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8)


def stl(path: Path) -> None:
    data = contents(path)
    if data[:256].lstrip().lower().startswith(b"solid") and b"\0" not in data[:512]:
        if b"endsolid" not in data[-1024:].lower():
            raise ValueError("it is cut short: it does not end in 'endsolid'")
    else:
        require(84 + 50 * struct.unpack_from("<80xI", data)[0], len(data))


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
