"""This module reads VTKHDF files with VTK."""

from __future__ import annotations

from pathlib import Path

from ..._base.types import VTKObject
from ..reader_tools.vtk_readers import read_with_vtk, times_of
from ..request import Request


def read(path: Path, request: Request) -> VTKObject:
    return read_with_vtk("IOHDF.vtkHDFReader", path, request, _by_number)


def _by_number(reader: VTKObject, request: Request) -> VTKObject:
    """Steps can share a time, as after a restart."""
    request.times = times_of(reader)
    if request.times:
        reader.SetStep(request.step(len(request.times)))
    reader.Update()
    return reader.GetOutputDataObject(0)
