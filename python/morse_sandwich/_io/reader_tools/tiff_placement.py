"""This module reads a TIFF's spacing and origin from GeoTIFF, OME, ImageJ or plain tags."""

from __future__ import annotations

from typing import Any
from xml.etree import ElementTree

import numpy as np

from ..._base.messages import warn
from ..._model.placement import Placement
from ..._model.space import PROJECTION_TAGS, Space
from .orientation import upright
from .units import in_first_unit

ORIENTATION, _RESOLUTIONS, _RESOLUTION_UNIT = 274, (282, 283), 296
PIXEL_SCALE, TIEPOINT, TRANSFORMATION, GEO_KEYS, NODATA = 33550, 33922, 34264, 34735, 42113
_CAMERA_MODEL, _RASTER_TYPE, _PIXEL_IS_POINT = 50844, 1025, 2
_MILLIMETRES = {2: 25.4, 3: 10.0}  # by resolution unit: inch and centimetre


def placement_of(
    file: Any, series: int, page: Any, axes: list[str], size: tuple[int, ...]
) -> tuple[Placement, Space, bool]:
    """And whether that is on a map. `axes` has tifffile's letters for the grid's x, y and z."""
    codes = (ORIENTATION, PIXEL_SCALE, TIEPOINT, TRANSFORMATION, _CAMERA_MODEL, *PROJECTION_TAGS)
    found = (page.tags[code] for code in codes if code in page.tags)
    # tifffile counts the characters of a text itself.
    copied = {t.code: (int(t.dtype), 0 if t.dtype == 2 else t.count, t.value) for t in found}
    if page.tags.valueof(ORIENTATION) == 1:
        del copied[ORIENTATION]
    if (on_map := _georeferenced(page.tags)) is not None:
        return on_map, Space(tiff_tags=copied), True
    if TIEPOINT in copied:
        warn("it is tied to a map by control points, which are not applied to the positions")
    pixel = [_per_pixel(page.tags.valueof(code)) for code in _RESOLUTIONS]
    origin, unit = np.zeros(3), None
    if file.is_ome:
        spacing, unit = _ome_spacing(file.ome_metadata, series)
    elif file.is_imagej:
        said = file.imagej_metadata
        units = [said.get(f"{axis}unit", said.get("unit")) for axis in ("", "y", "z")]
        spacing = np.array([*pixel, said.get("spacing", 1)], float) * in_first_unit(units)
        origin = -spacing * [float(said.get(f"{axis}origin", 0)) for axis in "xyz"]
        unit = units[0] and str(units[0]).replace("\\u00B5", "µ")
    elif millimetres := _MILLIMETRES.get(page.tags.valueof(_RESOLUTION_UNIT, 1)):
        spacing, unit = np.array([*pixel, pixel[0]]) * millimetres, "mm"
    else:
        spacing = np.ones(3)
    space = Space("LPS", unit, tiff_tags=copied, is_imagej=file.is_imagej)
    # OME-TIFF and tifffile's own stacks can have their axes in any order.
    order = ["XYZ".find(axis) for axis in axes] if set(axes) == set("XYZ") else [0, 1, 2]
    placement = Placement.of(np.diag(spacing)[:, order], origin)
    return upright(placement, page.tags.valueof(ORIENTATION, 1), size), space, False


def _per_pixel(resolution: Any) -> float:
    is_given = isinstance(resolution, tuple) and len(resolution) == 2 and all(resolution)
    return resolution[1] / resolution[0] if is_given else 1.0


def _ome_spacing(xml: str, series: int) -> tuple[Any, str | None]:
    pixels = ElementTree.fromstring(xml.encode()).findall(".//{*}Pixels")[series : series + 1]
    said = pixels[0].attrib if pixels else {}
    units = in_first_unit([said.get(f"PhysicalSize{axis}Unit", "µm") for axis in "XYZ"])
    return np.array([float(said.get(f"PhysicalSize{axis}", 1)) for axis in "XYZ"]) * units, (
        said.get("PhysicalSizeXUnit", "µm") if "PhysicalSizeX" in said else None
    )


def _georeferenced(tags: Any) -> Placement | None:
    scale, tiepoint, matrix = map(tags.valueof, (PIXEL_SCALE, TIEPOINT, TRANSFORMATION))
    if matrix is not None:
        steps, corner = np.reshape(matrix, (4, 4))[:2, :2], np.reshape(matrix, (4, 4))[:2, 3]
    elif scale is not None and tiepoint is not None:
        steps, tie = np.diag([scale[0], -scale[1]]), np.ravel(tiepoint)
        corner = tie[3:5] - steps @ tie[:2]
    else:
        return None
    return Placement.of(
        steps, corner + steps.sum(axis=1) * corner_to_centre(tags.valueof(GEO_KEYS, ()))
    )


def corner_to_centre(geo_keys: Any) -> float:
    """In pixels. By default a pixel is an area, and what is given is its corner."""
    keys = {key: value for key, _, _, value in np.reshape(geo_keys, (-1, 4))}
    return 0 if keys.get(_RASTER_TYPE) == _PIXEL_IS_POINT else 0.5
