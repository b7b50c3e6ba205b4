"""This module reads MRC and CCP4 maps with mrcfile."""

from __future__ import annotations

import gzip
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from ..._base.checks import require
from ..._base.messages import warn
from ..._base.types import Array
from ..._model.placement import Placement
from ..._model.raster import Raster
from ..._model.space import AS_ITK_TAKES_IT
from ..errors import Unreadable
from ..reader_tools.axes import SPACE, TIME, arrange
from ..reader_tools.sizes import MOST_BEYOND, product, refuse_beyond
from ..request import Request

_IMOD = 1146047817
_BYTES = {0: 1, 1: 2, 4: 8, 6: 2, 12: 2}  # by mode, where they are not 4
_IMOD_FLAGS = slice(152, 160)


def read(path: Path, request: Request) -> Raster:
    mrcfile = require("mrcfile", "reading an MRC or CCP4 map")
    if path.suffix.lower() == ".gz":
        _check_inflation(path)
    # Many programs leave out the marks that the standard asks for, which only warns this way.
    with warnings.catch_warnings(record=True) as complaints:
        warnings.simplefilter("always")
        with mrcfile.open(path, permissive=True) as file:
            stored, header = file.data, file.header
    if stored is None and header.mode in (3, 16, 101):
        raise Unreadable(
            f"its mode {header.mode}, of complex shorts, colours or 4 bits, is not supported"
        )
    if stored is None:
        raise Unreadable(f"it is damaged or cut short ({complaints[-1].message})")
    stamp, flags = np.frombuffer(header.tobytes()[_IMOD_FLAGS], header.dtype["mode"])
    if stored.dtype == np.int8 and stamp == _IMOD and not flags & 1:
        stored = stored.view(np.uint8)
    roles = (TIME + SPACE * 3)[-stored.ndim :]
    if path.suffix.lower() == ".mrcs" and stored.ndim == 3:  # Separate pictures, not a volume.
        roles = TIME + SPACE * 2
    elif stored.ndim == 3 and header.ispg == 0 and header.mz == 1 < header.nz:
        warn(
            "its header calls it a stack of pictures, but it is read as a volume; as .mrcs they "
            "are steps"
        )
    return Raster(
        arrange(stored, roles, request)[0], "values", _placement(header), space=AS_ITK_TAKES_IT
    )


def _check_inflation(path: Path) -> None:
    """mrcfile inflates all that follows the values, to see how much that is."""
    with gzip.open(path) as stream:
        words = np.frombuffer(stream.read(1024), "<i4")
        words = (words if 0 <= words[3] < 1 << 16 else words.byteswap()).tolist()
        size = 1024 + words[23] + product(words[:3]) * _BYTES.get(words[3], 4)
        refuse_beyond(size, stream.seek(size + MOST_BEYOND + 1))


def _placement(header: Any) -> Placement:
    """Columns, rows and sections each run along one edge of the unit cell."""
    lengths, origin = np.array(header.cella.tolist()), np.array(header.origin.tolist())
    intervals = np.maximum([header.mx, header.my, header.mz], 1)
    edges = _cell(header.cellb.tolist()) * np.where(lengths > 0, lengths / intervals, 1)
    order = [int(axis) - 1 for axis in (header.mapc, header.mapr, header.maps)]
    steps = edges[:, order] if sorted(order) == [0, 1, 2] else edges
    start = [header.nxstart, header.nystart, header.nzstart]
    return Placement.of(steps, origin if origin.any() else steps @ start)


def _cell(degrees: tuple[float, ...]) -> Array:
    """The unit edges as columns, with a along x and b in the xy plane."""
    if not all(0 < angle < 180 for angle in degrees):
        return np.eye(3)
    alpha, beta, gamma = np.sin(np.radians(90 - np.array(degrees)))  # The cosines, 0 at 90°.
    return np.linalg.cholesky([[1, gamma, beta], [gamma, 1, alpha], [beta, alpha, 1]]).T
