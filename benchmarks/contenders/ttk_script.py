"""For pvpython: TTK's Discrete Morse Sandwich on values.npy, to ttk.npz. Exits 3 with no TTK."""

import sys
import time
from contextlib import suppress

import numpy as np
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkImageData

with suppress(RuntimeError):
    simple.LoadDistributedPlugin("TopologyToolKit", ns=vars(simple))
if not hasattr(simple, "TTKPersistenceDiagram"):
    sys.exit(3)

values = np.load("values.npy")
image, array = vtkImageData(), numpy_to_vtk(values.ravel())
array.SetName("values")
image.SetDimensions(*values.shape[::-1], *[1] * (3 - values.ndim))
image.GetPointData().SetScalars(array)
source = simple.TrivialProducer()
source.GetClientSideObject().SetOutput(image)
source.UpdatePipeline()

start = time.perf_counter()
diagram = simple.TTKPersistenceDiagram(Input=source, ScalarField=["POINTS", "values"])
diagram.UseAllCores, diagram.ThreadNumber = 0, 2
diagram.UpdatePipeline()
seconds = time.perf_counter() - start

lines = servermanager.Fetch(diagram)
dimension, is_finite = (
    vtk_to_numpy(lines.GetCellData().GetArray(n)) for n in ("PairType", "IsFinite")
)
pairs = dimension >= 0
ids = vtk_to_numpy(lines.GetPointData().GetArray("ttkVertexScalarField"))[: 2 * pairs.sum()]
birth, death = values.ravel()[ids].reshape(-1, 2).T
rows = np.column_stack([dimension[pairs], birth, np.where(is_finite[pairs], death, np.inf)])
np.savez("ttk.npz", rows=rows, seconds=seconds)
