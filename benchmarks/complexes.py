"""A grid as an explicit complex, for those who need one."""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import combinations, permutations

import numpy as np

Cut = Callable[[tuple[int, ...]], np.ndarray]


def top_simplices(shape: tuple[int, ...]) -> np.ndarray:
    """The triangulation that `ms.persistence` gives a grid: Freudenthal's, with x mirrored."""
    ids = np.arange(math.prod(shape)).reshape(shape)
    corners = ids[(slice(None, -1),) * len(shape)].reshape(-1, 1, 1) + 1
    steps = [-1, *(stride // ids.itemsize for stride in ids.strides[:-1])]
    walks = np.cumsum([[0, *walk] for walk in permutations(steps)], axis=1)
    return (corners + walks).reshape(-1, len(shape) + 1)


def grid_points(shape: tuple[int, ...]) -> np.ndarray:
    return np.indices(shape, "f4").reshape(len(shape), -1).T[:, ::-1].copy()


def delaunay(shape: tuple[int, ...]) -> np.ndarray:
    """Each vertex is moved at random within its voxel, so that no two links are alike."""
    from scipy.spatial import Delaunay

    points = np.indices(shape).reshape(len(shape), -1).T
    return Delaunay(points + np.random.default_rng(0).random(points.shape)).simplices


def simplex_count(shape: tuple[int, ...]) -> int:
    """A simplex is a vertex and an ordered partition of the axes along which it has room."""
    orderings = (1, 1, 3, 13)
    return sum(
        orderings[k] * math.prod(n - (axis in moved) for axis, n in enumerate(shape))
        for k in range(len(shape) + 1)
        for moved in combinations(range(len(shape)), k)
    )


def boundary_matrix(
    values: np.ndarray, cells: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The lexicographic filtration: each simplex's dimension, its value, and its facets' places.

    The facets ascend, after a -1 for each one fewer than four.
    """
    by_rank = np.argsort(values, kind="stable")
    tops = np.sort(np.argsort(by_rank)[cells], axis=1)[:, ::-1] + 1

    def keys(rows: np.ndarray) -> np.ndarray:
        padded = np.pad(rows, [(0, 0), (0, 4 - rows.shape[1])]).astype(">u4", order="C")
        return padded.view("S16").ravel()

    corners = range(cells.shape[1])
    faces = [keys(tops[:, face]) for k in corners for face in combinations(corners, k + 1)]
    filtration = np.unique(np.concatenate(faces))
    simplices = filtration.view(">u4").reshape(-1, 4)
    dimensions = np.count_nonzero(simplices, axis=1) - 1
    facets = np.full((len(simplices), 4), -1)
    for i in corners:
        rows = dimensions >= max(i, 1)
        facets[rows, i] = np.searchsorted(filtration, keys(np.delete(simplices[rows], i, axis=1)))
    return dimensions, values[by_rank[simplices[:, 0] - 1]], np.sort(facets, axis=1)
