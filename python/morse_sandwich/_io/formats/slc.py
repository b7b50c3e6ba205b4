"""VolVis's SLC volumes, through VTK."""

from __future__ import annotations

import re
from pathlib import Path

from ..._base.types import VTKObject
from ..errors import Unreadable
from ..reader_tools.sizes import contents, product, require_room, require_size
from ..reader_tools.vtk_readers import read_with_vtk
from ..request import Request


def read(path: Path, request: Request) -> VTKObject:
    check(path)
    return read_with_vtk("IOImage.vtkSLCReader", path, request)


def check(path: Path) -> None:
    data = contents(path)
    header = re.match(rb"\s*11111((?:\s+[-+.\deE]+){13})\s+X", data[:1024])
    if header is None:
        raise Unreadable("it has no complete SLC header")
    words = header[1].split()
    at = header.end() + 3 * product(words[11:13])
    if words[10] == b"0":
        return require_size(at + product(words[:3]), len(data))
    require_room(product(words[:3]), len(data), 64, "values")  # Runs are at most 127 long.
    for _ in range(int(words[2])):
        plane = re.match(rb"\s*(\d+)\s*X", data[at : at + 64])
        if plane is None:
            raise Unreadable("it is cut short: a plane is missing")
        at += plane.end() + int(plane[1])
        require_size(at, len(data))
