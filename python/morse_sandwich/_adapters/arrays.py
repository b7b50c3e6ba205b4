"""From a NumPy array, or one of xarray's, to a grid and a field."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from .._base.checks import real_array
from .._base.messages import warn
from .._base.spelling import option
from .._base.types import Array
from .._model.domain import Domain, Grid
from .._model.field import Field
from .._model.geometry import Indices, Points, Rectilinear
from .._model.placement import Placement, grid_axes, placement_of
from .._model.selection import Selection
from .._model.volume import Stored
from .values import field_of, given_scalars


def from_array(data: Any, selection: Selection) -> tuple[Domain, Field]:
    selection = with_declared_fills(data, selection)
    values, keep = given_scalars(selection, data, "data")
    grid = grid_of(data, values.shape, selection)
    grid.check_size()
    if selection.component is None and _looks_like_a_picture(values.shape):
        warn(
            f"the array has the shape {values.shape}, as a colour picture does, and is taken as a "
            f"thin volume; if it is a picture, choose a colour with {option('component')}"
        )
    return grid, field_of(values, keep, "values", selection)


def with_declared_fills(data: Any, selection: Selection) -> Selection:
    """xarray leaves them among the attributes where it has not applied them."""
    if selection.scalars is not None:
        raise TypeError("an array is its own field; scalars is for VTK data and meshes")
    if not _is_labelled(data):
        return selection
    fills = (np.ravel(data.attrs.get(key, ())) for key in ("_FillValue", "missing_value"))
    declared = tuple(v for fill in fills if fill.dtype.kind in "iuf" for v in fill)
    return replace(selection, nodata=selection.nodata + declared)


def _is_labelled(data: Any) -> bool:
    return hasattr(data, "dims") and hasattr(data, "coords")


def grid_of(data: Any, shape: tuple[int, ...], selection: Selection) -> Grid:
    axes = grid_axes_of(shape)

    def by_grid_axis(per_array_axis: Any, fill: Any) -> tuple[Any, ...]:
        return (*(per_array_axis[axis] for axis in axes), fill, fill)[:3]

    size = by_grid_axis(shape, 1)
    periodic = by_grid_axis(selection.periodic_flags(len(shape), "one per array axis"), False)
    geometry: Indices | Rectilinear | Points = Indices(size)
    if selection.spacing is not None or selection.origin is not None:
        spacing = _per_axis(selection.spacing, "spacing", 1, len(shape))
        origin = _per_axis(selection.origin, "origin", 0, len(shape))
        if not spacing.all():
            raise ValueError("spacing must not be 0")
        geometry = Placement.of(by_grid_axis(spacing, 1), by_grid_axis(origin, 0)).geometry(size)
    elif isinstance(data, Stored) and data.placement is not None:
        geometry = data.placement.geometry(size)
    elif _is_labelled(data):
        geometry = _placement_of(data, [data.dims[axis] for axis in axes]).geometry(size)
    return Grid(size, periodic, geometry, selection.connectivity)


def grid_axes_of(shape: tuple[int, ...]) -> list[int]:
    axes = grid_axes(shape)
    if not 1 <= len(axes) <= 3:
        hint = (
            f"; if the last holds vectors, set {option('component')}, and if the first is time, "
            f"choose a {option('step')}"
        )
        raise ValueError(
            f"data is a {len(shape)}-d array, but needs 1 to 3 axes{hint * bool(axes)}"
        )
    return axes


def _looks_like_a_picture(shape: tuple[int, ...]) -> bool:
    return len(shape) == 3 and shape[2] in (3, 4) and min(shape[:2]) >= 8


def _per_axis(given: Any, name: str, default: float, axes: int) -> Array:
    numbers = real_array(default if given is None else given, name).astype(np.float64)
    if numbers.shape not in ((), (axes,)) or not np.isfinite(numbers).all():
        raise ValueError(f"{name} must be a finite number, or {axes} of them: one per array axis")
    return np.broadcast_to(numbers, axes)


def _placement_of(labelled: Any, names: list[Any]) -> Placement:
    """From the coordinates of an xarray DataArray, whose axes `names` are x, y and z."""
    coordinates = {str(name): (c.dims, c) for name, c in labelled.coords.items()}
    return placement_of(coordinates, names, [labelled.sizes[name] for name in names])
