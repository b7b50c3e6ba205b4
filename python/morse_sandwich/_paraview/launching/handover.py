"""This module passes a file's data to ParaView, whose Python lacks the libraries to read it."""

from __future__ import annotations

import importlib.util
import os
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree import ElementTree

import numpy as np

from ..._base.job import Progress
from ..._base.messages import warn
from ..._base.spelling import option
from ..._base.types import Array, VTKObject
from ..._io.errors import reading
from ..._io.formats import format_of
from ..._io.read import count_steps, read, read_content
from ..._io.reader_tools.axes import COMPONENT, SPACE, arrange
from ..._io.request import Request
from ..._io.saved.fields import XML_KINDS
from ..._model.placement import Placement, grid_axes
from ..._model.raster import Raster

# In bytes. Of a longer series, just the wanted step is copied.
_LARGEST_COPY = 1 << 31


class Handover(NamedTuple):
    """Plain values, which pass through JSON."""

    path: str
    step: int
    array: str | None
    paraview_agrees: bool
    raster: str | None = None  # the .npz that holds what was read, if it is one
    is_picture: bool = False
    copy: str | None = None  # the .pvd that holds what was read, if ParaView can't read it so


def hand_over(
    file: Path,
    step: int | None,
    array: str | None,
    scalars: str | None,
    folder: Path,
    progress: Progress,
) -> Handover:
    """Read the file here, so that a bad one is an error before ParaView starts."""
    with reading(file, folders=True):
        agrees, is_copied = format_of(file).paraview_agrees, format_of(file).module == "xdmf"
    has_steps = agrees or is_copied
    handover = Handover(os.path.abspath(file), step or 0, array, agrees)
    try:
        content = read_content(file, request := Request(step or 0 if has_steps else step, array))
    except ImportError as error:
        if not agrees and (importlib.util.find_spec("vtkmodules") or "vtk" not in str(error)):
            raise
        return handover  # ParaView has its own VTK, or its own reader.
    progress("writing", 1)
    if isinstance(content, np.ndarray):
        with reading(file, folders=True):
            content = _as_raster(content)
    if not isinstance(content, Raster):
        times = request.times or []
        differs = request.paraview_differs or len(set(times)) < len(times)
        differs |= scalars in request.parts_of_vectors
        if is_copied or (agrees and differs):
            return with_copy(handover._replace(paraview_agrees=False), folder, progress)
        return handover
    _save(content, folder / "raster.npz")
    return handover._replace(raster=str(folder / "raster.npz"), is_picture=content.is_picture)


def with_copy(handover: Handover, folder: Path, progress: Progress) -> Handover:
    """Write every time step again, in the plainest of VTK's XML formats."""
    from ..._adapters.vtk.blocks import blocks_of
    from ..._io.saved.vtk_writers import write_xml

    root = ElementTree.Element("VTKFile", type="Collection")
    collection = ElementTree.SubElement(root, "Collection")

    def copy(step: int, is_dated: bool) -> int:
        """Gives the bytes that it wrote."""
        request, size = Request(step, handover.array), 0
        blocks, times = blocks_of(read_content(handover.path, request)), request.times or []
        for part, block in enumerate(blocks):
            suffix, kind = next(item for item in XML_KINDS.items() if block.data.IsA(item[1]))
            write_xml(block.data, kind, path := folder / f"{step}_{part}{suffix}")
            size += path.stat().st_size
            entry = ElementTree.SubElement(collection, "DataSet", part=str(part), file=path.name)
            if is_dated:  # Steps that share a time would become one.
                entry.set("timestep", repr(times[step] if len(set(times)) == count else step))
        return size

    count = count_steps(handover.path, handover.array)
    first = handover.step % count
    if copy(first, count > 1) * count > _LARGEST_COPY and count > 1:
        warn(
            f"its {count} time steps are too large to copy, so ParaView gets just one; "
            f"choose it with {option('step')}"
        )
        handover = handover._replace(step=0)
    else:
        for step in (step for step in range(count) if step != first):
            progress("copying", step / count)
            copy(step, True)
        collection[:] = sorted(collection, key=lambda entry: float(entry.get("timestep", 0)))
    ElementTree.ElementTree(root).write(folder / "copy.pvd")
    return handover._replace(copy=str(folder / "copy.pvd"))


def receive(handover: Handover) -> VTKObject:
    """The data, inside ParaView."""
    from ..._adapters.vtk.rasters import vtk_grid

    if handover.raster is None:
        return read(handover.path, step=handover.step, array=handover.array)
    return vtk_grid(_load(handover.raster))


def _as_raster(array: Array) -> Raster:
    """With four axes, the last holds the components."""
    roles = SPACE * (array.ndim - 1) + (COMPONENT if len(grid_axes(array.shape)) == 4 else SPACE)
    values, _ = arrange(np.ma.getdata(array), roles, Request())
    missing = arrange(np.ma.getmask(array), roles, Request())[0] if np.ma.is_masked(array) else None
    return Raster(values, "values", missing=missing)


def _save(raster: Raster, path: Path) -> None:
    placement = raster.placement
    arrays: dict[str, Any] = {
        "values": raster.values,
        "name": raster.name,
        "missing": raster.missing,
        "has_alpha": raster.has_alpha,
        "steps": placement.steps,
        "origin": placement.origin,
        "points": placement.points,
        **{f"ticks {axis}": ticks for axis, ticks in placement.ticks.items()},
        **{f"other {name}": a for name, a in raster.others.items()},
    }
    np.savez(path, **{key: value for key, value in arrays.items() if value is not None})


def _load(path: str) -> Raster:
    with np.load(path) as file:
        arrays = dict(file)
    ticks = {int(key[6:]): array for key, array in arrays.items() if key.startswith("ticks ")}
    others = {key[6:]: array for key, array in arrays.items() if key.startswith("other ")}
    placement = Placement(arrays["steps"], arrays["origin"], ticks, arrays.get("points"))
    parts = arrays["values"], str(arrays["name"]), placement, arrays.get("missing"), others
    return Raster(*parts, has_alpha=bool(arrays["has_alpha"]))
