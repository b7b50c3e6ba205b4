"""A diagram and its cycles as polydata. The array names are TTK's where TTK has one."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkPolyData

from ..._base.messages import memory_explained
from ..._base.ragged import offsets_of, ranges
from ..._base.spelling import option
from ..._base.types import Array, VTKObject
from ..._model.diagram import (
    Diagram,
    cycles_of,
    source_of,
    top_rows,
)
from ..._model.domain import ALL_DIMENSIONS
from ..drawing import drawable
from .build import add_arrays, empty_vtk_array, vtk_array, vtk_cells, vtk_points, vtk_texts

VERTEX_ID = "ttkVertexScalarField"
# A field array of "key=value" texts, with what `load` cannot tell from the pairs.
DESCRIPTION = "MorseSandwichDiagram"
# The format version in which each line goes from its low end to its high end.
LOW_END_FIRST = 2
# A field array of the filter's diagram, with the pairs that have their features shown, if not all.
FEATURED = "FeaturedPairs"
_FITS_IN_CACHE = 1 << 14


def _shortage(diagram: Diagram) -> tuple[str, str]:
    return f"making polydata of {len(diagram):,} pairs", f"raise {option('min_persistence')}"


def diagram_polydata(
    diagram: Diagram, embed_in_domain: bool, low_end_first: bool = False
) -> VTKObject:
    """With `low_end_first`, a superlevel pair's death and birth change places, as TTK needs."""
    with memory_explained(lambda: _shortage(diagram)):
        return _diagram_polydata(diagram, embed_in_domain, low_end_first)


def cycles_polydata(diagram: Diagram) -> VTKObject:
    with memory_explained(lambda: _shortage(diagram)):
        return _cycles_polydata(diagram)


def _diagram_polydata(diagram: Diagram, embed_in_domain: bool, low_end_first: bool) -> VTKObject:
    way = -1 if low_end_first and source_of(diagram).superlevel else 1
    first, second = (diagram.birth, diagram.death)[::way]
    count = len(diagram)
    has_diagonal = count > 0 and not embed_in_domain
    lines = count + has_diagonal

    def per_point(ends: Sequence[Array], dtype: Any) -> Array:
        column = np.zeros(2 * lines, dtype)
        column[0 : 2 * count : 2], column[1 : 2 * count : 2] = ends[::way]
        return column

    def per_line(pairs: Array, dtype: Any = None) -> Array:
        column = np.empty(lines, dtype or pairs.dtype)
        column[:count] = pairs
        return column

    ends = diagram.birth_vertex, diagram.death_vertex
    vertices = per_point(ends, _id_type(*ends))
    types = per_point(_critical_types(diagram), np.int32)
    by_pair = pair_arrays(diagram) | {"Birth": first, "Death": second}
    cell_arrays = {
        "PairIdentifier": np.arange(lines, dtype=np.int32),
        "PairType": per_line(diagram.dimension, np.int32),
        **{name: per_line(column) for name, column in by_pair.items()},
    }
    points, plane = empty_vtk_array((2 * lines, 3), np.float64, "Points")
    if has_diagonal:
        values = per_point((diagram.birth, diagram.death), first.dtype)[:-2]
        y = drawable(values)
        extremes = np.array([y.argmin(), y.argmax()])
        plane[:-2:2, 0] = plane[1:-2:2, 0] = y[::2]
        plane[:-2, 1], plane[-2:, :2], plane[:, 2] = y, y[extremes, None], 0
        vertices[-2:], types[-2:] = vertices[extremes], types[extremes]
        # With the largest persistence, the diagonal passes any threshold that a pair passes.
        diagonal = (-1, -1, *values[extremes], diagram.persistence.max(), False)
        for column, last in zip(cell_arrays.values(), diagonal):
            column[-1] = last

    coordinates, in_world = empty_vtk_array(plane.shape, np.float64, "Coordinates")
    for start in range(0, len(vertices), _FITS_IN_CACHE):
        block = slice(start, start + _FITS_IN_CACHE)
        in_world[block] = source_of(diagram).places.positions(vertices[block])
    if embed_in_domain:
        plane[:] = in_world
    connectivity = np.arange(2 * lines + 1, dtype=np.int32 if lines < 2**30 else np.int64)
    polydata = _polylines(
        points,
        connectivity[::2],
        connectivity[:-1],
        {VERTEX_ID: vertices, "CriticalType": types},
        cell_arrays,
    )
    polydata.GetPointData().AddArray(coordinates)
    polydata.GetFieldData().AddArray(_description(diagram, LOW_END_FIRST if low_end_first else 1))
    return polydata


def description_of(data: VTKObject) -> dict[str, str]:
    array = data.GetFieldData().GetAbstractArray(DESCRIPTION)
    if array is None or not array.IsA("vtkStringArray"):
        return {}
    entries = (str(array.GetValue(i)).partition("=") for i in range(array.GetNumberOfValues()))
    return {key: value for key, _, value in entries}


def _description(diagram: Diagram, version: int) -> VTKObject:
    entries = {
        "format_version": version,
        "name": source_of(diagram).name,
        "dtype": diagram.birth.dtype.name,
        "superlevel": int(source_of(diagram).superlevel),
        **({"connectivity": diagram.connectivity} if diagram.connectivity else {}),
        "domain_dimension": source_of(diagram).dimension,
    }
    if source_of(diagram).computed != ALL_DIMENSIONS:
        entries["computed_dimensions"] = source_of(diagram).computed
    return vtk_texts([f"{key}={value}" for key, value in entries.items()], DESCRIPTION)


def _cycles_polydata(diagram: Diagram) -> VTKObject:
    cycles = cycles_of(diagram)
    rows = top_rows(diagram, len(diagram), np.flatnonzero(cycles.index >= 0))
    table = cycles.table.take(cycles.index[rows])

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
    name = source_of(diagram).name
    return _polylines(
        vtk_array(source_of(diagram).places.positions(edges[:, 0]), "Points"),
        offsets,
        connectivity,
        {name: table.values, VERTEX_ID: edges[:, 0].astype(_id_type(edges))},
        {
            "CycleId": cycle.astype(np.int32),
            "PairIdentifier": rows[cycle].astype(np.int32),
            **pair_arrays(diagram[rows[cycle]]),
            "Length": table.length[cycle],
        },
        active="Persistence",
    )


def pair_arrays(diagram: Diagram) -> dict[str, Array]:
    return {
        "Birth": diagram.birth,
        "Death": diagram.death,
        "Persistence": diagram.persistence,
        "IsFinite": diagram.is_finite,
    }


def _critical_types(diagram: Diagram) -> tuple[Array, Array]:
    """At birth and at death: 0 for a minimum of the field, 1 and 2 for saddles, 3 for a maximum."""
    top = source_of(diagram).dimension
    by_index = np.array([*range(top), 3 if top else 0], np.int8)
    if source_of(diagram).superlevel:
        by_index = by_index[::-1]
    deaths = np.where(diagram.is_finite, diagram.dimension + 1, top)
    return by_index.take(diagram.dimension, mode="clip"), by_index.take(deaths, mode="clip")


def _id_type(*vertices: Array) -> type[np.signedinteger[Any]]:
    """32 bits, as TTK's filters expect, unless the ids need more."""
    return np.int32 if all(ids.max(initial=0) < 2**31 for ids in vertices) else np.int64


def _polylines(
    points: VTKObject,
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
