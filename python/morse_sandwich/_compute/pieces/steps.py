"""This module reduces the pieces of a mesh, and merges their summaries in a tree."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, NamedTuple

import numpy as np

from ... import _core
from ..._base.job import Job
from ..._base.messages import memory_explained
from ..._base.spelling import option
from ..._base.types import Array
from ..._model.cut_cells import Simplices
from ..._model.diagram import Diagram, Source
from ..._model.field import all_of
from ..._model.geometry import Landmarks, Points
from ..._model.options import Threshold
from ..._model.volume import Window
from ..blocks.census import Census
from ..blocks.layout import Node
from ..blocks.steps import Rules
from ..row_order import Rows, row_order, tied_places

# The core's MeshCell, as far as it is read here.
_CELL = {"names": ["value", "vertex", "name", "local"], "offsets": [0, 8, 16, 40], "itemsize": 48}


class Piece(NamedTuple):
    """It agrees with the other pieces on what they share. The arrays go by its own vertices."""

    simplices: list[Simplices]
    points: Array
    values: Array
    keep: Array | None
    ids: Array  # in the whole mesh
    levels: Array  # as in the core's Piece
    # The vertices that an earlier piece uses too, so that a NaN there is counted once.
    repeated: Array


class Part(NamedTuple):
    """What is known of some pieces."""

    summary: list[Array]
    # With each row, two numbers that order the cells of its birth vertex.
    retired: list[tuple[Rows, Array]]
    census: Census
    # Of the vertices that are in a row, or may come to be.
    places: list[Landmarks]
    dimension: int
    level: int = 0  # of its node. A first child is always one level below its parent.


@dataclass(frozen=True)
class PieceTree:
    """A node is a run of pieces. At level k, a run starts at a multiple of 2**k."""

    starts: tuple[int, ...]  # the number of points before each piece, and last of all of them

    @property
    def root(self) -> Node:
        return ((0, len(self.starts) - 1),)

    def box(self, node: Node) -> Window:
        """Its points, among those of all the pieces end to end."""
        return (slice(*(self.starts[end] for end in node[0])),)

    def children(self, node: Node) -> list[Node]:
        if not (level := self.level(node)):
            return []
        first, stop = node[0]
        middle = first + 2 ** (level - 1)
        return [((first, middle),), ((middle, stop),)]

    def level(self, node: Node) -> int:
        first, stop = node[0]
        return (stop - first - 1).bit_length()


@dataclass(frozen=True)
class PieceSteps:
    layout: PieceTree
    dtype: str
    superlevel: bool
    dimensions: int  # a bit for each that is wanted
    threshold: Threshold
    # Pieces may be large, and one can keep many threads busy.
    most_at_once: ClassVar[int | None] = 4

    def reduce(self, leaf: Node, piece: Piece, job: Job) -> Part:
        task = f"reducing a piece of {len(piece.ids):,} points"
        with memory_explained(lambda: (task, "split the mesh into smaller pieces")):
            census = self._census(piece, job)
            given = piece.ids, piece.levels, leaf[0][0], piece.values, piece.keep
            pairs, summary, dimension = _core.reduce_piece(
                piece.simplices, *given, self._rules, job
            )
            retired = self._wanted_pairs(pairs, census)
            cells = [*retired, *map(self._cells, summary[:4])]
            last = np.flatnonzero(np.isin(piece.ids, census.last_vertex))
            local = np.unique(np.concatenate([last, *(c["local"].reshape(-1) for c in cells)]))
            places = Landmarks(piece.ids[local], piece.points[local])
            return Part(summary, self._rows_of(retired), census, [places], dimension)

    def merge(self, parts: Sequence[Part], job: Job) -> Part:
        remedy = f"use fewer pieces, or leave out dimensions 1 and 2 with {option('dimensions')}"
        with memory_explained(lambda: ("merging the pieces", remedy)):
            summaries, level = [part.summary for part in parts], parts[0].level + 1
            pairs, summary = _core.merge_pieces(summaries, level, self._rules, job)
            census = Census.joined([part.census for part in parts], self.superlevel)
            retired = [rows for part in parts for rows in part.retired]
            retired += self._rows_of(self._wanted_pairs(pairs, census))
            places = [places for part in parts for places in part.places]
            dimension = max(part.dimension for part in parts)
            return Part(summary, retired, census, places, dimension, level)

    def rows(self, whole: Part) -> Rows:
        """In their order, from the part that has every piece. Its cells never die."""
        found, census = list(whole.retired), whole.census
        for p, cells in enumerate(map(self._cells, whole.summary[:4])):
            cells = np.repeat(cells[: len(cells) * (self.dimensions >> p & 1)], 2, axis=1)
            cells["value"][:, 1], cells["vertex"][:, 1] = (
                last[: len(cells)] for last in (census.last_value, census.last_vertex)
            )
            found.append(self._rows(p, cells, is_finite=False))
        rows = Rows(*map(np.concatenate, zip(*(some for some, _ in found))))
        order = row_order(rows, self.superlevel)
        # The loops of one vertex go by their birth edges, as in a whole mesh.
        names = np.concatenate([names for _, names in found])
        first, stop = np.searchsorted(rows.dimension[order], [1, 3 if self._is_alone else 2])
        tied = first + tied_places(rows.birth_vertex[order[first:stop]])
        some = order[tied]
        opens = np.diff(rows.birth_vertex[some], prepend=-1) != 0
        keys = names[some, 1], names[some, 0], rows.dimension[some], np.cumsum(opens)
        order[tied] = some[np.lexsort(keys)]
        return rows.take(order)

    def serves_for(self, other: PieceSteps) -> bool:
        """Whether its pairs include all that the other would find."""
        is_lower = self.threshold.includes(other.threshold)
        return is_lower and replace(self, threshold=other.threshold) == other

    @property
    def _is_alone(self) -> bool:
        return not self.layout.level(self.layout.root)

    @property
    def _rules(self) -> Rules:
        # Only the saddle-saddle pairs tell an infinite void from a triangle that kills a loop.
        return Rules(3, self.dtype, self.superlevel, False, self.dimensions & 0b110 != 0)

    def _census(self, piece: Piece, job: Job) -> Census:
        counts = all_of(_core.vertices_in_use(piece.simplices, len(piece.ids), job), piece.keep)
        counts[piece.repeated] &= piece.values[piece.repeated] == piece.values[piece.repeated]
        return Census.of_vertices(piece.values[counts], piece.ids[counts], self.superlevel)

    def _cells(self, bytes_: Array) -> Array:
        return bytes_.view(np.dtype({**_CELL, "formats": [self.dtype, "i8", "(3,)u8", "u4"]}))  # type: ignore[call-overload]

    def _wanted_pairs(self, pairs: Sequence[Array], census: Census) -> list[Array]:
        """By dimension, those that may be wanted. A part's range is no wider than the whole's."""
        found = []
        for p, cells in enumerate(map(self._cells, pairs)):
            cells = cells[: len(cells) * (self.dimensions >> p & 1)]
            source = Source("", self.superlevel, 0, Points(None))
            diagram = Diagram(*self._rows(p, cells, is_finite=True)[0], source)
            found.append(cells[self.threshold.keeps(diagram, census.span)])
        return found

    def _rows_of(self, pairs: Sequence[Array]) -> list[tuple[Rows, Array]]:
        return [self._rows(p, cells, is_finite=True) for p, cells in enumerate(pairs)]

    def _rows(self, p: int, cells: Array, is_finite: bool) -> tuple[Rows, Array]:
        values, vertices = (np.ascontiguousarray(cells[name].T) for name in ("value", "vertex"))
        flags = np.full(len(cells), is_finite)
        rows = Rows(np.full(len(cells), p, np.int8), values[0], values[1], flags, *vertices)
        return rows, cells["name"][:, 0, slice(2) if p == 1 else slice(1, 3)].copy()
