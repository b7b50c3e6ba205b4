"""These tables hold a diagram's 1-cycles, and the membranes that fill them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._base.ragged import offsets_of, ranges
from .._base.types import Array


@dataclass(frozen=True)
class MembraneTable:
    """Membrane i has faces[offsets[i]:offsets[i + 1]], and its vertices by `vertex_offsets`.

    A class that has no membrane has no faces, and the area NaN.
    """

    area: Array  # after smoothing
    offsets: Array
    faces: Array  # The corners of a face count from the first vertex of its own membrane.
    crosses_seam: Array  # by face
    vertex_offsets: Array
    # One entry per vertex:
    vertices: Array
    values: Array
    shifts: Array  # how far smoothing moves it, in world coordinates

    def corners(self) -> Array:
        """The faces, with corners that are places in `vertices`."""
        return self.faces + np.repeat(self.vertex_offsets[:-1], np.diff(self.offsets))[:, None]

    def take(self, membranes: Array) -> MembraneTable:
        offsets, faces = _taken(self.offsets, membranes)
        vertex_offsets, vertices = _taken(self.vertex_offsets, membranes)
        return MembraneTable(
            self.area[membranes],
            offsets,
            self.faces[faces],
            self.crosses_seam[faces],
            vertex_offsets,
            self.vertices[vertices],
            self.values[vertices],
            self.shifts[vertices],
        )

    def spread(self, is_given: Array) -> MembraneTable:
        """The membranes go to the places that are True, and the other classes get none."""
        area, before = np.full(len(is_given), np.nan), offsets_of(is_given)
        area[is_given] = self.area
        offsets, vertex_offsets = self.offsets[before], self.vertex_offsets[before]
        return replace(self, area=area, offsets=offsets, vertex_offsets=vertex_offsets)

    @classmethod
    def empty(cls, dtype: Any, width: int) -> MembraneTable:
        by_face = np.zeros(1, np.int64), np.empty((0, width), np.int64), np.empty(0, bool)
        by_vertex = np.empty(0, np.int64), np.empty(0, dtype), np.empty((0, 3))
        return cls(np.empty(0), *by_face, np.zeros(1, np.int64), *by_vertex)

    @classmethod
    def joined(cls, tables: Sequence[MembraneTable]) -> MembraneTable:
        return cls(**_joined([vars(table) for table in tables]))


@dataclass(frozen=True)
class CycleTable:
    """Cycle i is edges[offsets[i]:offsets[i + 1]]: closed loops, in walking order."""

    offsets: Array
    length: Array
    # One entry per edge:
    edges: Array
    values: Array  # the field at the edge's first vertex
    crosses_seam: Array
    # The domain's shortest edge at that vertex. It is empty on a lattice, whose axes tell.
    shortest_edge: Array
    # By cycle, if they are rings. The level of any other cycle is its birth.
    level: Array | None = None
    membranes: MembraneTable | None = None

    def __len__(self) -> int:
        return len(self.length)

    def columns(self) -> dict[str, Array]:
        """Its own arrays, without those of the membranes."""
        return {name: part for name, part in vars(self).items() if isinstance(part, np.ndarray)}

    def following(self) -> Array:
        """For each edge, the next one of its loop."""
        closes = np.ones(len(self.edges), bool)
        closes[:-1] = self.edges[:-1, 1] != self.edges[1:, 0]
        closes[self.offsets[1:] - 1] = True
        following = np.arange(1, len(closes) + 1)
        following[closes] = np.flatnonzero(np.roll(closes, 1))
        return following

    def take(self, cycles: Array) -> CycleTable:
        offsets, picked = _taken(self.offsets, cycles)
        return CycleTable(
            offsets,
            self.length[cycles],
            self.edges[picked],
            self.values[picked],
            self.crosses_seam[picked],
            self.shortest_edge[picked] if len(self.shortest_edge) else self.shortest_edge,
            None if self.level is None else self.level[cycles],
            None if self.membranes is None else self.membranes.take(cycles),
        )

    @classmethod
    def empty(cls, dtype: Any) -> CycleTable:
        per_edge = np.empty((0, 2), np.int64), np.empty(0, dtype), np.empty(0, bool), np.empty(0)
        return cls(np.zeros(1, np.int64), np.empty(0), *per_edge)

    @classmethod
    def joined(cls, tables: Sequence[CycleTable]) -> CycleTable:
        """The tables must be of one kind."""
        membranes = [table.membranes for table in tables if table.membranes is not None]
        return cls(
            **_joined([table.columns() for table in tables]),
            membranes=MembraneTable.joined(membranes) if membranes else None,
        )


def _taken(offsets: Array, lists: Array) -> tuple[Array, Array]:
    """The offsets of these lists alone, and the places of their items."""
    sizes = offsets[lists + 1] - offsets[lists]
    return offsets_of(sizes), ranges(offsets[lists], sizes)


def _joined(tables: list[dict[str, Array]]) -> dict[str, Any]:
    def join(name: str) -> Array:
        if name.endswith("offsets"):
            return offsets_of(np.concatenate([np.diff(table[name]) for table in tables]))
        return np.concatenate([table[name] for table in tables])

    return {name: join(name) for name in tables[0]}
