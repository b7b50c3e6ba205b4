"""A raster is an image or a volume as a reader gives it, before it becomes VTK data."""

from __future__ import annotations

from dataclasses import dataclass, field

from .._base.types import Array
from .placement import Placement
from .space import Space


@dataclass(frozen=True)
class Raster:
    """`values` is (z, y, x, component), and `missing` flags those that are declared no data."""

    values: Array
    name: str
    placement: Placement = field(default_factory=Placement)
    missing: Array | None = None
    others: dict[str, Array] = field(default_factory=dict)  # further arrays on the same grid
    is_picture: bool = False  # whether its first row is meant to be seen at the top
    has_alpha: bool = False  # whether its last component is an opacity

    space: Space = field(default_factory=Space)

    @property
    def size(self) -> tuple[int, ...]:
        return self.values.shape[2::-1]
