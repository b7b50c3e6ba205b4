"""What the pictures of a diagram share, in matplotlib and in ParaView."""

from __future__ import annotations

import numpy as np

from ._types import Array

# By dimension, from Okabe and Ito's palette for colour-blind readers.
COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7")


def drawable(values: Array) -> Array:
    """The values as float64, with ±inf just outside the range of the others."""
    values = values.astype(np.float64)
    finite = np.isfinite(values)
    if finite.all():
        return values
    low, high = (values[finite].min(), values[finite].max()) if finite.any() else (0.0, 0.0)
    margin = (high / 10 - low / 10) or 1.0
    return np.clip(values, low - margin, high + margin)
