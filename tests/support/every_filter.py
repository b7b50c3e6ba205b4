"""A table of all the filters, and a record of their outputs that does not depend on the pieces.

It also runs inside ParaView, so it needs only VTK and NumPy.
"""

import pickle
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.util.vtkAlgorithm import VTKPythonAlgorithmBase
from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from simulation import KINDS


class Row(NamedTuple):
    kind: str  # the proxy's name, less DMS
    properties: dict
    # The port that passes the data on, and the array that it adds.
    adds: tuple = (None, None)
    field: tuple | None = ("POINTS", "p")
    takes: tuple = KINDS
    input: str = "volume"  # or "plane", or "diagram"


RINGS = {"Cycles": "ring", "Membranes": 1, "MaxCycles": 3}
SOME = {"MinPersistence": 0.3}
FILTERS = {
    "persistence": Row("Persistence", RINGS | {"Regions": 1, "MaxRegions": 3}),
    "of cells": Row("Persistence", {"Cycles": "none"}, field=("CELLS", "c")),
    "periodic": Row("Persistence", {"Cycles": "none", "Periodic": [1, 1, 0]}, takes=KINDS[:3]),
    "in blocks": Row("Persistence", {"Cycles": "none", "Distribute": "always"}, takes=KINDS[:3]),
    "cells in blocks": Row(
        "Persistence",
        {"Cycles": "none", "Distribute": "always"},
        field=("CELLS", "c"),
        takes=KINDS[:3],
    ),
    "simplify": Row("Simplify", SOME, (0, "Simplified")),
    "segment": Row("Segment", SOME | {"Basins": 1, "Walls": 1}, (0, "Basin")),
    "label cells": Row("Segment", SOME | {"LabelCells": 1}, (0, "Basin")),
    "skeleton": Row("Skeleton", SOME),
    "tree": Row("MergeTree", SOME, (2, "SegmentationId")),
    "track": Row("Track", SOME, (2, "Track")),
    "distance": Row("SignedDistance", {"SolidFrom": [0.7]}, (0, "SignedDistance"), takes=KINDS[:1]),
    "eigenfunction": Row("Eigenfunction", {}, (0, "Eigenfunction"), None, input="plane"),
    "rips": Row("RipsComplex", {"Diameter": 0.8}, field=None, input="plane"),
    "points": Row("PairPoints", {}, field=None, input="diagram"),
    "table": Row("PairTable", {}, field=None, input="diagram"),
    "compare": Row("Compare", {"Dimension": 1}, field=None, input="diagram"),
    "chart": Row("DiagramChart", {}, field=None, input="diagram"),
    "curve": Row("PersistenceCurve", {}, field=None, input="diagram"),
    "views": Row("Views", {"SeriesField": "p", "SeriesRange": [0, 1]}, field=None, input="diagram"),
}


def ports_of(row, count):
    """Those to compare. The views' last three draw each piece on its own."""
    return range(7 if row.kind == "Views" else count)


def _leaves(data):
    if not data.IsA("vtkCompositeDataSet"):
        return [data]
    return [
        data.GetPartition(i) for i in range(data.GetNumberOfPartitions()) if data.GetPartition(i)
    ]


def _place(leaf, ids):
    return tuple(np.mean([leaf.GetPoint(i) for i in ids], axis=0).round(6).tolist())


def _corners(leaf, cell):
    ids = leaf.GetCell(cell).GetPointIds()
    return [ids.GetId(i) for i in range(ids.GetNumberOfIds())]


def _added(leaf, name):
    """The values by place."""
    if (array := leaf.GetPointData().GetArray(name)) is not None:
        places = [_place(leaf, [i]) for i in range(leaf.GetNumberOfPoints())]
    elif (array := leaf.GetCellData().GetArray(name)) is not None:
        bare = leaf.NewInstance()  # VTK gives a hidden cell no corners.
        bare.CopyStructure(leaf)
        bare.GetPointData().Initialize(), bare.GetCellData().Initialize()
        places = [_place(leaf, _corners(bare, i)) for i in range(leaf.GetNumberOfCells())]
    else:
        return set()
    values = vtk_to_numpy(array)
    if name == "Eigenfunction":  # Its sign means nothing.
        values = abs(values).round(5)
    return set(zip(places, values.tolist()))


def record(row, port, data):
    """A set. Those of all the ranks add up to that of the whole."""
    if port == row.adds[0]:
        return set().union(*(_added(leaf, row.adds[1]) for leaf in _leaves(data)))
    if row.kind == "RipsComplex":  # A point that two pieces share is in it twice.
        cells = (
            {_place(data, [i]) for i in _corners(data, c)} for c in range(data.GetNumberOfCells())
        )
        return {edge for corners in cells for edge in combinations(sorted(corners), 2)}
    if data.IsA("vtkTable"):
        groups = [data.GetRowData()] if data.GetNumberOfRows() else []
    else:
        groups = [data.GetPointData(), data.GetCellData()] if data.GetNumberOfPoints() else []
    arrays = [g.GetAbstractArray(i) for g in groups for i in range(g.GetNumberOfArrays())]
    arrays += [data.GetPoints().GetData()] if len(groups) == 2 else []
    found = set()
    for array in arrays:
        if array.IsA("vtkDataArray"):
            values = (
                np.nan_to_num(vtk_to_numpy(array).astype(float), nan=-7).ravel().round(5).tolist()
            )
        else:
            values = map(array.GetValue, range(array.GetNumberOfValues()))
        # The triangles of a region come in the order of the mesh's cells.
        is_region = (row.kind, port) in (("Persistence", 2), ("Segment", 3), ("Track", 3))
        found.add((array.GetName(), *(sorted(values) if is_region else values)))
    return found


class Recorder(VTKPythonAlgorithmBase):
    """Each rank writes the record of its own piece to a file, on whichever side it runs."""

    def __init__(self):
        super().__init__(1, "vtkDataObject", 1, "vtkPolyData")

    def SetLabel(self, label):
        self.label = label
        self.Modified()

    def RequestData(self, request, inputs, outputs):
        _, name, port = self.label.split(",")
        rank = outputs.GetInformationObject(0).Get(Pipeline.UPDATE_PIECE_NUMBER())
        found = record(FILTERS[name], int(port), vtkDataObject.GetData(inputs[0]))
        Path("records", f"{self.label},{rank}").write_bytes(pickle.dumps(found))
        return 1


XML = """
<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <SourceProxy name="Simulation" si_class="vtkSIPythonSourceProxy" class="simulation.Source">
      <StringVectorProperty name="Form" command="SetForm" number_of_elements="1"
                            default_values="uniform,,"/>
      <DoubleVectorProperty name="FailsAt" command="SetFailsAt" number_of_elements="1"
                            default_values="-1"/>
    </SourceProxy>
  </ProxyGroup>
  <ProxyGroup name="filters">
    <SourceProxy name="Recorder" si_class="vtkSIPythonSourceProxy" class="every_filter.Recorder">
      <InputProperty name="Input" command="SetInputConnection"/>
      <StringVectorProperty name="Label" command="SetLabel" number_of_elements="1"/>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
"""
