"""Numbers that sum a diagram's columns up."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base.types import Array

_MOST_FEATURES = 30
_FAINT = 0.05  # as a share of the largest persistence


def as_compared(given: Any, levels: Array, values: Array) -> Array:
    """NumPy rounds a plain number to the type of the floats that it is compared with."""
    first = (
        next(iter(np.asarray(given, object).flat), 0) if isinstance(given, (list, tuple)) else given
    )
    if not isinstance(first, (int, float, np.generic)):
        return levels
    with np.errstate(over="ignore"):
        return levels.astype(np.result_type(values, first))


def count_reached(values: Array, levels: Array, superlevel: bool) -> Array:
    """How many of the values a sweep has reached at each level, that level included."""
    values = np.sort(values)
    if {values.dtype.kind, levels.dtype.kind} == {"i", "u"} and np.result_type(
        values, levels
    ).kind == "f":
        values, levels = values.astype(object), levels.astype(object)  # Floats would round them.
    if superlevel:
        return len(values) - np.searchsorted(values, levels, side="left")
    return np.searchsorted(values, levels, side="right")


def widest_gap(persistence: Array) -> float:
    """The middle of the gap below the features that stand out.

    Among the most persistent, it takes the gap whose width, times the number of pairs above it, is
    the largest. The width alone would nearly always single out the first pair.
    """
    values = persistence[np.isfinite(persistence) & (persistence > 0)]
    is_top = values == values.max(initial=0)
    if np.count_nonzero(is_top) > _MOST_FEATURES:  # As in a segmentation. No threshold parts those.
        return float(values.max() / 2 + values[~is_top].max(initial=0) / 2)
    if len(values) > _MOST_FEATURES:
        values = np.partition(values, -_MOST_FEATURES - 1)[-_MOST_FEATURES - 1 :]
    else:
        values = np.append(values, 0)
    values = np.sort(values)[::-1]
    if len(values) < 2:
        return 0.0
    at = int(np.argmax(-np.diff(values) * np.arange(1, len(values))))
    return float(values[at] / 2 + values[at + 1] / 2)


def overview_thresholds(by_dimension: list[Array]) -> Array:
    """From the finite pairs' persistences: for each dimension, its own widest gap.

    Noise has a widest gap too. The best loops are always wanted, but faint components and voids
    would bury them, so those need a clear gap.
    """
    faint = _FAINT * max(values[np.isfinite(values)].max(initial=0) for values in by_dimension)
    thresholds = np.array([widest_gap(values) for values in by_dimension])
    for p, values in enumerate(by_dimension):
        is_above = values > thresholds[p]
        is_clear = values[is_above].min(initial=np.inf) >= 2 * values[~is_above].max(initial=0)
        if p != 1 and not is_clear:
            thresholds[p] = max(thresholds[p], faint)
    return thresholds
