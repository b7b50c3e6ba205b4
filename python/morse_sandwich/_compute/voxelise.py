"""This module finds the voxels that lie inside a closed surface."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._base.job import Job
from .._base.memory import require_memory
from .._base.ragged import ranges
from .._base.types import Array

# So many voxels lie between the surface and each side of the grid.
MARGIN = 2
_RAYS_AT_ONCE = 1 << 19


class Voxels(NamedTuple):
    solid: Array  # as (z, y, x)
    origin: Array
    spacing: float


def voxelise(points: Array, triangles: Array, resolution: int, is_cube: bool, job: Job) -> Voxels:
    """A grid of cubic voxels, with `resolution` of them along the surface's longest side.

    With `is_cube`, the other sides have as many. A voxel is inside if a ray from it crosses the
    surface an odd number of times.
    """
    points, triangles = _closed(points, triangles)
    low, high = points.min(axis=0), points.max(axis=0)
    spacing = float((high - low).max()) / (resolution - 2 * MARGIN)
    spare = np.floor((resolution - (high - low) / spacing) / 2 - MARGIN).clip(0).astype(int)
    size = resolution - 2 * spare * (not is_cube)
    origin = low / 2 + high / 2 - spacing * (size - 1) / 2
    nx, ny, nz = size.tolist()
    require_memory(nx * ny * nz * 10)  # The distances follow.

    # Each triangle is tried against the rays along x that pass through its box.
    points = (points - origin) / spacing
    corners = points[triangles][:, :, 1:]
    first = np.ceil(corners.min(axis=1)).astype(np.int64)
    widths = np.floor(corners.max(axis=1)).astype(np.int64) + 1 - first
    counts = widths.prod(axis=1)
    crossings = np.zeros((nz, ny, nx), np.uint8)
    batches = np.flatnonzero(np.diff(np.cumsum(counts) // _RAYS_AT_ONCE)) + 1
    for batch in np.split(np.arange(len(triangles)), batches):
        job.report("voxels")
        owner = np.repeat(batch, counts[batch])
        row, column = np.divmod(ranges(0 * batch, counts[batch]), widths[owner, 0])
        y, z = first[owner, 0] + column, first[owner, 1] + row
        is_hit, x = _hits(points[triangles[owner]], y, z)
        np.add.at(crossings, (z[is_hit], y[is_hit], np.ceil(x).astype(np.int64)), 1)
    return Voxels(np.cumsum(crossings, axis=2, dtype=np.uint8) % 2 == 1, origin, spacing)


def _closed(points: Array, triangles: Array) -> tuple[Array, Array]:
    """The surface with its equal points joined, and each triangle's corners in rising order."""
    used, triangles = np.unique(triangles, return_inverse=True)
    if not np.isfinite(points := points[used].astype(np.float64) + 0.0).all():
        raise ValueError("the surface has a point that is not finite")
    points, joined = np.unique(points, axis=0, return_inverse=True)
    triangles = np.sort(joined.reshape(-1)[triangles.reshape(-1, 3)], axis=1)
    triangles = triangles[(np.diff(triangles, axis=1) > 0).all(axis=1)]
    if not len(triangles):
        raise ValueError(
            "a signed distance needs an image or a closed surface, and this has no faces"
        )
    edges = triangles[:, [0, 0, 1]] * len(points) + triangles[:, [1, 2, 2]]
    edges, counts = np.unique(edges, return_counts=True)
    if len(rim := edges[counts % 2 == 1]):
        near = ", ".join(f"{along:.4g}" for along in points[rim[0] // len(points)])
        raise ValueError(
            f"the surface is open, so it has no inside: {len(rim):,} edges have a face on one side "
            f"only, such as one at ({near}); close it first, as with VTK's vtkFillHolesFilter"
        )
    return points, triangles


def _hits(corners: Array, y: Array, z: Array) -> tuple[Array, Array]:
    """Which rays cross their triangles, and at what x those do.

    An edge is judged from its lower id, so the triangles on either side of it agree. A ray that
    meets it exactly counts as moved a little along y, and far less along z.
    """
    areas, sides = [], []
    for start, end, sign in ((1, 2, 1), (0, 2, -1), (0, 1, 1)):
        _, dy, dz = (corners[:, end] - corners[:, start]).T
        area = dy * (z - corners[:, start, 2]) - dz * (y - corners[:, start, 1])
        areas.append(sign * area)
        sides.append(sign * np.sign(np.where(area != 0, area, np.where(dz != 0, -dz, dy))))
    weights = np.column_stack(areas)
    is_hit = (abs(sum(sides)) == 3) & (weights.sum(axis=1) != 0)
    weights = weights[is_hit]
    return is_hit, (weights * corners[is_hit, :, 0]).sum(axis=1) / weights.sum(axis=1)
