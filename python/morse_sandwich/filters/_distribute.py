"""Whether the pieces are gathered on one rank, or stay where they are."""

from __future__ import annotations

from functools import partial
from typing import Any

from .._adapters.vtk.arrangement import Point, corners_of
from .._adapters.vtk.blocks import CELLS, POINTS, blocks_of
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

    def outline() -> tuple[set[Point], bool]:
        hidden = (block.hidden(where) for block in blocks_of(data) for where in (POINTS, CELLS))
        return corners_of(blocks_of(data)), any(flags is not None for flags in hidden)

    corners, has_hidden = ranks.agree(
        outline, lambda found: (set().union(*(c for c, _ in found)), any(h for _, h in found))
    )
    own: list[Pieces] = []

    def describe(hides_ghosts: bool) -> Any:
        try:
            check_options(selection, homology, Features())  # Regions are left empty.
            own[:] = [Pieces(blocks_of(data), corners, hides_ghosts, selection, ranks.rank, job)]
        except NotInBlocks as refusal:
            return refusal.what
        return own[0].described

    # What is hidden is a ghost if other pieces fill its place, and is blanked if they don't.
    for hides_ghosts in (True, False) if has_hidden else (False,):
        if isinstance(found := ranks.agree(partial(describe, hides_ghosts), _tiled), Tiling):
            return DistributedGrid(found, own[0])
    if choice == "always" and ranks.rank == 0:
        warn(f"{found} does not work in blocks, so the data is gathered on one rank")
    return None


def _tiled(described: list[Any]) -> Tiling | str:
    """Or else what does not work in blocks."""
    if reasons := [reason for reason in described if isinstance(reason, str)]:
        return reasons[0]
    try:
        tiling = Tiling(described)
        check_grid(tiling.grid, tiling.dtype)
    except NotInBlocks as refusal:
        return refusal.what
    return tiling
