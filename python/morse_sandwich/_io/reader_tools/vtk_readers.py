"""This module runs one of VTK's readers, and raises the errors that it only logs."""

from __future__ import annotations

import importlib
import re
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ..._base.checks import require
from ..._base.messages import warn
from ..._base.types import VTKObject
from ..errors import Unreadable, Unsupported
from ..request import Request

# Several readers only warn when the data ends early.
_GRAVE = re.compile(
    r"error|prematur|unexpected|truncat|fail|could ?n.t|can ?not|unable|no dimensions read", re.I
)
# Notes that another program attached to an array, and that nothing here uses.
_ABOUT_NOTES = "locate key|InformationKey|serializ"
# On Windows, the legacy reader's first look at a grid stops at binary field data. It then reads the
# whole grid correctly, and complains again if the dimensions really are missing.
_ABOUT_FIRST_LOOK = "Could not read dimensions or extents"
_HARMLESS = re.compile(f"{_ABOUT_NOTES}|{_ABOUT_FIRST_LOOK}", re.I)
_NO_MEMORY = re.compile(r"Unable to allocate (\d+) elements of size (\d+)")


def output_of(reader: VTKObject, request: Request) -> VTKObject:
    """Update it, at the time step that is wanted."""
    time = wanted_time(reader, request)
    if time is None:
        reader.Update()
    else:
        reader.UpdateTimeStep(time)
    return reader.GetOutputDataObject(0)


def wanted_time(reader: VTKObject, request: Request) -> Any:
    request.times = times = times_of(reader)
    return times[request.step(len(times))] if times else None


def times_of(reader: VTKObject) -> list[float] | None:
    from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline

    reader.UpdateInformation()
    times = reader.GetOutputInformation(0).Get(vtkStreamingDemandDrivenPipeline.TIME_STEPS())
    return list(times) if times else None


def read_with_vtk(
    kind: str,
    path: Path,
    request: Request,
    run: Callable[[VTKObject, Request], VTKObject] = output_of,
    may_be_empty: bool = False,
) -> VTKObject:
    """`kind` is the reader's module and class, as in "IOPLY.vtkPLYReader"."""
    require("vtkmodules", f"reading {path.name}")
    from ..._adapters.vtk.blocks import blocks_of
    from ..._adapters.vtk.messages import captured

    module, name = kind.split(".")
    reader = getattr(importlib.import_module(f"vtkmodules.vtk{module}"), name)()
    with captured() as complaints:
        reader.SetFileName(str(path))
        data = run(reader, request)
        errors, warnings = (
            [text for text in complaints.of_kind(kind) if not _HARMLESS.search(text)]
            for kind in (True, False)
        )
    grave = errors + list(filter(_GRAVE.search, warnings))
    if failed := next(filter(None, map(_NO_MEMORY.search, grave)), None):
        raise MemoryError(f"no room for {int(failed[1]) * int(failed[2])} bytes")
    if grave:
        raise Unreadable(f"it is damaged or cut short ({grave[0][:300]})")
    if complaints.has_failed() or data is None or reader.GetErrorCode():
        raise Unreadable(
            "it is damaged or cut short, or its header does not give a kind of data that "
            f"{name} knows"
        )
    try:
        blocks = blocks_of(data)
    except TypeError as error:  # It is of a kind that has no diagram, and the text says what to do.
        raise Unsupported(str(error)) from None
    if not blocks and not may_be_empty:
        raise Unreadable("the reader found no points in it")
    for text in list(dict.fromkeys(warnings))[:3]:
        warn(f"VTK's reader says: {text[:300]}")
    return data


def read_rewritten(
    kind: str,
    content: bytes,
    request: Request,
    run: Callable[[VTKObject, Request], VTKObject] = output_of,
) -> VTKObject:
    """For a reader that needs the file in another form."""
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "copy")
        copy.write_bytes(content)
        return read_with_vtk(kind, copy, request, run)
