"""This module reads STL files with VTK."""

from __future__ import annotations

import struct
from pathlib import Path

from ..._base.types import VTKObject
from ..errors import Unreadable
from ..reader_tools.sizes import contents, require_size
from ..reader_tools.vtk_readers import read_with_vtk
from ..request import Request


def read(path: Path, request: Request) -> VTKObject:
    check(path)
    return read_with_vtk("IOGeometry.vtkSTLReader", path, request)


def check(path: Path) -> None:
    data = contents(path)
    if data[:256].lstrip().lower().startswith(b"solid") and b"\0" not in data[:512]:
        if b"endsolid" not in data[-1024:].lower():
            raise Unreadable("it is cut short: it does not end in 'endsolid'")
    else:
        require_size(84 + 50 * struct.unpack_from("<80xI", data)[0], len(data))
