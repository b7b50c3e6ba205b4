"""A diagram and its cycles as polydata. The array names are TTK's where TTK has one."""

from __future__ import annotations

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkPolyData

from ..._base.job import Job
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
from ..._model.smoothing import smoothed_cycles
from .build import add_arrays, vtk_array, vtk_cells, vtk_points, vtk_texts
from .pair_lines import VERTEX_ID, id_type, pair_lines

# A field array of "key=value" texts, with what `load` cannot tell from the pairs.
DESCRIPTION = "MorseSandwichDiagram"
# The format version in which each line goes from its low end to its high end.
LOW_END_FIRST = 2
# A field array of the filter's diagram, with the pairs that have their features shown, if not all.
FEATURED = "FeaturedPairs"
# Two more: the pairs that are selected, and by dimension the threshold of the features.
SELECTED, THRESHOLDS = "SelectedPairs", "FeatureThresholds"


def _shortage(diagram: Diagram) -> tuple[str, str]:
    return f"making polydata of {len(diagram):,} pairs", f"raise {option('min_persistence')}"


def diagram_polydata(
    diagram: Diagram, job: Job, embed_in_domain: bool = False, low_end_first: bool = False
) -> VTKObject:
    """With `low_end_first`, a superlevel pair's death and birth change places, as TTK needs."""
    with memory_explained(lambda: _shortage(diagram)):
        way = -1 if low_end_first and source_of(diagram).superlevel else 1
        polydata = pair_lines(diagram, embed_in_domain, way, job)
    polydata.GetFieldData().AddArray(_description(diagram, LOW_END_FIRST if low_end_first else 1))
    return polydata


def cycles_polydata(diagram: Diagram, smooth: bool) -> VTKObject:
    with memory_explained(lambda: _shortage(diagram)):
        return _cycles_polydata(diagram, smooth)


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


def _cycles_polydata(diagram: Diagram, smooth: bool) -> VTKObject:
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
    name, places = source_of(diagram).name, source_of(diagram).places
    points = smoothed_cycles(table, following, places) if smooth else places.positions(edges[:, 0])
    polydata = vtkPolyData()
    polydata.SetPoints(vtk_points(vtk_array(points, "Points")))
    polydata.SetLines(vtk_cells(offsets, connectivity))
    add_arrays(
        polydata.GetPointData(), {name: table.values, VERTEX_ID: edges[:, 0].astype(id_type(edges))}
    )
    cell_arrays = {
        "CycleId": cycle.astype(np.int32),
        "PairIdentifier": rows[cycle].astype(np.int32),
        **pair_arrays(diagram[rows[cycle]]),
        "Length": table.length[cycle],
    }
    add_arrays(polydata.GetCellData(), cell_arrays)
    # ParaView colours a new output by its active scalars.
    polydata.GetCellData().SetActiveScalars("Persistence")
    return polydata


def pair_arrays(diagram: Diagram) -> dict[str, Array]:
    return {
        "Birth": diagram.birth,
        "Death": diagram.death,
        "Persistence": diagram.persistence,
        "IsFinite": diagram.is_finite,
    }
