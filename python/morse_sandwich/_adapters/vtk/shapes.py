"""This module describes each VTK cell type in the form that the core's subdivision takes."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

from vtkmodules import vtkCommonDataModel as vtk

from ..._base.types import VTKObject
from ..._core import CellShape

Face = list[int]
Piece = list[Face]

SIMPLICES = {vtk.VTK_VERTEX: 1, vtk.VTK_LINE: 2, vtk.VTK_TRIANGLE: 3, vtk.VTK_TETRA: 4}

ANY_SIZE = {
    vtk.VTK_EMPTY_CELL: CellShape.strip(0),
    vtk.VTK_POLY_VERTEX: CellShape.strip(1),
    vtk.VTK_POLY_LINE: CellShape.strip(2),
    vtk.VTK_TRIANGLE_STRIP: CellShape.strip(3),
    vtk.VTK_POLYGON: CellShape.polygon(),
    vtk.VTK_POLYHEDRON: CellShape.polyhedron(),
    vtk.VTK_CONVEX_POINT_SET: CellShape.polyhedron(),
}

# For each shape of arbitrary order: its linear type, and by size the quadratic types that number
# their points as the Lagrange cell does.
_ANY_ORDER = {
    "CURVE": (vtk.VTK_LINE, {3: vtk.VTK_QUADRATIC_EDGE}),
    "TRIANGLE": (
        vtk.VTK_TRIANGLE,
        {6: vtk.VTK_QUADRATIC_TRIANGLE, 7: vtk.VTK_BIQUADRATIC_TRIANGLE},
    ),
    "QUADRILATERAL": (vtk.VTK_QUAD, {9: vtk.VTK_BIQUADRATIC_QUAD}),
    "TETRAHEDRON": (vtk.VTK_TETRA, {10: vtk.VTK_QUADRATIC_TETRA}),
    "HEXAHEDRON": (vtk.VTK_HEXAHEDRON, {27: vtk.VTK_TRIQUADRATIC_HEXAHEDRON}),
    "WEDGE": (vtk.VTK_WEDGE, {18: vtk.VTK_BIQUADRATIC_QUADRATIC_WEDGE}),
}
_LAGRANGE = {getattr(vtk, f"VTK_LAGRANGE_{name}"): types for name, types in _ANY_ORDER.items()}
_HIGH_ORDER: dict[int, tuple[int, dict[int, int]]] = _LAGRANGE | {
    # A Bezier cell's inner control values are not values of the field.
    getattr(vtk, f"VTK_BEZIER_{name}"): (linear, {})
    for name, (linear, _) in _ANY_ORDER.items()
}
# For each quadratic or cubic type, the type of its corners alone.
_LINEAR = {
    nonlinear: linear
    for linear, types in {
        vtk.VTK_LINE: (21, 35),
        vtk.VTK_TRIANGLE: (22, 34),
        vtk.VTK_QUAD: (23, 28, 30),
        vtk.VTK_TETRA: (24,),
        vtk.VTK_HEXAHEDRON: (25, 29, 33),
        vtk.VTK_WEDGE: (26, 31, 32),
        vtk.VTK_PYRAMID: (27, 37),
    }.items()
    for nonlinear in types
}
_CURVES = {vtk.VTK_QUADRATIC_EDGE: [0, 2, 1], vtk.VTK_CUBIC_LINE: [0, 2, 3, 1]}


def needs_reduction(cell_type: int, size: int) -> bool:
    """Whether only the corners of such a cell can be used, although it has more points."""
    if cell_type in _HIGH_ORDER:
        cell_type, quadratic = _HIGH_ORDER[cell_type]
        if size in quadratic:
            return False
    # Some solvers label their quadratic cells as linear. VTK then uses the corners, and so do we.
    return cell_type <= vtk.VTK_HEXAGONAL_PRISM and size > _prototype(cell_type).GetNumberOfPoints()


@cache
def shape_of(cell_type: int, size: int, corners_only: bool) -> CellShape:
    if cell_type in ANY_SIZE:
        return ANY_SIZE[cell_type]
    if SIMPLICES.get(cell_type) == size:
        return CellShape.strip(size)
    if cell_type == vtk.VTK_QUADRATIC_POLYGON and size >= 6 and size % 2 == 0:
        side = _Side(list(range(size // 2)), list(range(size // 2, size)), None)
        faces = [side.corners] if corners_only else _split(side)
        return CellShape.pieces([[face] for face in faces])
    if cell_type in _HIGH_ORDER:
        linear, quadratic = _HIGH_ORDER[cell_type]
        cell_type = linear if corners_only else quadratic.get(size, linear)
    elif corners_only:
        cell_type = _LINEAR.get(cell_type, cell_type)

    cell = _prototype(cell_type)
    needed = cell.GetNumberOfPoints()
    if size != needed and not needs_reduction(cell_type, size):
        raise ValueError(f"a {cell.GetClassName()} cell has {size} points, which that type cannot")
    if cell_type in SIMPLICES and needed < 4:
        return CellShape.pieces([[list(range(needed))]])
    if cell_type in _CURVES:
        path = _CURVES[cell_type]
        return CellShape.pieces([[[a, b]] for a, b in zip(path, path[1:])])
    if cell.GetCellDimension() == 2:
        return CellShape.pieces([[face] for face in _split(_side(cell))])
    return CellShape.pieces(_solid(cell))


def dimension_of(cell_type: int) -> int:
    cell = vtk.vtkGenericCell()
    cell.SetCellType(cell_type)
    return int(cell.GetCellDimension())


def _prototype(cell_type: int) -> VTKObject:
    """A cell whose point ids are their own places."""
    known = range(vtk.VTK_VERTEX, vtk.VTK_HEXAGONAL_PRISM + 1), range(21, 38)
    if not any(cell_type in types for types in known):
        raise ValueError(f"cells of VTK type {cell_type} are not supported; apply Tessellate first")
    generic = vtk.vtkGenericCell()
    generic.SetCellType(cell_type)
    cell = generic.GetRepresentativeCell()
    for i in range(cell.GetNumberOfPoints()):
        cell.GetPointIds().SetId(i, i)
    return cell


class _Side(NamedTuple):
    """A 2D cell. `middles[i]` follows `corners[i]`, unless there are fewer of them."""

    corners: Face
    middles: Face
    centre: int | None


def _side(cell: VTKObject) -> _Side:
    ids = [cell.GetPointId(i) for i in range(cell.GetNumberOfPoints())]
    if cell.GetCellType() == vtk.VTK_PIXEL:
        ids[2:] = ids[3], ids[2]
    n = cell.GetNumberOfEdges()
    return _Side(ids[:n], ids[n : 2 * n], ids[2 * n] if len(ids) > 2 * n else None)


def _split(side: _Side) -> list[Face]:
    """Linear faces: the corners cut off at the mid-side points, and the middle."""
    corners, middles, _ = side
    if not middles:
        return [corners]
    if len(middles) < len(corners):  # Quadratic along its first and third edge only.
        (a, b, c, d), (ab, cd) = corners, middles
        return [[a, ab, cd, d], [ab, b, c, cd]]
    return [[middles[i - 1], corners[i], middles[i]] for i in range(len(corners))] + _middle(side)


def _middle(side: _Side) -> list[Face]:
    _, middles, centre = side
    if centre is None:
        return [middles]
    return [[centre, middles[i - 1], middles[i]] for i in range(len(middles))]


def _cone(apex: int, base: Face) -> Piece:
    return [base, *([apex, base[i - 1], base[i]] for i in range(len(base)))]


def _solid(cell: VTKObject) -> list[Piece]:
    if cell.GetCellType() == vtk.VTK_QUADRATIC_LINEAR_WEDGE:
        ends = (_split(_Side(c, [6 + i for i in c], None)) for c in ([0, 1, 2], [3, 4, 5]))
        return [
            [low, high, *([low[i - 1], low[i], high[i], high[i - 1]] for i in range(3))]
            for low, high in zip(*ends)
        ]
    sides = [_side(cell.GetFace(i)) for i in range(cell.GetNumberOfFaces())]
    if cell.IsLinear():
        return [[side.corners for side in sides]]

    # Cut each corner off at its mid-side points, as `_split` does on each face.
    links: dict[int, list[Face]] = {}
    for corners, middles, _ in sides:
        for i, corner in enumerate(corners):
            links.setdefault(corner, []).append([middles[i - 1], middles[i]])
    cuts = {corner: _ring(edges) for corner, edges in links.items()}
    pieces = [_cone(corner, cut) for corner, cut in cuts.items()]
    core = [*cuts.values(), *(face for side in sides for face in _middle(side))]

    # A centre must be the apex: from any other point, edges would cross the face that it is on.
    on_sides = {point for side in sides for face in _split(side) for point in face}
    centres = [point for point in range(cell.GetNumberOfPoints()) if point not in on_sides]
    centres += [side.centre for side in sides if side.centre is not None]
    if not centres:
        return [*pieces, core]
    return pieces + [_cone(centres[0], face) for face in core if centres[0] not in face]


def _ring(edges: list[Face]) -> Face:
    """The points of a closed path, in order."""
    ring = list(edges[0])
    while len(ring) < len(edges):
        ring.append(next(p for edge in edges if ring[-1] in edge for p in edge if p not in ring))
    return ring
