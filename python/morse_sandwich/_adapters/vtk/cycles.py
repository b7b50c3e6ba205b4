"""This module makes the polydata of cycles and membranes."""

from __future__ import annotations

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkPolyData

from ..._base.messages import memory_explained, warn
from ..._base.ragged import offsets_of, ranges
from ..._base.spelling import option
from ..._base.types import Array, VTKObject
from ..._model.cycle_sizes import CycleSizes
from ..._model.diagram import Diagram, levels_of, membranes_of, ranked_cycles, source_of
from ..._model.smoothing import lacks_edges
from .build import add_arrays, vtk_array, vtk_cells, vtk_points, vtk_polygons
from .outputs import pair_arrays
from .pair_lines import VERTEX_ID, id_type


def cycles_polydata(diagram: Diagram, smooth: bool) -> VTKObject:
    with memory_explained(_shortage):
        return _Drawing(diagram).lines(smooth)


def membranes_polydata(diagram: Diagram, smooth: bool) -> VTKObject:
    membranes_of(diagram)
    with memory_explained(_shortage):
        return _Drawing(diagram).surfaces(smooth)


def _shortage() -> tuple[str, str]:
    remedy = f"ask for fewer with {option('max_cycles')} or {option('min_persistence')}"
    return "making polydata of the cycles", remedy


class _Drawing:
    def __init__(self, diagram: Diagram) -> None:
        self._diagram, self._places = diagram, source_of(diagram).places
        self._rows, self._table = ranked_cycles(diagram)
        self._sizes = CycleSizes(self._table, self._places)

    def lines(self, smooth: bool) -> VTKObject:
        # Point i is the start of edge i. Each edge ends where the next starts, or closes its loop.
        table, following = self._table, self._table.following()
        closes, vertices = following <= np.arange(len(following)), table.edges[:, 0]

        # A polyline is a run of edges within a loop, and none of them crosses a periodic seam.
        drawn = ~table.crosses_seam
        first = np.flatnonzero(drawn & np.roll(closes | ~drawn, 1))
        last = np.flatnonzero(drawn & (closes | np.roll(~drawn, -1)))
        offsets = offsets_of(last - first + 2)
        connectivity = ranges(first, last - first + 2)
        connectivity[offsets[1:] - 1] = following[last]

        points = self._sizes.points if smooth else self._places.positions(vertices)
        if smooth and lacks_edges(table, self._places) and points.any():
            warn("this diagram was saved without its mesh's edges, so the cycles' own limit them")
        polydata = vtkPolyData()
        polydata.SetPoints(vtk_points(vtk_array(points, "Points")))
        polydata.SetLines(vtk_cells(offsets, connectivity))
        cycles = np.searchsorted(table.offsets, first, side="right") - 1
        return self._with_arrays(polydata, vertices, table.values, cycles)

    def surfaces(self, smooth: bool) -> VTKObject:
        table = self._table.membranes
        assert table is not None
        drawn = ~table.crosses_seam
        corners = table.corners()[drawn]
        points = self._places.positions(table.vertices) + (table.shifts if smooth else 0)
        offsets = np.arange(len(corners) + 1) * corners.shape[1]
        polydata = vtk_polygons(points, offsets, corners.reshape(-1))
        cycles = np.repeat(np.arange(len(table.area)), np.diff(table.offsets))[drawn]
        return self._with_arrays(polydata, table.vertices, table.values, cycles)

    def _with_arrays(
        self, polydata: VTKObject, vertices: Array, values: Array, cycles: Array
    ) -> VTKObject:
        """`cycles` has the number of each cell's cycle."""
        name, pairs = source_of(self._diagram).name, self._diagram[self._rows]
        ids = vertices.astype(id_type(vertices))
        add_arrays(polydata.GetPointData(), {name: values, VERTEX_ID: ids})
        by_cycle = {
            "CycleId": np.arange(len(pairs), dtype=np.int32),
            "PairIdentifier": self._rows.astype(np.int32),
            **pair_arrays(pairs),
            "Length": self._table.length,
            "Level": levels_of(pairs, self._table),
            "Perimeter": self._sizes.perimeters(),
            "Area": self._sizes.areas(),
        }
        add_arrays(polydata.GetCellData(), {key: each[cycles] for key, each in by_cycle.items()})
        # ParaView colours a new output by its active scalars.
        polydata.GetCellData().SetActiveScalars("Persistence")
        return polydata
