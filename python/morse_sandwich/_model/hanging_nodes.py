"""This module makes the flat simplices that close the slits at hanging nodes.

A slit lies between a coarse cell's side and the fine cells' sides that lie on it. It is filled by
the cone from the coarse side's first corner over all the simplices in that side. A cone has no
holes, and a flat one adds no volume.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .. import _core
from .._base.job import Job
from .._base.ragged import ranges
from .._base.types import Array
from .geometry import Points

# The edge of a triangle that is opposite each corner, and the flags of that edge's two corners.
_EDGES, _EDGE_FLAGS = [[1, 2], [0, 2], [0, 1]], (0b110, 0b101, 0b011)


class _Hanging(NamedTuple):
    """Entry i of `vertex` hangs on row `side[i]` of `sides`."""

    sides: Array
    side: Array
    vertex: Array

    def within(self, simplices: Array) -> tuple[Array, Array]:
        """Each side with each simplex whose vertices are all its corners or hang on it."""
        used = np.unique(self.side)
        vertices = np.append(self.vertex, self.sides[used])
        members = np.unique(_keys(vertices, np.append(self.side, used.repeat(self.sides.shape[1]))))
        vertex, side = _pairs(members).T
        starts, stops = (np.searchsorted(vertex, simplices[:, 0], end) for end in ("left", "right"))
        side, rows = (
            side[ranges(starts, stops - starts)],
            np.arange(len(starts)).repeat(stops - starts),
        )
        for corners in simplices.T[1:]:
            is_member = np.isin(_keys(corners[rows], side), members)
            side, rows = side[is_member], rows[is_member]
        return side, rows


def fillings(boundary: _core.MeshBoundary, places: Points, job: Job) -> list[Array]:
    vertex, facet, flags = boundary.hanging_vertices(job).T
    if not len(vertex):
        return []
    facets = boundary.facets().astype(np.int64)
    if facets.shape[1] == 2:
        return [_along_edges(_Hanging(facets, facet, vertex), places)[0]]

    keys, edge_of = np.unique(_keys(*facets[:, _EDGES].reshape(-1, 2).T), return_inverse=True)
    edges, (at, corner) = _pairs(keys), np.nonzero(flags[:, None] == _EDGE_FLAGS)
    on_edges = _Hanging(edges, edge_of[3 * facet[at] + corner], vertex[at])
    flat, is_covered = _along_edges(on_edges, places)

    # Two triangles are one quadrilateral if the fine sides on them do not follow their common edge.
    slots: Array = np.flatnonzero(np.bincount(edge_of)[edge_of] == 2)
    slots = slots[np.argsort(edge_of[slots], kind="stable")].reshape(-1, 2)
    slots = slots[np.isin(slots // 3, facet).all(axis=1) & ~is_covered[edge_of[slots[:, 0]]]]
    diagonals = edge_of[slots[:, 0]]
    quads = np.column_stack([edges[diagonals], facets.reshape(-1)[slots]])
    # The centre of a warped one lies on neither triangle.
    middles = places.positions(quads.reshape(-1)).reshape(-1, 4, 3).mean(axis=1)
    centres = boundary.vertices_at(middles, quads[:, 0], job)
    centres[(centres[:, None] == quads).any(axis=1)] = -1
    is_quad = np.isin(diagonals, on_edges.side) | (centres >= 0)
    quads, halves, centres = quads[is_quad], slots[is_quad] // 3, centres[is_quad]

    side_of, numbers = np.arange(len(facets)), len(facets) + np.arange(len(quads))
    side_of[halves] = numbers[:, None]
    on_sides = _Hanging(
        np.concatenate([facets[:, [0, 1, 2, 2]], quads]),
        np.append(side_of[facet], numbers[centres >= 0]),
        np.append(vertex, centres[centres >= 0]),
    )
    side, rows = on_sides.within(triangles := np.concatenate([facets, flat]))
    # A side may have nodes on its edges, and yet no fine side lie on it.
    is_facet = rows < len(facets)
    has_slit = np.isin(side, side[is_facet][side_of[rows[is_facet]] != side[is_facet]])
    return [flat, _cones(on_sides.sides[side[has_slit], 0], triangles[rows[has_slit]])]


def _along_edges(hanging: _Hanging, places: Points) -> tuple[Array, Array]:
    """The triangles between each edge and the chain of finer edges along it.

    Also whether that chain covers the edge. An edge is in the chain of the next longer one only.
    """
    edges = hanging.sides
    lengths = np.linalg.norm(places.positions(edges[:, 0]) - places.positions(edges[:, 1]), axis=1)
    coarse, fine = hanging.within(edges)
    order = np.flatnonzero(coarse != fine)
    order = order[np.argsort(lengths[coarse[order]], kind="stable")]
    order = order[np.unique(fine[order], return_index=True)[1]]
    coarse, fine = coarse[order], fine[order]
    is_covered = np.bincount(coarse, lengths[fine], len(edges)) > 0.98 * lengths
    return _cones(edges[coarse, 0], edges[fine]), is_covered


def _cones(apexes: Array, bases: Array) -> Array:
    return np.column_stack([apexes, bases])[(apexes[:, None] != bases).all(axis=1)]


def _keys(first: Array, second: Array) -> Array:
    return first.astype(np.uint64) << np.uint64(32) | second.astype(np.uint64)


def _pairs(keys: Array) -> Array:
    return np.column_stack(np.divmod(keys, np.uint64(2**32))).astype(np.int64)
