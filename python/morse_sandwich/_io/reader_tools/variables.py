"""This module reads the variables of NetCDF, Zarr and HDF5 files by the CF conventions."""

from __future__ import annotations

import math
import posixpath
import re
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

import numpy as np

from ..._base.messages import warn
from ..._base.types import Array
from ..._model.nodata import equal_to_any
from ..._model.placement import placement_of
from ..._model.raster import Raster
from ..._model.space import Space
from ..._model.volume import Stored, whole
from ..errors import Unreadable
from ..request import Request
from .axes import SPACE, TIME, arrange_lazily, as_field, bare, bare_lazily
from .axis_names import is_a_list, role_of

# Attributes that name the variables which describe this one.
_REFERENCES = ("coordinates", "bounds", "climatology", "grid_mapping")
_DEFAULT_FILL = 9.969209968386869e36  # what NetCDF leaves in floats that were never written
_OF_AXES = ("axis", "standard_name", "units", "positive", "_CoordinateAxisType")
_OF_PROJECTIONS = ("epsg_code", "crs_wkt", "spatial_ref")
_KIND_OF_CRS = re.compile(r"\s*(PROJ|GEOG|GEOD)(CS|CRS)\[", re.IGNORECASE)
_EPSG = re.compile(r'(?:^EPSG:|"EPSG", ?"?)(\d+)"?\]?\]?$')
# Other conventions' names for missing values and for scaling.
_UNAPPLIED = re.compile(r"_?(fill|missing|no_?data|bad)_?(value)?|scale_?factor", re.IGNORECASE)


class Variable(NamedTuple):
    stored: Any  # a sliceable array, not yet loaded
    axes: tuple[str, ...]  # their names, if it has any
    attributes: Mapping[str, Any]
    categories: Collection[str] = ()  # the axes whose coordinates are text


def read_variable(
    variables: dict[str, Variable], name: str, request: Request
) -> Array | Raster | Stored:
    """Their keys are paths, with a slash after each group."""
    variable = variables[name]
    for key in filter(_UNAPPLIED.fullmatch, map(text, variable.attributes)):
        if key not in ("_FillValue", "missing_value", "scale_factor"):
            warn(
                f"its attribute {key} = {variable.attributes[key]} is of no convention that "
                "is applied"
            )

    def masked(raw: Array) -> Array:
        values, missing = decoded(raw, variable.attributes)
        return values if missing is None else np.ma.masked_array(values, missing)

    if not variable.axes and not request.is_lazy:
        return masked(bare(variable.stored, request))
    if not variable.axes:
        plain = bare_lazily(variable.stored, request)
        return Stored(plain.shape, lambda window: masked(plain[window]))

    nearby = _in_scope(variables, name)
    roles = [role_of(axis, _texts(nearby.get(axis))) for axis in variable.axes]
    _check_layout(
        name, variable, [a for a, role in zip(variable.axes, roles) if role == SPACE], nearby
    )
    request.times = _times_of([a for a, role in zip(variable.axes, roles) if role == TIME], nearby)
    lazy, space = arrange_lazily(variable.stored, roles, request)
    names = [variable.axes[axis] for axis in space]
    coordinates = {
        key: _coordinate(nearby[key])
        for key in [*names, *text(variable.attributes.get("coordinates", "")).split()]
        if key in nearby and nearby[key] is not variable
    }
    name, placement = (
        posixpath.basename(name) or "values",
        placement_of(coordinates, names, lazy.shape[::-1]),
    )
    if request.is_lazy:
        return as_field(Stored(lazy.shape, lambda window: masked(lazy[window])), name, placement)
    values, missing = decoded(lazy[whole(lazy.shape)], variable.attributes)
    return Raster(
        values, name, placement, missing, space=_space_of(variable, [*names, ""][0], nearby)
    )


def choose(variables: dict[str, Variable], request: Request) -> str:
    """Coordinates, their bounds and single numbers are not fields."""
    describing = {
        word
        for variable in variables.values()
        for key in _REFERENCES
        for word in (*variable.axes, *text(variable.attributes.get(key, "")).split())
    }
    fields = [
        name
        for name, variable in variables.items()
        if posixpath.basename(name) not in describing and math.prod(variable.stored.shape) > 1
    ]
    return request.array(fields, variables)


def text(value: Any) -> str:
    return value.decode(errors="replace") if isinstance(value, bytes) else str(value)


def decoded(values: Array, attributes: Mapping[str, Any]) -> tuple[Array, Array | None]:
    """The physical values, and those that are declared missing."""

    def numbers(*keys: str) -> list[Any]:
        found = (np.ravel(attributes.get(key, ())) for key in keys)
        return [number for part in found if part.dtype.kind in "iuf" for number in part]

    values = np.asarray(values)
    if values.dtype.kind not in "iuf":
        return values, None
    fills = numbers("_FillValue", "missing_value")
    default_fill = [] if "_FillValue" in attributes else [_DEFAULT_FILL]
    missing = equal_to_any(values, fills + default_fill)
    low = numbers("valid_min") or numbers("valid_range")[:1]
    high = numbers("valid_max") or numbers("valid_range")[1:2]
    if values.dtype.kind == "i" and text(attributes.get("_Unsigned")).lower() == "true":
        values = values.view(values.dtype.str.replace("i", "u"))
        low, high = ([int(end) % 256**values.itemsize for end in ends] for ends in (low, high))

    stored, packing = values, numbers("scale_factor") + numbers("add_offset")
    if packing:
        scale, offset = (numbers("scale_factor") or [1])[0], (numbers("add_offset") or [0])[0]
        values = values * np.float64(scale) + np.float64(offset)
    for ends, is_beyond in ((low, np.less), (high, np.greater)):
        for end in ends:
            # The range is of the stored values, unless its type says that it is of the unpacked.
            is_unpacked = stored.dtype.kind != "f" and isinstance(end, np.floating)
            beyond = is_beyond(values if is_unpacked else stored, end)
            missing = beyond if missing is None else missing | beyond
    return values, missing if missing is not None and missing.any() else None


def _in_scope(variables: dict[str, Variable], name: str) -> dict[str, Variable]:
    """By their own names, those in its group and in the groups above. The nearest wins."""
    paths = sorted(variables, key=lambda path: path.count("/"))
    visible = (p for p in paths if name.startswith(p[: p.rfind("/") + 1]))
    return {posixpath.basename(path): variables[path] for path in visible}


def _coordinate(variable: Variable) -> tuple[tuple[str, ...], Array]:
    """Its axes and values. Some models repeat a map at each time step."""
    repeats = max(0, len(variable.axes) - 2)
    values = decoded(variable.stored[(0,) * repeats + (...,)], variable.attributes)[0]
    return variable.axes[repeats:], values


def _times_of(axes: list[str], nearby: dict[str, Variable]) -> list[float] | None:
    """The numbers that the file has along its axis of time, in its own unit."""
    if len(axes) != 1 or axes[0] not in nearby or nearby[axes[0]].axes != (axes[0],):
        return None
    times, missing = decoded(nearby[axes[0]].stored[...], nearby[axes[0]].attributes)
    return times.astype(float).tolist() if missing is None and times.dtype.kind in "iuf" else None


def _texts(variable: Variable | None) -> dict[str, str]:
    attributes = {} if variable is None else variable.attributes
    return {key.lower(): text(attributes[key]).lower() for key in _OF_AXES if key in attributes}


def _check_layout(
    name: str, variable: Variable, space: list[str], nearby: dict[str, Variable]
) -> None:
    """Values that are listed along an axis are not neighbours along it."""
    if "mesh" in variable.attributes and "location" in variable.attributes:
        raise Unreadable(
            f"{name} lies on a UGRID mesh, which is not supported; pass its faces to ms.Mesh"
        )
    for axis in space:
        if axis in nearby and "compress" in nearby[axis].attributes:
            raise Unreadable(
                f"{name} is compressed by gathering along {axis}; unpack it to its grid first"
            )
        named = text(variable.attributes.get("coordinates", "")).split()
        along = [
            key for key in named if key in nearby and nearby[key].axes == (axis,) and key != axis
        ]
        if variable.stored.shape[variable.axes.index(axis)] > 1 and (
            is_a_list(axis) or len(along) > 1 or axis in variable.categories
        ):
            warn(
                f"its axis {axis} seems to list the cells of a mesh, places or names, but each is "
                "taken to lie next to the one before it"
            )


def _space_of(variable: Variable, x: str, nearby: dict[str, Variable]) -> Space:
    mapping = nearby.get(text(variable.attributes.get("grid_mapping")))
    said = [text(mapping.attributes.get(key, "")) if mapping else "" for key in _OF_PROJECTIONS]
    code = next(filter(None, map(_EPSG.search, said)), None)
    is_geographic = code is not None and _is_geographic(said, mapping, nearby.get(x))
    unit = _texts(nearby.get(x)).get("units")
    return Space(unit=unit, epsg=int(code[1]) if code else None, is_geographic=is_geographic)


def _is_geographic(said: list[str], mapping: Variable | None, x: Variable | None) -> bool:
    """EPSG's codes are not in ranges by kind, so the file must tell. Its plainest word counts."""
    if kind := next(filter(None, map(_KIND_OF_CRS.match, said)), None):
        return kind[1].upper() != "PROJ"
    if mapping is not None and "grid_mapping_name" in mapping.attributes:
        return text(mapping.attributes["grid_mapping_name"]) == "latitude_longitude"
    if unit := _texts(x).get("units"):
        return unit.startswith("deg")
    # Only the values are left. A map in metres hardly ever lies within 360 of its origin.
    return x is not None and bool((abs(_coordinate(x)[1]) <= 360).all())
