"""This table holds a diagram's regions, which are its components and its voids."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .. import _core
from .._base.job import Job
from .._base.ragged import offsets_of
from .._base.types import Array
from .domain import Domain, Grid

COMPONENTS, VOIDS = 0, 1
# In place of a row's entry in the table: its void is not defined.
UNDEFINED = -2


@dataclass(frozen=True)
class Nest:
    """Regions of which any two are disjoint or one holds the other, in one label per vertex.

    Region r is the vertices whose label is at least r and below stops[r]. Label 0 is in none.
    """

    labels: Array
    stops: Array

    def vertices(self, region: int) -> Array:
        order, starts = self._by_label
        return np.sort(order[starts[region] : starts[self.stops[region]]]).astype(np.int64)

    def count(self, regions: Array, flags: Array) -> Array:
        """How many of each region's vertices are flagged."""
        starts = offsets_of(np.bincount(self.labels[flags], minlength=len(self.stops)))
        return starts[self.stops[regions]] - starts[regions]

    @cached_property
    def _by_label(self) -> tuple[Array, Array]:
        order = np.argsort(self.labels, kind="stable").astype(np.uint32)
        return order, offsets_of(np.bincount(self.labels, minlength=len(self.stops)))


class Surfaces(NamedTuple):
    """Surface i is cells[offsets[i]:offsets[i + 1]]: triangles, or in 2D segments."""

    points: Array
    cells: Array
    offsets: Array
    measures: Array  # the area or the length of each


@dataclass(frozen=True)
class RegionTable:
    """Entry i is region `region[i]` of `nests[kind[i]]`.

    Surfaces can be far larger than the domain, so they are made on demand from a copied field.
    """

    nests: dict[int, Nest]
    kind: Array
    region: Array
    domain: Domain
    values: Array
    keep: Array | None

    def vertices(self, entry: int) -> Array:
        return self.nests[int(self.kind[entry])].vertices(self.region[entry])

    def surfaces(self, kind: int, entries: Array, levels: Array, job: Job) -> Surfaces:
        """For distinct entries of one kind. Each lies where the field has its level."""
        nest, regions = self.nests[kind], self.region[entries]
        return surfaces_of(nest, regions, levels, self.domain, self.values, self.keep, job)


def surfaces_of(
    nest: Nest,
    regions: Array,
    levels: Array,
    domain: Domain,
    values: Array,
    keep: Array | None,
    job: Job,
) -> Surfaces:
    """A surface crosses an edge where the field has its level, or else halfway."""
    size, cells = (domain.size, []) if isinstance(domain, Grid) else (None, domain.simplices)
    wanted = nest.labels, nest.stops, regions, levels
    return Surfaces(*_core.surfaces(size, cells, domain.metric(), values, keep, *wanted, job))
