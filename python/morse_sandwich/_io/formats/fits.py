"""This module reads FITS images and cubes with Astropy."""

from __future__ import annotations

import re
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from ..._base.checks import require
from ..._base.messages import warn
from ..._model.nodata import equal_to_any
from ..._model.placement import Placement
from ..._model.raster import Raster
from ..errors import Unreadable
from ..reader_tools.axes import COMPONENT, SPACE, TIME, arrange
from ..request import Request

_ROLES = {
    "STOKES": COMPONENT,
    "COMPLEX": COMPONENT,
    **dict.fromkeys(["TIME", "UTC", "MJD", "TAI", "TT", "TDB", "TCB", "TCG", "GPS", "UT1"], TIME),
}
_PROJECTED = re.compile(r".{4}-\w{3}.*")


def read(path: Path, request: Request) -> Raster:
    fits = require("astropy.io.fits", "reading a FITS file")
    with warnings.catch_warnings():
        warnings.filterwarnings("error", ".*(truncated|Error validating header)")
        with fits.open(path, memmap=False, do_not_scale_image_data=True) as file:
            images = {str(i): unit for i, unit in enumerate(file) if unit.is_image and unit.shape}
            if not images and len(file) > 1:
                raise Unreadable(
                    "it has only tables, such as events or a HEALPix map, and no image"
                )
            names = [unit.name for unit in images.values()]
            named = {
                unit.name if unit.name and names.count(unit.name) == 1 else number: unit
                for number, unit in images.items()
            }
            unit = (images | named)[request.array(named, images)]
            header, stored = unit.header, unit.data
    kinds = [str(header.get(f"CTYPE{axis}", "")) for axis in range(stored.ndim, 0, -1)]
    values, space = arrange(stored, [_ROLES.get(kind.upper(), SPACE) for kind in kinds], request)

    is_whole = values.dtype.kind != "f"
    missing = equal_to_any(values, [header["BLANK"]]) if is_whole and "BLANK" in header else None
    axes = [stored.ndim - axis for axis in space]
    return Raster(_scaled(values, header), "values", _placement(header, axes), missing)


def _scaled(values: Any, header: Any) -> Any:
    scale, zero = header.get("BSCALE", 1), header.get("BZERO", 0)
    if (scale, zero) == (1, 0):
        return values
    # The format has no unsigned shorts or signed bytes, but for this shift by half their range.
    if values.dtype.kind != "f" and (scale, zero) == (1, -np.iinfo(values.dtype).min or -128):
        bits = values.astype(f"u{values.itemsize}")
        bits ^= bits.dtype.type(1 << 8 * values.itemsize - 1)
        return bits.view(np.int8) if zero < 0 else bits
    return values * np.float64(scale) + np.float64(zero)


def _placement(header: Any, axes: list[int]) -> Placement:
    """The linear world coordinates. A projection of the sky has none, so it stays in pixels."""
    if any(_PROJECTED.fullmatch(str(header.get(f"CTYPE{axis}", ""))) for axis in axes):
        return Placement()
    if any(header.get(f"CROTA{axis}") for axis in axes):
        warn("its rotation CROTA is not applied to the positions")
    if any(f"CD{i}_{j}" in header for i in axes for j in axes):
        steps = [[header.get(f"CD{i}_{j}", 0) for j in axes] for i in axes]
    else:
        steps = [
            [header.get(f"CDELT{i}", 1) * header.get(f"PC{i}_{j}", i == j) for j in axes]
            for i in axes
        ]
    # Pixels count from 1. An axis with no reference at all keeps our index, from 0.
    pixel = [header.get(f"CRPIX{i}", int(f"CRVAL{i}" not in header)) for i in axes]
    value = [header.get(f"CRVAL{i}", 0) for i in axes]
    return Placement.of(steps, value + np.array(steps, float) @ (1 - np.array(pixel, float)))
