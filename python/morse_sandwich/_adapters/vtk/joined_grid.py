"""Structured blocks as one implicit grid."""

from __future__ import annotations

import math

import numpy as np

from ..._base.job import Job
from ..._base.types import Array
from ..._model.domain import Complex, Domain, Grid
from ..._model.field import all_of
from ..._model.geometry import Points, Rectilinear
from ..._model.options import Selection
from . import structured
from .blocks import CELLS, POINTS, Block


class JoinedGrid:
    """One structured block, or several that tile a box. `starts` are their (x, y, z) offsets."""

    def __init__(self, blocks: list[Block], starts: list[Array]) -> None:
        self.blocks, self._starts = blocks, starts
        self._every = self  # With the flat blocks that `of` leaves out.
        ends = [start + structured.size_of(block) for block, start in zip(blocks, starts)]
        self.size = tuple(np.max(ends, axis=0).tolist())

    @classmethod
    def of(cls, blocks: list[Block]) -> JoinedGrid | None:
        kinds = {structured.kind_of(block) for block in blocks}
        if len(kinds) != 1 or None in kinds:
            return None
        if len(blocks) == 1:
            return cls(blocks, [np.zeros(3, np.int64)])
        starts = np.array([_start(block, blocks[0]) for block in blocks])
        every = cls(blocks, list(starts - starts.min(axis=0)))
        # Splitting a small grid among many ranks leaves some pieces flat, as faces of the others.
        flat = [n == 1 for n in every.size]
        solid = [i for i, b in enumerate(blocks) if [n == 1 for n in structured.size_of(b)] == flat]
        if not solid:
            return None
        joined = cls([blocks[i] for i in solid], [every._starts[i] for i in solid])
        joined._every = every
        return (
            joined if joined.size == every.size and joined._covers() and every._agrees() else None
        )

    def shape(self, association: str) -> tuple[int, ...]:
        return (self.size if association == POINTS else structured.cell_size(self.size))[::-1]

    def vertex_association(self, association: str) -> str:
        """Cell data makes the cells the vertices."""
        return association

    def merge(self, association: str, arrays: list[Array]) -> Array:
        """One flat array from an array per block. An owner's value wins over a ghost's."""
        assert len(arrays) == len(self.blocks), "`of` may have left some blocks out"
        if len(arrays) == 1:
            return arrays[0]
        components = arrays[0].shape[1:]
        whole = np.empty(self.shape(association) + components, np.result_type(*arrays))
        windows = self._windows(association)
        for window, array in zip(windows, arrays):
            whole[window] = array.reshape(whole[window].shape)
        for block, window, array in zip(self.blocks, windows, arrays):
            ghosts = block.duplicates(association)
            owned = ... if ghosts is None else ~ghosts.reshape(whole[window].shape[:3])
            whole[window][owned] = array.reshape(whole[window].shape)[owned]
        return whole.reshape(-1, *components)

    def split(self, association: str, values: Array) -> list[Array]:
        """An array for each block that was given, flat ones too, from a value per vertex."""
        whole, parts = values.reshape(self.shape(association)), []
        for window in self._every._windows(association):
            # The cells of a flat block on the far side take the values of those next to them.
            within = (slice(min(w.start, n - 1), w.stop) for w, n in zip(window, whole.shape))
            parts.append(whole[tuple(within)].reshape(-1))
        return parts

    def to_vertices(self, values: Array, keep_cells: Array | None) -> Array:
        raise ValueError("order must be on the points or on the cells, as the scalars are")

    def domain(
        self, vertices: str, keep: dict[str, Array | None], selection: Selection, job: Job
    ) -> tuple[Domain, Array | None]:
        """The domain, and the vertices that it keeps."""
        periodic = selection.periodic_flags(3, "one each for x, y and z")
        whole_cells = None
        if keep[POINTS] is not None and (vertices == CELLS or keep[CELLS] is not None):
            points = np.asarray(keep[POINTS]).reshape(self.shape(POINTS))
            windows = structured.corner_windows(self.size)
            whole_cells = all_of(*(points[window] for window in windows)).reshape(-1)
        if vertices == CELLS:
            centres = structured.cell_centres(self.geometry(), self.size)
            grid = Grid(self.shape(CELLS)[::-1], periodic, centres, selection.connectivity)
            return grid, all_of(keep[CELLS], whole_cells)

        cells = keep[CELLS]
        if cells is None or not all_of(~cells, whole_cells).any():
            return Grid(self.size, periodic, self.geometry(), selection.connectivity), keep[POINTS]
        # A cell is gone but its corners stay. No set of vertices can say that, so list the rest.
        if any(periodic) or selection.connectivity:
            name = "connectivity" if selection.connectivity else "periodic"
            raise ValueError(f"{name} cannot be combined with blanked cells; blank or mask points")
        positions = self.geometry().positions(np.arange(math.prod(self.size)))
        return Complex(structured.simplices(self.size, cells), Points(positions)), keep[POINTS]

    def geometry(self) -> Rectilinear | Points:
        parts = [structured.geometry_of(block) for block in self.blocks]
        first = parts[0]
        if not isinstance(first, Rectilinear):
            return Points(self.merge(POINTS, [block.points() for block in self.blocks]))
        axes = [np.empty(n) for n in self.size]
        for part, start in zip(parts, self._starts):
            assert isinstance(part, Rectilinear)
            shift = np.linalg.lstsq(first.direction, part.origin - first.origin, rcond=None)[0]
            for axis, along, at, offset in zip(axes, part.axes, start, shift):
                axis[at : at + len(along)] = along + offset
        return Rectilinear(axes, first.origin, first.direction)

    def _windows(self, association: str) -> list[tuple[slice, ...]]:
        windows = []
        for block, start in zip(self.blocks, self._starts):
            size = structured.size_of(block)
            size = size if association == POINTS else structured.cell_size(size)
            windows.append(tuple(slice(at, at + n) for at, n in zip(start, size))[::-1])
        return windows

    def _covers(self) -> bool:
        if math.prod(self.shape(CELLS)) > sum(b.count(CELLS) for b in self.blocks):
            return False
        covered = np.zeros(self.shape(CELLS), bool)
        for window in self._windows(CELLS):
            covered[window] = True
        return bool(covered.all())

    def _agrees(self) -> bool:
        """Whether the blocks put each point that they share in the same place."""
        whole = self.geometry()
        return all(
            _is_part(structured.geometry_of(block), whole, window, self.shape(POINTS))
            for block, window in zip(self.blocks, self._windows(POINTS))
        )


def _start(block: Block, first: Block) -> Array:
    """Images may be placed by their origins, and the rest by their extents only."""
    start = structured.extent_of(block)[:, 0]
    if not block.data.IsA("vtkImageData"):
        return start
    index = [0.0, 0.0, 0.0]
    first.data.TransformPhysicalPointToContinuousIndex(block.data.GetOrigin(), index)
    return start + np.round(np.clip(np.nan_to_num(index), -(2**31), 2**31)).astype(np.int64)


def _is_part(
    part: Rectilinear | Points,
    whole: Rectilinear | Points,
    window: tuple[slice, ...],
    shape: tuple[int, ...],
) -> bool:
    if isinstance(part, Points) and isinstance(whole, Points):
        inside = np.asarray(whole.points).reshape(*shape, 3)[window]
        return np.array_equal(inside.reshape(-1, 3), np.asarray(part.points))
    assert isinstance(part, Rectilinear) and isinstance(whole, Rectilinear)
    shift = np.linalg.lstsq(whole.direction, part.origin - whole.origin, rcond=None)[0]
    for axis, along, inside_axis, offset in zip(whole.axes, part.axes, window[::-1], shift):
        step = abs(np.diff(axis)).min() if len(axis) > 1 else abs(axis[0])
        if abs(axis[inside_axis] - along - offset).max() > 1e-4 * step:
            return False
    return np.array_equal(part.direction, whole.direction)
