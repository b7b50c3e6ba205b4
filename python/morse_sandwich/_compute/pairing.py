"""A pairing keeps all the pairs of a field, so that a new threshold or cycle costs little."""

from __future__ import annotations

import numpy as np

from .. import _core
from .._base.job import Job
from .._base.messages import memory_explained
from .._base.spelling import option
from .._base.types import Array
from .._model.conformity import warn_if_not_conforming
from .._model.cycles import CycleTable
from .._model.diagram import (
    Diagram,
    Source,
)
from .._model.domain import Domain, Grid
from .._model.field import Field
from .._model.options import Features, Homology
from .chosen import rows_among
from .cycles import CycleChoice, CycleFinder
from .known_pairs import KnownPairs
from .missing_data import warn_of_missing_data
from .regions import RegionFinder
from .row_order import Rows, sort_voids_by_death


class Pairing(KnownPairs):
    def __init__(
        self,
        domain: Domain,
        field: Field,
        homology: Homology,
        job: Job,
        expects_cycles: bool = True,
    ) -> None:
        self._domain, self._field = domain, field
        dimensions, superlevel = homology.dimension_bits(domain.dimensions), homology.superlevel
        with memory_explained(lambda: self._shortage(job)):
            self._core = domain.pair(field, superlevel, dimensions, job, expects_cycles)
            top = self._core.dimension
            self._source = Source(
                field.name, superlevel, top, domain.geometry, dimensions, domain.connectivity
            )
            super().__init__(
                self._pairs_of(self._core, job), lambda: field.span(domain.used_vertices)
            )
            if homology.ignore_boundary and top >= 2 and dimensions >> (top - 1) & 1:
                self._ignore_boundary(job)
            warn_of_missing_data(field, self._core.nan_count, self._all)
            if not isinstance(domain, Grid):
                has_no_components = not dimensions & 1
                infinite = int(np.count_nonzero(~self._all.is_finite)) + has_no_components
                warn_if_not_conforming(domain, infinite, job)
        self._regions: RegionFinder | None = None

    def _shortage(self, job: Job) -> tuple[str, str]:
        remedy = "crop, resample or smooth the data"
        if job.stage in ("cycles", "membranes"):
            remedy = f"ask for fewer with {option('max_cycles')} or {option('min_persistence')}"
        elif job.stage == "skeleton":
            remedy = f"raise {option('min_persistence')}"
        elif job.stage == "saddle-saddle pairs":
            remedy = f"leave out dimension 1 with {option('dimensions', (0, 2))}, or {remedy}"
        return (
            f"computing the {job.stage or 'gradient'} of {len(self._field.values):,} vertices",
            remedy,
        )

    def _grid_values(self) -> Array:
        return self._field.known_values() if isinstance(self._domain, Grid) else np.empty(0)

    def _with_regions(self, pairs: Diagram, rows: Array, features: Features, job: Job) -> Diagram:
        self._regions = self._regions or RegionFinder(self._domain, self._field)
        return self._regions.attach(pairs, rows, features.drops_holders, job)

    def _pairs_of(self, core: _core.Pairing, job: Job) -> Diagram:
        dimension, birth_vertex, death_vertex, is_finite = core.pairs(job)
        birth, death = self._field.at(birth_vertex, job), self._field.at(death_vertex, job)
        rows = Rows(dimension, birth, death, is_finite, birth_vertex, death_vertex)
        if not isinstance(self._domain, Grid) and self._domain.is_joined_by_ids:
            sort_voids_by_death(rows, self._source.superlevel)
        return Diagram(*rows, self._source)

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
            self._classes = rows_among(
                self._all[self._all.dimension == 1], exact[exact.dimension == 1]
            )

    def _extract(
        self, classes: Array, pairs: Diagram, choice: CycleChoice, job: Job
    ) -> tuple[CycleTable, Array]:
        finder = CycleFinder(self._core, self._field, self._domain.metric(), self._domain)
        return finder.find(classes, pairs, choice, job), classes
