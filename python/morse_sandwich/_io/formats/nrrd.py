"""NRRD, through pynrrd."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np

from ..._base.checks import require
from ..._model.placement import Placement
from ..._model.raster import Raster
from ..parts.axes import COMPONENT, SPACE, TIME, arrange
from ..request import Request

_UNKNOWN = ("???", "none")
_MOST_COMPONENTS = 9


def read(path: Path, request: Request) -> Raster:
    nrrd = require("nrrd", f"reading {path.name}", "pynrrd")
    stored, header = nrrd.read(str(path), index_order="C")
    count = stored.ndim
    # The header lists its axes fastest first.
    directions = [
        None if row is None or np.isnan(row).all() else np.asarray(row)
        for row in header.get("space directions", [None] * count)
    ]
    values, space = arrange(stored, _roles(header, directions, request)[::-1], request)
    axes = [count - 1 - axis for axis in space]
    if all(directions[axis] is not None for axis in axes):
        steps = np.transpose([directions[axis] for axis in axes])
        placement = Placement.of(steps, header.get("space origin", ()))
    else:
        placement = _aligned(header, axes)
    is_gzip = header["encoding"].startswith("gz")
    return Raster(values, "ImageScalars" if is_gzip else "ImageFile", placement)  # As released.


def _roles(header: Any, directions: list[Any], request: Request) -> list[str]:
    sizes = header["sizes"]
    spacings = header.get("spacings", np.full(len(sizes), np.nan))
    has_step = [d is not None or not np.isnan(h) for d, h in zip(directions, spacings)]
    roles = []
    for axis, kind in enumerate(header.get("kinds", ["none"] * len(sizes))):
        kind = kind.lower()
        if kind in ("domain", "space") or (kind in _UNKNOWN and has_step[axis] == any(has_step)):
            roles.append(SPACE)
        else:  # A list that comes last is a sequence of volumes.
            is_sequence = axis > 0 and axis == len(sizes) - 1 and kind in ("list", *_UNKNOWN)
            roles.append(TIME if kind == "time" or is_sequence else COMPONENT)
    long = [axis for axis, role in enumerate(roles) if role == SPACE and sizes[axis] > 1]
    if len(long) == 4:  # ITK calls time a fourth domain. By custom a short first axis is vectors.
        is_bare = "kinds" not in header and not any(d is not None for d in directions)
        if is_bare and sizes[0] <= _MOST_COMPONENTS and request.wanted_step is None:
            roles[long[0]] = COMPONENT
        else:
            roles[long[3]] = TIME
    elif roles.count(SPACE) == 4 and "space directions" in header:
        roles[len(roles) - 1 - roles[::-1].index(SPACE)] = TIME
    return roles


def _aligned(header: Any, axes: list[int]) -> Placement:
    """From spacings, or from the ends of each axis, which lie outside samples that are cells."""
    unknown = np.full(len(header["sizes"]), np.nan)
    spacing, low, high = (
        np.asarray(header.get(key, header.get(key.replace(" ", ""), unknown)))[axes]
        for key in ("spacings", "axis mins", "axis maxs")
    )
    centring = header.get("centerings", header.get("centers", unknown))
    is_cell = np.array([centring[axis] == "cell" for axis in axes])
    gaps = np.maximum(header["sizes"][axes] - 1 + is_cell, 1)
    spacing = np.nan_to_num(np.where(np.isnan(spacing), (high - low) / gaps, spacing), nan=1)
    return Placement.of(spacing, header.get("space origin", low + is_cell * spacing / 2))
