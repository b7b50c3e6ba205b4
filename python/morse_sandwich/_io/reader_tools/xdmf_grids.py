"""This module builds VTK data, with its fields, from the grids of one XDMF time step."""

from __future__ import annotations

import math

import numpy as np

from ..._adapters.vtk.blocks import CELLS, POINTS, Block, to_numpy
from ..._adapters.vtk.build import vtk_array, vtk_blocks
from ..._adapters.vtk.cells import cell_lists
from ..._base.messages import warn
from ..._base.types import Array, VTKObject
from ..errors import Unreadable
from .xdmf_items import Items
from .xdmf_shapes import shape_of
from .xdmf_tree import Element, Tree, said

# Of a symmetric tensor's six components: which one each of the nine is.
_FROM_SYMMETRIC = [0, 1, 2, 1, 3, 4, 2, 4, 5]


class _Skipped(Exception):
    """Why a field is left out."""


def data_of(grids: list[Element], tree: Tree, is_composite: bool) -> VTKObject:
    """Grids that have the same mesh and different fields become one.

    FEniCS, DOLFINx and meshio write a grid for each field, and often one for the bare mesh.
    """
    blocks: list[Block] = []
    shapes: dict[tuple[Element, Element], VTKObject] = {}
    skipped = []
    with Items(tree) as items:
        for grid in grids:
            if (key := _parts_of(grid, tree)) not in shapes:
                shapes[key] = shape_of(*key, items)
            fields = tree.children(grid, "Attribute")
            fields = [field for field in fields if said(field, "Center") != "grid"]
            block = _block_for(shapes[key], grid.get("Name", ""), fields, blocks)
            for field in fields:
                try:
                    _add(block, field, *_values(block, field, items))
                except _Skipped as reason:
                    skipped.append(f"{field.get('Name', '')} ({reason})")
    if skipped:
        warn(f"these fields are left out: {', '.join(dict.fromkeys(skipped))}")
    if len(blocks) == 1 and not is_composite:
        return blocks[0].data
    _number_shared_points(blocks)
    return vtk_blocks([block.data for block in blocks], [block.name for block in blocks])


def _parts_of(grid: Element, tree: Tree) -> tuple[Element, Element]:
    if said(grid, "GridType") == "subset":
        raise Unreadable("its grids of the type Subset are not supported")
    parts = {tag: tree.children(grid, tag) for tag in ("Topology", "Geometry")}
    for tag in (tag for tag in parts if not parts[tag]):
        raise Unreadable(f"its grid {grid.get('Name', '')!r} has no {tag}")
    return parts["Topology"][0], parts["Geometry"][0]


def _block_for(shape: VTKObject, name: str, fields: list[Element], blocks: list[Block]) -> Block:
    """One of the blocks, or else a new one that it adds to them."""
    names = {field.get("Name") for field in fields}
    for block in blocks:
        has_room = names.isdisjoint(block.names(POINTS) + block.names(CELLS))
        if (
            has_room
            and _have_same_points(block.data, shape)
            and _have_same_cells(block.data, shape)
        ):
            return block
    blocks.append(Block(len(blocks) + 1, name, shape.NewInstance()))
    blocks[-1].data.CopyStructure(shape)
    return blocks[-1]


def _have_same_points(a: VTKObject, b: VTKObject) -> bool:
    def summary(data: VTKObject) -> object:
        return data.GetClassName(), data.GetNumberOfPoints(), data.GetBounds()

    if summary(a) != summary(b) or not a.IsA("vtkPointSet"):
        return summary(a) == summary(b)
    return np.array_equal(to_numpy(a.GetPoints().GetData()), to_numpy(b.GetPoints().GetData()))


def _have_same_cells(a: VTKObject, b: VTKObject) -> bool:
    if not a.IsA("vtkUnstructuredGrid"):
        return bool(a.GetExtent() == b.GetExtent())
    return a.GetNumberOfCells() == b.GetNumberOfCells() and all(
        np.array_equal(ours.ids, theirs.ids) for ours, theirs in zip(cell_lists(a), cell_lists(b))
    )


def _number_shared_points(blocks: list[Block]) -> None:
    """Blocks that share one list of points are joined by it, so that a crack stays open."""
    first = blocks[0].data
    if len(blocks) > 1 and all(_have_same_points(first, block.data) for block in blocks):
        ids = vtk_array(np.arange(first.GetNumberOfPoints()), "GlobalNodeId")
        for block in (block for block in blocks if block.data.IsA("vtkUnstructuredGrid")):
            block.attributes(POINTS).SetGlobalIds(ids)


def _values(block: Block, field: Element, items: Items) -> tuple[str, Array]:
    """Its association, and a row for each point or cell."""
    parts = items.of(field)
    if said(field, "ItemType") == "finiteelementfunction":
        return _of_finite_elements(block, field, parts)
    where = {"node": POINTS, "cell": CELLS}.get(said(field, "Center", default="node"))
    if where is None or not parts or parts[0].dtype.kind not in "biuf":
        raise _Skipped("it is not numbers on the points or on the cells")
    count, values = block.count(where), parts[0]
    is_scalar = said(field, "AttributeType", "Type") == "scalar" and values.shape[:1] != (count,)
    if not count or not values.size or values.size % count or (is_scalar and values.size > count):
        raise _Skipped(f"it has {values.size:,} values for {count:,} {where.lower()}")
    return where, values.reshape(count, -1)


def _of_finite_elements(block: Block, field: Element, parts: list[Array]) -> tuple[str, Array]:
    """FEniCS's checkpoints list each cell's degrees of freedom, with those at its corners first."""
    family, degree = said(field, "ElementFamily"), said(field, "ElementDegree")
    is_constant = family in ("dg", "dq") and degree == "0"
    if not (is_constant or family == "cg") or len(parts) < 2:
        raise _Skipped(f"{family.upper()} elements of degree {degree} are not supported")
    (cells,) = cell_lists(block.data)
    vector, kind = parts[1].reshape(-1), said(field, "AttributeType")
    values = vector[parts[0].astype(np.int64)].reshape(len(cells), -1)
    if len(parts) > 3:
        values[parts[3].astype(np.int64).reshape(-1)] = values.copy()
    if is_constant:
        return CELLS, values
    corners = cells.ids.reshape(len(cells), -1)
    nodes = math.comb(int(degree) + corners.shape[1] - 1, int(degree))  # in a simplex
    if values.shape[1] % nodes or (kind == "scalar" and values.shape[1] != nodes):
        raise _Skipped("its degrees of freedom do not fit its cells")
    if degree != "1":
        warn(f"{field.get('Name')!r} has degree {degree}; only its values at the corners are read")
    by_corner = values.reshape(len(cells), -1, nodes)[..., : corners.shape[1]].transpose(0, 2, 1)
    on_points = np.zeros((block.count(POINTS), by_corner.shape[2]), vector.dtype)
    on_points[corners] = by_corner
    return POINTS, on_points


def _add(block: Block, field: Element, where: str, values: Array) -> None:
    kind, attributes = (
        said(field, "AttributeType", "Type", default="scalar"),
        block.attributes(where),
    )
    if (kind, values.shape[1]) == ("vector", 2):
        values = np.pad(values, ((0, 0), (0, 1)))
    elif (kind, values.shape[1]) == ("tensor6", 6):
        values = values[:, _FROM_SYMMETRIC]
    attributes.AddArray(vtk_array(values, name := field.get("Name", "values")))
    is_active = field.get("Active", "0") != "0"
    if (
        kind in ("scalar", "none")
        and values.shape[1] == 1
        and (is_active or not attributes.GetScalars())
    ):
        attributes.SetActiveScalars(name)
    elif kind == "vector" and values.shape[1] == 3 and (is_active or not attributes.GetVectors()):
        attributes.SetActiveVectors(name)
    elif kind == "globalid":
        attributes.SetActiveGlobalIds(name)
