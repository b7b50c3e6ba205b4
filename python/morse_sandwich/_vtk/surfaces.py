"""Fields for a shape that has none of its own."""

from __future__ import annotations

from .._eigenfunction import solve
from .._inputs import Selection
from .._job import Job
from .._types import Array, VTKObject
from .blocks import CELLS, POINTS, Block, blocks_of
from .cells import positions_of
from .inputs import layout_of, visible
from .mesh_layout import MeshLayout


def elevation(data: VTKObject, axis: int) -> Array | None:
    """A value per vertex; None if there are none."""
    blocks = blocks_of(data)
    if not blocks:
        return None
    layout = layout_of(blocks)
    return layout.merge(POINTS, [positions_of(block)[:, axis] for block in layout.blocks])


def eigenfunction_by_block(blocks: list[Block], k: int, job: Job) -> list[Array]:
    """For each block, a value per point."""
    if not blocks:
        return []
    layout = MeshLayout(blocks)
    keep = {where: visible(layout, where) for where in (POINTS, CELLS)}
    complex_, kept = layout.domain(POINTS, keep, Selection(), job)
    simplices = complex_.simplices
    if kept is not None:
        simplices = [part[kept.take(part, mode="clip").all(axis=1)] for part in simplices]
    return layout.split(solve(simplices, layout.points, k, job))
