"""A field holds the values on a domain, and defines the order of its vertices."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from .. import _core
from .._base.checks import native
from .._base.job import Job
from .._base.spelling import option
from .._base.types import Array


class Field:
    """Flat arrays with one entry per vertex.

    `values` are reported, `keys` are what the core compares, and `keep` may be None. The core
    counts the NaN among the keys itself; `nan_count` is those that it cannot see.
    """

    def __init__(
        self, values: Array, name: str, keep: Array | None = None, order: Array | None = None
    ) -> None:
        self.values = self.keys = native(values).reshape(-1)
        self.name, self.shape = name, values.shape
        self._span: float | None = None
        self._by_key: Array | None = None
        self.keep = None if keep is None else native(keep).reshape(-1)
        self.nan_count = 0
        self.weights: Array | None = None  # of each vertex's measure
        # Of a mesh: it gives the rows of `_core.concave_corners`, which only measures need.
        self.concave_corners: Callable[[Job], Array] | None = None
        if order is None and values.dtype.itemsize <= 8:
            return
        if order is not None and (order != order).any():
            raise ValueError("order contains NaN; it needs a number for every vertex")
        self.keys = _combined_keys(self.values, None if order is None else order.reshape(-1))
        nan = self.values != self.values
        self.nan_count = int(np.count_nonzero(all_of(nan, self.keep)))
        if self.nan_count:
            self.keep = all_of(~nan, self.keep)

    def weighted(self, weights: Array) -> Field:
        """Sets the weights, and gives this field. A vertex that is left out may have any."""
        weights = np.asarray(weights, np.float64).reshape(-1)
        is_there = all_of(self.keep, self.values == self.values)
        if not ((weights >= 0) & (weights < np.inf) | ~is_there).all():
            raise ValueError(
                f"{option('weights')} must be finite numbers, and none may be negative"
            )
        self.weights = np.where(is_there, weights, 0)
        return self

    def with_slopes(self) -> Field:
        """The field for steepest descent, which needs differences of values.

        The core gets long doubles as ranks. So they are converted to doubles, if that keeps all
        the values distinct.
        """
        if self.values.itemsize <= 8 or not len(known := np.unique(self.known_values())):
            return self
        with np.errstate(all="ignore"):
            for offset in (0, known[len(known) // 2]):
                if (np.diff((known - offset).astype(np.float64)) > 0).all():
                    doubles = np.nan_to_num(
                        (self.values - offset).astype(np.float64), posinf=np.inf, neginf=-np.inf
                    )
                    return Field(doubles, self.name, self.keep)
        return self

    def first_after(self, level: float | None, superlevel: bool) -> int:
        """The first vertex of a sweep whose value is after the level, or -1 if there is none."""
        if level is None:
            return -1
        is_after = ~are_reached(self.values, level, superlevel) & (self.values == self.values)
        if not len(keys := self.keys[is_after]):
            return -1
        ties = np.flatnonzero(is_after & (self.keys == (keys.max() if superlevel else keys.min())))
        return int(ties[-1 if superlevel else 0])

    def span(self, used_vertices: Callable[[int], Array | None]) -> float:
        """The width of the range of the finite values in the domain."""
        if self._span is None:
            counts = all_of(self.keep, used_vertices(len(self.values)))
            self._span = span_of(self.values if counts is None else self.values[counts])
        return self._span

    def known_values(self) -> Array:
        """Those that are neither masked nor NaN."""
        values = self.values if self.keep is None else self.values[self.keep]
        is_float = values.dtype.kind == "f" and len(values) > 0
        return values[values == values] if is_float and np.isnan(values.min()) else values

    def last_keys(self, levels: Array, superlevel: bool) -> Array:
        """For each level, a key that a sweep reaches with the last value not after that level."""
        if self.keys is self.values:
            return _rounded(levels, self.values.dtype, up=superlevel)
        if self._by_key is None:
            numbers = np.flatnonzero(self.values == self.values)
            self._by_key = numbers[np.argsort(self.keys[numbers])]
        values, levels = self.values[self._by_key], _rounded(levels, self.values.dtype, superlevel)
        at = np.searchsorted(values, levels, "left" if superlevel else "right") - (not superlevel)
        return self.keys[self._by_key.take(at, mode="clip")]

    def at(self, vertices: Array, job: Job) -> Array:
        if self.values.itemsize > 8:
            return self.values[vertices]
        return _core.take(self.values, vertices, job)


def are_reached(values: Array, level: float | None, superlevel: bool) -> Array:
    """Whether a sweep has reached each value at the level. With no level, it reaches them all."""
    if level is None:
        return np.ones(len(values), bool)
    if values.dtype.kind != "f":
        low, high = _limits(values.dtype)
        if not low <= level <= high:
            return np.full(len(values), (level < low) == superlevel)
        level = _rounded(np.array([level], object), values.dtype, up=superlevel)[0]
    with np.errstate(over="ignore"):
        return values >= level if superlevel else values <= level


def span_of(values: Array) -> float:
    if len(values) and not np.isfinite([values.min(), values.max()]).all():
        values = values[np.isfinite(values)]
    number = float if values.dtype.kind == "f" else int  # Neither overflows.
    return float(number(values.max()) - number(values.min())) if len(values) else 0.0


def _limits(dtype: np.dtype[Any]) -> tuple[int, int]:
    """The lowest and the highest value of a boolean or integer type."""
    return (0, 1) if dtype.kind == "b" else (np.iinfo(dtype).min, np.iinfo(dtype).max)


def _rounded(levels: Array, dtype: np.dtype[Any], up: bool) -> Array:
    """The levels in a field's type, rounded down or up as far as that type's range allows."""
    if dtype.kind == "f":
        with np.errstate(over="ignore"):
            near = levels.astype(dtype)
            beyond = np.nextafter(near, dtype.type(np.inf if up else -np.inf))
        return np.where(near < levels if up else near > levels, beyond, near)
    low, high = _limits(dtype)
    whole = math.ceil if up else math.floor  # Python's integers are exact where NumPy's are not.
    return np.array([whole(min(max(level, low), high)) for level in levels.tolist()], dtype)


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
    if order is None:  # Equal values stay equal, as a plateau is known by that.
        return np.searchsorted(np.sort(values), values).astype(np.uint32)
    places = np.empty(len(values), np.uint32)
    places[np.lexsort([order, values])] = np.arange(len(values))
    return places


def all_of(*masks: Array | None) -> Any:
    """The conjunction of the masks that are not None; None if all are."""
    result = None
    for mask in masks:
        if mask is not None:
            result = mask if result is None else result & mask
    return result


def as_keep(mask: Array) -> Array:
    return mask if mask.dtype == bool else (mask != 0) & (mask == mask)
