"""This module reads GDAL's files beside a picture: its mask, world file and no-data value."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

import numpy as np

from ..._base.checks import require
from ..._base.messages import warn
from ..._base.types import Array
from ..._model.nodata import equal_to_any
from ..._model.placement import Placement
from ..._model.raster import Raster
from .sizes import expect, numbers_in
from .xml_tree import root_of


def sidecars_of(path: Path) -> dict[str, Path]:
    end = path.suffix.lower()
    worlds = (f"{end[:2]}{end[-1:]}w", f"{end}w", ".wld")
    named = [("mask", Path(f"{path}.msk")), ("notes", Path(f"{path}.aux.xml"))]
    named += [
        ("world", path.with_suffix(case(world)))
        for world in worlds
        for case in (str.lower, str.upper)
    ]
    return {role: file for role, file in named if file.is_file()}


def with_sidecars(raster: Raster, path: Path) -> Raster:
    found = sidecars_of(path)
    if "world" in found and raster.is_picture:
        numbers = numbers_in(found["world"].read_bytes())
        expect(len(numbers) == 6, f"its world file {found['world'].name} does not have six numbers")
        placement = Placement.of(numbers[:4].reshape(2, 2).T, numbers[4:])
        space = replace(raster.space.moved(), anatomy=None, unit=None)
        raster = replace(raster, placement=placement, is_picture=False, space=space)
    if "notes" in found:
        for declared in root_of(found["notes"]).findall(".//NoDataValue")[:1]:
            raster = with_nodata(raster, declared.text or "nan")
    if "mask" in found:
        flags = require("tifffile", f"reading {found['mask'].name}").imread(found["mask"])
        expect(
            flags.shape == raster.values.shape[1:3],
            f"its mask {found['mask'].name} has another size",
        )
        raster = with_missing(raster, flags[..., None] == 0)
    if raster.has_alpha and (clear := raster.values[..., -1:] == 0).any():
        if not raster.is_picture:  # On a map, that is the mask.
            return with_missing(raster, clear)
        warn(
            "its alpha makes some pixels transparent, but their values count; a mask would leave "
            "them out"
        )
    return raster


def with_nodata(raster: Raster, text: str) -> Raster:
    word = text.strip().replace(",", ".")
    value = int(word) if word.removeprefix("-").isdecimal() else float(word)
    raster = replace(raster, space=replace(raster.space, nodata=value))
    return with_missing(raster, equal_to_any(raster.values, [value]))


def with_missing(raster: Raster, more: Array | None) -> Raster:
    if more is None or not more.any():
        return raster
    more = np.broadcast_to(more, raster.values.shape)
    return replace(raster, missing=more if raster.missing is None else raster.missing | more)
