"""This module finds the values that are declared as "no data", and those that look like it."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from .._base.types import Array
from .field import Field

# What loggers and terrain models write for a gap. Any value beyond _HUGE is suspect too.
_SENTINELS = (-999, -9999, -99999, -999999, 9999, 99999, 999999, -32767, -32768, -(2**31))
_HUGE = 1e15
_SAMPLES = 4096


def equal_to_any(values: Array, fills: Iterable[Any]) -> Array | None:
    """Where a value is one of `fills`, or None if nowhere.

    A fill is first put in the values' type, as its writer did: float32's 1e35 is not Python's.
    """
    found = None
    for fill in fills:
        if (stored := _in_type(fill, values.dtype)) is not None:
            found = values == stored if found is None else found | (values == stored)
    return found if found is not None and found.any() else None


def _in_type(number: Any, dtype: np.dtype[Any]) -> Any:
    """None if the type can't hold it."""
    if dtype.kind == "f":
        with np.errstate(over="ignore"):
            stored = dtype.type(number)
        return stored if np.isinf(stored) == math.isinf(number) else None
    low, high = (0, 1) if dtype.kind == "b" else (np.iinfo(dtype).min, np.iinfo(dtype).max)
    fits = math.isfinite(number) and int(number) == number and low <= int(number) <= high
    return dtype.type(int(number)) if fits else None


def as_typed(value: Any) -> float:
    """The shortest Python number that stands for this NumPy one."""
    return float(str(value)) if value.dtype.kind == "f" else int(value)


def likely_fills(ends: Iterable[Any], field: Field, *critical: Array) -> list[Any]:
    """Those of `ends`, the field's extremes, that look like a fill value.

    Such a one is far from all the other values, as far as the `critical` ones and a sample show.
    """
    suspects = sorted(end for end in ends if _is_suspect(float(end)))
    if not suspects:
        return []
    some = slice(None, None, len(field.values) // _SAMPLES | 1)
    sample = field.values[some] if field.keep is None else field.values[some][field.keep[some]]
    others = np.concatenate([*critical, sample])
    others = others[np.isfinite(others) & ~np.isin(others, suspects)]
    if not len(others):
        return []
    low, high = float(others.min()), float(others.max())

    def is_far(end: float) -> bool:
        return max(low - end, end - high) > (high - low) * (1000 if abs(end) >= _HUGE else 1)

    return [end for end in suspects if is_far(float(end))]


def _is_suspect(value: float) -> bool:
    return _HUGE <= abs(value) < math.inf or -1000 < value <= -999 or value in _SENTINELS
