"""This module measures the labelled parts of a domain, and the walls between them."""

from __future__ import annotations

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .. import _core
from .._base.job import Job
from .._base.types import Array
from .._model import curvilinear
from .._model.concave import true_shares
from .._model.domain import Complex, Domain, Grid
from .._model.field import Field, all_of
from .._model.geometry import Indices, Points, Rectilinear


class Sums(NamedTuple):
    """Each has an entry for each label from 1 on."""

    size: Array
    measure: Array
    integral: Array
    mean: Array
    centroid: Array  # a row for each axis; NaN where the measure is 0


class Measures:
    """What each vertex stands for: a voxel, a cell, or a share of the simplices round it."""

    def __init__(self, domain: Domain, field: Field, job: Job) -> None:
        self._domain, self._field, self._job = domain, field, job
        geometry = domain.geometry
        self._geometry = geometry.rectilinear() if isinstance(geometry, Indices) else geometry

    def sums(self, labels: Array, count: int) -> Sums:
        if not count:
            return Sums(
                np.empty(0, np.int64), np.empty(0), np.empty(0), np.empty(0), np.empty((3, 0))
            )
        values, geometry = self._field.values, self._geometry
        values = values.astype(np.float64) if values.itemsize > 8 else values
        with np.errstate(all="ignore"):
            metric = self._domain.metric()
            sums = _core.sum_basins(labels, count, values, self._weights, metric, self._job).T
            size, total, measure, integral = sums[[0, 1, 2, 6]]
            centroid = sums[3:6] / measure
            mean = np.where(measure != 0, integral / measure, total / size)
            if isinstance(self._domain, Grid):
                self._join_at_seams(centroid, labels, self._domain)
            if isinstance(geometry, Rectilinear):
                centroid = geometry.in_world(centroid).T
                measure, integral = measure * self._stretch, integral * self._stretch
        return Sums(size.astype(np.int64), measure, integral, mean, centroid)

    def touch_boundary(self, labels: Array, count: int) -> Array:
        """A periodic axis has no ends, and the edge of a mask is no boundary."""
        domain, touches = self._domain, np.zeros(count + 1, bool)
        if not count:
            return touches[1:]
        if isinstance(domain, Complex):
            touches[labels[_core.boundary_vertices(self._simplices, len(labels), self._job)]] = True
        else:
            for axis, (n, wraps) in enumerate(zip(domain.size, domain.periodic)):
                if n > 1 and not wraps:
                    touches[labels.reshape(domain.size[::-1]).take([0, -1], 2 - axis)] = True
        return touches[1:]

    def wall_areas(self, labels: Array, passes: Array) -> Array:
        domain, job = self._domain, self._job
        if not len(passes) or getattr(domain.geometry, "points", ()) is None:
            return np.full(len(passes), np.nan)
        if isinstance(domain, Complex):
            return _core.mesh_wall_areas(self._simplices, labels, passes, domain.metric(), job)
        widths = self._widths if isinstance(self._geometry, Rectilinear) else []
        share = 0.5 if domain.cells is None else 1
        return _core.grid_wall_areas(domain, widths, share, labels, passes, domain.metric(), job)

    @cached_property
    def _simplices(self) -> list[Array]:
        """A cell that a mesh lists twice counts once."""
        assert isinstance(self._domain, Complex)
        count = len(self._field.values)
        return [_core.distinct_simplices(self._domain.simplices, count, self._job)]

    @cached_property
    def _widths(self) -> list[Array]:
        """Along each axis of a lattice. A vertex stands for a whole voxel, at the boundary too."""
        assert isinstance(self._domain, Grid) and isinstance(self._geometry, Rectilinear)
        if (cells := self._domain.cells) is None:
            axes, width = self._geometry.axes, np.gradient
        else:
            assert isinstance(cells.corners, Rectilinear)
            axes, width = cells.corners.axes, np.diff  # type: ignore[assignment]
        return [abs(width(axis)) if len(axis) > 1 else np.ones(1) for axis in axes]

    @cached_property
    def _stretch(self) -> float:
        """The measure in the world of a unit voxel of the lattice."""
        assert isinstance(self._domain, Grid) and isinstance(self._geometry, Rectilinear)
        size = (self._domain.cells or self._domain).size
        sides = self._geometry.direction[:, np.greater(size, 1)]
        return math.sqrt(abs(np.linalg.det(sides.T @ sides)))

    @cached_property
    def _weights(self) -> list[Array]:
        """One array with an entry for each vertex, or else one for each axis."""
        domain, field = self._domain, self._field
        if isinstance(domain, Complex):
            is_there = all_of(field.keep, field.values == field.values).astype(np.int32)
            own = _core.vertex_weights(self._simplices, is_there, domain.metric(), self._job)
            own = self._with_concave_cells(own, is_there, domain)
        elif isinstance(self._geometry, Rectilinear):
            if field.weights is None:
                return self._widths
            x, y, z = self._widths
            own = z[:, None, None] * y[:, None] * x
        elif domain.cells is None:
            own = curvilinear.vertex_measures(_box(self._geometry, domain.size), domain.periodic)
        else:
            own = curvilinear.cell_measures(_box(domain.cells.corners, domain.cells.size))
        own = own.reshape(-1)
        return [own if field.weights is None else own * field.weights]

    def _with_concave_cells(self, weights: Array, is_there: Array, mesh: Complex) -> Array:
        """The weights, less what the simplices of concave cells cover twice or outside them."""
        if self._field.concave_corners is None:
            return weights
        cell, vertex, corners, shares, signed = self._field.concave_corners(self._job).T
        vertex = (
            vertex.astype(np.int64) if mesh.twins is None else mesh.twins[vertex.astype(np.int64)]
        )
        counts = (corners == self._simplices[0].shape[1]) & ~np.isin(
            cell, cell[is_there[vertex] == 0]
        )
        if not counts.any():
            return weights
        cell, vertex = np.unique(cell[counts], return_inverse=True)[1], vertex[counts]
        true = true_shares(cell, mesh.geometry.positions(vertex), shares[counts], signed[counts])
        return np.maximum(weights + np.bincount(vertex, true - shares[counts], len(weights)), 0)

    def _join_at_seams(self, centroid: Array, labels: Array, grid: Grid) -> None:
        """A part that has both the first layer and the last is cut open where it is thinnest."""
        box = labels.reshape(grid.size[::-1])
        for axis in np.flatnonzero(
            np.logical_and(grid.periodic, np.greater(grid.size, 1))
        ).tolist():
            ends = (box.take(end, 2 - axis) for end in (0, -1))
            crossing = np.setdiff1d(np.intersect1d(*ends), [0])
            start, period = self._turn(axis, grid)
            if not (len(crossing) and period.any()):
                continue
            profile = self._profile(box, crossing, axis)
            thickness = profile / (self._weights[axis] if len(self._weights) == 3 else 1)
            is_before_cut = np.arange(grid.size[axis]) < thickness.argmin(axis=1)[:, None]
            turns = (profile * is_before_cut).sum(axis=1) / profile.sum(axis=1)
            turns -= np.floor(
                turns + (centroid[:, crossing - 1].T - start) @ period / (period @ period)
            )
            centroid[:, crossing - 1] += np.outer(period, turns)

    def _turn(self, axis: int, grid: Grid) -> tuple[Array, Array]:
        """A turn along the axis: its start, half a step before the first layer, and its length."""
        count = grid.size[axis]
        if isinstance(self._geometry, Rectilinear):
            ticks, along = self._geometry.axes[axis], np.eye(3)[axis]
            first, period = ticks[0] * along, (ticks[-1] - ticks[0]) * count / (count - 1) * along
        else:
            points = _box(self._geometry, grid.size)
            first = points.take(0, 2 - axis).reshape(-1, 3).mean(axis=0)
            period = curvilinear.period_of(points, 2 - axis)
        return first - period / (2 * count), period

    def _profile(self, box: Array, chosen: Array, axis: int) -> Array:
        """For each of the chosen labels, its measure in each layer across the axis."""
        place = np.zeros(box.max() + 1, np.int64)
        place[chosen] = np.arange(1, len(chosen) + 1)
        count = box.shape[2 - axis]
        bins = place[box] * count + np.arange(count).reshape(-1, *[1] * axis)
        weights = (
            self._weights[0] if len(self._weights) == 1 else math.prod(np.ix_(*self._weights[::-1]))
        )
        sums = np.bincount(bins.reshape(-1), np.reshape(weights, -1), (len(chosen) + 1) * count)
        return sums.reshape(-1, count)[1:]


def _box(geometry: Rectilinear | Points, size: tuple[int, ...]) -> Array:
    assert isinstance(geometry, Points)
    return np.asarray(geometry.points, np.float64).reshape(*size[::-1], 3)
