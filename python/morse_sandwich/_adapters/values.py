"""This module builds a field from the user's values, mask and tie-breaking order."""

from __future__ import annotations

import math
from contextlib import suppress
from typing import Any

import numpy as np

from .._base.checks import as_array, real_array, whole_number
from .._base.types import Array
from .._model.field import Field, all_of, as_keep
from .._model.nodata import equal_to_any
from .._model.options import InputOptions, weights_of

NUMBER_AS_SCALARS = (
    "the second argument, scalars, is a single number; for a threshold, write min_persistence="
)


def field_of(values: Array, keep: Array | None, name: str, input_options: InputOptions) -> Field:
    mask, order = input_options.mask, input_options.order
    if mask is not None:
        mask = as_keep(per_vertex(mask, "mask", values.shape))
    if order is not None:
        order = per_vertex(order, "order", values.shape)
    field = Field(values, name, all_of(mask, None if keep is None else keep.reshape(-1)), order)
    if (weights := weights_of(input_options)) is None:
        return field
    with suppress(ValueError):  # A weight for each latitude serves for all its longitudes.
        if np.ndim(weights) == values.ndim:
            weights = np.broadcast_to(filled_array(weights, "weights"), values.shape)
    return field.weighted(per_vertex(weights, "weights", values.shape))


def given_scalars(
    input_options: InputOptions, scalars: Any, name: str
) -> tuple[Array, Array | None]:
    """Values that the user passed, reduced to one component, and what their own mask keeps."""
    scalars = as_array(scalars)
    values, keep = real_array(scalars, name), unmasked(scalars)
    if input_options.component is None:
        return values, all_of(keep, _has_data(input_options, values))
    if values.ndim < 2:
        raise ValueError(f"component needs {name} whose last axis holds the components")
    return one_component(input_options, values, keep, name)


def one_component(
    input_options: InputOptions, vectors: Array, keep: Array | None, name: str
) -> tuple[Array, Array | None]:
    """The chosen component, and where all that goes into it is kept and is data."""
    values = select_component(vectors, input_options.component, name)
    used = (
        slice(None)
        if isinstance(input_options.component, str)
        else [whole_number(input_options.component or 0, "component")]
    )
    if input_options.nodata or keep is not None:
        keep = all_of(
            None if keep is None else keep[..., used], _has_data(input_options, vectors[..., used])
        )
    return values, None if keep is None else np.asarray(keep.all(axis=-1))


def _has_data(input_options: InputOptions, values: Array) -> Array | None:
    missing = equal_to_any(values, input_options.nodata)
    return None if missing is None else ~missing


def unmasked(values: Any) -> Array | None:
    """The entries that a NumPy masked array leaves, if `values` is one."""
    hidden = getattr(values, "_mask", None) if isinstance(values, np.ndarray) else None
    return ~hidden if hidden is not None and hidden.dtype == bool and hidden.any() else None


def per_vertex(value: Any, name: str, shape: tuple[int, ...]) -> Array:
    """A flat array from one that is flat already or has the domain's shape."""
    array = filled_array(value, name)
    check_per_vertex(array.shape, name, shape)
    return array.reshape(-1)


def filled_array(value: Any, name: str) -> Array:
    """With 0 for what is masked, so that a mask's own gaps remove their vertices."""
    value = as_array(value)
    return real_array(np.ma.filled(value, 0) if np.ma.is_masked(value) else value, name)


def check_per_vertex(given: tuple[int, ...], name: str, shape: tuple[int, ...]) -> None:
    count = math.prod(shape)
    if name == "scalars" and not given and count != 1:
        raise TypeError(NUMBER_AS_SCALARS)
    if [n for n in given if n != 1] not in ([n for n in shape if n != 1], [count]):
        expected = f"{count:,} entries" + (f" or the shape {shape}" if len(shape) > 1 else "")
        raise ValueError(
            f"{name} has the shape {given}, but needs one value per vertex: {expected}"
        )


def select_component(vectors: Array, component: int | str | None, name: str) -> Array:
    """Reduce the last axis, which holds the components."""
    count = vectors.shape[-1]
    if component is None:
        if count == 1:
            return vectors[..., 0]
        raise ValueError(
            f"{name} has {count} components; set component to 'magnitude' or to an index from 0 "
            f"to {count - 1}"
        )
    if isinstance(component, str):
        if component.lower() != "magnitude":
            raise ValueError(f"component must be an index or 'magnitude', not {component!r}")
        return np.linalg.norm(vectors.astype(np.float64), axis=-1)
    if (component := whole_number(component, "component")) >= count:
        raise ValueError(f"{name} has no component {component}; it has 0 to {count - 1}")
    return vectors[..., component]
