"""This module gives each rank its piece of a filter's input back, with one more array."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from .._adapters.vtk.blocks import POINTS, Block
from .._adapters.vtk.fields import with_parts
from .._adapters.vtk.inputs import Joined
from .._base.types import Array, VTKObject
from ._ranks import Ranks


class NewArray(NamedTuple):
    """Its part for each block, and the rank that has that block."""

    association: str
    parts: list[Array]
    ranks: list[int]
    # If it holds labels: further arrays, each as its name and its value for each label.
    by_label: tuple[tuple[str, Array], ...] = ()


NO_ARRAY = NewArray(POINTS, [], [])


class GatheredBlocks(NamedTuple):
    """From a value per vertex to the blocks that were gathered, with their ranks."""

    joined: Joined
    association: str
    gathered: list[tuple[int, Block]]

    def split(self, values: Array) -> NewArray:
        parts = self.joined.split(self.association, values.reshape(-1))
        return NewArray(self.association, parts, [rank for rank, _ in self.gathered])


def passed_through(
    data: VTKObject, ranks: Ranks, name: str, compute: Callable[[], NewArray | None]
) -> VTKObject | None:
    """Every rank calls `compute`, which gives the array on the root alone."""
    shares: list[NewArray | None] = [None] * ranks.size
    try:
        if (new := compute()) is not None:
            shares = [
                new._replace(parts=[p for owner, p in zip(new.ranks, new.parts) if owner == rank])
                for rank in range(ranks.size)
            ]
    finally:  # The other ranks wait for this, whatever happened here.
        share = ranks.scatter(shares)
    if share is None:
        return None
    for further, table in share.by_label:
        data = with_parts(data, share.association, [table[part] for part in share.parts], further)
    return with_parts(data, share.association, share.parts, name)
