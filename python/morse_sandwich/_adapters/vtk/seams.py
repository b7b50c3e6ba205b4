"""This module finds the points that a mesh's pieces share, without gathering all the points.

Each piece first sends a key for each point. Two points that may be the same vertex have equal keys.
Only the points whose keys repeat are then sent in full, and they are joined by the same rules as
the points of composite data.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ... import _core
from ..._base.job import Job
from ..._base.ragged import offsets_of
from ..._base.types import Array
from .joining import ROUNDING, join_points
from .outlines import Plan

# Positions are keyed by their cell in a lattice that is far coarser than rounding. Its planes avoid
# round numbers, and a point that is this near to one gets the keys of both sides.
_CELL, _SHIFT, _NEAR = 2.0**-30, 0.3819660112501051, 64 * ROUNDING
_MIXERS = np.array([0x9E3779B97F4A7C15, 0xD6E8FEB86659FD93, 0xC2B2AE3D27D4EB4F], np.uint64)
_RUN = 1 << 16


class Candidates(NamedTuple):
    """A piece's points that may be shared. All but the last two arrays have an entry for each."""

    at: Array
    points: Array
    global_ids: Array
    claims: Array
    is_used: Array
    keep: Array
    # Point data has a value for each. Cell data has one for each cell at each, and `corners` then
    # says which point that is.
    values: Array
    corners: Array | None


class Seam(NamedTuple):
    """What those points are in the whole mesh."""

    at: Array
    ids: Array
    points: Array
    values: Array
    keep: Array
    levels: Array
    is_repeated: Array  # whether an earlier piece uses it too
    # The piece's other points get their ids in one of three ways. They count up from `first_id`,
    # with those of `is_new` among them; or they add it to their global ids; or they are listed.
    first_id: int
    is_new: Array | None
    all_ids: Array | None

    def ids_of(self, count: int, global_ids: Array | None) -> Array:
        if self.all_ids is not None:
            ids = self.all_ids.copy()
        elif self.is_new is None:
            assert global_ids is not None
            ids = np.add(global_ids, self.first_id, dtype=np.int64, casting="unsafe")
        else:
            ids = np.ones(count, np.int64)
            ids[self.at] = self.is_new
            ids[0] += self.first_id - 1
            np.cumsum(ids, out=ids)
        ids[self.at] = self.ids
        return ids


def boxes_beside(bounds: Array, piece: int, plan: Plan) -> Array:
    """The parts of a piece's bounds that another piece's reach, with room for rounding."""
    others, room = np.delete(bounds, piece, axis=0), _NEAR * plan.scale
    low = np.maximum(others[:, 0], bounds[piece, 0]) - room
    high = np.minimum(others[:, 1], bounds[piece, 1]) + room
    return np.stack([low, high], axis=1)[(low <= high).all(axis=1)]


def keys_by_position(points: Array, boxes: Array, plan: Plan) -> tuple[Array, Array]:
    """The points that are in a box or are not finite, with their keys. One may come again."""
    found, keys = [np.empty(0, np.int64)], [np.empty(0, np.uint64)]
    size = _CELL * (plan.scale or 1)
    for start in range(0, len(points), _RUN):
        run = np.ascontiguousarray(points[start : start + _RUN].T, np.float64)
        is_near = ~np.isfinite(run).all(axis=0)
        is_apart = (boxes[:, 0] > run.max(axis=1)) | (boxes[:, 1] < run.min(axis=1))
        for low, high in boxes[~is_apart.any(axis=1), :, :, None]:
            is_near |= ((run >= low) & (run <= high)).all(axis=0)
        at = np.flatnonzero(is_near)
        places = np.nan_to_num(run[:, at] / size + _SHIFT, nan=0.5, posinf=0.5, neginf=0.5)
        low, high = (np.floor(places + way * _NEAR / _CELL).astype(np.int64) for way in (-1, 1))
        for axis in range(3):
            both = np.flatnonzero(low[axis] != high[axis])
            beyond = low[:, both]
            beyond[axis] += 1
            at = np.append(at, at[both])
            low, high = np.hstack([low, beyond]), np.hstack([high, high[:, both]])
        mixed = np.zeros(len(at), np.uint64)
        for along, mixer in zip(low.view(np.uint64), _MIXERS):
            mixed = (mixed ^ mixed >> np.uint64(29) ^ along) * mixer
        found.append(start + at)
        keys.append(mixed)
    return np.concatenate(found), np.concatenate(keys)


def repeated_keys(keys: Sequence[Array]) -> list[Array]:
    """For each piece, the places of its keys that occur more than once in all."""
    whole = np.concatenate(keys)
    whole.sort()
    repeated = np.unique(whole[1:][whole[1:] == whole[:-1]])
    del whole
    if not len(repeated):
        return [np.empty(0, np.int64) for _ in keys]
    # A table of the keys' low bits spares most of them the search.
    mask = min(2 ** (16 * len(repeated)).bit_length(), 2**30) - 1
    table = np.zeros(mask + 1, bool)
    table[repeated & repeated.dtype.type(mask)] = True
    found = []
    for some in keys:
        at = np.flatnonzero(table[some & some.dtype.type(mask)])
        found.append(
            at[repeated.take(np.searchsorted(repeated, some[at]), mode="clip") == some[at]]
        )
    return found


def seams_of(
    pieces: Sequence[Candidates],
    numbers: Sequence[int],
    counts: Sequence[int],
    global_ids: Sequence[Array] | None,
    plan: Plan,
    job: Job,
) -> list[Seam]:
    """The pieces are in the order of their blocks. Each has its number in the tree of merges, its
    count of points and, if the plan has them, the global ids of all those points.
    """
    sizes = np.array([len(piece.at) for piece in pieces])
    starts = offsets_of(sizes)
    whole = Candidates(*map(np.concatenate, zip(*(piece[:-1] for piece in pieces))), None)  # type: ignore[call-arg]
    given = whole.global_ids if plan.has_global_ids else None
    vertex, speaker = join_points(whole.points, sizes, given, whole.claims, plan.scale)

    if pieces[0].corners is None:
        values = whole.values[speaker]
    else:
        corners = np.concatenate([start + p.corners for start, p in zip(starts, pieces)])
        cells = corners, np.arange(len(corners) + 1), whole.values, None, vertex
        values = _core.means_at_vertices([cells], len(speaker), job)

    number = np.repeat(numbers, sizes)
    lowest, highest = np.full(len(speaker), max(numbers)), np.zeros(len(speaker), np.int64)
    np.minimum.at(lowest, vertex[whole.is_used], number[whole.is_used])
    np.maximum.at(highest, vertex[whole.is_used], number[whole.is_used])
    levels = np.frexp((lowest ^ highest) * (lowest < highest))[1].astype(np.uint8)

    if global_ids is None:
        ids, numberings = _by_appearance(whole.at, vertex, sizes, counts)
    else:
        ids, numberings = _by_global_id(whole.global_ids, speaker, global_ids)
    by_vertex = ids, whole.points[speaker], values, whole.keep[speaker], levels
    seams = []
    for piece, own, start, numbering in zip(pieces, numbers, starts, numberings):
        mine = vertex[start : start + len(piece.at)]
        columns: list[Any] = [*(column[mine] for column in by_vertex), lowest[mine] < own]
        seams.append(Seam._make([piece.at, *columns, *numbering]))
    return seams


_Numbering = tuple[int, "Array | None", "Array | None"]


def _by_appearance(
    at: Array, vertex: Array, sizes: Array, counts: Sequence[int]
) -> tuple[Array, list[_Numbering]]:
    """A vertex's id is the place of its first point, less the repeated points before that."""
    first = np.unique(vertex, return_index=True)[1]
    is_new = np.zeros(len(vertex), bool)
    is_new[first] = True
    repeats, before, starts = offsets_of(~is_new), offsets_of(np.array(counts)), offsets_of(sizes)
    ids = (np.repeat(before[:-1], sizes) + at - repeats[:-1])[first]
    return ids, [
        (int(points - repeats[start]), is_new[start:stop], None)
        for points, start, stop in zip(before, starts, starts[1:])
    ]


def _by_global_id(
    of_candidates: Array, speaker: Array, global_ids: Sequence[Array]
) -> tuple[Array, list[_Numbering]]:
    """A vertex's id is its rank by global id. Points in different places may have the same one."""
    of_vertices = of_candidates[speaker]
    count = sum(map(len, global_ids)) - len(of_candidates) + len(of_vertices)
    least, most = (
        min(int(ids.min()) for ids in global_ids),
        max(int(ids.max()) for ids in global_ids),
    )
    if most - least + 1 == count and (np.diff(of_vertices) > 0).all():
        return of_vertices - least, [(-least, None, None)] * len(global_ids)
    every, repeating = np.sort(np.concatenate(global_ids)), np.sort(of_candidates)

    def singles_before(ids: Array) -> Array:
        return np.searchsorted(every, ids) - np.searchsorted(repeating, ids)

    return singles_before(of_vertices) + np.arange(len(of_vertices)), [
        (0, None, singles_before(ids) + np.searchsorted(of_vertices, ids)) for ids in global_ids
    ]
