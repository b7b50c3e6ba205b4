"""This module gives VTK's cell type for a finite element's shape and number of nodes."""

from __future__ import annotations

from ..errors import Unreadable

POLY_VERTEX, POLY_LINE, POLYGON, POLYHEDRON = 2, 4, 7, 42
# By shape, and then by number of nodes. The linear type comes first.
_TYPES = {
    "vertex": {1: 1},
    "line": {2: 3, 3: 21, 4: 35},
    "triangle": {3: 5, 6: 22, 7: 34},
    "quadrilateral": {4: 9, 8: 23, 9: 28},
    "tetrahedron": {4: 10, 10: 24},
    "pyramid": {5: 14, 13: 27},
    "wedge": {6: 13, 15: 26, 18: 32},
    "hexahedron": {8: 12, 20: 25, 24: 33, 27: 29},
}


def corner_count(shape: str) -> int:
    return next(iter(_TYPES[shape]))


def vtk_type(shape: str, nodes: int) -> int:
    """An element that VTK lacks gets the linear type, as every format lists the corners first.

    It keeps all its nodes, so the computation warns when it reduces the element to its corners.
    """
    if nodes < corner_count(shape):
        raise Unreadable(f"it is damaged: a {shape} can't have just {nodes} nodes")
    return _TYPES[shape].get(nodes, _TYPES[shape][corner_count(shape)])
