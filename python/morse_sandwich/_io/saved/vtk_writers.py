"""This module writes VTK data to VTK's XML formats."""

from __future__ import annotations

import os
import re
from functools import cache
from pathlib import Path
from xml.sax.saxutils import escape

import numpy as np
from vtkmodules import vtkIOXML
from vtkmodules.vtkCommonDataModel import (
    VTK_LINE,
    VTK_POLY_LINE,
    VTK_TRIANGLE,
    vtkPolyData,
    vtkUnstructuredGrid,
)

from ..._adapters.vtk.blocks import to_numpy
from ..._adapters.vtk.build import add_arrays, vtk_array
from ..._adapters.vtk.messages import captured
from ..._base.types import VTKObject
from ..atomic import atomic
from .inline_xml import move_inline

_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")
_VTK_ERRORS = 20000  # VTK's own codes start here, and those below are the system's.
_ENTITIES = {'"': "&quot;", "\n": "&#10;", "\r": "&#13;", "\t": "&#9;"}


def write_polydata(polydata: VTKObject, path: Path) -> None:
    """As .vtp or .vtu. It takes `polydata` over, and may change it."""
    if path.suffix.lower() == ".vtu":
        write_xml(_as_ttk_grid(polydata), "vtkUnstructuredGrid", path)
    else:
        write_xml(polydata, "vtkPolyData", path)


def write_xml(data: VTKObject, kind: str, path: Path) -> None:
    """`kind` is the class that the format is for. It may rename the arrays of `data`."""
    for array in _arrays_of(data):
        array.SetName(_for_xml(array.GetName() or "", "array"))
        for i in range(array.GetNumberOfComponents()):
            if name := array.GetComponentName(i):
                array.SetComponentName(i, _for_xml(name, "component"))
    writer = getattr(vtkIOXML, f"vtkXML{kind.removeprefix('vtk')}Writer")()
    writer.SetInputData(data)
    writer.SetDataModeToAppended()
    writer.EncodeAppendedDataOn()
    writer.SetHeaderTypeToUInt64()
    writer.SetCompressionLevel(1)
    with atomic(path) as temporary, captured():
        appended = temporary.with_suffix(".appended")
        try:
            appended.touch()  # Python names the cause of a failure here better than VTK does.
            writer.SetFileName(str(appended))
            if not writer.Write() or writer.GetErrorCode() or not _is_complete(appended):
                code = writer.GetErrorCode()
                raise OSError(os.strerror(code) if 0 < code < _VTK_ERRORS else "the disk is full")
            with appended.open("rb") as source, temporary.open("wb") as target:
                move_inline(source, target)
        finally:
            appended.unlink(missing_ok=True)


def _arrays_of(data: VTKObject) -> list[VTKObject]:
    """Each once, as a name must not be escaped twice."""
    groups = data.GetPointData(), data.GetCellData(), data.GetFieldData()
    arrays = [g.GetAbstractArray(i) for g in groups for i in range(g.GetNumberOfArrays())]
    if data.IsA("vtkRectilinearGrid"):
        arrays += [data.GetXCoordinates(), data.GetYCoordinates(), data.GetZCoordinates()]
    elif data.IsA("vtkPointSet") and data.GetPoints() is not None:
        arrays.append(data.GetPoints().GetData())
    return list({id(array): array for array in arrays if array is not None}.values())


def _for_xml(name: str | bytes, of: str) -> str:
    """VTK gives bytes for a name that is not UTF-8."""
    text = name.decode("latin-1") if isinstance(name, bytes) else name
    text = _NOT_IN_XML.sub("\N{REPLACEMENT CHARACTER}", text)
    return text if _writer_escapes(of) else escape(text, _ENTITIES)


def _is_complete(path: Path) -> bool:
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - 64))
        return b"</VTKFile>" in file.read()


def _as_ttk_grid(polydata: VTKObject) -> VTKObject:
    """Its cells are all lines, or all triangles."""
    grid, has_triangles = vtkUnstructuredGrid(), polydata.GetNumberOfPolys() > 0
    cells = polydata.GetPolys() if has_triangles else polydata.GetLines()
    grid.SetPoints(polydata.GetPoints())
    sizes = np.diff(to_numpy(cells.GetOffsetsArray()))
    types = np.where(sizes == 2, VTK_LINE, VTK_TRIANGLE if has_triangles else VTK_POLY_LINE)
    grid.SetCells(vtk_array(types.astype(np.uint8)), cells)
    grid.GetPointData().ShallowCopy(polydata.GetPointData())
    grid.GetCellData().ShallowCopy(polydata.GetCellData())
    grid.GetFieldData().ShallowCopy(polydata.GetFieldData())
    # TTK reads coordinates from single precision only.
    if (coordinates := grid.GetPointData().GetArray("Coordinates")) is not None:
        add_arrays(grid.GetPointData(), {"Coordinates": to_numpy(coordinates).astype(np.float32)})
    return grid


@cache
def _writer_escapes(of: str) -> bool:
    """Many versions of VTK put the name of an array, or of a component, into the XML as it is."""
    probe, writer = vtkPolyData(), vtkIOXML.vtkXMLPolyDataWriter()
    add_arrays(probe.GetPointData(), {"array&": np.empty(0)})
    probe.GetPointData().GetArray(0).SetComponentName(0, "component&")
    writer.SetInputData(probe)
    writer.WriteToOutputStringOn()
    writer.Write()
    return f"{of}&amp;" in writer.GetOutputString()
