"""A table of 1-cycles."""

from __future__ import annotations

from dataclasses import dataclass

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
        )

    def extended(self, more: CycleTable) -> CycleTable:
        return CycleTable(
            np.concatenate([self.offsets, more.offsets[1:] + self.offsets[-1]]),
            np.concatenate([self.length, more.length]),
            np.concatenate([self.edges, more.edges]),
            np.concatenate([self.values, more.values]),
            np.concatenate([self.crosses_seam, more.crosses_seam]),
        )
