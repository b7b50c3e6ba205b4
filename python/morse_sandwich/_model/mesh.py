"""This module defines `Mesh`, the public type of a simplicial complex from NumPy arrays."""

from __future__ import annotations

from typing import Any

import numpy as np

from .. import _core
from .._base.checks import native, real_array
from .._base.types import Array


class Mesh:
    """A simplicial complex: the given simplices and all their faces.

    Args:
        cells: An (m, k) array of vertex ids, with k from 1 to 4, or a list of such arrays.
        points: A row of up to 3 coordinates per vertex. They place and measure the cycles, and do
            not affect the pairs.

    Example:
        >>> import morse_sandwich as ms
        >>> hoop = ms.Mesh([[0, 1], [1, 2], [2, 0]])
        >>> ms.persistence(hoop, [5, 6, 7]).intervals(1).tolist()
        [[7.0, inf]]
    """

    def __init__(self, cells: Any, points: Any = None) -> None:
        self.points: Array | None = None if points is None else _points(points)
        count = _core.MAX_VERTICES if self.points is None else len(self.points)
        self.cells: list[Array] = [
            _simplices(block, count) for block in _blocks(cells) if len(block)
        ]

    def __repr__(self) -> str:
        names = ("vertices", "edges", "triangles", "tetrahedra")
        parts = [f"{len(block):,} {names[block.shape[1] - 1]}" for block in self.cells]
        if self.points is not None:
            parts.insert(0, f"{len(self.points):,} points")
        return f"{type(self).__name__}({', '.join(parts)})"


class RipsComplex(Mesh):
    """What `rips` gives. `persistence` takes `scalars` as its field, and leaves out dimension 2,
    whose classes exist only because the complex stops at triangles.
    """

    NAME = "Diameter"

    def __init__(
        self, cells: list[Array], points: Array, scalars: Array, diameter: float, graph: Array
    ) -> None:
        super().__init__(cells, points)
        self.scalars, self.diameter, self._graph = scalars, diameter, graph

    def __repr__(self) -> str:
        triangles = sum(len(block) for block in self.cells if block.shape[1] == 3)
        size = f"{len(self.scalars):,} points, {triangles:,} triangles"
        return f"RipsComplex({size}, diameter {self.diameter:g})"


def graph_of(mesh: Mesh) -> Array | None:
    """Every edge, if the triangles are all that those edges make."""
    return getattr(mesh, "_graph", None)


def _blocks(cells: Any) -> list[Any]:
    if not isinstance(cells, (list, tuple)):
        cells = [cells]
    elif cells and all(np.ndim(row) == 1 for row in cells):  # Simplices, perhaps of several sizes.
        cells = [
            [row for row in cells if len(row) == k] for k in sorted(set(map(len, cells)) - {0})
        ]
    blocks = [real_array(block, "cells") for block in cells]
    for block in blocks:
        if block.shape != (0,) and (block.ndim != 2 or not 1 <= block.shape[1] <= 4):
            raise ValueError(
                f"cells must be (m, k) arrays of simplices with k from 1 to 4, not {block.shape}; "
                "for other cells, pass VTK data"
            )
    return blocks


def _simplices(block: Array, count: int) -> Array:
    if block.dtype.kind not in "iu":
        raise TypeError(f"cells must hold integer vertex ids, not {block.dtype}")
    block = native(block)
    # One pass serves for both ends, as a negative id is a huge unsigned one.
    limit = min(count, np.iinfo(block.dtype).max + 1)
    if int(block.view(f"u{block.itemsize}").max()) >= limit:
        index = block.min() if block.min() < 0 else block.max()
        raise ValueError(f"the vertex index {index} is out of range: ids go from 0 to {count - 1}")
    return block if block.dtype in (np.int32, np.uint32, np.int64) else block.astype(np.uint32)


def _points(points: Any) -> Array:
    array = real_array(points, "points")
    if array.ndim == 1:
        array = array[:, None]
    if array.ndim != 2 or not 1 <= array.shape[1] <= 3:
        raise ValueError(f"points must be an (n, 1), (n, 2) or (n, 3) array, not {array.shape}")
    return array if array.shape[1] == 3 else np.pad(array, [(0, 0), (0, 3 - array.shape[1])])
