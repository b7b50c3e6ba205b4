"""VTKHDF, through VTK."""

from __future__ import annotations

from pathlib import Path

from ..._base.types import VTKObject
from ..reader_tools.vtk_readers import read_with_vtk
from ..request import Request


def read(path: Path, request: Request) -> VTKObject:
    return read_with_vtk("IOHDF.vtkHDFReader", path, request)
