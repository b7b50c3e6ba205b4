"""This module measures the cells of a curvilinear grid by their simplices."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import permutations

import numpy as np

from .._base.types import Array

Window = tuple[slice, ...]


def simplices_of(points: Array) -> Iterator[tuple[Array, list[Window]]]:
    """For each simplex of a cell: its measure in every cell, and the windows of its corners.

    `points` is (z, y, x, 3). The triangulation is Freudenthal's, with the first axis mirrored.
    """
    long = [axis for axis in (2, 1, 0) if points.shape[axis] > 1]
    ends = slice(None, -1), slice(1, None)
    for walk in permutations(long):
        at = {axis: int(axis == long[0]) for axis in long}
        corners = []
        for step in (None, *walk):
            at |= {} if step is None else {step: 1 - at[step]}
            corners.append(tuple(ends[at[a]] if a in at else slice(None) for a in range(3)))
        sides = [points[corner] - points[corners[0]] for corner in corners[1:]]
        if not sides:
            yield np.ones((1, 1, 1)), corners
            continue
        span = np.cross(sides[0], sides[1]) if len(sides) > 1 else sides[0]
        size = abs(np.einsum("...i,...i", span, sides[2])) if len(sides) == 3 else _lengths(span)
        yield size / math.factorial(len(sides)), corners


def cell_measures(points: Array) -> Array:
    return np.sum([size for size, _ in simplices_of(points)], axis=0)


def vertex_measures(points: Array, periodic: Sequence[bool]) -> Array:
    """Each simplex is shared evenly among its corners. `periodic` goes by x, y and z."""
    seams = [2 - axis for axis in range(3) if periodic[axis] and points.shape[2 - axis] > 1]
    for axis in seams:
        first = points.take([0], axis) + period_of(points, axis)
        points = np.concatenate([points, first], axis)
    shares = np.zeros(points.shape[:3])
    for size, corners in simplices_of(points):
        for corner in corners:
            shares[corner] += size / len(corners)
    for axis in seams:
        layers = np.moveaxis(shares, axis, 0)
        layers[0] += layers[-1]
        shares = np.moveaxis(layers[:-1], 0, axis)
    return shares


def period_of(points: Array, axis: int) -> Array:
    """How far one turn along a periodic axis leads. It is 0 if the grid bends right round."""
    across, count = points.take(-1, axis) - points.take(0, axis), points.shape[axis]
    path = _lengths(np.diff(points, axis=axis)).sum(axis)
    if _lengths(across).sum() < path.sum() / 2:
        return np.zeros(3)
    return across.reshape(-1, 3).mean(axis=0) * count / (count - 1)


def _lengths(vectors: Array) -> Array:
    return np.linalg.norm(vectors, axis=-1)
