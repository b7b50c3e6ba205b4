"""This module makes the walls between basins, with one face for each edge between two.

Each corner of a piece lies at the mean of the midpoints of the edges round it, as in a surface net
(Gibson, 1998). So a wall is smoother than its voxels, and ends on the domain's boundary.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from .._base.types import Array
from .domain import Complex, Domain, Grid
from .geometry import Points


class Walls(NamedTuple):
    points: Array
    cells: Array  # triangles that face the second basin, or in 2D segments
    labels: Array  # two for each cell, the lower first


class _Pieces(NamedTuple):
    ends: Array  # the vertices of each edge
    places: Array  # and their positions
    corners: Array  # numbers that name the corners of its piece: 4 in turn, or 2 in 2D


def walls_between(labels: Array, domain: Domain, dimension: int) -> Walls:
    labels = labels.reshape(-1)
    if dimension < 2:
        return Walls(np.empty((0, 3)), np.empty((0, 2), np.int64), np.empty((0, 2), np.int32))
    found = (
        _on_grid(labels, domain)
        if isinstance(domain, Grid)
        else _on_mesh(labels, domain, dimension)
    )
    ends, places, names = map(np.concatenate, zip(*found))
    used, corners = np.unique(names.reshape(-1), return_inverse=True)
    middles = np.repeat(places[:, 0] / 2 + places[:, 1] / 2, names.shape[1], axis=0)
    sums = [np.bincount(corners, along, len(used)) for along in middles.T]
    points = np.column_stack(sums) / np.bincount(corners)[:, None]

    cells: Array = corners.reshape(names.shape)
    sides = labels[ends]
    if dimension == 3:
        normals = np.cross(
            points[cells[:, 2]] - points[cells[:, 0]], points[cells[:, 3]] - points[cells[:, 1]]
        )
        faces_on = np.einsum("ij,ij->i", normals, places[:, 1] - places[:, 0]) > 0
        cells = np.where((faces_on == (sides[:, 0] < sides[:, 1]))[:, None], cells, cells[:, ::-1])
        cells, sides = cells[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3), np.repeat(sides, 2, axis=0)
    return Walls(points, cells, np.sort(sides, axis=1))


def _on_grid(labels: Array, grid: Grid) -> Iterator[_Pieces]:
    """A piece is a voxel's face. Its corners are on a lattice that is one layer larger."""
    long = [axis for axis in range(3) if grid.size[axis] > 1]
    strides = np.cumprod([1, *np.add(grid.size[:2], 1)])
    box = labels.reshape(grid.size[::-1])
    for axis in long:
        stride, beyond = math.prod(grid.size[:axis]), np.roll(box, -1, 2 - axis)
        first = np.flatnonzero((box != beyond) & (box > 0) & (beyond > 0))
        is_seam = first // stride % grid.size[axis] == grid.size[axis] - 1
        if not grid.periodic[axis]:
            first, is_seam = first[~is_seam], is_seam[~is_seam]
        second = first + stride * np.where(is_seam, 1 - grid.size[axis], 1)
        here, there = map(grid.geometry.positions, (first, second))
        if not isinstance(grid.geometry, Points):  # The seam lies half a step beyond the box.
            there[is_seam] = 2 * here[is_seam] - grid.geometry.positions(first[is_seam] - stride)
        a, *b = (strides[other] for other in long if other != axis)
        base = np.column_stack(np.unravel_index(first, grid.size, "F")) @ strides + strides[axis]
        corners = base[:, None] + ([0, a, a + b[0], b[0]] if b else [0, a])
        yield _Pieces(np.column_stack([first, second]), np.stack([here, there], axis=1), corners)


def _on_mesh(labels: Array, mesh: Complex, dimension: int) -> Iterator[_Pieces]:
    """In each simplex, a piece runs from an edge to the centre, by way of the faces between."""
    size, crossed = dimension + 1, [np.empty((0, dimension + 1), np.int64)]
    for block in mesh.rows():
        own = labels[block]
        block = np.sort(block[(own != own[:, :1]).any(axis=1) & own.all(axis=1)], axis=1)
        is_new = np.diff(block.astype(np.int64), axis=1, prepend=-1) > 0
        crossed.append(block[is_new & (is_new.sum(axis=1) == size)[:, None]].reshape(-1, size))
    cells = np.unique(np.concatenate(crossed), axis=0)

    # A name for each face of each cell, by its corners. Cells that share a face agree on it.
    names: dict[tuple[int, ...], Array] = {(i,): cells[:, i] for i in range(size)}
    for width in range(2, size + 1):
        faces = list(combinations(range(size), width))
        keys = [
            names[face[:-1]].astype("u8") << np.uint64(32) | cells[:, face[-1]].astype("u8")
            for face in faces
        ]
        numbers = np.unique(np.concatenate(keys), return_inverse=True)[1]
        names |= zip(faces, numbers.reshape(len(faces), -1))
    for edge in combinations(range(size), 2):
        rows = np.flatnonzero(labels[cells[:, edge[0]]] != labels[cells[:, edge[1]]])
        flanks = [tuple(sorted([*edge, i])) for i in range(size) if i not in edge]
        route = [edge, *flanks] if dimension == 2 else [edge, flanks[0], (0, 1, 2, 3), flanks[1]]
        corners = np.column_stack([4 * names[face][rows] + len(face) for face in route])
        ends = cells[rows][:, edge]
        yield _Pieces(ends, mesh.geometry.positions(ends.reshape(-1)).reshape(-1, 2, 3), corners)
