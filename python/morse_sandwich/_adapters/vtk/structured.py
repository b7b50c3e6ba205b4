"""This module reads the shape and geometry of an image, rectilinear or curvilinear grid."""

from __future__ import annotations

import math
from functools import reduce
from itertools import permutations, product

import numpy as np

from ..._base.types import Array, VTKObject
from ..._model.geometry import Points, Rectilinear
from .blocks import Block, to_numpy

KINDS = ("vtkImageData", "vtkRectilinearGrid", "vtkStructuredGrid")


def kind_of(block: Block) -> str | None:
    return next((kind for kind in KINDS if block.data.IsA(kind)), None)


def extent_of(block: Block) -> Array:
    """The first and last index along x, y and z, as (3, 2)."""
    return np.array(block.data.GetExtent(), np.int64).reshape(3, 2)


def size_of(block: Block) -> tuple[int, ...]:
    return tuple(int(last - first + 1) for first, last in extent_of(block))


def direction_of(image: VTKObject) -> Array:
    element = image.GetDirectionMatrix().GetElement
    return np.array([[element(i, j) for j in range(3)] for i in range(3)])


def geometry_of(block: Block) -> Rectilinear | Points:
    data, size = block.data, size_of(block)
    if data.IsA("vtkImageData"):
        axes = [np.arange(a, b + 1.0) * h for (a, b), h in zip(extent_of(block), data.GetSpacing())]
        return Rectilinear(axes, np.array(data.GetOrigin()), direction_of(data))
    if data.IsA("vtkRectilinearGrid"):
        arrays = data.GetXCoordinates(), data.GetYCoordinates(), data.GetZCoordinates()
        axes = [to_numpy(array).astype(np.float64) for array in arrays]
        if tuple(map(len, axes)) == size:
            return Rectilinear(axes)
    elif data.GetPoints() is not None and len(block.points()) == math.prod(size):
        return Points(block.points())
    raise ValueError(f"the grid's coordinates do not match its dimensions {size}")


def cell_size(size: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(max(n - 1, 1) for n in size)


def corner_windows(size: tuple[int, ...]) -> list[tuple[slice, ...]]:
    """For each corner of a cell, where its values are in a (z, y, x) array of point values."""
    ends = [[slice(None, -1), slice(1, None)] if n > 1 else [slice(None)] for n in size[::-1]]
    return list(product(*ends))


def are_corners(size: tuple[int, ...], cells: Array) -> Array:
    """For each point, whether one of the flagged cells has it."""
    found = np.zeros(size[::-1], bool)
    for window in corner_windows(size):
        found[window] |= cells.reshape(cell_size(size)[::-1])
    return found.reshape(-1)


def have_all_corners(size: tuple[int, ...], points: Array) -> Array:
    """For each cell, whether all its corners are flagged."""
    corners = [np.reshape(points, size[::-1])[window] for window in corner_windows(size)]
    return reduce(np.logical_and, corners).reshape(-1)


def box_round(flags: Array) -> tuple[slice, ...]:
    """The least window of a (z, y, x) array that has all its flags. One must be set."""
    used = (np.flatnonzero(flags.any(axis=tuple({0, 1, 2} - {axis}))) for axis in range(3))
    return tuple(slice(int(along[0]), int(along[-1]) + 1) for along in used)


def cell_centres(geometry: Rectilinear | Points, size: tuple[int, ...]) -> Rectilinear | Points:
    if isinstance(geometry, Rectilinear):
        axes = [(a[:-1] + a[1:]) / 2 if len(a) > 1 else a for a in geometry.axes]
        return Rectilinear(axes, geometry.origin, geometry.direction)
    points = np.asarray(geometry.points, np.float64).reshape(*size[::-1], 3)
    windows = corner_windows(size)
    return Points(np.reshape(sum(points[window] for window in windows), (-1, 3)) / len(windows))


def simplices(size: tuple[int, ...], cells: Array) -> list[Array]:
    """The Freudenthal triangulation, as the core has it, of the cells whose flag is set."""
    ids = np.arange(math.prod(size), dtype=np.uint32).reshape(size[::-1])
    first = ids[corner_windows(size)[0]].reshape(-1)[cells].astype(np.int64)
    steps = [math.prod(size[:axis]) for axis in range(3) if size[axis] > 1]
    if steps:  # The first axis is mirrored.
        first, steps[0] = first + 1, -1
    return [first[:, None] + np.cumsum([0, *walk]) for walk in permutations(steps)]
