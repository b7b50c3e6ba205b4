"""The values on a domain, and the order that they put its vertices in."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from . import _core
from ._checks import native, real_array, whole_number
from ._job import Job
from ._types import Array


class Field:
    """Flat arrays with one entry per vertex.

    `values` are reported, `keys` are what the core compares, and `keep` may be None. The core
    counts the NaN among the keys itself; `nan_count` is those that it cannot see.
    """

    def __init__(
        self, values: Array, name: str, keep: Array | None = None, order: Array | None = None
    ) -> None:
        self.values = self.keys = native(values).reshape(-1)
        self.name = name
        self.keep = None if keep is None else native(keep).reshape(-1)
        self.nan_count = 0
        if order is None and values.dtype.itemsize <= 8:
            return
        if order is not None and (order != order).any():
            raise ValueError("order contains NaN; it needs a number for every vertex")
        self.keys = _combined_keys(self.values, None if order is None else order.reshape(-1))
        nan = self.values != self.values
        self.nan_count = int(np.count_nonzero(all_of(nan, self.keep)))
        if self.nan_count:
            self.keep = all_of(~nan, self.keep)

    def at(self, vertices: Array, job: Job) -> Array:
        if self.values.itemsize > 8:
            return self.values[vertices]
        return _core.take(self.values, vertices, job)


def _combined_keys(values: Array, order: Array | None) -> Array:
    """Integers that sort by value and then by `order`."""
    if order is not None and order.dtype.kind in "iu" and values.itemsize <= 4 and len(values):
        low = order.min()
        if int(order.max()) - int(low) < 2**32:  # Both fit in one word, which saves a sort.
            if values.dtype.kind == "f":
                bits = values.astype(np.float32).view(np.int32).astype(np.int64)
                high = np.where(bits < 0, -(bits & 0x7FFFFFFF), bits)
            else:
                high = values.astype(np.int64) - (2**31 if values.dtype.kind == "u" else 0)
            return high << 32 | (order.astype(np.int64) - low.astype(np.int64))
    ranks = np.empty(len(values), np.uint32)
    ranks[np.lexsort([values] if order is None else [order, values])] = np.arange(len(values))
    return ranks


def all_of(*masks: Array | None) -> Any:
    """The conjunction of the masks that are not None; None if all are."""
    result = None
    for mask in masks:
        if mask is not None:
            result = mask if result is None else result & mask
    return result


def as_keep(mask: Array) -> Array:
    return mask if mask.dtype == bool else (mask != 0) & (mask == mask)


def unmasked(values: Any) -> Array | None:
    """The entries that a NumPy masked array leaves, if `values` is one."""
    hidden = getattr(values, "_mask", None) if isinstance(values, np.ndarray) else None
    return ~hidden if hidden is not None and hidden.dtype == bool and hidden.any() else None


def per_vertex(value: Any, name: str, shape: tuple[int, ...]) -> Array:
    """A flat array from one that is flat already or has the domain's shape."""
    array = real_array(value, name)
    count = math.prod(shape)
    if [n for n in array.shape if n != 1] not in ([n for n in shape if n != 1], [count]):
        expected = f"{count:,} entries" + (f" or the shape {shape}" if len(shape) > 1 else "")
        raise ValueError(
            f"{name} has the shape {array.shape}, but needs one value per vertex: {expected}"
        )
    return array.reshape(-1)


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
    if whole_number(component, "component") >= count:
        raise ValueError(f"{name} has no component {component}; it has 0 to {count - 1}")
    return vectors[..., component]
