"""Choosing among pairs that are known: the threshold, and which get a cycle or a region."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .. import _core
from .._base.checks import flag, whole_number
from .._base.job import Job
from .._base.messages import memory_explained
from .._base.types import Array
from .._model.cycles import CycleTable
from .._model.diagram import Diagram, cycles_of, select, top_rows, with_cycles
from .._model.summaries import overview_thresholds
from .regions import can_have_regions
from .threshold import Threshold


@dataclass(frozen=True)
class Report:
    """The arguments of `persistence` that choose among the pairs, once they are known."""

    threshold: Threshold
    cycles: bool | str = False
    max_cycles: int | None = None
    regions: bool = False
    max_regions: int | None = None
    # Of the pairs that are kept, only these get cycles and regions: those above a further
    # threshold, or else those at these rows of the diagram.
    features: Threshold | None = None
    selected: tuple[int, ...] = ()
    # For a picture: with no threshold, each dimension gets its own, and a feature is drawn once.
    is_overview: bool = False

    def __post_init__(self) -> None:
        if np.ndim(self.cycles) or self.cycles not in (False, True, "short"):
            raise ValueError(f"cycles must be False, True or 'short', not {self.cycles!r}")
        flag(self.regions, "regions")
        for name in ("max_cycles", "max_regions"):
            if getattr(self, name) is not None:
                object.__setattr__(self, name, whole_number(getattr(self, name), name))

    @property
    def drops_holders(self) -> bool:
        """Whether a region is left out where it would hide others."""
        return (self.is_overview or self.features is not None) and not self.selected


class Reporter(ABC):
    """It keeps the cycles that it has found, so that another report costs only the new ones."""

    def __init__(self, pairs: Diagram, span: Callable[[], float]) -> None:
        self._all, self._span = pairs, span
        # By row of dimension 1, the number of its class, or -1; None if that is its place.
        self._classes: Array | None = None
        self._cycles: dict[bool, tuple[CycleTable, Array]] = {}

    @abstractmethod
    def _extract(self, classes: Array, tighten: bool, job: Job) -> tuple[CycleTable, Array]:
        """The cycles of those classes that can be had, and the class of each."""

    @abstractmethod
    def _with_regions(self, pairs: Diagram, rows: Array, report: Report, job: Job) -> Diagram: ...

    @abstractmethod
    def _shortage(self, job: Job) -> tuple[str, str]:
        """What is being done, and what would need less memory."""

    def diagram(self, report: Report, job: Job) -> Diagram:
        with memory_explained(lambda: self._shortage(job)):
            return self._diagram(report, job)

    def featured(self, report: Report) -> Array:
        """The rows of the diagram that may have a cycle or a region."""
        kept = report.threshold.keeps(self._all, self._span)
        return np.flatnonzero(self._featured(kept, report)[kept])

    def feature_thresholds(self, report: Report) -> Array:
        """By dimension, the persistence above which pairs are featured if none is selected."""
        least = max(0, report.threshold.absolute(self._span))
        if report.features is not None:
            least = max(least, report.features.absolute(self._span))
        return self._suggested if report.is_overview and least == 0 else np.full(4, float(least))

    @cached_property
    def _suggested(self) -> Array:
        pairs = self._all
        return overview_thresholds(
            [pairs.persistence[pairs.is_finite & (pairs.dimension == p)] for p in range(4)]
        )

    def _featured(self, kept: Array, report: Report) -> Array:
        pairs, featured = self._all, np.zeros(len(kept), bool)
        if report.selected:
            rows = np.flatnonzero(kept)
            featured[rows[[i for i in report.selected if 0 <= i < len(rows)]]] = True
            return featured
        if not report.is_overview:
            return kept & report.features.keeps(pairs, self._span) if report.features else kept
        least = self.feature_thresholds(report).take(pairs.dimension)
        rows = np.flatnonzero(kept & (~pairs.is_finite | (pairs.persistence > least)))
        is_loop = pairs.dimension[rows] == 1
        for some, most in (
            (rows[is_loop], report.max_cycles),
            (rows[~is_loop], report.max_regions),
        ):
            featured[some if most is None else top_rows(pairs, most, some)] = True
        return featured

    def _diagram(self, report: Report, job: Job) -> Diagram:
        pairs = self._all
        kept = report.threshold.keeps(pairs, self._span)
        featured = self._featured(kept, report)
        if report.cycles:
            pairs = self._with_cycles(featured, report, job)
        if report.regions:
            if report.drops_holders:
                featured = featured & pairs.is_finite  # A whole component would hide the rest.
            if report.is_overview and report.cycles:
                featured = featured & (cycles_of(pairs).index < 0)  # In 2D, a void is a loop.
            rows = np.flatnonzero(featured & can_have_regions(pairs))
            if report.max_regions is not None:
                rows = top_rows(self._all, report.max_regions, rows)
            pairs = self._with_regions(pairs, rows, report, job)
        if kept.all():
            return pairs
        if pairs.birth.itemsize > 8:
            return pairs[kept]
        return select(pairs, lambda columns: _core.compress(columns, kept, job))

    def _with_cycles(self, kept: Array, report: Report, job: Job) -> Diagram:
        pairs = self._all
        first, stop = np.searchsorted(pairs.dimension, [1, 2])
        class_of = np.arange(stop - first) if self._classes is None else self._classes
        rows = first + np.flatnonzero(kept[first:stop] & (class_of >= 0))
        if report.max_cycles is not None:
            rows = top_rows(pairs, report.max_cycles, rows)

        tighten = report.cycles == "short"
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
