"""This module encodes missing values in the way that each output format expects."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..._base.types import Array
from ..._model.nodata import as_typed, equal_to_any


def with_nan(values: Array, missing: Array | None) -> Array:
    """For a format that can't declare a value. Integers become floats."""
    if missing is None:
        return values
    floats = values.astype(np.promote_types(values.dtype, np.float32))
    if values.dtype.kind in "iu" and (abs(floats[~missing]) >= 2.0**53).any():
        raise ValueError(
            "its missing values would be NaN, but floats would round the rest; use .vti"
        )
    floats[missing] = np.nan
    return floats


def with_nodata(
    values: Array, missing: Array | None, given: Sequence[float], declared: float | None
) -> tuple[Array, float | None]:
    """With one value in every gap, and that value. It is the file's own where that can be."""
    if (more := equal_to_any(values, given)) is not None:
        missing = more if missing is None else missing | more
    if missing is None:
        has_nan = values.dtype.kind == "f" and np.isnan(values).any()
        is_free = declared is not None and equal_to_any(values, [declared]) is None
        return values, np.nan if has_nan else declared if is_free else None
    spare = [values[missing][0]]
    if values.dtype.kind in "iu":
        spare += map(values.dtype.type, (np.iinfo(values.dtype).min, np.iinfo(values.dtype).max))
    for value in spare:
        if not (values[~missing] == value).any():
            return np.where(missing, value, values), as_typed(value)
    return with_nan(values, missing), np.nan
