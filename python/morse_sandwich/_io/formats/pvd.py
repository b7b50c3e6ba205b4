"""This module reads ParaView's .pvd files, which list data files and their times."""

from __future__ import annotations

from collections import Counter
from pathlib import Path
from xml.etree.ElementTree import Element

from ..._base.types import VTKObject
from ..errors import Unreadable, reading
from ..reader_tools.xml_tree import root_of
from ..request import Request
from . import format_of

_PARTS = ("vtk_xml", "legacy_vtk", "vtk_hdf")


def read(path: Path, request: Request) -> VTKObject:
    steps = _steps_of(list(root_of(path).iter("DataSet")))
    request.times = [time for time, _ in steps]
    names = steps[request.step(len(steps))][1]
    found = [_part(path.parent / name.replace("\\", "/")) for name in names]
    if len(found) == 1:
        return found[0]
    from ..._adapters.vtk.build import vtk_blocks

    return vtk_blocks(found)


def _steps_of(entries: list[Element]) -> list[tuple[float, list[str]]]:
    """Each one's time and files. A part that comes again at one time is a new step: a restart.

    But if every time has as many files as the others, they are its pieces, however numbered.
    """
    times = [float(entry.get("timestep") or 0) for entry in entries]
    are_pieces, seen = len(set(Counter(times).values())) == 1, Counter[object]()
    steps: dict[tuple[float, int], list[str]] = {}
    for time, entry in zip(times, entries):
        part = time, entry.get("group"), entry.get("name"), entry.get("part")
        repeat = 0 if are_pieces or entry.get("part") is None else seen[part]
        steps.setdefault((time, repeat), []).append(entry.attrib["file"])
        seen[part] += 1
    order = list(steps) if any(repeat for _, repeat in steps) else sorted(steps)
    return [(step[0], steps[step]) for step in order]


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
