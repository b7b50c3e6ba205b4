"""This module applies the threshold to pairs, and chooses which get a cycle or a region."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from .. import _core
from .._base.job import Job
from .._base.memory import limit_in_words
from .._base.messages import memory_explained, warn
from .._base.spelling import option
from .._base.types import Array
from .._model.cycles import CycleTable, MembraneTable
from .._model.diagram import Diagram, cycles_of, select, top_rows, with_cycles
from .._model.options import Features
from .._model.summaries import has_two_values, overview_thresholds
from .cycles import CycleChoice
from .regions import can_have_regions

# So few rings all get their membranes in a sweep, as they are then the whole picture.
_FEW_RINGS = 4


class KnownPairs(ABC):
    """It keeps the cycles that it has found, so that other options cost only the new ones."""

    def __init__(self, pairs: Diagram, span: Callable[[], float]) -> None:
        self._all, self._span = pairs, span
        # By row of dimension 1, the number of its class, or -1; None if that is its place.
        self._classes: Array | None = None
        self._cycles: dict[CycleChoice, tuple[CycleTable, Array]] = {}
        self._suggested: dict[bool, Array] = {}

    @abstractmethod
    def _extract(
        self, classes: Array, pairs: Diagram, choice: CycleChoice, job: Job
    ) -> tuple[CycleTable, Array]:
        """The cycles of those classes that can be had, and the class of each.

        `pairs` has the row of each class.
        """

    @abstractmethod
    def _with_regions(
        self, pairs: Diagram, rows: Array, features: Features, job: Job
    ) -> Diagram: ...

    @abstractmethod
    def _shortage(self, job: Job) -> tuple[str, str]:
        """What is being done, and what would need less memory."""

    @abstractmethod
    def _grid_values(self) -> Array:
        """The values of the field, or a sample of them. A mesh gives none."""

    @cached_property
    def is_binary(self) -> bool:
        """Whether the data is a grid with just two values, whose signed distance tells more."""
        ends = np.concatenate([self._all.birth[:256], self._all.death[:256]])
        return len(np.unique(ends)) <= 2 and has_two_values(self._grid_values())

    def diagram(self, features: Features, job: Job) -> Diagram:
        with memory_explained(lambda: self._shortage(job)):
            return self._diagram(features, job)

    def featured(self, features: Features) -> Array:
        """The rows of the diagram that may have a cycle or a region."""
        kept = features.keeps(self._all, self._span)
        return np.flatnonzero(self._featured(kept, features)[kept])

    def feature_thresholds(self, features: Features) -> Array:
        """By dimension, the persistence above which pairs are featured if none is selected."""
        least = max(0, features.absolute(self._span))
        if features.of_features is not None:
            least = max(least, features.of_features.absolute(self._span))
        if least > 0 or not features.overview:
            return np.full(4, float(least))
        if features.is_series not in self._suggested:
            pairs = self._all
            lives = [pairs.persistence[pairs.is_finite & (pairs.dimension == p)] for p in range(4)]
            self._suggested[features.is_series] = overview_thresholds(lives, features.is_series)
        return self._suggested[features.is_series]

    def _featured(self, kept: Array, features: Features) -> Array:
        pairs, featured = self._all, np.zeros(len(kept), bool)
        if features.selected_pairs:
            rows = np.flatnonzero(kept)
            featured[rows[[i for i in features.selected_pairs if 0 <= i < len(rows)]]] = True
            return featured
        if features.loops_only:
            kept = kept & (pairs.dimension == 1)
        if not features.overview:
            return (
                kept & features.of_features.keeps(pairs, self._span)
                if features.of_features
                else kept
            )
        least = self.feature_thresholds(features).take(pairs.dimension)
        rows = np.flatnonzero(kept & (~pairs.is_finite | (pairs.persistence > least)))
        if (choice := CycleChoice.of(features)).ring_level is not None:
            rows = rows[(pairs.dimension[rows] != 1) | choice.are_alive(pairs[rows])]
        is_loop = pairs.dimension[rows] == 1
        for some, most in (
            (rows[is_loop], features.max_cycles),
            (rows[~is_loop], features.max_regions),
        ):
            featured[some if most is None else top_rows(pairs, most, some)] = True
        return featured

    def _diagram(self, features: Features, job: Job) -> Diagram:
        pairs = self._all
        kept = features.keeps(pairs, self._span)
        featured = self._featured(kept, features)
        if features.cycles:
            pairs = self._with_cycles(featured, features, job)
            choice = CycleChoice.of(features)
            # The views say it in their caption, as a slider passes many such levels.
            if choice.ring_level is not None and not features.overview:
                loops = self._all[kept & (pairs.dimension == 1)]
                if not choice.are_alive(loops).any():
                    _warn_of_no_rings(loops, choice.ring_level)
        if features.regions:
            if features.drops_holders:
                featured = featured & pairs.is_finite  # A whole component would hide the rest.
            if features.overview and features.cycles:
                featured = featured & (cycles_of(pairs).index < 0)  # In 2D, a void is a loop.
            rows = np.flatnonzero(featured & can_have_regions(pairs))
            if features.max_regions is not None:
                rows = top_rows(self._all, features.max_regions, rows)
            pairs = self._with_regions(pairs, rows, features, job)
        if kept.all():
            return pairs
        if pairs.birth.itemsize > 8:
            return pairs[kept]
        return select(pairs, lambda columns: _core.compress(columns, kept, job))

    def _with_cycles(self, kept: Array, features: Features, job: Job) -> Diagram:
        pairs = self._all
        first, stop = np.searchsorted(pairs.dimension, [1, 2])
        class_of = np.arange(stop - first) if self._classes is None else self._classes
        rows = first + np.flatnonzero(kept[first:stop] & (class_of >= 0))
        choice = CycleChoice.of(features)
        if choice.ring_level is not None:
            rows = rows[choice.are_alive(pairs[rows])]
        if features.max_cycles is not None:
            rows = top_rows(pairs, features.max_cycles, rows)

        if len(rows) <= _FEW_RINGS:
            choice = replace(choice, is_sweep=False)
        if choice not in self._cycles:
            # Only the last choice of each kind is kept, as a user may try any number of levels.
            self._cycles = {
                other: found
                for other, found in self._cycles.items()
                if (other.kind, other.is_sweep) != (choice.kind, choice.is_sweep)
            }
            self._cycles[choice] = (
                choice.no_cycles(pairs),
                np.full(class_of.max(initial=-1) + 1, -1),
            )
        table, cycle_of = self._cycles[choice]
        wanted = class_of[rows - first]
        if (is_missing := cycle_of[wanted] < 0).any():
            found, classes = self._extract(wanted[is_missing], pairs[rows[is_missing]], choice, job)
            start, table = len(table), CycleTable.joined([table, found])
            cycle_of[classes] = start + np.arange(len(found))
            self._cycles[choice] = table, cycle_of
        if table.membranes is not None:
            finite = cycle_of[wanted[pairs.is_finite[rows]]]
            finite = finite[finite >= 0]
            _warn_of_lost_membranes(
                table.membranes, finite[choice.are_filled(table, pairs)[finite]]
            )

        cycle_of_row = np.full(len(pairs), -1)
        cycle_of_row[rows] = cycle_of[wanted]
        return with_cycles(pairs, table, cycle_of_row)


def _warn_of_lost_membranes(table: MembraneTable, wanted: Array) -> None:
    if lost := np.count_nonzero(np.diff(table.offsets)[wanted] == 0):
        warn(
            f"{lost:,} of {len(wanted):,} membranes are left out, as they are too large for "
            f"memory: {limit_in_words()}"
        )


def _warn_of_no_rings(loops: Diagram, level: float) -> None:
    remedy = "the diagram has no loops"
    if len(loops):
        best = loops.top(1)
        end = f"to {best.death[0]:g}" if best.is_finite[0] else "on"
        remedy = f"the most persistent loop lives from {best.birth[0]:g} {end}"
    warn(f"no loop is alive at {option('ring_level', level)}, so there are no rings; {remedy}")
