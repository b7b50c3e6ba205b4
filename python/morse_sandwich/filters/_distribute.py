"""This module decides whether the data is gathered on one rank, or stays where it is."""

from __future__ import annotations

from functools import partial
from typing import Any

from .._adapters.vtk.arrangement import Point, corners_of
from .._adapters.vtk.blocks import CELLS, POINTS, Block, blocks_of
from .._adapters.vtk.pieces import Pieces, Tiling
from .._adapters.vtk.structured import kind_of
from .._api.blocks import check_grid, check_options, why_mesh_is_too_large, why_too_large
from .._api.pieces import MeshInPieces
from .._base.job import Job
from .._base.messages import warn
from .._base.types import VTKObject
from .._model.options import Features, Homology, InputOptions
from .._model.volume import NotInBlocks
from ._distributed_grid import DistributedGrid
from ._ranks import Ranks

# Gathering holds a double as a message, as a piece and in the joined grid.
_BYTES_TO_GATHER = 24


def left_in_place(
    data: VTKObject,
    input_options: InputOptions,
    homology: Homology,
    choice: str,
    ranks: Ranks,
    job: Job,
) -> DistributedGrid | MeshInPieces | None:
    """None, on every rank, if the data is to be gathered."""

    def sizes() -> list[tuple[int, int, bool]]:
        return [(b.count(POINTS), b.count(CELLS), not kind_of(b)) for b in blocks_of(data)]

    def decide(by_rank: list[list[tuple[int, int, bool]]]) -> str | None:
        if not (pieces := [piece for some in by_rank for piece in some]):
            return None
        points, cells, meshes = map(sum, zip(*pieces))
        if meshes:
            # A single piece on a single rank would take no less memory in place.
            is_spread = len(pieces) > 1 or ranks.size > 1
            fits = not is_spread or not why_mesh_is_too_large(points, cells)
        else:
            fits = not why_too_large(points, _BYTES_TO_GATHER * (ranks.size > 1))
        return None if fits and choice != "always" else "mesh" if meshes else "grid"

    if choice == "never" or (kind := ranks.agree(sizes, decide)) is None:
        return None
    make = _mesh_in_pieces if kind == "mesh" else _distributed_grid
    found = make(data, input_options, homology, ranks, job)
    if not isinstance(found, str):
        return found
    if (choice == "always" or kind == "mesh") and ranks.rank == 0:
        warn(f"{found} does not work in blocks, so the data is gathered on one rank")
    return None


def _mesh_in_pieces(
    data: VTKObject, input_options: InputOptions, homology: Homology, ranks: Ranks, job: Job
) -> MeshInPieces | str:
    """Or else what does not work in blocks."""
    mesh = MeshInPieces([partial(_itself, block) for block in blocks_of(data)], ranks, job)
    refusals: list[str] = []

    def join() -> None:
        try:
            check_options(input_options, homology, Features())  # Regions are left empty.
            mesh.join(input_options)
        except NotInBlocks as refusal:
            refusals.append(refusal.what)

    ranks.together(lambda: mesh.on_first_rank(join, ranks, job))
    return next(iter(ranks.scatter([refusals] * ranks.size)), mesh)


def _itself(block: Block) -> Block:
    return block


def _distributed_grid(
    data: VTKObject, input_options: InputOptions, homology: Homology, ranks: Ranks, job: Job
) -> DistributedGrid | str:
    """Or else what does not work in blocks."""

    def outline() -> tuple[set[Point], bool]:
        hidden = (block.hidden(where) for block in blocks_of(data) for where in (POINTS, CELLS))
        return corners_of(blocks_of(data)), any(flags is not None for flags in hidden)

    corners, has_hidden = ranks.agree(
        outline, lambda found: (set().union(*(c for c, _ in found)), any(h for _, h in found))
    )
    own: list[Pieces] = []

    def describe(hides_ghosts: bool) -> Any:
        try:
            check_options(input_options, homology, Features())  # Regions are left empty.
            own[:] = [
                Pieces(blocks_of(data), corners, hides_ghosts, input_options, ranks.rank, job)
            ]
        except NotInBlocks as refusal:
            return refusal.what
        return own[0].described

    # What is hidden is a ghost if other pieces fill its place, and is blanked if they don't.
    for hides_ghosts in (True, False) if has_hidden else (False,):
        if isinstance(found := ranks.agree(partial(describe, hides_ghosts), _tiled), Tiling):
            return DistributedGrid(found, own[0])
    return str(found)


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
