"""This module writes (z, y, x) values as the kind of TIFF that can hold their geometry."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._base.checks import require
from ..._base.messages import warn
from ..._base.types import Array
from ..._model.placement import Placement
from ..._model.space import Space
from ..reader_tools import tiff_placement as tags
from ..reader_tools.units import metres_in

_OME_UNITS = {1.0: "m", 1e-2: "cm", 1e-3: "mm", 1e-6: "µm", 1e-9: "nm", 1e-10: "Å", 1e-12: "pm"}
_MODEL_TYPE, _GEOGRAPHIC, _PROJECTED = 1024, 2048, 3072


def save_tiff(file: Any, values: Array, placement: Placement, space: Space) -> None:
    extra, options = dict(space.tiff_tags), dict[str, Any]()
    # A flat grid that lies somewhere, and not in a patient or under a microscope, is on a map.
    is_flat = len(values) == 1 and not (placement.steps[2, :2].any() or placement.origin[2])
    is_placed = placement.origin.any() or not np.array_equal(placement.steps, np.eye(3))
    if extra.keys() & {tags.TIEPOINT, tags.TRANSFORMATION}:
        pass  # The source's own tags say it all.
    elif is_flat and space.anatomy is None and (is_placed or space.epsg):
        extra |= _on_map(placement, space)
    elif is_placed:
        options = _calibrated(values, placement, space)
    if space.nodata is not None:
        extra[tags.NODATA] = (2, 0, str(space.nodata))
    require("tifffile", "writing TIFF").imwrite(
        file,
        values[0] if len(values) == 1 else values,
        photometric="minisblack",
        extratags=[(code, *tag, code != tags.ORIENTATION) for code, tag in extra.items()],
        **options,
    )


def _on_map(placement: Placement, space: Space) -> dict[int, tuple[int, int, Any]]:
    steps, found = placement.steps[:2, :2], dict[int, Any]()
    keys = space.tiff_tags.get(tags.GEO_KEYS, (0, 0, ()))[2]
    x, y = placement.origin[:2] - steps.sum(axis=1) * tags.corner_to_centre(keys)
    if steps[0, 1] == steps[1, 0] == 0 and steps[0, 0] > 0 > steps[1, 1]:
        found[tags.PIXEL_SCALE] = (12, 3, (steps[0, 0], -steps[1, 1], 0))
        found[tags.TIEPOINT] = (12, 6, (0, 0, 0, x, y, 0))
    else:
        found[tags.TRANSFORMATION] = (12, 16, (*steps[0], 0, x, *steps[1], 0, y, *[0] * 7, 1))
    if space.epsg:
        model, key = (2, _GEOGRAPHIC) if space.is_geographic else (1, _PROJECTED)
        found[tags.GEO_KEYS] = (
            3,
            12,
            (1, 1, 0, 2, _MODEL_TYPE, 0, 1, model, key, 0, 1, space.epsg),
        )
    return found


def _calibrated(values: Array, placement: Placement, space: Space) -> dict[str, Any]:
    """OME has a unit that every reader knows. ImageJ's notes have an origin, and need no unit."""
    spacing, metres = placement.spacing, metres_in(space.unit)
    is_ome = metres and not space.is_imagej and values.dtype.name not in ("int64", "uint64")
    is_turned = not np.allclose(placement.direction, np.eye(3))
    if tags.ORIENTATION not in space.tiff_tags and (
        is_turned or (is_ome and placement.origin.any())
    ):
        warn(
            "TIFF keeps the voxel size, but not this grid's place or orientation; .nrrd and .vti do"
        )
    if metres and is_ome:
        said: dict[str, Any] = {"axes": "ZYX"[len(values) == 1 :]}
        for axis, size in zip("XYZ", spacing.tolist()):
            said |= {f"PhysicalSize{axis}": size, f"PhysicalSize{axis}Unit": _OME_UNITS[metres]}
        # Plain TIFF has 32 bits for pixels to a centimetre.
        per_centimetre = np.minimum(0.01 / metres / spacing[:2], 2**32 - 1)
        return {
            "ome": True,
            "metadata": said,
            "resolution": tuple(per_centimetre),
            "resolutionunit": "CENTIMETER",
        }
    # tifffile's own writer for ImageJ refuses 32-bit labels, which ImageJ opens.
    unit = (space.unit or "unit").replace("µ", "u").encode("ascii", "replace").decode()
    notes = {
        "ImageJ": "1.11a",
        "images": len(values),
        "slices": len(values),
        "unit": unit,
        "spacing": spacing[2],
    }
    if placement.origin.any() and not is_turned:
        notes |= {f"{axis}origin": at for axis, at in zip("xyz", -placement.origin / spacing)}
    description = "".join(f"{key}={value}\n" for key, value in notes.items())
    return {
        "description": description,
        "metadata": None,
        "resolution": tuple(1 / spacing[:2]),
        "resolutionunit": "NONE",
    }
