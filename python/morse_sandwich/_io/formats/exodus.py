"""Exodus II, through VTK."""

from __future__ import annotations

from pathlib import Path

from ..._base.system import under_a_plain_name
from ..._base.types import VTKObject
from ..reader_tools.classic_netcdf import check_netcdf as check
from ..reader_tools.vtk_readers import read_with_vtk, times_of
from ..request import Request


def read(path: Path, request: Request) -> VTKObject:
    check(path)
    with under_a_plain_name(path) as plain:
        return read_with_vtk("IOExodus.vtkExodusIIReader", plain, request, _with_every_array)


def _with_every_array(reader: VTKObject, request: Request) -> VTKObject:
    request.times = times_of(reader)
    for kind in (reader.NODAL, reader.ELEM_BLOCK):
        reader.SetAllArrayStatus(kind, 1)
    reader.GenerateGlobalNodeIdArrayOn()
    reader.GenerateObjectIdCellArrayOff()
    # Steps can share a time, so go by their numbers.
    reader.SetTimeStep(request.step(max(1, reader.GetNumberOfTimeSteps())))
    reader.Update()
    return reader.GetOutputDataObject(0)
