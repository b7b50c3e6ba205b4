"""A table of 1-cycles."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.ragged import offsets_of, ranges
from .._base.types import Array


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

    def __len__(self) -> int:
        return len(self.length)

    def take(self, cycles: Array) -> CycleTable:
        sizes = self.offsets[cycles + 1] - self.offsets[cycles]
        picked = ranges(self.offsets[cycles], sizes)
        return CycleTable(
            offsets_of(sizes),
            self.length[cycles],
            self.edges[picked],
            self.values[picked],
            self.crosses_seam[picked],
            self.shortest_edge[picked] if len(self.shortest_edge) else self.shortest_edge,
        )

    @classmethod
    def empty(cls, dtype: Any) -> CycleTable:
        per_edge = np.empty((0, 2), np.int64), np.empty(0, dtype), np.empty(0, bool), np.empty(0)
        return cls(np.zeros(1, np.int64), np.empty(0), *per_edge)

    @classmethod
    def joined(cls, tables: Sequence[CycleTable]) -> CycleTable:
        sizes = np.concatenate([np.diff(table.offsets) for table in tables])
        columns = zip(
            *((t.length, t.edges, t.values, t.crosses_seam, t.shortest_edge) for t in tables)
        )
        return cls(offsets_of(sizes), *map(np.concatenate, columns))
