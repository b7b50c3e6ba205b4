"""The L2-Wasserstein distance between two diagrams."""

from __future__ import annotations

import warnings

import numpy as np
from gudhi.wasserstein import wasserstein_distance

# The library needs a full matrix of distances, so it gets no more points than this.
_MOST_POINTS = 10_000


def distance(ours: np.ndarray, theirs: np.ndarray) -> float:
    """Points that the two share are matched first. That gives an upper bound, which is 0 exactly
    when the distance is, whatever the library rounds.
    """
    squares = 0.0
    for p in range(4):
        a, b = _unshared(*(rows[rows[:, 0] == p, 1:] for rows in (ours, theirs)))
        if len(a) + len(b) > _MOST_POINTS:
            return np.inf
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # It warns when no finite point is left, and gives 0.
            squares += wasserstein_distance(a, b, order=2, internal_p=2) ** 2
    return float(np.sqrt(squares))


def _unshared(a: np.ndarray, b: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    both = np.ascontiguousarray(np.concatenate([a, b])).view(complex).ravel()
    points, which = np.unique(both, return_inverse=True)
    surplus = np.bincount(which, np.repeat([1, -1], [len(a), len(b)])).astype(int)
    first, second = (np.repeat(points, np.maximum(sign * surplus, 0)) for sign in (1, -1))
    return first.view(float).reshape(-1, 2), second.view(float).reshape(-1, 2)
