"""What the pictures of a diagram share, in matplotlib and in ParaView."""

from __future__ import annotations

import numpy as np

from .._base.types import Array

# By dimension, from Okabe and Ito's palette for colour-blind readers.
COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7")
# Points closer than one part in this many are drawn once.
RESOLUTION = 400


def drawable(values: Array) -> Array:
    """The values as float64, with ±inf just outside the range of the others."""
    values = values.astype(np.float64)
    finite = np.isfinite(values)
    if finite.all():
        return values
    low, high = (values[finite].min(), values[finite].max()) if finite.any() else (0.0, 0.0)
    margin, limit = float(high / 10 - low / 10) or 1.0, np.finfo(np.float64).max
    return np.clip(values, max(float(low) - margin, -limit), min(float(high) + margin, limit))


def distinct(x: Array, y: Array, low: float, high: float) -> Array:
    """Indices of points that a picture of the square from `low` to `high` can tell apart."""
    if len(x) <= 10 * RESOLUTION:
        return np.arange(len(x))
    scale = RESOLUTION / ((high / 2 - low / 2) or 1)
    column, row = (np.nan_to_num((a / 2 - low / 2) * scale).astype(np.intp) for a in (x, y))
    occupant = np.full((RESOLUTION + 1, RESOLUTION + 1), -1)
    occupant[row.clip(0, RESOLUTION), column.clip(0, RESOLUTION)] = np.arange(len(x))
    return occupant[occupant >= 0]
