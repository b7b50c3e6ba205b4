"""This public function finds the block of composite data that a vertex id came from."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base.checks import real_array
from .._base.types import Array
from .inputs import is_vtk


def locate(data: Any, vertices: Any, *, cells: bool = False) -> tuple[Array, Array]:
    """Find the vertices of a diagram in the blocks of composite data.

    Args:
        data: The VTK or PyVista data that the diagram was computed from.
        vertices: Vertex ids, such as a diagram's `birth_vertex`.
        cells: Set it for a diagram of cell data on a grid, whose vertices are cells.

    Returns:
        Each vertex's block, and its id in that block. A block is given by its flat index, which
        ParaView shows as vtkCompositeIndex. If several blocks share a point, the result names one
        in which it is not a ghost.

    Example:
        >>> import pyvista as pv, morse_sandwich as ms
        >>> data = pv.MultiBlock([pv.Triangle(), pv.Triangle().translate([5, 0, 0])])
        >>> blocks, ids = ms.locate(data, [0, 4])
        >>> blocks.tolist(), ids.tolist()
        ([1, 2], [0, 1])
    """
    if not is_vtk(data):
        raise TypeError(f"data must be a VTK or PyVista data object, not {type(data).__name__}")
    from .._adapters.vtk.blocks import CELLS, POINTS, blocks_of
    from .._adapters.vtk.inputs import join_blocks

    vertices, blocks = real_array(vertices, "vertices"), blocks_of(data)
    if not vertices.size:
        return np.empty(vertices.shape, np.int64), np.empty(vertices.shape, np.int64)
    if vertices.dtype.kind not in "iu":
        raise TypeError(f"vertices must be integer ids, not {vertices.dtype}")
    if not blocks:
        raise ValueError("the data is empty, so it has no such vertices")
    joined = join_blocks(blocks)
    blocks = joined.blocks
    association = joined.vertex_association(CELLS if cells else POINTS)
    starts = np.cumsum([0] + [block.count(association) for block in blocks])
    sources = joined.merge(association, [np.arange(a, b) for a, b in zip(starts, starts[1:])])
    if vertices.min() < 0 or vertices.max() >= len(sources):
        raise ValueError(f"a vertex id is out of range: they go from 0 to {len(sources) - 1}")
    which = np.searchsorted(starts, sources[vertices], side="right") - 1
    return np.array([block.index for block in blocks])[which], sources[vertices] - starts[which]
