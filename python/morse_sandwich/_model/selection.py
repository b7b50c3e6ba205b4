"""What the user wants computed on, whatever kind the data is of."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.checks import flag
from .domain import CONNECTIVITIES


@dataclass(frozen=True)
class Selection:
    """The arguments of `persistence` that say what to compute on."""

    scalars: Any = None
    component: int | str | None = None
    mask: Any = None
    order: Any = None
    periodic: Any = False
    nodata: tuple[float, ...] = ()
    spacing: Any = None
    origin: Any = None
    connectivity: str | None = None

    def __post_init__(self) -> None:
        if isinstance(self.connectivity, np.ndarray) or self.connectivity not in CONNECTIVITIES:
            raise ValueError(
                "connectivity must be None, 'faces' (4 neighbours, or 6 in 3D) or 'corners' "
                f"(8, or 26), not {self.connectivity!r}"
            )

    def periodic_flags(self, axes: int, meaning: str) -> tuple[bool, ...]:
        if np.ndim(self.periodic) == 0:
            return (flag(self.periodic, "periodic"),) * axes
        if len(self.periodic) != axes:
            raise ValueError(
                f"periodic has {len(self.periodic)} flags, but needs {axes}: {meaning}"
            )
        return tuple(flag(wraps, "periodic") for wraps in self.periodic)

    def refuse_grid_options(self) -> None:
        if self.connectivity is not None:
            raise ValueError("connectivity is for grids; a mesh is connected as its cells say")
        if np.any(self.periodic):
            raise ValueError("periodic is for grids; a mesh wraps round where its cells say so")

    def refuse_placement(self) -> None:
        if self.spacing is not None or self.origin is not None:
            raise TypeError("spacing and origin are for a bare array; this data has its own")
