"""This module joins blocks of any kind into one simplicial complex."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ... import _core
from ..._base.checks import native
from ..._base.job import Job
from ..._base.messages import warn
from ..._base.ragged import offsets_of
from ..._base.types import Array, VTKObject
from ..._model.cut_cells import CutCells, Simplices, renumbered
from ..._model.domain import ALL_DIMENSIONS, RIPS_DIMENSIONS, Complex
from ..._model.field import all_of
from ..._model.geometry import Points
from ..._model.options import InputOptions
from .blocks import CELLS, POINTS, RIPS_DIAMETER, Block, to_numpy
from .cells import Cells, as_explicit, cell_lists, concave_corners_of, simplices_of
from .joining import global_ids_of, join
from .shapes import dimension_of

NO_CELLS = (
    "the data has points but no cells; to connect a point cloud, apply DMS Rips Complex (ms.rips) "
    "first"
)


def warn_of_high_order() -> None:
    warn(
        "cells of a higher order, or with more points than their type has, are reduced to their "
        "corners; the values at their other points are not used"
    )


class JoinedMesh:
    def __init__(self, blocks: list[Block], may_be_bare: bool = False) -> None:
        """One piece of a larger mesh may be bare of cells."""
        if not may_be_bare and not any(block.count(CELLS) for block in blocks):
            raise ValueError(NO_CELLS)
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
        lists = []
        for block, _, cells, span, keep in self._cell_lists(keep_cells):
            start, stop = self._first_point[block : block + 2]
            numbers = (
                np.empty(0) if self._joint is None else self._joint.vertex_of_point[start:stop]
            )
            assert cells.offsets is not None
            lists.append((native(cells.ids), native(cells.offsets), values[span], keep, numbers))
        return _core.means_at_vertices(lists, len(self.points), Job())

    def cells_at(self, at: Array, values: Array, keep_cells: Array | None) -> tuple[Array, Array]:
        """For each cell that counts and has one of those points: which point, and the cell's value.

        The mesh must be one block, and `at` must be sorted.
        """
        is_wanted = np.zeros(len(self.points), bool)
        is_wanted[at] = True
        corners, shares = [np.empty(0, np.int64)], [np.empty(0)]
        for _, _, cells, span, keep in self._cell_lists(keep_cells):
            ids = cells.ids[: cells.stops[-1]]
            runs = np.array_split(ids, len(ids) // 2**18 + 1)  # An index is converted whole.
            places = np.flatnonzero(np.concatenate([is_wanted.take(r, mode="clip") for r in runs]))
            cell = np.searchsorted(cells.stops, places, "right")
            if keep is not None:
                places, cell = places[keep[cell]], cell[keep[cell]]
            corners.append(np.searchsorted(at, self._vertices(0, ids[places])))
            shares.append(values[span][cell].astype(np.float64))
        return np.concatenate(corners), np.concatenate(shares)

    def domain(
        self, vertices: str, keep: dict[str, Array | None], input_options: InputOptions, job: Job
    ) -> tuple[Complex, Array | None]:
        input_options.refuse_grid_options()
        lists = list(self._cell_lists(keep[CELLS]))
        # All or none: a reduced cell would not fit a neighbour that keeps its mid-side points.
        if corners_only := any(cells.has_high_order() for _, _, cells, _, _ in lists):
            warn_of_high_order()
        is_rips = all(block.data.GetFieldData().HasArray(RIPS_DIAMETER) for block in self.blocks)
        complex_ = Complex(
            self.simplices(keep[CELLS], corners_only, job),
            Points(self.points),
            RIPS_DIMENSIONS if is_rips else ALL_DIMENSIONS,
            is_joined_by_ids=len(self.blocks) > 1
            and all(global_ids_of(block) is not None for block in self.blocks),
        )
        return complex_, keep[POINTS]

    def simplices(self, keep_cells: Array | None, corners_only: bool, job: Job) -> list[Simplices]:
        # Neighbours agree on a face's diagonal only if they have its points to the last bit.
        points = self.split(POINTS, self.points)
        return [
            part if self._joint is None else self._renumbered(block, part)
            for block, mesh, cells, _, kept in self._cell_lists(keep_cells)
            for part in simplices_of(mesh, points[block], cells, kept, corners_only, job)
        ]

    @cached_property
    def _lists(self) -> list[list[Cells]]:
        return list(map(cell_lists, self._meshes))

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
            for cells in self._lists[index]:
                span = slice(first + start, first + start + len(cells))
                keep = all_of(
                    None if keep_cells is None else keep_cells[span],
                    None if ghosts is None else ~ghosts[start : start + len(cells)],
                )
                yield index, mesh, cells, span, keep
                start += len(cells)
            first += block.count(CELLS)

    def _renumbered(self, block: int, part: Simplices) -> Simplices:
        if not isinstance(part, CutCells):
            return self._vertices(block, part)
        assert self._joint is not None
        start, stop = self._first_point[block : block + 2]
        return renumbered(part, self._joint.vertex_of_point[start:stop])

    def _vertices(self, block: int, ids: Array) -> Array:
        start, stop = self._first_point[block : block + 2]
        if ids.size and not 0 <= ids.min() <= ids.max() < stop - start:
            raise ValueError(f"a cell has a vertex index out of range: 0 to {stop - start - 1}")
        return ids if self._joint is None else self._joint.vertex_of_point[start:stop][ids]
