"""This module joins structured blocks that tile a box into one grid."""

from __future__ import annotations

import math

import numpy as np

from ..._base.job import Job
from ..._base.messages import warn
from ..._base.types import Array
from ..._model.domain import Cells, Complex, Domain, Grid
from ..._model.field import all_of
from ..._model.geometry import Points, Rectilinear
from ..._model.options import InputOptions
from . import structured
from .arrangement import Outline, arrangements, corners_of, fill
from .blocks import CELLS, POINTS, Block
from .ghosts import OWNED, claims


class JoinedGrid:
    """One structured block, or several that tile a box. `starts` are their (x, y, z) offsets."""

    def __init__(self, blocks: list[Block], starts: Array, lattice: Rectilinear | None) -> None:
        self.blocks, self._starts, self._lattice = blocks, starts, lattice
        self._every = self  # With the flat blocks that `of` leaves out.
        self._sizes = np.array([structured.size_of(block) for block in blocks])
        self.size = tuple((starts + self._sizes).max(axis=0).tolist())

    @classmethod
    def of(cls, blocks: list[Block]) -> JoinedGrid | None:
        kinds = {structured.kind_of(block) for block in blocks}
        if len(kinds) != 1 or None in kinds:
            return None
        if len(blocks) == 1:
            return cls(blocks, np.zeros((1, 3), np.int64), None)
        corners = corners_of(blocks)
        for starts, lattice in arrangements([Outline.of(block, corners) for block in blocks]):
            every = cls(blocks, starts, lattice)
            # Splitting a small grid among many ranks leaves flat pieces, as faces of the others.
            solid = np.flatnonzero(((every._sizes == 1) == np.equal(every.size, 1)).all(axis=1))
            cells = starts[solid], starts[solid] + np.maximum(every._sizes[solid] - 1, 1)
            if fill(*cells, structured.cell_size(every.size)) and every._points_agree():
                joined = cls([blocks[i] for i in solid], starts[solid], lattice)
                joined._every = every
                return joined
        return None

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
        by_block = [claims(block, association) for block in self.blocks]
        weakest = max(OWNED if each is None else int(each.max()) for each in by_block)
        for claim in range(weakest, OWNED - 1, -1):
            for each, window, array in zip(by_block, windows, arrays):
                part = whole[window]
                if each is not None:
                    where = (each == claim).reshape(part.shape[:3])
                    part[where] = array.reshape(part.shape)[where]
                elif claim == OWNED:
                    part[...] = array.reshape(part.shape)
        return whole.reshape(-1, *components)

    def split(self, association: str, values: Array) -> list[Array]:
        """An array for each block that was given, flat ones too, from a value per vertex."""
        whole, parts = values.reshape(self.shape(association)), []
        for window in self._every._windows(association):
            # The cells of a flat block on the far side take the values of those next to them.
            within = (slice(min(w.start, n - 1), w.stop) for w, n in zip(window, whole.shape))
            parts.append(whole[tuple(within)].reshape(-1))
        return parts

    def places(self, association: str) -> list[Array]:
        """For each block, where each of its points or cells is in a merged array."""
        numbers = np.arange(math.prod(self.shape(association))).reshape(self.shape(association))
        return [numbers[window].reshape(-1) for window in self._windows(association)]

    def to_vertices(self, values: Array, keep_cells: Array | None) -> Array:
        raise ValueError(
            "order and weights must be on the points or on the cells, as the scalars are"
        )

    def domain(
        self, vertices: str, keep: dict[str, Array | None], input_options: InputOptions, job: Job
    ) -> tuple[Domain, Array | None]:
        """The domain, and the vertices that it keeps."""
        periodic = input_options.periodic_flags(3, "one each for x, y and z")
        points, cells, whole_cells = keep[POINTS], keep[CELLS], None
        if (inside := self._inside_halo(periodic)) is not None:
            cells = all_of(cells, inside)
            if vertices == POINTS:
                points = all_of(points, structured.are_corners(self.size, inside))
        if points is not None and (vertices == CELLS or cells is not None):
            whole_cells = structured.have_all_corners(self.size, points)
        if vertices == CELLS:
            own = Cells(self.size, self.geometry())
            centres = structured.cell_centres(own.corners, self.size)
            grid = Grid(
                self.shape(CELLS)[::-1], periodic, centres, input_options.connectivity, cells=own
            )
            return grid, all_of(cells, whole_cells)

        if cells is None or not all_of(~cells, whole_cells).any():
            return Grid(self.size, periodic, self.geometry(), input_options.connectivity), points
        # A cell is gone but its corners stay. No set of vertices can say that, so list the rest.
        if any(periodic) or input_options.connectivity:
            name = "connectivity" if input_options.connectivity else "periodic"
            raise ValueError(f"{name} cannot be combined with blanked cells; blank or mask points")
        positions = self.geometry().positions(np.arange(math.prod(self.size)))
        return Complex(structured.simplices(self.size, cells), Points(positions)), points

    def geometry(self) -> Rectilinear | Points:
        if len(self._every.blocks) == 1:
            return structured.geometry_of(self.blocks[0])
        return self._lattice or Points(self._merged_points())

    def _windows(self, association: str) -> list[tuple[slice, ...]]:
        windows = []
        for block, start in zip(self.blocks, self._starts):
            size = structured.size_of(block)
            size = size if association == POINTS else structured.cell_size(size)
            windows.append(tuple(slice(at, at + n) for at, n in zip(start, size))[::-1])
        return windows

    def _points_agree(self) -> bool:
        """Whether curvilinear blocks put each point that they share in the same place."""
        if self._lattice is not None:
            return True
        whole = np.reshape(self._merged_points(), (*self.shape(POINTS), 3))
        return all(
            np.array_equal(whole[window].reshape(-1, 3), block.points())
            for block, window in zip(self.blocks, self._windows(POINTS))
        )

    def _merged_points(self) -> Array:
        return self.merge(POINTS, [block.points() for block in self.blocks])

    def _inside_halo(self, periodic: tuple[bool, ...]) -> Array | None:
        """For each cell, whether it lies inside the ghosts round the whole grid, if it has any.

        Ghosts on one side alone are those of a piece that is not here, and their values hold.
        """
        by_block = [claims(block, CELLS) for block in self.blocks]
        if all(each is None for each in by_block):
            return None
        parts = [
            np.ones(block.count(CELLS), bool) if each is None else each == OWNED
            for block, each in zip(self.blocks, by_block)
        ]
        if not (is_owned := self.merge(CELLS, parts).reshape(self.shape(CELLS))).any():
            return None
        box, inside = list(structured.box_round(is_owned)), np.zeros_like(is_owned)
        for axis, (name, is_periodic) in enumerate(zip("zyx", periodic[::-1])):
            if box[axis].start == 0 or box[axis].stop == is_owned.shape[axis]:
                box[axis] = slice(None)
            elif is_periodic:
                warn(
                    f"the cells at both ends of the periodic axis {name} are ghosts or are "
                    "blanked, so nothing joins across it; cut them off first with Extract Subset"
                )
        inside[tuple(box)] = True
        return None if inside.all() else inside.reshape(-1)
