"""This module reads VTKHDF files with VTK."""

from __future__ import annotations

from pathlib import Path

from ..._base.checks import require
from ..._base.types import VTKObject
from ..errors import Unreadable
from ..reader_tools.vtk_readers import read_with_vtk, times_of
from ..request import Request


def read(path: Path, request: Request) -> VTKObject:
    _refuse_a_series_for_old_vtk(path)
    return read_with_vtk("IOHDF.vtkHDFReader", path, request, _by_number)


def _refuse_a_series_for_old_vtk(path: Path) -> None:
    """Before version 9.3, VTK takes the steps for an axis, and writes past the end of its array."""
    purpose = f"reading {path.name}"
    if hasattr(require("vtkmodules.vtkIOHDF", purpose).vtkHDFReader, "SetStep"):
        return
    with require("h5py", purpose).File(path, "r") as file:
        if "VTKHDF/Steps" in file:
            raise Unreadable("it has time steps, which need VTK 9.3 or later; upgrade vtk with pip")


def _by_number(reader: VTKObject, request: Request) -> VTKObject:
    """Steps can share a time, as after a restart."""
    request.times = times_of(reader)
    if request.times:
        reader.SetStep(request.step(len(request.times)))
    reader.Update()
    return reader.GetOutputDataObject(0)
