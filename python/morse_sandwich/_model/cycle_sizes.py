"""This module computes the perimeter, the area and the centre of each cycle."""

from __future__ import annotations

import numpy as np

from .._base.types import Array
from .cycles import CycleTable
from .geometry import Indices, Places, Rectilinear
from .smoothing import smoothed_cycles


class CycleSizes:
    """Measures of the smoothed lines. `points` has the start of each smoothed edge."""

    def __init__(self, table: CycleTable, places: Places) -> None:
        self._table = table
        self._places = places.rectilinear() if isinstance(places, Indices) else places
        self._following = table.following()
        self.points = smoothed_cycles(table, places)
        self._lengths = self._lengths_between(self.points)

    def perimeters(self) -> Array:
        table = self._table
        if not table.crosses_seam.any():
            return self._sums(self._lengths)
        # Smoothing leaves an edge across a seam as it is, and only `length` knows how long that is.
        unsmoothed = self._lengths_between(self._places.positions(table.edges[:, 0]))
        return table.length + self._sums(self._lengths - unsmoothed)

    def areas(self) -> Array:
        membranes = self._table.membranes
        return np.full(len(self._table), np.nan) if membranes is None else membranes.area.copy()

    def centres(self) -> Array:
        """The centroid of each line, as (n, 3)."""
        weights = self._lengths / 2
        weights[self._following] += self._lengths / 2
        is_point = ~(self._sums(weights) > 0)
        weights[self._by_edge(is_point)] = 1
        weights /= self._by_edge(self._sums(weights))
        centres = self._sums(weights[:, None] * self.points)
        if isinstance(self._places, Rectilinear) and self._table.crosses_seam.any():
            centres += self._across_seams(self._places, weights) @ self._places.direction.T
        return centres

    def _across_seams(self, lattice: Rectilinear, weights: Array) -> Array:
        """How far each centroid moves along the axes once its line is put in one piece."""
        starts, ends = (lattice.on_axes(vertices) for vertices in self._table.edges.T)
        moves = np.zeros((len(self._table), 3))
        for axis, period in enumerate(lattice.metric([True] * 3)["period"]):
            jumps = self._table.crosses_seam & (abs(ends[axis] - starts[axis]) > period / 2)
            if not jumps.any():
                continue
            turns = (starts[axis] - lattice.axes[axis].min()) / period
            middle = np.angle(self._sums(weights * np.exp(2j * np.pi * turns))) / (2 * np.pi)
            added = np.round(self._by_edge(middle) - turns)
            whole_turns = np.floor(self._sums(weights * (turns + added)))
            is_cut = self._sums(jumps.astype(int)) > 0
            moves[:, axis] = is_cut * period * (self._sums(weights * added) - whole_turns)
        return moves

    def _lengths_between(self, points: Array) -> Array:
        lengths = np.linalg.norm(points[self._following] - points, axis=1)
        return np.where(self._table.crosses_seam, 0, lengths)

    def _sums(self, by_edge: Array) -> Array:
        return np.add.reduceat(by_edge, self._table.offsets[:-1]) if len(by_edge) else by_edge

    def _by_edge(self, by_cycle: Array) -> Array:
        return np.repeat(by_cycle, np.diff(self._table.offsets))
