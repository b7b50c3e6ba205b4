"""This module reads Zarr stores: plain arrays, those that xarray writes, and OME-Zarr."""

from __future__ import annotations

import base64
import posixpath
import struct
from pathlib import Path
from typing import Any

import numpy as np

from ..._base.checks import require
from ..._base.messages import warn
from ..._model.placement import Placement
from ..._model.raster import Raster
from ..._model.space import Space
from ..._model.volume import Stored, whole
from ..reader_tools.axes import COMPONENT, SPACE, TIME, arrange_lazily, as_field
from ..reader_tools.axis_names import role_of
from ..reader_tools.sizes import refuse_deeper
from ..reader_tools.units import in_first_unit
from ..reader_tools.variables import Variable, choose, read_variable
from ..reader_tools.zarr_chunks import with_chunks_measured
from ..request import Request

_ROLES = {
    "time": TIME,
    "channel": COMPONENT,
    "space": SPACE,
    "displacement": COMPONENT,
    "coordinate": COMPONENT,
}
_MOST_GROUPS_DEEP = 16  # A link to a folder above would go on for ever.


def read(path: Path, request: Request) -> Any:
    zarr = require("zarr", "reading a Zarr store")
    if (path / "zarr.json").exists() and zarr.__version__.startswith("2."):
        raise ImportError(f"{path} has Zarr's format 3; read it after `pip install 'zarr>=3'`")
    arrays: dict[str, Any] = {}
    pyramids: dict[str, Any] = {}
    _collect(zarr.open(str(path), mode="r"), "", arrays, pyramids)
    arrays = {name: with_chunks_measured(array, path / name) for name, array in arrays.items()}
    if not pyramids:
        variables = {name: _variable(array) for name, array in arrays.items()}
        return read_variable(variables, choose(variables, request), request)

    levels = {
        posixpath.join(group, level["path"]): (pyramid, level)
        for group, pyramid in pyramids.items()
        for level in pyramid["datasets"]
    }
    # A pyramid's name stands for its finest level. An image at the top comes before its labels.
    name = request.array([""] if "" in pyramids else pyramids, [*pyramids, *arrays])
    if name in pyramids:
        name = posixpath.join(name, pyramids[name]["datasets"][0]["path"])
    if name not in levels:
        return read_variable({name: _variable(arrays[name])}, name, request)
    return _level(arrays[name], *levels[name], request)


def parts(path: Path) -> list[Path]:
    return [file for file in path.rglob("*") if file.is_file()]


def _collect(node: Any, name: str, arrays: dict[str, Any], pyramids: dict[str, Any]) -> None:
    if hasattr(node, "shape"):
        if np.dtype(node.dtype).kind in "biufc":
            arrays[name] = node
        return
    refuse_deeper(name.count("/"), _MOST_GROUPS_DEEP)
    # Zarr's own convention of this name is not a list, and its arrays describe themselves.
    scales = dict(node.attrs.get("ome", node.attrs)).get("multiscales")
    if scales and isinstance(scales, list):
        pyramids[name] = scales[0]
    for key, child in sorted([*node.arrays(), *node.groups()], key=lambda item: item[0]):
        _collect(child, posixpath.join(name, key), arrays, pyramids)


def _variable(array: Any) -> Variable:
    attributes = dict(array.attrs)
    axes = getattr(getattr(array, "metadata", None), "dimension_names", None) or ()
    if "_ARRAY_DIMENSIONS" in attributes:
        # In format 2, xarray keeps "no data" as the value of the chunks that were never written.
        axes = attributes["_ARRAY_DIMENSIONS"]
        if array.fill_value is not None:
            attributes.setdefault("_FillValue", array.fill_value)
    if isinstance(fill := attributes.get("_FillValue"), str):  # In format 3, it encodes a float.
        attributes["_FillValue"] = struct.unpack("<d", base64.b64decode(fill))[0]
    return Variable(array, tuple(name or f"axis {i}" for i, name in enumerate(axes)), attributes)


def _level(array: Any, pyramid: Any, level: Any, request: Request) -> Raster | Stored:
    # Since version 0.6 the axes are those of the system that a level is mapped to. Before 0.4 they
    # were names, and before 0.3 always these five.
    changes = list(level.get("coordinateTransformations", ()))
    systems = {system["name"]: system["axes"] for system in pyramid.get("coordinateSystems", ())}
    target = changes[0].get("output") if changes else None
    axes = systems.get(target.get("name") if isinstance(target, dict) else target) or next(
        iter(systems.values()), None
    )
    axes = axes or pyramid.get("axes") or "tczyx"[-array.ndim :]
    axes = [{"name": axis} if isinstance(axis, str) else axis for axis in axes]
    # An axis of a type of its own, such as an angle, counts separate pictures.
    roles = [
        _ROLES.get(axis["type"], TIME) if axis.get("type") else role_of(axis["name"], {})
        for axis in axes
    ]
    lazy, space = arrange_lazily(array, roles, request)

    scale, shift = np.ones(array.ndim), np.zeros(array.ndim)
    changes += pyramid.get("coordinateTransformations", ())
    for change in (step for each in changes for step in each.get("transformations", [each])):
        if "scale" in change:
            scale, shift = scale * change["scale"], shift * change["scale"]
        elif "translation" in change:
            shift = shift + change["translation"]
        elif change["type"] != "identity":
            warn(f"its transformation of type {change['type']!r} is not applied to the positions")
    unit = in_first_unit([axes[axis].get("unit") for axis in space])
    ticks = [
        (shift[axis] + scale[axis] * np.arange(2.0)) * factor for axis, factor in zip(space, unit)
    ]
    placement = Placement.along(ticks, [axes[a]["name"] for a in space])
    if request.is_lazy:
        return as_field(lazy, "values", placement)
    return Raster(
        lazy[whole(lazy.shape)], "values", placement, space=Space(unit=axes[space[0]].get("unit"))
    )
