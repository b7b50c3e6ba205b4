"""This module converts a NumPy or xarray array to a grid and a field."""

from __future__ import annotations

import numbers
from typing import Any

import numpy as np

from .._base.checks import as_number, real_array
from .._base.messages import warn
from .._base.spelling import option
from .._base.types import Array
from .._model.domain import Domain, Grid
from .._model.field import Field
from .._model.geometry import Indices, Points, Rectilinear
from .._model.options import InputOptions
from .._model.placement import Placement, grid_axes
from .._model.volume import Stored
from .labelled import (
    declared_fills,
    is_labelled,
    name_of,
    placement_of_labelled,
    with_labels_applied,
)
from .values import NUMBER_AS_SCALARS, field_of, given_scalars


def from_array(data: Any, input_options: InputOptions) -> tuple[Domain, Field]:
    input_options = selection_for(data, input_options)
    values, keep = given_scalars(input_options, data, "data")
    grid = grid_of(data, values.shape, input_options)
    grid.check_size()
    if input_options.component is None and _looks_like_a_picture(values.shape):
        warn(
            f"the array has the shape {values.shape}, as a colour picture does, and is taken as a "
            f"thin volume; if it is a picture, choose a colour with {option('component')}"
        )
    return grid, field_of(values, keep, name_of(data), input_options)


def selection_for(data: Any, input_options: InputOptions) -> InputOptions:
    if isinstance(as_number(input_options.scalars), numbers.Real):
        raise TypeError(NUMBER_AS_SCALARS)
    if input_options.scalars is not None:
        raise TypeError("an array is its own field; scalars is for VTK data and meshes")
    return with_labels_applied(data, input_options)


def masked_as(source: Any, input_options: InputOptions, values: Array) -> Array:
    """The values of a field that was made from `source`, with its mask if it has one."""
    fills = declared_fills(source)
    if not fills and not np.ma.isMaskedArray(source):
        return values
    own = InputOptions(component=input_options.component, nodata=fills)
    keep = given_scalars(own, source, "data")[1]
    masked = np.ma.masked_array(values, False if keep is None else ~keep.reshape(values.shape))
    if getattr(source, "dtype", None) == values.dtype and not fills:
        masked.fill_value = source.fill_value
    return masked


def grid_of(data: Any, shape: tuple[int, ...], input_options: InputOptions) -> Grid:
    axes = grid_axes_of(shape)

    def by_grid_axis(per_array_axis: Any, fill: Any) -> tuple[Any, ...]:
        return (*(per_array_axis[axis] for axis in axes), fill, fill)[:3]

    size = by_grid_axis(shape, 1)
    periodic = by_grid_axis(input_options.periodic_flags(len(shape), "one per array axis"), False)
    geometry: Indices | Rectilinear | Points = Indices(size)
    if input_options.spacing is not None or input_options.origin is not None:
        spacing = _per_axis(input_options.spacing, "spacing", 1, len(shape))
        origin = _per_axis(input_options.origin, "origin", 0, len(shape))
        if not spacing.all():
            raise ValueError("spacing must not be 0")
        geometry = Placement.of(by_grid_axis(spacing, 1), by_grid_axis(origin, 0)).geometry(size)
    elif isinstance(data, Stored) and data.placement is not None:
        geometry = data.placement.geometry(size)
    elif is_labelled(data):
        geometry = placement_of_labelled(data, [data.dims[axis] for axis in axes]).geometry(size)
    return Grid(size, periodic, geometry, input_options.connectivity)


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
    each = real_array(default if given is None else given, name).astype(np.float64)
    if each.shape not in ((), (axes,)) or not np.isfinite(each).all():
        raise ValueError(f"{name} must be a finite number, or {axes} of them: one per array axis")
    return np.broadcast_to(each, axes)
