"""These functions summarise a diagram's columns, for instance to suggest a threshold."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base.types import Array

_MOST_FEATURES = 30
_FAINT, _IN_SERIES = 0.05, 0.3  # as shares of the largest persistence


def as_compared(given: Any, levels: Array, values: Array) -> Array:
    """NumPy rounds a plain number to the type of the floats that it is compared with."""
    first = (
        next(iter(np.asarray(given, object).flat), 0) if isinstance(given, (list, tuple)) else given
    )
    if not isinstance(first, (int, float, np.generic)):
        return levels
    with np.errstate(over="ignore"):
        return levels.astype(np.result_type(values, first))


def _comparable(values: Array, levels: Array) -> tuple[Array, Array]:
    are_mixed = {values.dtype.kind, levels.dtype.kind} == {"i", "u"}
    if are_mixed and np.result_type(values, levels).kind == "f":
        return values.astype(object), levels.astype(object)  # Floats would round them.
    return values, levels


def is_reached(values: Array, level: Array, superlevel: bool) -> Array:
    """Whether a sweep has reached each value at one level, that level included."""
    values, level = _comparable(values, level)
    return values >= level if superlevel else values <= level


def count_reached(values: Array, levels: Array, superlevel: bool) -> Array:
    """How many of the values a sweep has reached at each level, that level included."""
    values, levels = _comparable(np.sort(values), levels)
    if superlevel:
        return len(values) - np.searchsorted(values, levels, side="left")
    return np.searchsorted(values, levels, side="right")


def has_two_values(values: Array) -> bool:
    """They must hold no NaN."""
    if len(np.unique(values[:: len(values) // 256 + 1])) > 2 or not len(values):
        return False
    low, high = values.min(), values.max()
    return bool(low < high and ((values == low) | (values == high)).all())


def widest_gap(persistence: Array) -> float:
    """The middle of the gap below the features that stand out.

    Among the most persistent, it takes the gap whose width, times the number of pairs above it, is
    the largest. The width alone would nearly always single out the first pair.
    """
    values = persistence[np.isfinite(persistence) & (persistence > 0)]
    is_top = values == values.max(initial=0)
    if np.count_nonzero(is_top) > _MOST_FEATURES:  # As in a segmentation. No threshold parts those.
        return float(values.max() / 2 + values[~is_top].max(initial=0) / 2)
    values = np.append(np.sort(values)[::-1], np.float64(0))
    if len(values) < 2:
        return 0.0
    # A gap further down counts only if it is clear: wide beside what is below it and above it.
    far = _MOST_FEATURES + np.flatnonzero(
        values[_MOST_FEATURES:-1] / 3 >= values[_MOST_FEATURES + 1 :]
    )
    typical = np.where(values[far + 1] > 0, values[far // 2], values[0])
    gaps = np.append(
        np.arange(min(_MOST_FEATURES, len(values) - 1)),
        far[values[far] - values[far + 1] >= typical / 2],
    )
    at = gaps[np.argmax((values[gaps] - values[gaps + 1]) / values[0] * (gaps + 1))]
    return float(values[at] / 2 + values[at + 1] / 2)


def overview_thresholds(by_dimension: list[Array], is_series: bool) -> Array:
    """From the finite pairs' persistences: for each dimension, its own widest gap.

    Noise has a widest gap too. The best loops are always wanted, but faint components and voids
    would bury them, so those need a clear gap.

    The widest gap jumps about from one time step to the next, which would make features flicker.
    So a series gets a share of each dimension's largest persistence, which moves as the data does.
    """
    largest = np.array([values[np.isfinite(values)].max(initial=0) for values in by_dimension])
    faint = _FAINT * largest.max()
    if is_series:
        return np.maximum(_IN_SERIES * largest, np.where(np.arange(4) == 1, 0, faint))
    thresholds = np.array([widest_gap(values) for values in by_dimension])
    for p, values in enumerate(by_dimension):
        is_above = values > thresholds[p]
        is_clear = values[is_above].min(initial=np.inf) >= 2 * values[~is_above].max(initial=0)
        if p != 1 and not is_clear:
            thresholds[p] = max(thresholds[p], faint)
    return thresholds
