"""The structured pieces of a grid that is spread over ranks, and how they tile it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

import numpy as np

from ..._base.job import Job
from ..._base.types import Array
from ..._model.domain import Grid
from ..._model.geometry import Points, Rectilinear
from ..._model.options import Selection
from ..._model.volume import NotInBlocks, Samples, Window, inside, overlap, shape_of, size_of
from . import structured
from .blocks import CELLS, POINTS, Block
from .inputs import with_way_back


@dataclass(frozen=True)
class Piece:
    """All that the other ranks need to know of one. The windows are of its field's vertices."""

    rank: int
    index: int
    extent: Window
    owned: Window  # without its ghosts
    is_flat: tuple[bool, ...]
    grid: Grid  # with no points
    field: tuple[str, str, np.dtype[Any]]  # the association, the name and the type


class Pieces:
    """Those of this rank."""

    def __init__(self, blocks: list[Block], selection: Selection, rank: int, job: Job) -> None:
        self.described: list[Piece] = []
        self._held: dict[int, tuple[Samples, Any]] = {}
        for block in blocks:
            if structured.kind_of(block) is None:
                raise NotInBlocks("a mesh")
            grid, field, _, association = with_way_back([block], selection, job)
            if not isinstance(grid, Grid):
                raise NotInBlocks("a grid with blanked cells")
            if isinstance(grid.geometry, Points) and block.index:
                raise NotInBlocks("composite data with curvilinear blocks")
            starts = structured.extent_of(block)[::-1, 0].tolist()
            extent = tuple(slice(at, at + n) for at, n in zip(starts, grid.size[::-1]))
            if (owned := _without_ghosts(block, extent, association)) is None:
                continue
            self._held[block.index] = Samples.of(field, grid), grid.geometry
            bare = (
                replace(grid, geometry=Points(None)) if isinstance(grid.geometry, Points) else grid
            )
            is_flat = tuple(n == 1 for n in structured.size_of(block)[::-1])
            about = association, field.name, field.values.dtype
            self.described.append(Piece(rank, block.index, extent, owned, is_flat, bare, about))
        self._rank = rank

    def read(self, piece: Piece, window: Window) -> Samples:
        return self._held[piece.index][0].within(inside(window, piece.extent))

    def positions(self, vertices: Array, tiling: Tiling) -> list[tuple[int, Array, Array]]:
        """For each piece here: its number, which of the vertices it has, and where they are."""
        indices, found = np.unravel_index(vertices, tiling.grid.size[::-1]), []
        for number, piece in enumerate(tiling.pieces):
            if piece.rank == self._rank:
                flags = [(i >= s.start) & (i < s.stop) for i, s in zip(indices, piece.owned)]
                at = np.flatnonzero(np.all(flags, axis=0))
                local = tuple(i[at] - s.start for i, s in zip(indices, piece.extent))
                ids = np.ravel_multi_index(local, shape_of(piece.extent))
                found.append((number, at, self._held[piece.index][1].positions(ids)))
        return found


def _without_ghosts(block: Block, extent: Window, association: str) -> Window | None:
    if (ghosts := block.duplicates(CELLS)) is None:
        return extent
    owned = ~ghosts.reshape(structured.cell_size(structured.size_of(block))[::-1])
    if not owned.any():
        return None
    window = []
    for axis, part in enumerate(extent):
        cells = np.flatnonzero(owned.any(axis=tuple({0, 1, 2} - {axis}))) + part.start
        stop = min(part.stop, int(cells[-1]) + 1 + (association == POINTS))
        window.append(slice(int(cells[0]), stop))
    return tuple(window)


class Tiling:
    """The pieces of every rank as one grid, whose indices start at 0."""

    def __init__(self, by_rank: Sequence[Sequence[Piece]]) -> None:
        pieces = sorted(chain(*by_rank), key=lambda piece: piece.index)
        # Splitting a small grid among many ranks leaves some pieces flat, as faces of the others.
        is_flat = tuple(map(all, zip(*(piece.is_flat for piece in pieces))))
        pieces = [piece for piece in pieces if piece.is_flat == is_flat]
        if len({piece.field for piece in pieces}) != 1:
            raise NotInBlocks("data whose pieces have no cells, or differ in their arrays,")
        bounds = np.array([[(s.start, s.stop) for s in piece.extent] for piece in pieces])
        box = tuple(map(slice, bounds[..., 0].min(0).tolist(), bounds[..., 1].max(0).tolist()))
        self.pieces = [
            replace(p, extent=inside(p.extent, box), owned=inside(p.owned, box)) for p in pieces
        ]
        association, self.name, self.dtype = pieces[0].field
        self._bounds = np.array([[(s.start, s.stop) for s in p.owned] for p in self.pieces])
        self.largest_piece = max(size_of(piece.owned) for piece in pieces)
        shape = shape_of(box)
        # The cells must be covered, and point data has a layer more than it has cells.
        self._overlap = [int(association == POINTS and n > 1) for n in shape]
        if not self._covers(shape):
            raise NotInBlocks("data whose pieces do not fill a box")
        self.grid = replace(pieces[0].grid, size=shape[::-1], geometry=self._geometry(shape[::-1]))

    def overlaps(self, window: Window) -> list[tuple[int, Window]]:
        """The pieces that own some of it, by number, and what they own."""
        starts, stops = np.array([(part.start, part.stop) for part in window]).T
        meets = ((self._bounds[..., 0] < stops) & (self._bounds[..., 1] > starts)).all(axis=1)
        shown = ((int(i), overlap(window, self.pieces[i].owned)) for i in np.flatnonzero(meets))
        return [(i, part) for i, part in shown if part is not None]

    def cuts(self, longest: int) -> list[list[int]]:
        """A plane that bounds one piece cuts them all, so that blocks meet face to face."""
        cuts = []
        for axis, n in enumerate(self.grid.size[::-1]):
            planes = sorted({*self._bounds[:, axis, 0].tolist(), n - 1})
            cuts.append(
                [
                    low + (high - low) * i // count
                    for low, high in zip(planes, planes[1:])
                    for count in [math.ceil((high - low) / longest)]
                    for i in range(count)
                ]
            )
        return cuts

    def _covers(self, shape: Sequence[int]) -> bool:
        cells = self._bounds - np.outer(self._overlap, (0, 1))
        ends = np.subtract(shape, self._overlap)
        planes = [np.unique([0, ends[axis], *cells[:, axis].flat]) for axis in range(3)]
        covered = np.zeros([len(along) - 1 for along in planes], bool)
        for piece in cells:
            covered[tuple(slice(*np.searchsorted(p, at)) for p, at in zip(planes, piece))] = True
        return bool(covered.all())

    def _geometry(self, size: Sequence[int]) -> Rectilinear | Points:
        parts = [piece.grid.geometry for piece in self.pieces]
        if all(isinstance(part, Points) for part in parts):
            return Points(None)
        first, axes = parts[0], [np.full(n, np.nan) for n in size]
        for part, piece in zip(parts, self.pieces):
            if not (isinstance(part, Rectilinear) and isinstance(first, Rectilinear)):
                raise NotInBlocks("data with blocks of several kinds")
            agrees = (part.origin == first.origin).all() and (
                part.direction == first.direction
            ).all()
            for axis, along, at in zip(axes, part.axes, piece.extent[::-1]):
                agrees &= ((axis[at] == along) | np.isnan(axis[at])).all()
                axis[at] = along
            if not agrees:
                raise NotInBlocks("data whose blocks are not placed by their extents")
        assert isinstance(first, Rectilinear)
        return Rectilinear(axes, first.origin, first.direction)
