"""Choosing among pairs that are known: the threshold, and which get a cycle or a region."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property

import numpy as np

from .. import _core
from .._base.job import Job
from .._base.messages import memory_explained
from .._base.types import Array
from .._model.cycles import CycleTable
from .._model.diagram import Diagram, cycles_of, select, top_rows, with_cycles
from .._model.options import Features
from .._model.summaries import overview_thresholds
from .regions import can_have_regions


class KnownPairs(ABC):
    """It keeps the cycles that it has found, so that other options cost only the new ones."""

    def __init__(self, pairs: Diagram, span: Callable[[], float]) -> None:
        self._all, self._span = pairs, span
        # By row of dimension 1, the number of its class, or -1; None if that is its place.
        self._classes: Array | None = None
        self._cycles: dict[bool, tuple[CycleTable, Array]] = {}

    @abstractmethod
    def _extract(self, classes: Array, tighten: bool, job: Job) -> tuple[CycleTable, Array]:
        """The cycles of those classes that can be had, and the class of each."""

    @abstractmethod
    def _with_regions(
        self, pairs: Diagram, rows: Array, features: Features, job: Job
    ) -> Diagram: ...

    @abstractmethod
    def _shortage(self, job: Job) -> tuple[str, str]:
        """What is being done, and what would need less memory."""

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
        return self._suggested if features.overview and least == 0 else np.full(4, float(least))

    @cached_property
    def _suggested(self) -> Array:
        pairs = self._all
        return overview_thresholds(
            [pairs.persistence[pairs.is_finite & (pairs.dimension == p)] for p in range(4)]
        )

    def _featured(self, kept: Array, features: Features) -> Array:
        pairs, featured = self._all, np.zeros(len(kept), bool)
        if features.selected_pairs:
            rows = np.flatnonzero(kept)
            featured[rows[[i for i in features.selected_pairs if 0 <= i < len(rows)]]] = True
            return featured
        if not features.overview:
            return (
                kept & features.of_features.keeps(pairs, self._span)
                if features.of_features
                else kept
            )
        least = self.feature_thresholds(features).take(pairs.dimension)
        rows = np.flatnonzero(kept & (~pairs.is_finite | (pairs.persistence > least)))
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
        if features.max_cycles is not None:
            rows = top_rows(pairs, features.max_cycles, rows)

        tighten = features.cycles == "short"
        table, cycle_of = self._cycles.get(tighten) or (
            CycleTable.empty(pairs.birth.dtype),
            np.full(class_of.max(initial=-1) + 1, -1),
        )
        wanted = class_of[rows - first]
        if len(missing := wanted[cycle_of[wanted] < 0]):
            found, classes = self._extract(missing, tighten, job)
            cycle_of[classes] = len(table) + np.arange(len(found))
            table = CycleTable.joined([table, found])
            self._cycles[tighten] = table, cycle_of

        cycle_of_row = np.full(len(pairs), -1)
        cycle_of_row[rows] = cycle_of[wanted]
        return with_cycles(pairs, table, cycle_of_row)
