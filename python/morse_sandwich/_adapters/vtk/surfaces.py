"""This module makes a field, such as the elevation, for a shape that has no field."""

from __future__ import annotations

from ..._base.job import Job
from ..._base.types import Array, VTKObject
from ..._model.options import InputOptions
from .blocks import CELLS, POINTS, Block, blocks_of
from .cells import positions_of
from .inputs import join_blocks, visible
from .joined_mesh import JoinedMesh


def elevation(data: VTKObject, axis: int) -> Array | None:
    """A value per vertex; None if there are none."""
    blocks = blocks_of(data)
    if not blocks:
        return None
    joined = join_blocks(blocks)
    return joined.merge(POINTS, [positions_of(block)[:, axis] for block in joined.blocks])


def surface_of(blocks: list[Block], job: Job) -> tuple[JoinedMesh, list[Array]]:
    """The blocks as one mesh, and those of its simplices that are not blanked."""
    joined = JoinedMesh(blocks)
    keep = {where: visible(joined, where) for where in (POINTS, CELLS)}
    complex_, kept = joined.domain(POINTS, keep, InputOptions(), job)
    simplices = complex_.rows()
    if kept is not None:
        simplices = [part[kept.take(part, mode="clip").all(axis=1)] for part in simplices]
    return joined, simplices
