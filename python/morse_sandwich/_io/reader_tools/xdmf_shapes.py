"""This module builds a VTK data set with no arrays from an XDMF topology and geometry."""

from __future__ import annotations

import math
import re

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkImageData, vtkRectilinearGrid, vtkStructuredGrid

from ..._adapters.vtk.build import vtk_array, vtk_mesh, vtk_points
from ..._base.ragged import offsets_of, ranges
from ..._base.types import Array, VTKObject
from ..errors import Unreadable
from .element_types import POLY_LINE, POLY_VERTEX, POLYGON, POLYHEDRON, corner_count, vtk_type
from .sizes import expect, product
from .xdmf_items import Items
from .xdmf_tree import Element, said

# By the first letters of XDMF's name for them.
_SHAPES = {"edg": "line", "tri": "triangle", "qua": "quadrilateral", "tet": "tetrahedron"}
_SHAPES |= {"pyr": "pyramid", "wed": "wedge", "hex": "hexahedron"}
_ANY_SIZE = {"polyvertex": POLY_VERTEX, "polyline": POLY_LINE, "polygon": POLYGON}
# In a mixed topology, each cell starts with its number here. A size of 0 means that one follows.
_MIXED = {
    **{code: (kind, 0) for code, kind in enumerate(_ANY_SIZE.values(), 1)},
    **{
        code: (vtk_type(shape, size), size)
        for shape, sizes in {
            "line": {34: 3},
            "triangle": {4: 3, 36: 6},
            "quadrilateral": {5: 4, 37: 8, 35: 9},
            "tetrahedron": {6: 4, 38: 10},
            "pyramid": {7: 5, 39: 13},
            "wedge": {8: 6, 40: 15, 41: 18},
            "hexahedron": {9: 8, 48: 20, 49: 24, 50: 27},
        }.items()
        for code, size in sizes.items()
    },
}
_MIXED_POLYHEDRON = 16


def shape_of(topology: Element, geometry: Element, items: Items) -> VTKObject:
    kind = said(topology, "TopologyType", "Type")
    layout, parts = said(geometry, "GeometryType", "Type", default="xyz"), items.of(geometry)
    expect(parts, "a geometry has no data item")
    if re.fullmatch(r"[23]?d?(s|rect|corect)mesh", kind):
        sizes = said(topology, "Dimensions", "NumberOfElements").split()
        expect(len(sizes) in (2, 3), f"a {kind} needs two or three sizes")
        return _structured([*(product([n]) for n in sizes[::-1]), 1][:3], layout, parts)

    points = _points(layout, parts)
    listed = items.of(topology) or [np.arange(len(points))]
    ids = listed[0].astype(np.int64)
    if kind in ("mixed", "polyhedron"):
        types, starts, counts, is_id = _mixed(ids.reshape(-1), kind == "polyhedron")
        ids, is_id = (each.reshape(-1)[ranges(starts, counts)] for each in (ids, is_id))
    else:
        ids, cell_type = _uniform(topology, kind, ids)
        types, counts = np.full(len(ids), cell_type), np.full(len(ids), ids.shape[1])
        is_id = np.array(True)
    ids = np.where(is_id, ids - int(topology.get("BaseOffset") or 0), ids)
    if (is_id & ((ids < 0) | (ids >= len(points)))).any():
        raise Unreadable(
            f"it is damaged: a cell names a point that is not among its {len(points):,}"
        )
    return vtk_mesh(points, types, offsets_of(counts), ids.reshape(-1))


def _points(layout: str, parts: list[Array]) -> Array:
    if layout in ("xyz", "xy"):
        expect(
            parts[0].size % len(layout) == 0, f"its points are not rows of {len(layout)} numbers"
        )
        points = parts[0].reshape(-1, len(layout))
    elif layout in ("x_y_z", "x_y"):
        expect(len({part.size for part in parts}) == 1, "its coordinates differ in their lengths")
        points = np.column_stack([part.reshape(-1) for part in parts[:3]])
    else:
        raise Unreadable(f"its geometry of the type {layout.upper()} is not supported here")
    points = points if points.dtype.kind == "f" else points.astype(np.float64)
    return np.pad(points, ((0, 0), (0, 3 - points.shape[1])))


def _structured(size: list[int], layout: str, parts: list[Array]) -> VTKObject:
    """`size` goes by x, y and z. XDMF lists an origin and a spacing from z to x."""
    if layout.startswith("origin"):
        expect(len(parts) == 2, "a regular grid needs an origin and a spacing")
        grid = vtkImageData()
        origin, spacing = (part.reshape(-1)[::-1].tolist() for part in parts)
        grid.SetOrigin([*origin, 0, 0][:3])
        grid.SetSpacing([*spacing, 1, 1][:3])
    elif layout.startswith("vx"):
        grid = vtkRectilinearGrid()
        for axis, count, ticks in zip("XYZ", size, [*parts, np.zeros(1), np.zeros(1)]):
            expect(ticks.size == count, f"its axis {axis} has {ticks.size} numbers, not {count}")
            getattr(grid, f"Set{axis}Coordinates")(vtk_array(ticks.reshape(-1)))
    else:
        grid, points = vtkStructuredGrid(), _points(layout, parts)
        expect(len(points) == math.prod(size), f"it has {len(points):,} points for the size {size}")
        grid.SetPoints(vtk_points(vtk_array(points)))
    grid.SetDimensions(size)
    return grid


def _uniform(topology: Element, kind: str, ids: Array) -> tuple[Array, int]:
    """A row for each cell, and their VTK type."""
    shape, named_size = _SHAPES.get(kind[:3]), re.search(r"\d+", kind)
    if shape is None and kind not in _ANY_SIZE:
        raise Unreadable(f"its topology of the type {kind or 'none'} is not supported")
    if named_size or shape:
        size = int(named_size[0]) if named_size else corner_count(shape or "")
    else:
        size = ids.shape[-1] if ids.ndim > 1 else {"polyline": 2, "polygon": 3}.get(kind, 1)
    size = product([topology.get("NodesPerElement") or size]) or size
    expect(ids.size % size == 0, f"its {ids.size:,} ids do not make cells of {size} points")
    ids = ids.reshape(-1, size)
    if order := topology.get("Order"):
        ids = ids[:, np.array(order.split(), int)]
    return ids, _ANY_SIZE[kind] if shape is None else vtk_type(shape, size)


def _mixed(stream: Array, are_polyhedra: bool) -> tuple[Array, Array, Array, Array]:
    """Each cell's type, start and size, and for each number whether it is a point's id.

    A polyhedron is its number of faces, and then each face's size and points, as VTK takes it.
    """
    numbers, is_id = np.ascontiguousarray(stream).data, np.ones(len(stream), bool)
    cells, at = [], 0
    try:
        while at < len(numbers):
            code, at = (_MIXED_POLYHEDRON, at) if are_polyhedra else (numbers[at], at + 1)
            if code == _MIXED_POLYHEDRON:
                kind, size, is_id[at] = POLYHEDRON, 1, False
                for _ in range(numbers[at]):
                    is_id[at + size] = False
                    size += 1 + abs(numbers[at + size])
            elif code in _MIXED:
                kind, size = _MIXED[code]
                size, at = (size, at) if size else (abs(numbers[at]), at + 1)
            else:
                raise Unreadable(f"its mixed cells of the type {code} are not supported")
            cells += [kind, at, size]
            at += size
    except IndexError:
        at = -1
    expect(at == len(numbers), "its list of mixed cells ends within a cell")
    types, starts, sizes = np.array(cells, np.int64).reshape(-1, 3).T
    return types, starts, sizes, is_id
