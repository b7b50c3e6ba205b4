"""These types give the world position of each vertex."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

import numpy as np

from .._base.types import Array


class Places(Protocol):
    def positions(self, vertices: Array) -> Array:
        """World coordinates, as (n, 3) float64."""


@dataclass(frozen=True)
class Rectilinear:
    """Vertex (i, j, k) is at origin + direction @ (axes[0][i], axes[1][j], axes[2][k])."""

    axes: Sequence[Array]
    origin: Array = field(default_factory=lambda: np.zeros(3))
    direction: Array = field(default_factory=lambda: np.eye(3))

    def positions(self, vertices: Array) -> Array:
        return self.in_world(self.on_axes(vertices))

    def on_axes(self, vertices: Array) -> Array:
        """A row for each axis, with each vertex's entry in it."""
        is_small = math.prod(map(len, self.axes)) < 2**32
        along, ids = np.empty((3, len(vertices))), vertices.astype("u4" if is_small else "u8")
        for row, axis in zip(along, self.axes):
            beyond = ids // max(len(axis), 1)  # Several times faster than divmod.
            row[:] = axis.take((ids - beyond * len(axis)).astype(np.intp))
            ids = beyond
        return along

    def in_world(self, along: Array) -> Array:
        """From what `on_axes` gives, which it may overwrite."""
        if not np.array_equal(self.direction, np.eye(3)):
            return along.T @ self.direction.T + self.origin
        along += self.origin[:, None]
        return along.T

    def metric(self, periodic: Sequence[bool]) -> dict[str, Any]:
        # The step across the seam is taken to be the axis's mean step.
        period = [
            abs(axis[-1] - axis[0]) * len(axis) / (len(axis) - 1) if wraps and len(axis) > 1 else 0
            for axis, wraps in zip(self.axes, periodic)
        ]
        place = {"direction": self.direction.tolist(), "origin": self.origin.tolist()}
        return {"axes": self.axes, "period": period, **place}


@dataclass(frozen=True)
class Indices:
    """The vertices of an array, each at its index, with the last axis as x."""

    size: Sequence[int]

    def rectilinear(self) -> Rectilinear:
        return Rectilinear([np.arange(float(n)) for n in self.size])

    def positions(self, vertices: Array) -> Array:
        if not len(vertices):
            return np.empty((0, 3))
        return np.column_stack(np.unravel_index(vertices, self.size, "F")).astype(np.float64)

    def metric(self, periodic: Sequence[bool]) -> dict[str, Any]:
        return self.rectilinear().metric(periodic)


@dataclass(frozen=True)
class Points:
    """A row of three coordinates per vertex. With none, every edge has length 1."""

    points: Array | None

    def positions(self, vertices: Array) -> Array:
        if self.points is None:
            return np.zeros((len(vertices), 3))
        return self.points[vertices].astype(np.float64, copy=False)

    def metric(self, periodic: Sequence[bool]) -> dict[str, Any]:
        return {"points": self.points}


@dataclass(frozen=True)
class Landmarks:
    """The positions of some vertices only, sorted by id: what a saved diagram keeps."""

    vertices: Array
    points: Array

    def positions(self, vertices: Array) -> Array:
        return self.points[np.searchsorted(self.vertices, vertices)]


class GrowingLandmarks:
    """The positions of the vertices that the results of a mesh in pieces have needed so far."""

    def __init__(self) -> None:
        self._known = Landmarks(np.empty(0, np.int64), np.empty((0, 3)))

    def add(self, more: Sequence[Landmarks]) -> None:
        """These need not be sorted, and may repeat."""
        parts = [self._known, *more]
        vertices, at = np.unique(np.concatenate([p.vertices for p in parts]), return_index=True)
        self._known = Landmarks(vertices, np.concatenate([p.points for p in parts])[at])

    def positions(self, vertices: Array) -> Array:
        return self._known.positions(vertices)
