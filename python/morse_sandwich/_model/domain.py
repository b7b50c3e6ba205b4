"""A domain is a grid or a simplicial complex, in the form that the core takes."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum
from typing import Any, ClassVar, NamedTuple, Union

import numpy as np

from .. import _core
from .._base.job import Job
from .._base.spelling import option
from .._base.types import Array
from .cut_cells import Simplices, written_out
from .field import Field
from .geometry import Indices, Points, Rectilinear

ALL_DIMENSIONS, RIPS_DIMENSIONS = 0b1111, 0b0011
CONNECTIVITIES = (None, "faces", "corners")
_OF_VOIDS = {None: None, "faces": "corners", "corners": "faces"}


class Descent(Enum):
    """How the vertices of a merge tree find their extremum."""

    ANY = "along the gradient"
    STEEPEST = "by the steepest edge, and on a plateau by vertex id"
    SHARED = "by the steepest edge, and on a plateau to the nearest exit"

    def on(self, domain: Domain) -> tuple[dict[str, Any] | None, bool]:
        """As the core takes it."""
        return None if self is Descent.ANY else domain.metric(), self is Descent.SHARED


class Cells(NamedTuple):
    """The grid whose cells are the vertices of another."""

    size: tuple[int, ...]
    corners: Rectilinear | Points


@dataclass(frozen=True)
class Grid:
    """A regular grid. `size` and `periodic` are in the order x, y, z."""

    size: tuple[int, ...]
    periodic: tuple[bool, ...]
    geometry: Indices | Rectilinear | Points
    connectivity: str | None = None
    dimensions: int = ALL_DIMENSIONS
    cells: Cells | None = None  # for cell data

    def check_size(self) -> None:
        if math.prod(self.size) > _core.MAX_VERTICES:
            raise ValueError(
                f"the grid has {math.prod(self.size):,} vertices and the limit is "
                f"{_core.MAX_VERTICES:,}; set {option('blocks')}, or crop or resample it"
            )

    def pair(
        self,
        field: Field,
        superlevel: bool,
        dimensions: int,
        job: Job,
        expects_cycles: bool = False,
    ) -> _core.Pairing:
        """An image that gets no hint of cycles or a skeleton is paired again when they are made."""
        self.check_size()
        return _core.pair_grid(
            self, field.keys, field.keep, superlevel, dimensions, expects_cycles, job
        )

    def merge_tree(self, field: Field, superlevel: bool, descent: Descent, job: Job) -> _core.Tree:
        return _core.grid_tree(self, field.keys, field.keep, superlevel, *descent.on(self), job)

    def for_voids(self) -> Grid:
        """The grid on which what is outside a sublevel set is connected."""
        return replace(self, connectivity=_OF_VOIDS[self.connectivity])

    def with_every_triangle(self) -> Grid:
        return self

    @property
    def dimension(self) -> int:
        return sum(n > 1 for n in self.size)

    @property
    def is_line(self) -> bool:
        long = [wraps for n, wraps in zip(self.size, self.periodic) if n > 1]
        return long == [False]

    def used_vertices(self, count: int) -> Array | None:
        return None

    def metric(self) -> dict[str, Any]:
        return self.geometry.metric(self.periodic)

    def crosses_seam(self, edges: Array) -> Array:
        crosses = np.zeros(len(edges), bool)
        for axis in np.flatnonzero(self.periodic):
            index = edges // math.prod(self.size[:axis]) % self.size[axis]
            crosses |= abs(index[:, 0] - index[:, 1]) > 1
        return crosses


@dataclass(frozen=True)
class Complex:
    """Blocks of simplices. `dimensions` has a bit for each that is wanted by default."""

    simplices: Sequence[Simplices]
    geometry: Points
    dimensions: int = ALL_DIMENSIONS
    # Of a Rips complex: every edge. It lets the pairing leave out most triangles.
    graph: Array | None = None
    # Once it is stitched: for each point, the vertex that stands for it.
    twins: Array | None = None
    # Whether it is made of pieces with global ids, and so has the rows that their ranks would find.
    is_joined_by_ids: bool = False
    memo: _core.Memo = dataclasses.field(default_factory=_core.Memo, repr=False, compare=False)
    connectivity: ClassVar[None] = None

    def for_voids(self) -> Complex:
        return self

    def pair(
        self,
        field: Field,
        superlevel: bool,
        dimensions: int,
        job: Job,
        expects_cycles: bool = False,
    ) -> _core.Pairing:
        simplices, order = self.simplices, (field.keys, field.keep, superlevel)
        if self.graph is not None and dimensions & ~RIPS_DIMENSIONS == 0:
            # One triangle stays in any case, so that the domain keeps its dimension.
            some = [rows[:1] if rows.shape[1] == 3 else rows for rows in self.rows()]
            simplices = [*some, self.graph, _core.needed_triangles(self.graph, *order, job)]
        return _core.pair_mesh(simplices, self.memo, *order, dimensions, job)

    def with_every_triangle(self) -> Complex:
        return replace(self, graph=None)

    def merge_tree(self, field: Field, superlevel: bool, descent: Descent, job: Job) -> _core.Tree:
        order = field.keys, field.keep, superlevel
        return _core.mesh_tree(self.simplices, self.memo, *order, *descent.on(self), job)

    def used_vertices(self, count: int) -> Array | None:
        return _core.vertices_in_use(self.simplices, count, Job())

    def rows(self) -> list[Array]:
        """Every simplex written out, as a row of vertex ids."""
        return list(map(written_out, self.simplices))

    def metric(self) -> dict[str, Any]:
        return self.geometry.metric(())

    def crosses_seam(self, edges: Array) -> Array:
        return np.zeros(len(edges), bool)


Domain = Union[Grid, Complex]


def for_all_points(domain: Domain, by_vertex: Array) -> Array:
    """A point that was stitched to another gets that one's entry."""
    return (
        by_vertex if isinstance(domain, Grid) or domain.twins is None else by_vertex[domain.twins]
    )
