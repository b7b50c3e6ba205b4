"""This module finds a pair's cycle in a box, which grows until it has that same pair.

The box's cycle is then born with the pair, and is filled at the pair's death. But if one vertex
gives birth to several classes, the rest of the grid might fill that cycle sooner. It can't if the
box and the grid agree on two counts: how many of those classes die no sooner than the pair, and how
many components that vertex joins.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ..._base.job import Job
from ..._base.types import Array
from ..._model.cycles import CycleTable
from ..._model.diagram import Diagram, source_of
from ..._model.domain import Grid
from ..._model.field import Field, all_of
from ..._model.geometry import Indices, Points, Rectilinear
from ..._model.volume import Volume, Window, shape_of, size_of
from ..cycles import CycleChoice, CycleFinder

_FIRST_TILE = 32


def cycles_in_boxes(
    volume: Volume, pairs: Diagram, classes: Array, choice: CycleChoice, largest: int, job: Job
) -> tuple[CycleTable, Array]:
    """`classes` count the rows of dimension 1. Gives the cycles, and the class that each is of."""
    loops, grid = pairs[pairs.dimension == 1], volume.grid
    keys = keys_of(loops.birth_vertex, np.where(loops.is_finite, loops.death_vertex, -1))
    joins = deaths_of_components(pairs)
    tables, found = [choice.no_cycles(loops)], [classes[:0]]
    left, tile = classes, _FIRST_TILE
    while len(left) and tile < 4 * max(_FIRST_TILE, *grid.size):
        for box, members in _boxes(grid, keys[left], tile):
            job.report("cycles", 1 - len(left) / len(classes))
            if size_of(box) <= largest:
                within = _Box(volume, box, source_of(pairs).superlevel, job)
                own, at = within.same_classes(keys[left[members]], joins)
                found.append(left[members][at])
                tables.append(within.cycles(own, loops[found[-1]], choice))
        left, tile = np.setdiff1d(left, np.concatenate(found)), 2 * tile
    return CycleTable.joined(tables), np.concatenate(found)


def keys_of(births: Array, deaths: Array) -> Array:
    """For rows in their order: the birth, the death, and how many of that birth's rows are left.

    The fourth column is that count for the first row with the same birth and death. So a key
    matches only in a box that has all such rows. Otherwise, two boxes might give two of those rows
    the same cycle.
    """
    stops = np.append(np.flatnonzero(births[1:] != births[:-1]) + 1, len(births))
    rows = np.arange(len(births))
    left = stops[np.searchsorted(stops, rows, "right")] - rows
    is_first = (np.diff(births, prepend=-1) != 0) | (np.diff(deaths, prepend=-2) != 0)
    return np.column_stack([births, deaths, left, left[np.maximum.accumulate(rows * is_first)]])


def deaths_of_components(pairs: Diagram) -> Array:
    """The vertices at which components join, sorted."""
    return np.sort(pairs.death_vertex[(pairs.dimension == 0) & pairs.is_finite])


def same_classes(
    keys: Array, own_joins: Array, wanted: Array, joins: Array, certain_joins: Callable[[], Array]
) -> tuple[Array, Array]:
    """A box's classes that are safe to take for some of the wanted keys, and for which.

    `keys` and `own_joins` are those of the box, and `joins` those of the whole.
    """
    near = np.flatnonzero(np.isin(keys[:, 0], wanted[:, 0]))
    offered = dict(zip(map(tuple, keys[near].tolist()), near.tolist()))
    own = np.array([offered.get(tuple(key), -1) for key in wanted.tolist()], np.int64)
    # The whole has no more joins at a vertex than the box, and no fewer than either count below.
    most = _count(own_joins, wanted[:, 0])
    is_safe = most == _count(joins, wanted[:, 0])
    if not is_safe[own >= 0].all():
        is_safe |= most == _count(certain_joins(), wanted[:, 0])
    at = np.flatnonzero((own >= 0) & is_safe)
    return own[at], at


def _boxes(grid: Grid, keys: Array, tile: int) -> Iterator[tuple[Window, Array]]:
    """One for the pairs that are born in each tile and die near it, with their places in `keys`."""
    shape, wraps = np.array(grid.size[::-1]), np.array(grid.periodic[::-1])
    births, deaths = (
        np.column_stack(np.unravel_index(ids, shape))
        for ids in (keys[:, 0], np.where(keys[:, 1] < 0, keys[:, 0], keys[:, 1]))
    )
    reach = np.where(wraps, (deaths - births + shape // 2) % shape - shape // 2, deaths - births)
    near = np.flatnonzero(abs(reach).max(axis=1) <= tile)
    tiles = np.ravel_multi_index(tuple((births[near] // tile).T), shape // tile + 1)
    order = np.argsort(tiles, kind="stable")
    for members in np.split(near[order], np.flatnonzero(np.diff(tiles[order])) + 1):
        if len(members):
            ends = np.concatenate([births[members], births[members] + reach[members]])
            low, stop = ends.min(axis=0) - tile // 2, ends.max(axis=0) + tile // 2 + 1
            is_clipped = ~wraps | (stop - low >= shape)
            low = np.where(is_clipped, np.maximum(low, 0) * ~wraps, low)
            stop = np.where(is_clipped, np.where(wraps, shape, np.minimum(stop, shape)), stop)
            yield tuple(map(slice, low.tolist(), stop.tolist())), members


class _Box:
    def __init__(self, volume: Volume, box: Window, superlevel: bool, job: Job) -> None:
        self._whole, self._box, self._superlevel = volume.grid, box, superlevel
        self._job = Job(job.threads, lambda *_: job.report("cycles"))
        self._shape = volume.grid.size[::-1]
        self._indices = [np.arange(s.start, s.stop) % n for s, n in zip(box, self._shape)]
        size = shape_of(box)[::-1]
        wraps = tuple(w and m == n for w, m, n in zip(self._whole.periodic, size, self._whole.size))
        self._grid = Grid(size, wraps, Indices(size), self._whole.connectivity)
        values, keep = volume.box(box)
        # Across a seam, the box's own ids would break ties in another order.
        is_across = any(s.start < 0 or s.stop > n for s, n in zip(box, self._shape))
        self._order = self._in_whole(np.arange(values.size)) if is_across else None
        self._field = Field(values, "", keep, self._order)
        self._core = self._grid.pair(self._field, superlevel, 0b11, self._job, expects_cycles=True)

    def same_classes(self, wanted: Array, joins: Array) -> tuple[Array, Array]:
        dimension, births, deaths, is_finite = self._core.pairs(self._job)
        births, deaths = self._in_whole(births), np.where(is_finite, self._in_whole(deaths), -1)
        keys = keys_of(births[dimension == 1], deaths[dimension == 1])
        own_joins = np.sort(deaths[dimension == 0])
        return same_classes(keys, own_joins, wanted, joins, self._certain_joins)

    def cycles(self, classes: Array, pairs: Diagram, choice: CycleChoice) -> CycleTable:
        finder = CycleFinder(self._core, self._field, self._metric(), self._whole, self._in_whole)
        return finder.find(classes, pairs, choice, self._job)

    def _certain_joins(self) -> Array:
        """Where components join even if all that is outside the box is connected from the start."""
        field, shape, wraps = self._field, shape_of(self._box), self._whole.periodic[::-1]
        is_cut = [m < n for m, n in zip(shape, self._shape)]
        widths = [
            (int(cut and (w or s.start > 0)), int(cut and (w or s.stop < n)))
            for cut, w, s, n in zip(is_cut, wraps, self._box, self._shape)
        ]
        numbers = field.values[all_of(field.values == field.values, field.keep)]
        first = numbers.max() if self._superlevel else numbers.min()
        ids = self._in_whole(np.arange(len(field.values)))

        def padded(array: Array, fill: Any) -> Array:
            return np.pad(array.reshape(shape), widths, constant_values=np.array(fill, array.dtype))

        ids = padded(ids, ids.max() + 1 if self._superlevel else ids.min() - 1)
        keep = None if field.keep is None else padded(field.keep, True)
        grid = replace(self._grid, size=ids.shape[::-1], periodic=self._whole.periodic)
        outside_first = Field(padded(field.values, first), "", keep, ids)
        _, _, deaths, is_finite = grid.pair(outside_first, self._superlevel, 1, self._job).pairs(
            self._job
        )
        return np.sort(ids.reshape(-1)[deaths[is_finite]])

    def _in_whole(self, ids: Array) -> Array:
        local = np.unravel_index(ids.reshape(-1), shape_of(self._box))
        index = tuple(along[i] for along, i in zip(self._indices, local))
        return np.ravel_multi_index(index, self._shape).astype(np.int64).reshape(ids.shape)

    def _metric(self) -> dict[str, Any]:
        geometry = self._whole.geometry
        if not isinstance(geometry, (Indices, Rectilinear)):
            ids = self._in_whole(np.arange(size_of(self._box)))
            return Points(geometry.positions(ids)).metric(())
        metric = self._whole.metric()
        return metric | {"axes": [a[i] for a, i in zip(metric["axes"], self._indices[::-1])]}


def _count(sorted_values: Array, wanted: Array) -> Array:
    return np.searchsorted(sorted_values, wanted, "right") - np.searchsorted(sorted_values, wanted)
