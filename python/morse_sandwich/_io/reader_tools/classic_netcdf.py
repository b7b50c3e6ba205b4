"""This module checks that a classic NetCDF file, such as an Exodus file, is not cut short."""

from __future__ import annotations

import mmap
import struct
from pathlib import Path

from .sizes import contents, product, require_size

_NETCDF_SIZES = (0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8)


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


def check_netcdf(path: Path) -> None:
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
            require_size(end, len(data))
    if records:
        require_size(record_end + (records - 1) * record_size, len(data))
