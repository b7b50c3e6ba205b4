"""This module finds a pair's cycle in a neighbourhood, which grows until it has that pair.

A neighbourhood is made of the simplices that have a vertex in some boxes. It must pass the same
test as a grid's box does in blocks/cycles.py.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple, Protocol

import numpy as np

from ... import _core
from ..._base.job import Job
from ..._base.types import Array
from ..._model.cycles import CycleTable
from ..._model.diagram import Diagram, source_of
from ..._model.domain import Complex
from ..._model.field import Field, all_of
from ..._model.geometry import GrowingLandmarks, Landmarks, Points
from ..blocks.cycles import deaths_of_components, keys_of, same_classes
from ..cycles import CycleChoice, CycleFinder
from ..row_order import Rows, row_order
from .steps import Piece

# The margin round an infinite class starts at this share of the mesh's width, and no margin starts
# at less than the other.
_FIRST_SHARE, _LEAST_SHARE = 2**-5, 2**-20
# Most rings fit in this many times the distance from their birth to their death.
_FIRST_REACH = 1.5


class Patch(NamedTuple):
    """Some simplices by their vertices' ids in the whole mesh, and a row for each such vertex."""

    simplices: Array
    ids: Array
    points: Array
    values: Array
    keep: Array
    is_inside: Array

    @classmethod
    def of(cls, piece: Piece, boxes: Array, job: Job) -> Patch:
        is_inside = np.zeros(len(piece.ids), bool)
        for found in points_in_boxes(piece.points, boxes):
            is_inside[found] = True
        rows = _core.rows_of(piece.simplices, is_inside, job)
        at = np.flatnonzero(_core.vertices_in_use([rows], len(is_inside), job))
        keep = np.ones(len(at), bool) if piece.keep is None else piece.keep[at]
        by_vertex = piece.ids[at], piece.points[at], piece.values[at], keep, is_inside[at]
        return cls(piece.ids[rows], *by_vertex)


class Patches(Protocol):
    """A box is its lowest and its highest corner."""

    @property
    def bounds(self) -> Array: ...
    @property
    def point_count(self) -> int: ...
    def counts_in(self, boxes: Array) -> Array: ...
    def patches_in(self, boxes: Array) -> Sequence[Patch]: ...


def points_in_boxes(points: Array, boxes: Array) -> Iterator[Array]:
    """For each box, its points. A point that is not finite is in a box only if that is endless."""

    def are_inside(some: Array, box: Array) -> Array:
        inside = np.ones(len(some), bool)
        for along, low, high in zip(some.T, *box[:, :, None]):
            if np.isfinite(low):
                inside &= (along >= low) & (along <= high)
        return inside

    hull = np.array([boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0)])
    near = np.flatnonzero(are_inside(points, hull))
    if len(boxes) == 1:
        yield near
        return
    axis = int(np.argmax(hull[1] - hull[0]))
    near = near[np.argsort(points[near, axis])]
    points = points[near]
    along = points[:, axis].astype(np.float64)
    for box in boxes:
        first = np.searchsorted(along, box[0, axis])
        stop = np.searchsorted(along, box[1, axis], "right") if box[1, axis] < np.inf else None
        yield near[first:stop][are_inside(points[first:stop], box)]


def cycles_in_neighbourhoods(
    mesh: Patches, pairs: Diagram, classes: Array, choice: CycleChoice, largest: int, job: Job
) -> tuple[CycleTable, Array]:
    """`classes` count the rows of dimension 1. Gives the cycles, and the class that each is of."""
    loops, source = pairs[pairs.dimension == 1], source_of(pairs)
    keys, joins = _keys(Rows.of(loops), source.superlevel), deaths_of_components(pairs)
    tables, found = [choice.no_cycles(loops)], [classes[:0]]

    some, width = loops[classes], float(np.max(mesh.bounds[1] - mesh.bounds[0], initial=0))
    births = source.places.positions(some.birth_vertex)
    deaths = source.places.positions(np.where(some.is_finite, some.death_vertex, some.birth_vertex))
    reach = _FIRST_REACH * np.linalg.norm(deaths - births, axis=1)
    margins = np.where(reach > 0, np.maximum(reach, _LEAST_SHARE * width), _FIRST_SHARE * width)
    margins[np.isnan(reach)] = width
    left = np.arange(len(classes))
    while len(left):
        job.report("cycles", 1 - len(left) / len(classes))
        ends, margin = (births[left], deaths[left]), margins[left, None]
        boxes = np.stack([np.minimum(*ends) - margin, np.maximum(*ends) + margin], axis=1)
        is_last = margins[left] >= width
        boxes[is_last] = [[-np.inf], [np.inf]]
        counts = mesh.counts_in(boxes)
        is_done = is_last | (counts > largest)
        for batch in _batches(counts, largest, mesh.point_count):
            within = _Neighbourhood(mesh.patches_in(boxes[batch]), pairs, job)
            own, at = within.same_classes(keys[classes[left[batch]]], joins)
            is_done[batch[at]] = True
            found.append(classes[left[batch[at]]])
            tables.append(within.cycles(own, loops[found[-1]], choice))
        left, margins = left[~is_done], 2 * margins
    return CycleTable.joined(tables), np.concatenate(found)


def _batches(counts: Array, largest: int, whole: int) -> Iterator[Array]:
    """Groups of boxes that have at most `largest` points together."""
    batch: list[int] = []
    total = 0
    for i in np.flatnonzero(counts <= largest).tolist():
        if min(total + counts[i], whole) > largest:
            yield np.array(batch)
            batch, total = [], 0
        batch.append(i)
        total += counts[i]
    if batch:
        yield np.array(batch)


def _keys(loops: Rows, superlevel: bool) -> Array:
    """As `keys_of`, for rows that do not go by death within a vertex."""
    order = row_order(loops, superlevel)
    keys = np.empty((len(order), 4), np.int64)
    deaths = np.where(loops.is_finite, loops.death_vertex, -1)
    keys[order] = keys_of(loops.birth_vertex[order], deaths[order])
    return keys


class _Neighbourhood:
    """Its vertices are in the order of their ids, so ties are broken as in the whole mesh."""

    def __init__(self, patches: Sequence[Patch], pairs: Diagram, job: Job) -> None:
        whole = Patch(*map(np.concatenate, zip(*patches)))
        self._ids, at = np.unique(whole.ids, return_index=True)
        self._is_inside, points = whole.is_inside[at], whole.points[at]
        simplices = np.searchsorted(self._ids, whole.simplices).astype(np.uint32)
        self._mesh = Complex([simplices], Points(points))
        self._field = Field(whole.values[at], "", whole.keep[at])
        self._job = Job(job.threads, lambda *_: job.report("cycles"))
        self._superlevel, places = source_of(pairs).superlevel, source_of(pairs).places
        assert isinstance(places, GrowingLandmarks)
        self._places, self._own_places = places, Landmarks(self._ids, points.astype(np.float64))
        self._core = self._mesh.pair(self._field, self._superlevel, 0b11, self._job)

    def same_classes(self, wanted: Array, joins: Array) -> tuple[Array, Array]:
        dimension, births, deaths, is_finite = self._core.pairs(self._job)
        values, ids = self._field.values, self._ids
        rows = Rows(dimension, values[births], values[deaths], is_finite, ids[births], ids[deaths])
        keys = _keys(rows.take(dimension == 1), self._superlevel)
        own_joins = np.sort(rows.death_vertex[(dimension == 0) & is_finite])
        return same_classes(keys, own_joins, wanted, joins, self._certain_joins)

    def cycles(self, classes: Array, pairs: Diagram, choice: CycleChoice) -> CycleTable:
        # The finder takes the cells by their own numbers, and the places by the ids of the whole.
        mesh = replace(self._mesh, geometry=self._own_places)  # type: ignore[arg-type]
        finder = CycleFinder(self._core, self._field, self._mesh.metric(), mesh, self._ids.take)
        table = finder.find(classes, pairs, choice, self._job)
        used = table.edges.reshape(-1)
        if table.membranes is not None:
            used = np.concatenate([used, table.membranes.vertices])
        self._places.add([Landmarks(used, self._own_places.positions(used))])
        return table

    def _certain_joins(self) -> Array:
        """Where components join even if all that is outside is connected from the start."""
        field, count = self._field, len(self._ids)
        numbers = field.values[all_of(field.values == field.values, field.keep)]
        first = numbers.max() if self._superlevel else numbers.min()
        # The outside is one more vertex, with an edge to each that lies beyond the boxes.
        order = np.append(self._ids, self._ids[-1] + 1 if self._superlevel else np.int64(-1))
        keep = None if field.keep is None else np.append(field.keep, True)
        outside_first = Field(np.append(field.values, first), "", keep, order)
        beyond = np.flatnonzero(~self._is_inside)
        edges = np.column_stack([beyond, np.full(len(beyond), count)])
        mesh = Complex([*self._mesh.simplices, edges], Points(None))
        core = mesh.pair(outside_first, self._superlevel, 1, self._job)
        _, _, deaths, is_finite = core.pairs(self._job)
        return np.sort(order[deaths[is_finite]])
