"""VTKHDF, through VTK."""

from __future__ import annotations

from pathlib import Path

from ..._types import VTKObject
from ..request import Request
from ..vtk_readers import read_with_vtk


def read(path: Path, request: Request) -> VTKObject:
    return read_with_vtk("IOHDF.vtkHDFReader", path, request)
