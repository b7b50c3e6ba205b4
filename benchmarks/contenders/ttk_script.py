"""For pvpython: a task of TTK's on values.npz, to ttk.npz. It exits with 3 if there is no TTK."""

import re
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import VTK_TETRA, vtkCellArray, vtkImageData, vtkUnstructuredGrid

FIELD = ["POINTS", "values"]
SETTINGS = {"UseAllCores": 0, "ThreadNumber": 2, "DebugLevel": 0}


def source_of(given: Any) -> Any:
    values = given["values"]
    if "cells" in given:
        data, points, cells = vtkUnstructuredGrid(), vtkPoints(), vtkCellArray()
        points.SetData(numpy_to_vtk(given["points"], deep=True))
        cells.SetData(4, numpy_to_vtkIdTypeArray(given["cells"].astype("i8").ravel(), deep=True))
        data.SetPoints(points)
        data.SetCells(VTK_TETRA, cells)
    else:
        data = vtkImageData()
        data.SetDimensions(*values.shape[::-1], *[1] * (3 - values.ndim))
    array = numpy_to_vtk(values.ravel(), deep=True)
    array.SetName("values")
    data.GetPointData().SetScalars(array)
    source = simple.TrivialProducer()
    source.GetClientSideObject().SetOutput(data)
    source.UpdatePipeline()
    return source


def pipeline(task: str, source: Any, threshold: float) -> Any:
    """A tree needs only the minima simplified. Of the complex, only our lines are asked for."""
    if task == "diagram":
        return simple.TTKPersistenceDiagram(Input=source, ScalarField=FIELD, **SETTINGS)
    simpler = simple.TTKTopologicalSimplificationByPersistence(
        Input=source, InputArray=FIELD, PersistenceThreshold=threshold, **SETTINGS
    )
    if task == "tree":
        simpler.PairType = "Minimum-Saddle"
        kind = {"TreeType": "Join Tree", "Backend": "ExTreeM (IEEE TVCG 2023)"}
        return simple.TTKMergeTree(Input=simpler, ScalarField=FIELD, **kind, **SETTINGS)
    lines = simple.TTKMorseSmaleComplex(Input=simpler, ScalarField=FIELD, **SETTINGS)
    lines.Ascending1Separatrices = lines.SaddleConnectors = lines.MorseSmaleComplexSegmentation = 0
    lines.AscendingSegmentation = lines.DescendingSegmentation = 0
    return lines


def rows_of(diagram: Any, values: np.ndarray) -> np.ndarray:
    lines = servermanager.Fetch(diagram)
    dimension, is_finite = (
        vtk_to_numpy(lines.GetCellData().GetArray(n)) for n in ("PairType", "IsFinite")
    )
    pairs = dimension >= 0
    ids = vtk_to_numpy(lines.GetPointData().GetArray("ttkVertexScalarField"))[: 2 * pairs.sum()]
    birth, death = values.ravel()[ids].reshape(-1, 2).T
    return np.column_stack([dimension[pairs], birth, np.where(is_finite[pairs], death, np.inf)])


def memory(name: str) -> int:
    return 1024 * int(re.findall(rf"{name}:\s+(\d+)", Path("/proc/self/status").read_text())[0])


def main(task: str) -> None:
    if not hasattr(simple, "TTKPersistenceDiagram"):
        with suppress(RuntimeError):
            simple.LoadDistributedPlugin("TopologyToolKit", ns=vars(simple))
    if not hasattr(simple, "TTKPersistenceDiagram"):
        sys.exit(3)
    given = np.load("values.npz")
    last = pipeline(task, source_of(given), float(given["threshold"]))
    Path("/proc/self/clear_refs").write_text("5")  # Resets the peak.
    before, start = memory("VmRSS"), time.perf_counter()
    last.UpdatePipeline()
    seconds, peak = time.perf_counter() - start, memory("VmHWM") - before
    if not last.GetDataInformation().GetNumberOfPoints():
        sys.exit("TTK gave nothing")
    rows = rows_of(last, given["values"]) if task == "diagram" else np.empty((0, 3))
    np.savez("ttk.npz", rows=rows, seconds=seconds, peak=peak)


main(sys.argv[1])
