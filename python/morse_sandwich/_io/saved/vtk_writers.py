"""VTK data to its XML files."""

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
    for arrays in (data.GetPointData(), data.GetCellData()):
        for array in map(arrays.GetAbstractArray, range(arrays.GetNumberOfArrays())):
            name = _NOT_IN_XML.sub("\N{REPLACEMENT CHARACTER}", str(array.GetName() or ""))
            array.SetName(name if _writer_escapes_names() else escape(name, _ENTITIES))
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
def _writer_escapes_names() -> bool:
    """Many versions of VTK put an array's name into the XML as it is."""
    probe, writer = vtkPolyData(), vtkIOXML.vtkXMLPolyDataWriter()
    add_arrays(probe.GetPointData(), {"a&b": np.empty(0)})
    writer.SetInputData(probe)
    writer.WriteToOutputStringOn()
    writer.Write()
    return "a&amp;b" in writer.GetOutputString()
