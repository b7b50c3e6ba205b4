"""A diagram and its cycles as polydata. The array names are TTK's where TTK has one."""

from __future__ import annotations

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkPolyData

from .._cycles import offsets_of, ranges
from .._diagram import Diagram
from .._drawing import drawable
from .._types import Array, VTKObject
from .build import add_arrays, vtk_cells, vtk_points, vtk_texts

VERTEX_ID = "ttkVertexScalarField"
# A field array of "key=value" texts, with what `load` cannot tell from the pairs.
DESCRIPTION, VERSION = "MorseSandwichDiagram", 1


def diagram_polydata(diagram: Diagram, embed_in_domain: bool) -> VTKObject:
    vertices = _interleave(diagram.birth_vertex, diagram.death_vertex)
    types = _critical_types(diagram)
    cell_arrays = {
        "PairIdentifier": np.arange(len(diagram), dtype=np.int32),
        "PairType": diagram.dimension.astype(np.int32),
        **_pair_arrays(diagram),
    }
    if not embed_in_domain:
        values = _interleave(diagram.birth, diagram.death)
        y = drawable(values)
        x = np.repeat(y[::2], 2)
        if len(diagram):
            ends = np.array([y.argmin(), y.argmax()])
            x, y = np.append(x, y[ends]), np.append(y, y[ends])
            vertices, types = np.append(vertices, vertices[ends]), np.append(types, types[ends])
            # With the largest persistence, the diagonal passes any threshold that a pair passes.
            diagonal = (-1, -1, *values[ends], diagram.persistence.max(), False)
            for (name, column), last in zip(cell_arrays.items(), diagonal):
                cell_arrays[name] = np.append(column, np.array(last, column.dtype))

    coordinates = diagram._origin.places.positions(vertices)
    points = coordinates if embed_in_domain else np.column_stack([x, y, np.zeros(len(x))])
    polydata = _polylines(
        points,
        np.arange(0, len(points) + 1, 2),
        np.arange(len(points)),
        {VERTEX_ID: _ids(vertices), "CriticalType": types, "Coordinates": coordinates},
        cell_arrays,
    )
    description = {
        "format_version": VERSION,
        "name": diagram._origin.name,
        "dtype": diagram.birth.dtype.name,
        "superlevel": int(diagram._origin.superlevel),
        "domain_dimension": diagram._origin.dimension,
    }
    entries = [f"{key}={value}" for key, value in description.items()]
    polydata.GetFieldData().AddArray(vtk_texts(entries, DESCRIPTION))
    return polydata


def cycles_polydata(diagram: Diagram) -> VTKObject:
    table, cycle_of_row = diagram._cycles, diagram._cycle_of_row
    if table is None or cycle_of_row is None:
        raise ValueError("this diagram has no cycles; compute it with cycles=True or 'short'")
    rows = diagram._top_rows(len(diagram), np.flatnonzero(cycle_of_row >= 0))
    table = table.take(cycle_of_row[rows])

    # Point i is the start of edge i. Each edge ends where the next starts, or closes its loop.
    edges, count = table.edges, len(table.edges)
    closes = np.ones(count, bool)
    closes[:-1] = edges[:-1, 1] != edges[1:, 0]
    closes[table.offsets[1:] - 1] = True
    following = np.arange(1, count + 1)
    following[closes] = np.flatnonzero(np.roll(closes, 1))

    # A polyline is a run of edges within a loop, and none of them crosses a periodic seam.
    drawn = ~table.crosses_seam
    first = np.flatnonzero(drawn & np.roll(closes | ~drawn, 1))
    last = np.flatnonzero(drawn & (closes | np.roll(~drawn, -1)))
    offsets = offsets_of(last - first + 2)
    connectivity = ranges(first, last - first + 2)
    connectivity[offsets[1:] - 1] = following[last]

    cycle = np.searchsorted(table.offsets, first, side="right") - 1
    name = diagram._origin.name
    return _polylines(
        diagram._origin.places.positions(edges[:, 0]),
        offsets,
        connectivity,
        {name: table.values, VERTEX_ID: _ids(edges[:, 0])},
        {
            "CycleId": cycle.astype(np.int32),
            "PairIdentifier": rows[cycle].astype(np.int32),
            **_pair_arrays(diagram[rows[cycle]]),
            "Length": table.length[cycle],
        },
        active="Persistence",
    )


def _pair_arrays(diagram: Diagram) -> dict[str, Array]:
    return {
        "Birth": diagram.birth,
        "Death": diagram.death,
        "Persistence": diagram.persistence,
        "IsFinite": diagram.is_finite,
    }


def _critical_types(diagram: Diagram) -> Array:
    """0 for a minimum of the field, 1 and 2 for its saddles, 3 for a maximum."""
    top = diagram._origin.dimension
    index = _interleave(diagram.dimension, np.where(diagram.is_finite, diagram.dimension + 1, top))
    if diagram._origin.superlevel:
        index = top - index
    return np.where((index == top) & (top > 0), 3, index).astype(np.int32)


def _ids(vertices: Array) -> Array:
    """32 bits, as TTK's filters expect, unless the ids need more."""
    return vertices.astype(np.int32) if vertices.max(initial=0) < 2**31 else vertices


def _interleave(first: Array, second: Array) -> Array:
    return np.column_stack([first, second]).reshape(-1)


def _polylines(
    points: Array,
    offsets: Array,
    connectivity: Array,
    point_arrays: dict[str, Array],
    cell_arrays: dict[str, Array],
    active: str = "PairType",
) -> VTKObject:
    polydata = vtkPolyData()
    polydata.SetPoints(vtk_points(points))
    polydata.SetLines(vtk_cells(offsets, connectivity))
    add_arrays(polydata.GetPointData(), point_arrays)
    add_arrays(polydata.GetCellData(), cell_arrays)
    # ParaView colours a new output by its active scalars.
    polydata.GetCellData().SetActiveScalars(active)
    return polydata
