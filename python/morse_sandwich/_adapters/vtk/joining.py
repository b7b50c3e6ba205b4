"""Finding the points that blocks share."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..._base.types import Array
from .blocks import POINTS, Block, to_numpy
from .ghosts import claims

# Pieces that are generated apart can differ by rounding: sin(2π) is not quite 0.
_ROUNDING = 16 * np.finfo(np.float64).eps


class Joint(NamedTuple):
    """Both count the points of all the blocks, end to end."""

    vertex_of_point: Array
    point_of_vertex: Array


def join(blocks: list[Block], points: list[Array]) -> Joint:
    """Points are one vertex if they coincide and, where there are global ids, have the same.

    Without global ids, points that coincide within one block alone stay apart. Vertices are
    numbered by global id, or else in order of first appearance.
    """
    sizes = [len(part) for part in points]
    count = sum(sizes)
    keys = [_snapped(axis, points) for axis in range(3)]
    global_ids = _global_ids(blocks)
    if global_ids is not None:
        keys.append(global_ids)
    order = np.lexsort(keys)
    opens = np.ones(count, bool)
    opens[1:] = np.any([np.diff(key[order]) != 0 for key in keys], axis=0)

    if global_ids is None:
        block = np.repeat(np.arange(len(blocks)), sizes)[order]
        first = np.flatnonzero(opens)
        stop = np.append(first[1:], count)
        opens |= np.repeat(block[first] == block[stop - 1], stop - first)
    group = np.cumsum(opens) - 1
    if global_ids is None:
        group = np.argsort(np.argsort(order[opens]))[group]
    vertex_of_point = np.empty(count, np.uint32)
    vertex_of_point[order] = group

    # The first point with the strongest claim speaks for the vertex.
    parts = (claims(block, POINTS) for block in blocks)
    claim = np.concatenate(
        [np.zeros(n, np.uint8) if c is None else c for c, n in zip(parts, sizes)]
    )
    preference = np.minimum.reduceat(
        order + count * claim[order].astype("i8"), np.flatnonzero(opens)
    )
    point_of_vertex = np.empty(len(preference), np.int64)
    point_of_vertex[group[opens]] = preference % count
    return Joint(vertex_of_point, point_of_vertex)


def _snapped(axis: int, points: list[Array]) -> Array:
    """One coordinate as integers, which are equal where it differs by rounding at most."""
    along = np.concatenate([part[:, axis] for part in points])
    distinct, index = np.unique(along, return_inverse=True)
    scale = max(abs(part[np.isfinite(part)]).max(initial=0) for part in points)
    with np.errstate(invalid="ignore"):
        apart = ~(np.diff(distinct.astype(np.float64)) <= _ROUNDING * scale)
    return np.concatenate([[0], np.cumsum(apart)])[index]


def _global_ids(blocks: list[Block]) -> Array | None:
    arrays = [block.attributes(POINTS).GetGlobalIds() for block in blocks]
    for array, block in zip(arrays, blocks):
        if array is None or array.GetNumberOfValues() != block.count(POINTS):
            return None
    return np.concatenate([to_numpy(array).astype(np.int64) for array in arrays])
