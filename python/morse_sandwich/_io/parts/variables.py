"""The arrays of a container, with the CF conventions that NetCDF, Zarr and HDF5 files share."""

from __future__ import annotations

import math
import posixpath
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ..._base.types import Array
from ..._model.nodata import equal_to_any
from ..._model.placement import placement_of
from ..._model.raster import Raster
from ..._model.volume import Stored, whole
from ..request import Request
from .axes import COMPONENT, SPACE, TIME, arrange_lazily, as_field, bare, bare_lazily

_TIMES = {"t", "time", "times", "step", "steps", "frame", "frames", "month", "year", "date"}
_COMPONENTS = {"c", "channel", "channels", "band", "bands", "component", "components", "rgb"}
# Attributes that name the variables which describe this one.
_REFERENCES = ("coordinates", "bounds", "climatology", "grid_mapping")
_DEFAULT_FILL = 9.969209968386869e36  # what NetCDF leaves in floats that were never written


class Variable(NamedTuple):
    stored: Any  # a sliceable array, not yet loaded
    axes: tuple[str, ...]  # their names, if it has any
    attributes: Mapping[str, Any]


def read_variable(variables: dict[str, Variable], request: Request) -> Array | Raster | Stored:
    """The wanted one. Their keys are paths, with a slash after each group."""
    name = choose(variables, request)
    variable = variables[name]

    def masked(raw: Array) -> Array:
        values, missing = decoded(raw, variable.attributes)
        return values if missing is None else np.ma.masked_array(values, missing)

    if not variable.axes and not request.is_lazy:
        return masked(bare(variable.stored, request))
    if not variable.axes:
        plain = bare_lazily(variable.stored, request)
        return Stored(plain.shape, lambda window: masked(plain[window]))

    nearby = _in_scope(variables, name)
    roles = [_role(axis, nearby.get(axis)) for axis in variable.axes]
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
    return Raster(values, name, placement, missing)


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
    missing = equal_to_any(values, fills + [_DEFAULT_FILL] * (not fills))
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


def _role(name: str, coordinate: Variable | None) -> str:
    attributes = {} if coordinate is None else coordinate.attributes
    axis, standard_name, units = (
        text(attributes.get(key, "")).lower() for key in ("axis", "standard_name", "units")
    )
    words = name.lower().split("_")
    if name.lower() in _TIMES or "time" in words or axis == "t" or standard_name == "time":
        return TIME
    return TIME if " since " in units else COMPONENT if name.lower() in _COMPONENTS else SPACE
