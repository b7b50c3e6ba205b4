"""This module describes the structured pieces of a grid that is spread over several ranks."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

import numpy as np

from ..._base.job import Job
from ..._base.types import Array
from ..._model.domain import Grid
from ..._model.field import all_of
from ..._model.geometry import Points
from ..._model.options import InputOptions
from ..._model.volume import NotInBlocks, Samples, Window, inside, overlap, shape_of, size_of
from . import structured
from .arrangement import Outline, Point, arrangements, fill
from .blocks import CELLS, GHOSTS, POINTS, Block, shallow_copy
from .build import add_arrays
from .inputs import from_blocks_with_layout


@dataclass(frozen=True)
class Piece:
    """All that the other ranks need to know of one. The windows are (z, y, x)."""

    rank: int
    index: int
    outline: Outline
    extent: Window  # of its field's vertices
    owned: Window  # the same, without its ghosts
    cells: Window  # without its ghosts
    grid: Grid  # with no points
    field: tuple[str, str, np.dtype[Any]]  # the association, the name and the type

    def moved(self, by: Sequence[int]) -> Piece:
        extent, owned, cells = (
            tuple(slice(s.start + step, s.stop + step) for s, step in zip(window, by))
            for window in (self.extent, self.owned, self.cells)
        )
        return replace(self, extent=extent, owned=owned, cells=cells)


class Pieces:
    """Those of this rank, each with its indices from 0. `corners` are those of all the ranks.

    With `hides_ghosts`, the layers that are hidden at a piece's sides are taken to be ghosts.
    """

    def __init__(
        self,
        blocks: list[Block],
        corners: set[Point],
        hides_ghosts: bool,
        input_options: InputOptions,
        rank: int,
        job: Job,
    ) -> None:
        self.described: list[Piece] = []
        self._held: dict[int, tuple[Samples, Any]] = {}
        for block in blocks:
            if structured.kind_of(block) is None:
                raise NotInBlocks("a mesh")
            if (owned := _owned_windows(block, hides_ghosts)) is None:
                continue
            bare = _without_ghost_marks(block, owned)
            grid, field, _, association = from_blocks_with_layout([bare], input_options, job)
            if not isinstance(grid, Grid):
                raise NotInBlocks("a grid with blanked cells")
            self._held[block.index] = Samples.of(field, grid), grid.geometry
            windows = tuple(slice(0, n) for n in grid.size[::-1]), owned[association], owned[CELLS]
            about = (
                replace(grid, geometry=Points(None), cells=None),
                (association, field.name, field.values.dtype),
            )
            self.described.append(
                Piece(rank, block.index, Outline.of(block, corners), *windows, *about)
            )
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


def _owned_windows(block: Block, hides_ghosts: bool) -> dict[str, Window] | None:
    """By association. None if the block has nothing but ghosts."""
    size, windows = structured.size_of(block), {}
    for where, shape in ((CELLS, structured.cell_size(size)[::-1]), (POINTS, size[::-1])):
        marks = [block.duplicates(where) if where == CELLS else None]
        marks += [block.hidden(where)] if hides_ghosts else []
        owned = all_of(*(~flags for flags in marks if flags is not None))
        if owned is not None and not owned.any():
            return None
        whole = tuple(slice(0, n) for n in shape)
        windows[where] = whole if owned is None else structured.box_round(owned.reshape(shape))
    corners = tuple(slice(s.start, min(s.stop + 1, n)) for s, n in zip(windows[CELLS], size[::-1]))
    points = overlap(corners, windows[POINTS])
    return None if points is None else windows | {POINTS: points}


def _without_ghost_marks(block: Block, owned: dict[str, Window]) -> Block:
    """A copy in which only what is blanked is marked."""
    copy, size = Block(block.index, block.name, shallow_copy(block.data)), structured.size_of(block)
    for where, shape in ((CELLS, structured.cell_size(size)[::-1]), (POINTS, size[::-1])):
        if GHOSTS in block.names(where):
            marks = np.zeros(shape, np.uint8)
            marks[owned[where]] = block.array(where, GHOSTS).reshape(shape)[owned[where]]
            add_arrays(copy.attributes(where), {GHOSTS: marks.reshape(-1)})
    return copy


def _bounds(windows: Iterable[Window]) -> Array:
    """As (piece, axis, end)."""
    return np.array([[(s.start, s.stop) for s in window] for window in windows])


class Tiling:
    """The pieces of every rank as one grid, whose indices start at 0."""

    def __init__(self, by_rank: Sequence[Sequence[Piece]]) -> None:
        pieces = sorted(chain(*by_rank), key=lambda piece: piece.index)
        # Splitting a small grid among many ranks leaves some pieces flat, as faces of the others.
        is_flat = [np.equal(piece.outline.size, 1) for piece in pieces]
        flattest = np.all(is_flat, axis=0)
        pieces = [piece for piece, flat in zip(pieces, is_flat) if (flat == flattest).all()]
        if len({piece.field for piece in pieces}) != 1:
            raise NotInBlocks("data whose pieces have no cells, or differ in their arrays,")
        association, self.name, self.dtype = pieces[0].field
        self.largest_piece = max(size_of(piece.owned) for piece in pieces)
        for starts, lattice in arrangements([piece.outline for piece in pieces]):
            size = tuple((starts + [piece.outline.size for piece in pieces]).max(axis=0).tolist())
            self.pieces = [p.moved(start[::-1]) for p, start in zip(pieces, starts.tolist())]
            self._bounds = _bounds(piece.owned for piece in self.pieces)
            cells, cell_size = _bounds(p.cells for p in self.pieces), structured.cell_size(size)
            geometry = lattice or Points(None)
            if association == CELLS:
                geometry = structured.cell_centres(lattice, size) if lattice else geometry
                size = cell_size
            if all(
                fill(bounds[..., 0], bounds[..., 1], along[::-1])
                for bounds, along in ((cells, cell_size), (self._bounds, size))
            ):
                self.grid = replace(pieces[0].grid, size=size, geometry=geometry)
                return
        raise NotInBlocks("data whose pieces do not fill a box")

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
