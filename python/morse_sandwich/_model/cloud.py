"""A cloud holds the coordinates of some points, or the distances between them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.types import Array


@dataclass(frozen=True)
class Cloud:
    """A row per point: its coordinates, or its distances to all the points."""

    rows: Array
    is_distance_matrix: bool

    def __len__(self) -> int:
        return len(self.rows)

    def distances(self, first: Any, second: Any) -> Array:
        if self.is_distance_matrix:
            return self.rows[first, second]
        difference = self.rows[first] - self.rows[second]
        return np.sqrt(np.einsum("...i,...i", difference, difference))
