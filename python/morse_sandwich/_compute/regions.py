"""This module finds the regions of chosen pairs from the sublevel and superlevel merge trees."""

from __future__ import annotations

import numpy as np

from .. import _core
from .._base.job import Job
from .._base.messages import warn
from .._base.types import Array
from .._model.diagram import Diagram, source_of, with_regions
from .._model.domain import Complex, Descent, Domain
from .._model.field import Field
from .._model.regions import COMPONENTS, UNDEFINED, VOIDS, Nest, RegionTable


def can_have_regions(pairs: Diagram) -> Array:
    is_void = (pairs.dimension == source_of(pairs).dimension - 1) & pairs.is_finite
    return (pairs.dimension == 0) | is_void


class RegionFinder:
    """It keeps its trees, so that other rows cost one pass over the vertices."""

    def __init__(self, domain: Domain, field: Field) -> None:
        self._domain, self._field = domain, field
        self._trees: dict[int, _core.Tree] = {}
        self._singular: Array | None = None
        # A diagram must not change with its input, or keep that alive.
        with np.errstate(over="ignore"):
            self._values = field.values.astype(
                "f8" if field.values.itemsize > 8 else field.values.dtype
            )
        self._keep = None if field.keep is None else field.keep.copy()

    def attach(self, pairs: Diagram, rows: Array, drops_holders: bool, job: Job) -> Diagram:
        """With `drops_holders`, a region of a volume that holds another is left out."""
        superlevel, chosen = source_of(pairs).superlevel, pairs[rows]
        kind = np.where(chosen.dimension == 0, COMPONENTS, VOIDS).astype(np.int8)
        region, nests = np.zeros(len(rows), np.int64), {}
        index = np.full(len(pairs), -1, np.int32)
        index[rows] = np.arange(len(rows))

        if (at := kind == COMPONENTS).any():
            ends = np.where(chosen.is_finite[at], chosen.death_vertex[at], -1)
            *nest, region[at], _ = self._tree(COMPONENTS, superlevel, job).nest(
                chosen.birth_vertex[at], ends, job
            )
            nests[COMPONENTS] = Nest(*nest)
        # A void is a component in the reversed order, which grows from its death vertex.
        if (at := kind == VOIDS).any():
            deaths, births = chosen.death_vertex[at], chosen.birth_vertex[at]
            *nest, region[at], eldest = self._tree(VOIDS, not superlevel, job).nest(
                deaths, births, job
            )
            nests[VOIDS] = Nest(*nest)
            undefined = (eldest != deaths) | self._is_singular(nests[VOIDS], region[at], job)
            index[rows[at][undefined]] = UNDEFINED
            if undefined.any():
                warn(
                    f"{np.count_nonzero(undefined):,} of {len(deaths):,} voids are not defined, as "
                    "the mesh is not a manifold there; their pairs have no region"
                )
        for k, whole in nests.items() if drops_holders and source_of(pairs).dimension == 3 else ():
            labels = region[kind == k]
            index[rows[kind == k][whole.stops[labels] > labels + 1]] = -1
        table = RegionTable(nests, kind, region, self._domain, self._values, self._keep)
        return with_regions(pairs, table, index)

    def _tree(self, kind: int, superlevel: bool, job: Job) -> _core.Tree:
        if kind not in self._trees:
            domain = self._domain.for_voids() if kind == VOIDS else self._domain
            self._trees[kind] = domain.merge_tree(self._field, superlevel, Descent.ANY, job)
        return self._trees[kind]

    def _is_singular(self, nest: Nest, regions: Array, job: Job) -> Array:
        if not isinstance(self._domain, Complex):
            return np.zeros(len(regions), bool)
        if self._singular is None:
            self._singular = _core.singular_vertices(self._domain.simplices, len(self._values), job)
        return nest.count(regions, self._singular) > 0
