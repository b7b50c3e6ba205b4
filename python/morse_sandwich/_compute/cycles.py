"""This module asks the core for cycles, rings and membranes."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .. import _core
from .._base.job import Job
from .._base.memory import available_bytes
from .._base.types import Array
from .._core import CycleKind
from .._model.cycles import CycleTable, MembraneTable
from .._model.diagram import Diagram, source_of
from .._model.domain import Complex, Domain
from .._model.field import Field
from .._model.options import Features
from .._model.smoothing import smoothed_cycles
from .._model.summaries import as_compared, is_reached

# A membrane's time grows with the cube of its ring's size, and a slider must not wait for it.
_MOST_EDGES_IN_A_SWEEP = 128


@dataclass(frozen=True)
class CycleChoice:
    """All that a class's cycle depends on."""

    kind: CycleKind
    membranes: bool
    ring_age: float | None = None
    ring_level: float | None = None
    # The views sweep a level. In a volume, a wide ring then gets its membrane once it is selected.
    is_sweep: bool = False

    @classmethod
    def of(cls, features: Features) -> CycleChoice:
        choice = cls(features.cycle_kind, features.membranes)
        if choice.kind != CycleKind.RING:
            return choice
        if features.ring_level is None:
            return replace(choice, ring_age=features.ring_age)
        is_sweep = features.membranes and features.overview and not features.selected_pairs
        return replace(choice, ring_level=features.ring_level, is_sweep=is_sweep)

    def are_filled(self, cycles: CycleTable, pairs: Diagram) -> Array:
        """Whether each of these cycles is to have its membrane."""
        if self.is_sweep and source_of(pairs).dimension == 3:
            return np.diff(cycles.offsets) <= _MOST_EDGES_IN_A_SWEEP
        return np.ones(len(cycles), bool)

    def are_alive(self, pairs: Diagram) -> Array:
        """Whether each class lives at `ring_level`, which is compared as `Diagram.betti` does."""
        level, superlevel = self.compared_level(pairs), source_of(pairs).superlevel
        is_dead = is_reached(pairs.death, level, superlevel) & pairs.is_finite
        return is_reached(pairs.birth, level, superlevel) & ~is_dead

    def compared_level(self, pairs: Diagram) -> Array:
        level = np.array([self.ring_level])
        is_float = pairs.birth.dtype.kind == "f"
        return as_compared(self.ring_level, level, pairs.birth) if is_float else level

    def levels(self, pairs: Diagram) -> Array | None:
        """The level of each class's ring, or None if the cycles are not rings."""
        if self.ring_level is not None:
            return np.full(len(pairs), float(self.ring_level))
        if (age := self.ring_age) is None:
            return None
        with np.errstate(all="ignore"):
            birth, death = pairs.birth.astype(np.float64), pairs.death.astype(np.float64)
            levels = birth + age * (death - birth)
            # That difference may overflow, and an end may be infinite.
            levels = np.where(np.isfinite(levels), levels, (1 - age) * birth + age * death)
        return np.where(pairs.is_finite, np.where(np.isnan(levels), birth, levels), death)

    def no_cycles(self, pairs: Diagram) -> CycleTable:
        dtype, width = pairs.birth.dtype, 4 if pairs.connectivity == "faces" else 3
        membranes = MembraneTable.empty(dtype, width) if self.membranes else None
        return replace(CycleTable.empty(dtype), level=self.levels(pairs[:0]), membranes=membranes)


@dataclass(frozen=True)
class CycleFinder:
    """A pairing of a whole domain, or of a box that is cut from it."""

    core: _core.Pairing
    field: Field
    metric: dict[str, Any]
    whole: Domain
    # For a box: from its own vertex ids to those of the whole.
    in_whole: Callable[[Array], Array] | None = None

    def find(self, classes: Array, pairs: Diagram, choice: CycleChoice, job: Job) -> CycleTable:
        """`classes` are as this pairing counts them, and `pairs` has the row of each."""
        levels = choice.levels(pairs)
        offsets, edges, length, shortest = self.core.cycles(
            classes,
            choice.kind,
            self._keys_at(levels, pairs, choice),
            self.in_whole is not None,
            self.metric,
            job,
        )
        values, named = self.field.values[edges[:, 0]], self._named(edges)
        crosses_seam = self.whole.crosses_seam(named)
        table = CycleTable(offsets, length, named, values, crosses_seam, shortest, levels)
        if not choice.membranes:
            return table
        is_filled = choice.are_filled(table, pairs)
        some, edges = (
            table.take(np.flatnonzero(is_filled)),
            edges[is_filled.repeat(np.diff(offsets))],
        )
        membranes = self._membranes(classes[is_filled], some, edges, job)
        return replace(table, membranes=membranes.spread(is_filled))

    def _keys_at(self, levels: Array | None, pairs: Diagram, choice: CycleChoice) -> Array:
        if levels is None:
            return np.zeros(len(pairs), self.field.keys.dtype)
        superlevel = source_of(pairs).superlevel
        if choice.ring_level is not None:
            return self.field.last_keys(choice.compared_level(pairs), superlevel).repeat(len(pairs))
        # The death of an infinite class is the last value, which a float64 may not hold.
        keys = self.field.last_keys(levels, superlevel)
        keys[~pairs.is_finite] = self.field.last_keys(pairs.death[~pairs.is_finite], superlevel)
        return keys

    def _membranes(
        self, classes: Array, cycles: CycleTable, edges: Array, job: Job
    ) -> MembraneTable:
        places = self.whole.geometry
        shifts = smoothed_cycles(cycles, places) - places.positions(cycles.edges[:, 0])
        cells = self.whole.simplices if isinstance(self.whole, Complex) else []
        area, offsets, faces, vertex_offsets, vertices, shifts = self.core.membranes(
            (classes, cycles.offsets, edges),
            shifts,
            cells,
            self.metric,
            available_bytes() // 2,
            job,
        )
        by_vertex = self._named(vertices), self.field.values[vertices], shifts
        table = MembraneTable(area, offsets, faces, np.empty(0), vertex_offsets, *by_vertex)
        corners = table.vertices[table.corners()]
        # A face that lies across a seam has a corner on the other side from its first.
        crossings = (self.whole.crosses_seam(corners[:, [0, i]]) for i in (1, 2))
        return replace(table, crosses_seam=np.logical_or(*crossings))

    def _named(self, vertices: Array) -> Array:
        return vertices if self.in_whole is None else self.in_whole(vertices)
