"""This module corrects the measure of concave cells, whose simplices overlap."""

from __future__ import annotations

import numpy as np

from .._base.types import Array

_NEWTON_STEPS = 30


def true_shares(cell: Array, places: Array, shares: Array, signed: Array) -> Array:
    """Positive shares of their cells' measure, for the corners of some concave cells.

    Each entry is one corner of one cell, numbered from 0. `shares` count every simplex, and
    `signed` count those that are turned over as negative. The signed ones have the true measure and
    the true centroid. But a vertex can't stand for a negative measure, so `shares` are tilted
    exponentially until they have both.
    """

    def by_cell(columns: Array) -> Array:
        flat = columns.reshape(len(cell), -1)
        sums = np.column_stack([np.bincount(cell, column) for column in flat.T])
        return sums.reshape(-1, *columns.shape[1:])

    measure = by_cell(signed)
    centroid = by_cell(signed[:, None] * places) / np.where(measure > 0, measure, 1)[:, None]
    offsets = places - centroid[cell]
    offsets /= np.sqrt(by_cell(offsets**2).sum(axis=1))[cell, None]
    for _ in range(_NEWTON_STEPS):
        shares = shares / by_cell(shares)[cell]
        mean = by_cell(shares[:, None] * offsets)
        if abs(mean).max() < 1e-12:
            break
        spread = by_cell(shares[:, None, None] * offsets[:, :, None] * offsets[:, None])
        step = np.einsum("cij,cj->ci", np.linalg.pinv(spread, 1e-10, hermitian=True), mean)
        step /= np.maximum(np.linalg.norm(step, axis=1, keepdims=True) / 2, 1)
        shares = shares * np.exp(-np.einsum("ij,ij->i", step[cell], offsets))
    return shares / by_cell(shares)[cell] * measure[cell]
