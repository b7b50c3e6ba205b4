"""ParaView's .pvd: a list of files, each with its time."""

from __future__ import annotations

from pathlib import Path

from ..._base.types import VTKObject
from ..errors import Unreadable, reading
from ..reader_tools.xml_tree import root_of
from ..request import Request
from . import format_of

_PARTS = ("vtk_xml", "legacy_vtk", "vtk_hdf")


def read(path: Path, request: Request) -> VTKObject:
    names: dict[float, list[str]] = {}
    for entry in root_of(path).iter("DataSet"):
        names.setdefault(float(entry.get("timestep") or 0), []).append(entry.attrib["file"])
    request.times = sorted(names)
    time = request.times[request.step(len(names))]
    found = [_part(path.parent / name.replace("\\", "/")) for name in names[time]]
    if len(found) == 1:
        return found[0]
    from ..._adapters.vtk.build import vtk_blocks

    return vtk_blocks(found)


def parts(path: Path) -> list[Path]:
    return [
        path.parent / e.attrib["file"].replace("\\", "/") for e in root_of(path).iter("DataSet")
    ]


def _part(path: Path) -> VTKObject:
    with reading(path):
        entry = format_of(path)
        if entry.module not in _PARTS:
            raise Unreadable("a part of a .pvd file must be in one of VTK's own formats")
        return entry.read(path, Request())
