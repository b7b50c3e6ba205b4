"""This module reads HDF5 files with h5py."""

from __future__ import annotations

import importlib.util
import json
import posixpath
import re
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..._base.checks import require
from ..._base.messages import warn
from ..._base.spelling import option
from ..._base.types import Array
from ..._model.placement import Placement
from ..._model.raster import Raster
from ..._model.space import Space
from ..._model.volume import Stored
from ..errors import Unreadable
from ..reader_tools.hdf5_storage import check_storage, sources_of
from ..reader_tools.sizes import refuse_deeper
from ..reader_tools.variables import Variable, choose, read_variable, text
from ..request import Request
from . import vtk_hdf

_VOXEL_SIZE = "element_size_um"  # as Fiji and ilastik write it, z first
_NOT_A_VARIABLE = "This is a netCDF dimension but not"


def read(path: Path, request: Request) -> Any:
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


def parts(path: Path) -> Iterator[Path]:
    h5py = require("h5py", "reading an HDF5 file")
    with h5py.File(path, "r") as file:
        for _, item in _members(h5py, file, set()):
            if isinstance(item, h5py.ExternalLink):
                yield path.parent / item.filename
            else:
                yield from (source for source, _ in sources_of(item))
                yield from (Path(name) for name, *_ in item.external or ())


def _members(h5py: Any, group: Any, seen: set[Any], path: str = "") -> Iterator[tuple[str, Any]]:
    """Each data set once, and the links to other files."""
    refuse_deeper(path.count("/"))
    for key in sorted(group, key=text):
        link = group.get(key, getlink=True)
        if isinstance(link, h5py.ExternalLink):
            yield path + text(key), link
        elif isinstance(link, h5py.HardLink) and (item := group[key]) not in seen:
            seen.add(item)
            if isinstance(item, h5py.Group):
                yield from _members(h5py, item, seen, f"{path}{text(key)}/")
            elif isinstance(item, h5py.Dataset):
                yield path + text(key), item


def _read(h5py: Any, file: Any, request: Request) -> Any:
    members, wanted = (
        dict(_members(h5py, file, {file["/"]})),
        (request.wanted_array or "").strip("/"),
    )
    links = {
        name: item.filename for name, item in members.items() if isinstance(item, h5py.ExternalLink)
    }
    if wanted and file.get(wanted) is not None:  # It may be behind a link.
        members[wanted] = file[wanted]
    elif broken := [
        name for name in links if f"{wanted}/".startswith(f"{name}/") and file.get(name) is None
    ]:
        raise Unreadable(
            f"its part {links[broken[0]]}, which {broken[0]} links to, is missing or lacks it"
        )
    elif links and not wanted:
        warn(
            f"its links to other files are followed only if {option('array')} names them: "
            f"{', '.join(list(links)[:10])}"
        )
    variables = {
        name: Variable(_as_meant(item), _axes(item), item.attrs)
        for name, item in members.items()
        if isinstance(item, h5py.Dataset)
        and item.shape is not None
        and item.dtype.kind in "biufc"
        and _NOT_A_VARIABLE not in text(item.attrs.get("NAME"))
    }
    name = choose(variables, request)
    check_storage(h5py, members[name])
    content, attributes = read_variable(variables, name, request), variables[name].attributes
    if isinstance(content, (Raster, Stored)) and _VOXEL_SIZE in attributes:
        content = replace(content, placement=Placement.of(attributes[_VOXEL_SIZE][::-1]))
        return replace(content, space=Space(unit="um")) if isinstance(content, Raster) else content
    return content


class _Part:
    """The start of a data set along each axis, with its bits taken in a type."""

    def __init__(self, item: Any, shape: tuple[int, ...], dtype: Any) -> None:
        self._item, self.shape, self.dtype = item, shape, np.dtype(dtype)

    def __getitem__(self, window: tuple[Any, ...]) -> Array:
        given = [*(part for part in window if part is not ...), *[slice(None)] * len(self.shape)]
        within = (
            slice(*p.indices(n)) if isinstance(p, slice) else p for p, n in zip(given, self.shape)
        )
        return self._item[tuple(within)].view(self.dtype)


def _as_meant(item: Any) -> Any:
    # Imaris pads a volume to whole chunks. It writes a number as an array of characters.
    sizes = [item.parent.attrs.get(f"ImageSize{axis}") for axis in "ZYX"]
    if item.ndim == 3 and item.name.endswith("/Data") and all(size is not None for size in sizes):
        shape = (int("".join(map(text, np.ravel(size)))) for size in sizes)
        return _Part(item, tuple(map(min, shape, item.shape)), item.dtype)
    # BigDataViewer keeps unsigned values in a signed type, unless it names another.
    view = re.fullmatch(r"/t\d+/(s\d+)/\d+/cells", item.name)
    if view and item.dtype.kind == "i" and f"{view[1]}/resolutions" in item.file:
        named = text(item.file[view[1]].attrs.get("dataType", "uint"))
        if named.startswith("uint"):
            return _Part(item, item.shape, item.dtype.str.replace("i", "u"))
    return item


def _axes(item: Any) -> tuple[str, ...]:
    if text(item.attrs.get("CLASS")) == "DIMENSION_SCALE":
        return (posixpath.basename(item.name),)[: item.ndim]
    if "axistags" in item.attrs:  # ilastik's
        return tuple(axis["key"] for axis in json.loads(item.attrs["axistags"])["axes"])
    # The library's own functions for these crash on attributes of another type than it writes.
    names = [*map(text, np.ravel(item.attrs.get("DIMENSION_LABELS", ()))), *[""] * item.ndim][
        : item.ndim
    ]
    for axis, scales in zip(range(item.ndim), item.attrs.get("DIMENSION_LIST", ())):
        if isinstance(scales, np.ndarray) and scales.dtype == object and len(scales):
            names[axis] = posixpath.basename(item.file[scales[0]].name)
    if not any(names) and _VOXEL_SIZE not in item.attrs:
        return ()
    return tuple(name or f"axis {i}" for i, name in enumerate(names))
