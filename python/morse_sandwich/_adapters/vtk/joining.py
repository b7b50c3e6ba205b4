"""This module finds the points that several blocks share."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..._base.types import Array
from .blocks import POINTS, Block, to_numpy
from .ghosts import claims

# Pieces that are generated apart can differ by rounding: sin(2π) is not quite 0.
ROUNDING = 16 * np.finfo(np.float64).eps


class Joint(NamedTuple):
    """Both count the points of all the blocks, end to end."""

    vertex_of_point: Array
    point_of_vertex: Array


def join(blocks: list[Block], points: list[Array]) -> Joint:
    """Points are one vertex if they coincide and, where there are global ids, have the same.

    Without global ids, points that coincide within one block alone stay apart. Vertices are
    numbered by global id, or else in order of first appearance.
    """
    sizes = np.array([len(part) for part in points])
    ids = [found for found in map(global_ids_of, blocks) if found is not None]
    global_ids = None
    if len(ids) == len(blocks):
        global_ids = np.concatenate([some.astype(np.int64) for some in ids])
    parts = (claims(block, POINTS) for block in blocks)
    claim = np.concatenate(
        [np.zeros(n, np.uint8) if c is None else c for c, n in zip(parts, sizes)]
    )
    scale = max(abs(part[np.isfinite(part)]).max(initial=0) for part in points)
    return join_points(np.concatenate(points), sizes, global_ids, claim, float(scale))


def join_points(
    points: Array, sizes: Array, global_ids: Array | None, claim: Array, scale: float
) -> Joint:
    """As `join`, for points that are end to end. `scale` is the size of the largest coordinate."""
    if not (count := len(points)):
        return Joint(np.empty(0, np.uint32), np.empty(0, np.int64))
    keys = [_snapped(along, scale) for along in points.T]
    if global_ids is not None:
        keys.append(global_ids)
    order = np.lexsort(keys)
    opens = np.ones(count, bool)
    opens[1:] = np.any([np.diff(key[order]) != 0 for key in keys], axis=0)

    if global_ids is None:
        block = np.repeat(np.arange(len(sizes)), sizes)[order]
        first = np.flatnonzero(opens)
        stop = np.append(first[1:], count)
        opens |= np.repeat(block[first] == block[stop - 1], stop - first)
    group = np.cumsum(opens) - 1
    if global_ids is None:
        group = np.argsort(np.argsort(order[opens]))[group]
    vertex_of_point = np.empty(count, np.uint32)
    vertex_of_point[order] = group

    # The first point with the strongest claim speaks for the vertex.
    preference = np.minimum.reduceat(
        order + count * claim[order].astype("i8"), np.flatnonzero(opens)
    )
    point_of_vertex = np.empty(len(preference), np.int64)
    point_of_vertex[group[opens]] = preference % count
    return Joint(vertex_of_point, point_of_vertex)


def _snapped(along: Array, scale: float) -> Array:
    """One coordinate as integers, which are equal where it differs by rounding at most."""
    distinct, index = np.unique(along, return_inverse=True)
    with np.errstate(invalid="ignore"):
        apart = ~(np.diff(distinct.astype(np.float64)) <= ROUNDING * scale)
    return np.concatenate([[0], np.cumsum(apart)])[index]


def global_ids_of(block: Block) -> Array | None:
    array = block.attributes(POINTS).GetGlobalIds()
    is_usable = array is not None and array.GetNumberOfValues() == block.count(POINTS)
    return to_numpy(array) if is_usable else None
