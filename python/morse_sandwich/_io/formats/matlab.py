"""This module reads MATLAB's .mat files with SciPy, or with h5py for version 7.3.

An array keeps the shape that MATLAB shows, so a matrix gives the diagram of its picture.
"""

from __future__ import annotations

import math
import re
from pathlib import Path

import numpy as np

from ..._base.checks import require
from ..._base.messages import warn
from ..._base.types import Array
from ..errors import Unreadable
from ..reader_tools.axes import bare
from ..request import Request

_NUMERIC = re.compile(r"double|single|logical|u?int\d+")


def read(path: Path, request: Request) -> Array:
    with path.open("rb") as file:
        is_hdf5 = file.read(128)[124:] in (b"\0\2IM", b"\2\0MI")
    return bare((_read_hdf5 if is_hdf5 else _read_classic)(path, request), request)


def _choose(shapes: dict[str, tuple[int, ...]], nested: list[str], request: Request) -> str:
    """`nested` are the structs, cell arrays and sparse matrices."""
    if (request.wanted_array or "").partition(".")[0] in nested or (nested and not shapes):
        raise Unreadable(
            f"structs, cells and sparse matrices are not read ({', '.join(nested)}); save a "
            "full array"
        )
    if nested and request.wanted_array is None:
        warn(f"its structs, cells and sparse matrices are skipped: {', '.join(nested)}")
    return request.array([name for name, shape in shapes.items() if math.prod(shape) > 1], shapes)


def _read_classic(path: Path, request: Request) -> Array:
    io = require("scipy.io", "reading a MATLAB file")
    kinds = {name: (shape, kind) for name, shape, kind in io.whosmat(path)}
    nested = [name for name, (_, kind) in kinds.items() if kind in ("struct", "cell", "sparse")]
    name = _choose(
        {n: shape for n, (shape, k) in kinds.items() if _NUMERIC.fullmatch(k)}, nested, request
    )
    values = io.loadmat(path, variable_names=[name])[name]
    # MATLAB stores doubles that are whole in the smallest type that holds them.
    kind = kinds[name][1].replace("logical", "bool")
    return values if values.dtype.kind == "c" else values.astype(kind, copy=False)


def _read_hdf5(path: Path, request: Request) -> Array:
    h5py = require("h5py", "reading a MATLAB 7.3 file")
    with h5py.File(path, "r") as file:
        shapes = {
            name: item.shape
            for name, item in file.items()
            if isinstance(item, h5py.Dataset)
            and _NUMERIC.fullmatch(np.bytes_(item.attrs.get("MATLAB_class", "double")).decode())
            and "MATLAB_empty" not in item.attrs
        }
        nested = [
            name
            for name, item in file.items()
            if name[0] != "#" and (isinstance(item, h5py.Group) or item.dtype == object)
        ]
        return file[_choose(shapes, nested, request)][()].T
