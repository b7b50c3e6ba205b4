"""This module reads the arrays in an .npz archive. It never unpickles anything."""

from __future__ import annotations

import math
import os
import zipfile
from typing import Any, NamedTuple

import numpy as np

from ..._base.types import Array

_BEST_DEFLATE_RATIO = 1032
_NPY: Any = np.lib.format


class Header(NamedTuple):
    dtype: np.dtype[Any]
    size: int
    length: int  # in bytes


def header_of(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Header:
    with archive.open(member) as file:
        first_version = _NPY.read_magic(file) == (1, 0)
        read_header = _NPY.read_array_header_1_0 if first_version else _NPY.read_array_header_2_0
        shape, _, dtype = read_header(file)
        return Header(dtype, math.prod(shape), file.tell())


def read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Array:
    """NumPy allocates what a header asks for, so check that against the archive first."""
    dtype, size, length = header_of(archive, member)
    promised = length + size * dtype.itemsize
    room = os.path.getsize(str(archive.filename)) * _BEST_DEFLATE_RATIO
    if not dtype.hasobject and (promised != member.file_size or promised > room):
        raise ValueError(f"{member.filename} promises {promised:,} bytes")
    with archive.open(member) as file:
        return _NPY.read_array(file, allow_pickle=False)
