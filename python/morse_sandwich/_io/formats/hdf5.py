"""HDF5, through h5py."""

from __future__ import annotations

import importlib.util
import json
import posixpath
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..._base.checks import require
from ..._model.placement import Placement
from ..._model.raster import Raster
from ..._model.volume import Stored
from ..errors import Unreadable
from ..parts.variables import Variable, read_variable, text
from ..request import Request
from . import vtk_hdf

_VOXEL_SIZE = "element_size_um"  # as Fiji and ilastik write it, z first
_NOT_A_VARIABLE = "This is a netCDF dimension but not"


def read(path: Path, request: Request) -> Any:
    with path.open("rb") as file:
        if file.read(4) == b"\x0e\x03\x13\x01":
            raise Unreadable("it is HDF4, which is not supported; convert it with h4toh5")
    if path.suffix.lower() == ".hdf" and importlib.util.find_spec("h5py") is None:
        return vtk_hdf.read(path, request)
    h5py = require("h5py", "reading an HDF5 file")
    with ExitStack() as stack:
        store = stack.enter_context(h5py.File(path, "r"))
        if "VTKHDF" not in store or request.wanted_array is not None:
            content = _read(h5py, store, request)
            if isinstance(content, Stored):
                stack.pop_all()  # h5py closes it when its last data set is let go.
            return content
    return vtk_hdf.read(path, request)


def _read(h5py: Any, file: Any, request: Request) -> Any:
    variables: dict[str, Variable] = {}

    def note(name: str, item: Any) -> None:
        if not isinstance(item, h5py.Dataset) or item.shape is None:
            return
        if item.dtype.kind in "biufc" and _NOT_A_VARIABLE not in text(item.attrs.get("NAME")):
            variables[name] = Variable(item, _axes(item), item.attrs)

    file.visititems(note)
    if request.wanted_array and request.wanted_array in file:  # It may be behind a link.
        note(request.wanted_array.strip("/"), file[request.wanted_array])
    content = read_variable(variables, request)
    if isinstance(content, (Raster, Stored)):
        attributes = variables[str(request.chosen_array)].attributes
        if _VOXEL_SIZE in attributes:
            return replace(content, placement=Placement.of(attributes[_VOXEL_SIZE][::-1]))
    return content


def _axes(item: Any) -> tuple[str, ...]:
    if item.is_scale:
        return (posixpath.basename(item.name),)[: item.ndim]
    if "axistags" in item.attrs:  # ilastik's
        return tuple(axis["key"] for axis in json.loads(item.attrs["axistags"])["axes"])
    names = [posixpath.basename(axis[0].name) if len(axis) else axis.label for axis in item.dims]
    if not any(names) and _VOXEL_SIZE not in item.attrs:
        return ()
    return tuple(name or f"axis {i}" for i, name in enumerate(names))
