"""Opening a data file by its name."""

from __future__ import annotations

import errno
import math
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from .._checks import require
from .._types import Array, PathLike

_RAW_NAME = re.compile(r"(?:^|_)(\d+(?:x\d+){0,2})_(u?int(?:8|16|32|64)|float(?:16|32|64))\.raw$")


def read(path: PathLike) -> Any:
    """Open a volume, image or mesh as what `persistence` takes.

    .npy and .raw files give a memory-mapped array, and the others a VTK data object. A file that is
    damaged or cut short raises ValueError.
    """
    with reading(path) as file:
        if file.suffix.lower() == ".npy":
            return _read_npy(file)
        if file.suffix.lower() == ".raw":
            return _read_raw(file)
        require("vtkmodules", f"reading {file.name}")
        from .vtk_readers import read_with_vtk

        return read_with_vtk(file)


@contextmanager
def reading(path: PathLike) -> Iterator[Path]:
    """Check that there is something to read, and put the file's name into any ValueError."""
    path = Path(path)
    if not path.exists():
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), str(path))
    try:
        if not path.is_file():
            raise ValueError("it is not a regular file")
        with path.open("rb") as file:
            if not file.read(1):
                raise ValueError("the file is empty")
        yield path
    except ValueError as error:
        raise ValueError(f"cannot read {path}: {error}") from None


def _read_npy(path: Path) -> Array:
    try:
        return np.lib.format.open_memmap(path, mode="r")
    except Exception as error:  # NumPy's header parser raises many kinds.
        raise ValueError(f"it is cut short, damaged or not an array of numbers ({error})") from None


def _read_raw(path: Path) -> Array:
    match = _RAW_NAME.search(path.name.lower())
    if not match:
        raise ValueError("a raw volume's name must give its size and type: fuel_64x64x64_uint8.raw")
    shape = tuple(int(n) for n in match[1].split("x"))[::-1]
    dtype = np.dtype(match[2]).newbyteorder("<")
    expected, actual = math.prod(shape) * dtype.itemsize, path.stat().st_size
    if expected != actual:
        raise ValueError(f"its name promises {expected:,} bytes, but it holds {actual:,}")
    return np.memmap(path, dtype, mode="r", shape=shape)
