"""A finished pairing, from which diagrams at any threshold and their cycles come cheaply."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _core
from .._base.checks import flag, whole_number
from .._base.job import Job
from .._base.messages import memory_explained
from .._base.spelling import option
from .._base.types import Array
from .._model.cycles import CycleTable
from .._model.diagram import (
    Diagram,
    Source,
    select,
    top_rows,
    with_cycles,
)
from .._model.domain import Domain
from .._model.field import Field
from .regions import RegionFinder, can_have_regions
from .threshold import Threshold, warn_of_missing_data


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

    def __post_init__(self) -> None:
        if np.ndim(self.cycles) or self.cycles not in (False, True, "short"):
            raise ValueError(f"cycles must be False, True or 'short', not {self.cycles!r}")
        flag(self.regions, "regions")
        for name in ("max_cycles", "max_regions"):
            if getattr(self, name) is not None:
                whole_number(getattr(self, name), name)


def dimension_bits(dimensions: Any) -> int | None:
    if dimensions is None:
        return None
    several = hasattr(dimensions, "__iter__")
    chosen = {whole_number(p, "dimensions") for p in (dimensions if several else [dimensions])}
    if not chosen <= {0, 1, 2, 3}:
        raise ValueError(f"dimensions must be from 0 to 3, not {max(chosen)}")
    return sum(1 << p for p in chosen)


class Pairing:
    def __init__(
        self,
        domain: Domain,
        field: Field,
        dimensions: int | None,
        superlevel: bool,
        ignore_boundary: bool,
        job: Job,
    ) -> None:
        self._domain, self._field = domain, field
        dimensions = domain.dimensions if dimensions is None else dimensions
        with memory_explained(lambda: self._shortage(job)):
            self._core = domain.pair(field, superlevel, dimensions, job)
            top = self._core.dimension
            self._source = Source(field.name, superlevel, top, domain.geometry, dimensions, domain.connectivity)
            self._all = self._pairs_of(self._core, job)
            # By row of dimension 1, the core's number for its class; None if that is its place.
            self._classes: Array | None = None
            if ignore_boundary and top >= 2 and dimensions >> (top - 1) & 1:
                self._ignore_boundary(job)
            warn_of_missing_data(field, self._core.nan_count, self._all)
        self._cycles: dict[bool, tuple[CycleTable, Array]] = {}
        self._regions: RegionFinder | None = None

    def diagram(self, report: Report, job: Job) -> Diagram:
        with memory_explained(lambda: self._shortage(job)):
            return self._diagram(report, job)

    def _shortage(self, job: Job) -> tuple[str, str]:
        remedy = "crop, resample or smooth the data"
        if job.stage == "cycles":
            remedy = f"ask for fewer with {option('max_cycles')} or {option('min_persistence')}"
        elif job.stage == "saddle-saddle pairs":
            remedy = f"leave out dimension 1 with {option('dimensions', (0, 2))}, or {remedy}"
        return (
            f"computing the {job.stage or 'gradient'} of {len(self._field.values):,} vertices",
            remedy,
        )

    def featured(self, report: Report) -> Array:
        """For each row of the diagram, whether it may have a cycle or a region."""
        kept = report.threshold.keeps(self._all, self._domain, self._field)
        return self._featured(kept, report)[kept]

    def _featured(self, kept: Array, report: Report) -> Array:
        if report.selected:
            rows, featured = np.flatnonzero(kept), np.zeros(len(kept), bool)
            featured[rows[[i for i in report.selected if 0 <= i < len(rows)]]] = True
            return featured
        if report.features is None:
            return kept
        return kept & report.features.keeps(self._all, self._domain, self._field)

    def _diagram(self, report: Report, job: Job) -> Diagram:
        pairs = self._all
        kept = report.threshold.keeps(pairs, self._domain, self._field)
        featured = self._featured(kept, report)
        if report.cycles:
            pairs = self._with_cycles(featured, report, job)
        if report.regions:
            is_overview = report.features is not None and not report.selected
            if is_overview:
                featured = featured & pairs.is_finite  # A whole component would hide the rest.
            rows = np.flatnonzero(featured & can_have_regions(pairs))
            if report.max_regions is not None:
                rows = top_rows(self._all, report.max_regions, rows)
            self._regions = self._regions or RegionFinder(self._domain, self._field)
            pairs = self._regions.attach(pairs, rows, is_overview, job)
        if kept.all():
            return pairs
        if pairs.birth.itemsize > 8:
            return pairs[kept]
        return select(pairs, lambda columns: _core.compress(columns, kept, job))

    def _pairs_of(self, core: _core.Pairing, job: Job) -> Diagram:
        dimension, birth_vertex, death_vertex, is_finite = core.pairs(job)
        birth, death = self._field.at(birth_vertex, job), self._field.at(death_vertex, job)
        return Diagram(dimension, birth, death, is_finite, birth_vertex, death_vertex, self._source)

    def _ignore_boundary(self, job: Job) -> None:
        """Replace the finite pairs of dimension d - 1 by the merges of the reversed order."""
        exact, p = self._all, self._source.dimension - 1
        reverse = self._domain.for_voids().pair(self._field, not self._source.superlevel, 0b1, job)
        merges = self._pairs_of(reverse, job)
        merges = merges[merges.is_finite]
        others = exact[(exact.dimension != p) | ~exact.is_finite]
        at = int(np.searchsorted(others.dimension, p))
        self._all = Diagram(
            np.insert(others.dimension, at, np.full(len(merges), p)),
            np.insert(others.birth, at, merges.death),
            np.insert(others.death, at, merges.birth),
            np.insert(others.is_finite, at, merges.is_finite),
            np.insert(others.birth_vertex, at, merges.death_vertex),
            np.insert(others.death_vertex, at, merges.birth_vertex),
            self._source,
        )
        if p == 1:
            self._classes = _match(self._all[self._all.dimension == 1], exact[exact.dimension == 1])

    def _with_cycles(self, kept: Array, report: Report, job: Job) -> Diagram:
        pairs = self._all
        first, stop = np.searchsorted(pairs.dimension, [1, 2])
        class_of = np.arange(stop - first) if self._classes is None else self._classes
        rows = first + np.flatnonzero(kept[first:stop] & (class_of >= 0))
        if report.max_cycles is not None:
            rows = top_rows(pairs, report.max_cycles, rows)

        tighten = report.cycles == "short"
        table, cycle_of = self._cycles.get(tighten) or (None, np.full(len(class_of), -1))
        missing = rows[cycle_of[rows - first] < 0] - first
        if table is None or len(missing):
            found = self._extract(class_of[missing], tighten, job)
            table = found if table is None else table.extended(found)
            cycle_of[missing] = np.arange(len(table) - len(found), len(table))
            self._cycles[tighten] = table, cycle_of

        cycle_of_row = np.full(len(pairs), -1)
        cycle_of_row[rows] = cycle_of[rows - first]
        return with_cycles(pairs, table, cycle_of_row)

    def _extract(self, classes: Array, tighten: bool, job: Job) -> CycleTable:
        offsets, edges, length = self._core.cycles(classes, tighten, self._domain.metric(), job)
        values = self._field.values[edges[:, 0]]
        return CycleTable(offsets, length, edges, values, self._domain.crosses_seam(edges))


def _match(pairs: Diagram, among: Diagram) -> Array:
    """For each pair, a row of its own in `among` with the same vertices, or -1."""

    def keys(diagram: Diagram) -> Array:
        death = np.where(diagram.is_finite, diagram.death_vertex + 1, 0).astype(np.uint64)
        return diagram.birth_vertex.astype(np.uint64) << np.uint64(32) | death

    wanted, offered = keys(pairs), keys(among)
    by_wanted, by_offered = np.argsort(wanted, kind="stable"), np.argsort(offered, kind="stable")
    wanted, offered = wanted[by_wanted], offered[by_offered]
    # Several classes can be born at one vertex: the nth of equal keys takes the nth.
    at = np.searchsorted(offered, wanted) + np.arange(len(wanted)) - np.searchsorted(wanted, wanted)
    found = at < np.searchsorted(offered, wanted, side="right")
    rows = np.full(len(pairs), -1)
    rows[by_wanted[found]] = by_offered[at[found]]
    return rows
