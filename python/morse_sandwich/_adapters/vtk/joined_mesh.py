"""Any blocks as one simplicial complex."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..._base.job import Job
from ..._base.messages import warn
from ..._base.ragged import offsets_of
from ..._base.types import Array, VTKObject
from ..._model.domain import ALL_DIMENSIONS, RIPS_DIMENSIONS, Complex
from ..._model.field import all_of
from ..._model.geometry import Points
from ..._model.options import Selection
from .blocks import CELLS, POINTS, RIPS_DIAMETER, Block, to_numpy
from .cells import Cells, as_explicit, cell_lists, concave_corners_of, simplices_of
from .joining import join
from .shapes import dimension_of


class JoinedMesh:
    def __init__(self, blocks: list[Block]) -> None:
        if not any(block.count(CELLS) for block in blocks):
            raise ValueError(
                "the data has points but no cells; to connect a point cloud, apply DMS Rips "
                "Complex (ms.rips) first"
            )
        self.blocks = blocks
        self._meshes = [as_explicit(block.data) for block in blocks]
        points = [to_numpy(mesh.GetPoints().GetData()) for mesh in self._meshes]
        self._joint = join(blocks, points) if len(blocks) > 1 else None
        self._first_point = offsets_of(np.array([len(part) for part in points]))
        self.points = self.merge(POINTS, points)

    def shape(self, association: str) -> tuple[int, ...]:
        if association == POINTS:
            return (len(self.points),)
        return (sum(block.count(CELLS) for block in self.blocks),)

    def vertex_association(self, association: str) -> str:
        return POINTS

    def merge(self, association: str, arrays: list[Array]) -> Array:
        if self._joint is None:
            return arrays[0]
        whole = np.concatenate(arrays)
        return whole[self._joint.point_of_vertex] if association == POINTS else whole

    def split(self, association: str, values: Array) -> list[Array]:
        """An array per block from one with a value per vertex."""
        if self._joint is None:
            return [values]
        return np.split(values[self._joint.vertex_of_point], self._first_point[1:-1])

    def places(self, association: str) -> list[Array]:
        """For each block, where each of its points or cells is in a merged array."""
        numbers = np.arange(self.shape(association)[0])
        if association == POINTS:
            return self.split(POINTS, numbers)
        return np.split(numbers, np.cumsum([block.count(CELLS) for block in self.blocks[:-1]]))

    def to_vertices(self, values: Array, keep_cells: Array | None) -> Array:
        """The mean of cell values at each point, over the cells that count."""
        vertices, shares = [], []
        for block, _, cells, span, keep in self._cell_lists(keep_cells):
            part = values[span].astype(np.float64)
            if keep is not None:
                cells, part = cells[keep], part[keep]
            vertices.append(self._vertices(block, cells.points()))
            shares.append(np.repeat(part, cells.sizes))
        vertex, share, count = np.concatenate(vertices), np.concatenate(shares), len(self.points)
        # Sum differences from one of the values, so that a plateau stays exactly flat.
        base = np.zeros(count)
        base[vertex] = share
        base[~np.isfinite(base)] = 0
        total = np.bincount(vertex, share - base[vertex], count)
        return base + total / np.maximum(np.bincount(vertex, minlength=count), 1)

    def domain(
        self, vertices: str, keep: dict[str, Array | None], selection: Selection, job: Job
    ) -> tuple[Complex, Array | None]:
        selection.refuse_grid_options()
        lists = list(self._cell_lists(keep[CELLS]))
        # All or none: a reduced cell would not fit a neighbour that keeps its mid-side points.
        corners_only = any(cells.has_high_order() for _, _, cells, _, _ in lists)
        if corners_only:
            warn(
                "cells of a higher order, or with more points than their type has, are reduced to "
                "their corners; the values at their other points are not used"
            )
        # Neighbours agree on a face's diagonal only if they have its points to the last bit.
        points = self.split(POINTS, self.points)
        simplices = [
            part if self._joint is None else self._vertices(block, part)
            for block, mesh, cells, _, kept in lists
            for part in simplices_of(mesh, points[block], cells, kept, corners_only, job)
        ]
        is_rips = all(block.data.GetFieldData().HasArray(RIPS_DIAMETER) for block in self.blocks)
        dimensions = RIPS_DIMENSIONS if is_rips else ALL_DIMENSIONS
        return Complex(simplices, Points(self.points), dimensions), keep[POINTS]

    def concave_corners(self, keep_cells: Array | None, job: Job) -> Array:
        """The rows of `_core.concave_corners`, for the whole mesh."""
        lists, found, count = list(self._cell_lists(keep_cells)), [np.empty((0, 5))], 0
        corners_only = any(cells.has_high_order() for _, _, cells, _, _ in lists)
        points = self.split(POINTS, self.points)
        for block, mesh, cells, _, kept in lists:
            for rows in concave_corners_of(mesh, points[block], cells, kept, corners_only, job):
                rows[:, 0] += count
                rows[:, 1] = self._vertices(block, rows[:, 1].astype(np.int64))
                found.append(rows)
                count += len(cells)
        return np.concatenate(found)

    def cell_dimensions(self) -> Array:
        types = np.concatenate([cells.types for _, _, cells, _, _ in self._cell_lists(None)])
        distinct, which = np.unique(types, return_inverse=True)
        return np.array([dimension_of(cell_type) for cell_type in distinct.tolist()])[which]

    def _cell_lists(
        self, keep_cells: Array | None
    ) -> Iterator[tuple[int, VTKObject, Cells, slice, Array | None]]:
        """Each list of cells, its place among all the cells, and which of them count."""
        first = 0
        for index, (block, mesh) in enumerate(zip(self.blocks, self._meshes)):
            ghosts, start = block.duplicates(CELLS), 0
            for cells in cell_lists(mesh):
                span = slice(first + start, first + start + len(cells))
                keep = all_of(
                    None if keep_cells is None else keep_cells[span],
                    None if ghosts is None else ~ghosts[start : start + len(cells)],
                )
                yield index, mesh, cells, span, keep
                start += len(cells)
            first += block.count(CELLS)

    def _vertices(self, block: int, ids: Array) -> Array:
        start, stop = self._first_point[block : block + 2]
        if ids.size and not 0 <= ids.min() <= ids.max() < stop - start:
            raise ValueError(f"a cell has a vertex index out of range: 0 to {stop - start - 1}")
        return ids if self._joint is None else self._joint.vertex_of_point[start:stop][ids]
