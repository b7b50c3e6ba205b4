"""VTK's readers, by file extension."""

from __future__ import annotations

import importlib
from pathlib import Path

import numpy as np

from .._types import VTKObject
from .._vtk.messages import captured

_READERS = {
    ".vti": "IOXML.vtkXMLImageDataReader",
    ".vtr": "IOXML.vtkXMLRectilinearGridReader",
    ".vts": "IOXML.vtkXMLStructuredGridReader",
    ".vtp": "IOXML.vtkXMLPolyDataReader",
    ".vtu": "IOXML.vtkXMLUnstructuredGridReader",
    ".vtk": "IOLegacy.vtkGenericDataObjectReader",
    ".ply": "IOPLY.vtkPLYReader",
    ".ex2": "IOExodus.vtkExodusIIReader",
    ".slc": "IOImage.vtkSLCReader",
    ".dem": "IOImage.vtkDEMReader",
    ".cube": "IOChemistry.vtkGaussianCubeReader",
}


def read_with_vtk(path: Path) -> VTKObject:
    suffix = path.suffix.lower()
    if suffix not in _READERS:
        raise ValueError(f"its extension is none of {', '.join(_READERS)}, .npy, .raw")
    module, name = _READERS[suffix].split(".")
    reader = getattr(importlib.import_module(f"vtkmodules.vtk{module}"), name)()
    with captured() as complaints:
        reader.SetFileName(str(path))
        if suffix == ".vtk":
            reader.ReadAllScalarsOn()
            reader.ReadAllVectorsOn()
        if suffix == ".ex2":
            reader.UpdateInformation()
            reader.SetAllArrayStatus(reader.NODAL, 1)
        reader.Update()
        if errors := complaints.of_kind(errors=True):
            raise ValueError(errors[0])
    return _cube_grid(reader) if suffix == ".cube" else reader.GetOutputDataObject(0)


def _cube_grid(reader: VTKObject) -> VTKObject:
    """The reader leaves the grid in index space; put it on the file's axes."""
    grid, matrix = reader.GetGridOutput(), reader.GetTransform().GetInverse().GetMatrix()
    to_world = np.array([[matrix.GetElement(i, j) for j in range(4)] for i in range(3)])
    spacing = np.linalg.norm(to_world[:, :3], axis=0)
    grid.SetOrigin(*to_world[:, 3])
    grid.SetSpacing(*spacing)
    grid.SetDirectionMatrix(*(to_world[:, :3] / spacing).ravel())
    density = grid.GetPointData().GetScalars()
    density.SetName(density.GetName().strip())
    return grid
