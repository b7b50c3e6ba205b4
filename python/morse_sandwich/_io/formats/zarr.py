"""Zarr, as plain arrays, as xarray writes it, and as OME-Zarr."""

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
from ..._model.volume import Stored, whole
from ..parts.axes import COMPONENT, SPACE, TIME, arrange_lazily, as_field
from ..parts.units import in_first_unit
from ..parts.variables import Variable, read_variable
from ..request import Request

_ROLES = {"time": TIME, "t": TIME, "channel": COMPONENT, "c": COMPONENT}


def read(path: Path, request: Request) -> Any:
    zarr = require("zarr", "reading a Zarr store")
    if (path / "zarr.json").exists() and zarr.__version__.startswith("2."):
        raise ImportError(f"{path} has Zarr's format 3; read it after `pip install 'zarr>=3'`")
    arrays: dict[str, Any] = {}
    pyramids: dict[str, Any] = {}
    _collect(zarr.open(str(path), mode="r"), "", arrays, pyramids)
    if not pyramids:
        return read_variable({name: _variable(a) for name, a in arrays.items()}, request)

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
        return read_variable(
            {name: _variable(arrays[name])}, Request(request.wanted_step, None, request.is_lazy)
        )
    return _level(arrays[name], *levels[name], request)


def _collect(node: Any, name: str, arrays: dict[str, Any], pyramids: dict[str, Any]) -> None:
    if hasattr(node, "shape"):
        if np.dtype(node.dtype).kind in "biufc":
            arrays[name] = node
        return
    if scales := dict(node.attrs.get("ome", node.attrs)).get("multiscales"):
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
    # Before version 0.4 the axes were names, and before 0.3 always these five.
    axes = pyramid.get("axes") or "tczyx"[-array.ndim :]
    axes = [{"name": axis} if isinstance(axis, str) else axis for axis in axes]
    roles = [_ROLES.get(axis.get("type") or axis["name"], SPACE) for axis in axes]
    lazy, space = arrange_lazily(array, roles, request)

    scale, shift = np.ones(array.ndim), np.zeros(array.ndim)
    for change in (c for at in (level, pyramid) for c in at.get("coordinateTransformations", ())):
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
    return Raster(lazy[whole(lazy.shape)], "values", placement)
