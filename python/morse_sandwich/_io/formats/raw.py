"""This module maps raw little-endian files into memory. The name gives the size and type."""

from __future__ import annotations

import math
import re
from pathlib import Path

import numpy as np

from ..._base.types import Array
from ..errors import Unreadable
from ..request import Request

_NAME = re.compile(r"(?:^|_)(\d+(?:x\d+){0,2})_(u?int(?:8|16|32|64)|float(?:16|32|64))\.raw$")


def read(path: Path, request: Request) -> Array:
    match = _NAME.search(path.name.lower())
    if not match:
        raise Unreadable("a raw volume's name must give its size and type: fuel_64x64x64_uint8.raw")
    shape = tuple(int(n) for n in match[1].split("x"))[::-1]
    dtype = np.dtype(match[2]).newbyteorder("<")
    expected, actual = math.prod(shape) * dtype.itemsize, path.stat().st_size
    if expected != actual:
        raise Unreadable(f"its name promises {expected:,} bytes, but it holds {actual:,}")
    return np.memmap(path, dtype, mode="r", shape=shape)
