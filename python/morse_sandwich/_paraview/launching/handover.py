"""Getting what `read` reads into ParaView, whose Python lacks the libraries that read it."""

from __future__ import annotations

import importlib.util
import os
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree import ElementTree

import numpy as np

from ..._base.job import Progress
from ..._base.types import Array, VTKObject
from ..._io.errors import reading
from ..._io.formats import format_of
from ..._io.read import read, read_content
from ..._io.reader_tools.axes import COMPONENT, SPACE, arrange
from ..._io.request import Request
from ..._io.saved.fields import XML_KINDS
from ..._model.placement import Placement, grid_axes
from ..._model.raster import Raster


class Handover(NamedTuple):
    """Plain values, which pass through JSON."""

    path: str
    step: int
    array: str | None
    paraview_agrees: bool
    raster: str | None = None  # the .npz that holds what was read, if it is one
    is_picture: bool = False
    copy: str | None = None  # the .pvd that holds what was read, if ParaView's own reader fails


def hand_over(
    file: Path, step: int | None, array: str | None, folder: Path, progress: Progress
) -> Handover:
    """Read the file here, so that a bad one is an error before ParaView starts."""
    with reading(file, folders=True):
        agrees = format_of(file).paraview_agrees
    handover = Handover(os.path.abspath(file), step or 0, array, agrees)
    try:
        content = read_content(file, Request(step or 0 if agrees else step, array))
    except ImportError as error:
        if importlib.util.find_spec("vtkmodules") or "vtk" not in str(error):
            raise
        return handover  # Only VTK is needed, and ParaView has its own.
    progress("writing", 1)
    if isinstance(content, np.ndarray):
        with reading(file, folders=True):
            content = _as_raster(content)
    if not isinstance(content, Raster):
        return handover
    _save(content, folder / "raster.npz")
    return handover._replace(raster=str(folder / "raster.npz"), is_picture=content.is_picture)


def with_copy(handover: Handover, folder: Path, progress: Progress) -> Handover:
    """Write every time step again, in the plainest of VTK's XML formats."""
    from ..._adapters.vtk.blocks import blocks_of
    from ..._io.saved.vtk_writers import write_xml

    root = ElementTree.Element("VTKFile", type="Collection")
    collection, step, count = ElementTree.SubElement(root, "Collection"), 0, 1
    while step < count:
        request = Request(step, handover.array)
        blocks = blocks_of(read_content(handover.path, request))
        count, times = request.steps, request.times or []
        progress("copying", step / count)
        for part, block in enumerate(blocks):
            suffix, kind = next(item for item in XML_KINDS.items() if block.data.IsA(item[1]))
            write_xml(block.data, kind, folder / (name := f"{step}_{part}{suffix}"))
            entry = ElementTree.SubElement(collection, "DataSet", part=str(part), file=name)
            if count > 1:  # Steps that share a time would become one.
                entry.set("timestep", repr(times[step] if len(set(times)) == count else step))
        step += 1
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
