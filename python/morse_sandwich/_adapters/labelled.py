"""This module handles arrays with named axes, such as xarray's, and data frames."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

import numpy as np

from .._model.options import PER_VERTEX, InputOptions
from .._model.placement import Placement, placement_of

_TIME = re.compile(r"time|^(t|steps?|frames?)$", re.IGNORECASE)


def is_labelled(data: Any) -> bool:
    return hasattr(data, "dims") and hasattr(data, "coords")


def declared_fills(data: Any) -> tuple[float, ...]:
    """xarray leaves them among the attributes where it has not applied them."""
    if not is_labelled(data):
        return ()
    fills = (np.ravel(data.attrs.get(key, ())) for key in ("_FillValue", "missing_value"))
    return tuple(value for fill in fills if fill.dtype.kind in "iuf" for value in fill)


def with_labels_applied(data: Any, input_options: InputOptions) -> InputOptions:
    """With the data's own fill values, and with a mask and its kin that lie as the data does."""
    has_components = input_options.component is not None
    arrays = {
        name: _aligned(given, name, data, has_components)
        for name in PER_VERTEX
        if (given := getattr(input_options, name, None)) is not None
    }
    return replace(input_options, nodata=input_options.nodata + declared_fills(data), **arrays)


def _aligned(other: Any, name: str, data: Any, has_components: bool) -> Any:
    if hasattr(other, "iloc") and hasattr(data, "iloc") and other.shape == data.shape:
        for ours, theirs in zip(data.axes, other.axes):
            if not ours.equals(theirs) and set(ours) == set(theirs):
                return other.reindex_like(data)
    # With no name in common there is nothing to go by, but the order of the axes.
    if not (is_labelled(other) and is_labelled(data) and set(other.dims) & set(data.dims)):
        return other
    axes = data.dims[: data.ndim - has_components]
    other = other.squeeze([a for a in other.dims if a not in axes and other.sizes[a] == 1])
    if not set(other.dims) <= set(axes):
        raise ValueError(f"{name} has the axes {other.dims}, but the data has {axes}; rename them")
    for axis in other.dims:
        ours, theirs = data.indexes.get(axis), other.indexes.get(axis)
        if ours is not None and theirs is not None and not _are_alike(ours, theirs):
            if not (theirs.is_unique and ours.isin(theirs).all()):
                raise ValueError(f"{name} has other coordinates along {axis!r} than the data has")
            other = other.sel({axis: ours})
    lacking = {axis: data.sizes[axis] for axis in axes if axis not in other.dims}
    return other.reset_coords(drop=True).expand_dims(lacking).transpose(*axes)


def _are_alike(ours: Any, theirs: Any) -> bool:
    """One may have been stored in single precision."""
    if len(ours) != len(theirs) or not ours.dtype.kind == theirs.dtype.kind == "f":
        return bool(ours.equals(theirs))
    return np.array_equal(np.asarray(ours, np.float32), np.asarray(theirs, np.float32))


def name_of(data: Any) -> str:
    name = getattr(data, "name", None) if is_labelled(data) else None
    return name if isinstance(name, str) and name else "values"


def time_axis(data: Any) -> Any:
    """The name of the axis that has dates or is named for time, or else of the first."""
    dated, named = [], []
    for axis in data.dims:
        if data[axis].dtype.kind in "Mm" or data[axis].attrs.get("axis") == "T":
            dated.append(axis)
        if _TIME.search(str(axis)):
            named.append(axis)
    return [*(axis for axis in dated if axis in named), *dated, *named, *data.dims][0]


def placement_of_labelled(data: Any, names: list[Any]) -> Placement:
    """From its coordinates. Its axes `names` are x, y and z."""
    coordinates = {str(name): (c.dims, c) for name, c in data.coords.items()}
    return placement_of(coordinates, names, [data.sizes[name] for name in names])
