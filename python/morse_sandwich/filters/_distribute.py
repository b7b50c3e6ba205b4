"""Whether the pieces are gathered on one rank, or stay where they are."""

from __future__ import annotations

from typing import Any

from .._adapters.vtk.blocks import POINTS, blocks_of
from .._adapters.vtk.pieces import Pieces, Tiling
from .._api.blocks import check_grid, check_options, why_too_large
from .._base.job import Job
from .._base.messages import warn
from .._base.types import VTKObject
from .._model.options import Features, Homology, Selection
from .._model.volume import NotInBlocks
from ._distributed_grid import DistributedGrid
from ._ranks import Ranks

# Gathering holds a double as a message, as a piece and in the joined grid.
_BYTES_TO_GATHER = 24


def distributed_grid_of(
    data: VTKObject,
    selection: Selection,
    homology: Homology,
    choice: str,
    ranks: Ranks,
    job: Job,
) -> DistributedGrid | None:
    """None, on every rank, if the data is to be gathered."""

    def is_wanted(counts: list[int]) -> bool:
        fits = not why_too_large(sum(counts), _BYTES_TO_GATHER * (ranks.size > 1))
        return sum(counts) > 0 and (choice == "always" or not fits)

    def count() -> int:
        return sum(block.count(POINTS) for block in blocks_of(data))

    if choice == "never" or not ranks.agree(count, is_wanted):
        return None
    own: list[Pieces] = []

    def describe() -> Any:
        try:
            check_options(selection, homology, Features())  # Regions are left empty.
            own.append(Pieces(blocks_of(data), selection, ranks.rank, job))
        except NotInBlocks as refusal:
            return refusal.what
        return own[0].described

    def tile(described: list[Any]) -> Tiling | None:
        try:
            for reason in described:
                if isinstance(reason, str):
                    raise NotInBlocks(reason)
            tiling = Tiling(described)
            check_grid(tiling.grid, tiling.dtype)
        except NotInBlocks as refusal:
            if choice == "always":
                warn(f"{refusal.what} does not work in blocks, so the data is gathered on one rank")
            return None
        return tiling

    tiling = ranks.agree(describe, tile)
    return None if tiling is None else DistributedGrid(tiling, own[0])
