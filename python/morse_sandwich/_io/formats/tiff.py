"""This module reads TIFF stacks, ImageJ, OME-TIFF, BigTIFF and GeoTIFF with tifffile."""

from __future__ import annotations

import logging
import math
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..._base.checks import require
from ..._base.messages import warn
from ..._model.raster import Raster
from ..errors import Unreadable
from ..reader_tools.axes import COMPONENT, SPACE, TIME, arrange
from ..reader_tools.sidecars import sidecars_of, with_missing, with_nodata, with_sidecars
from ..reader_tools.tiff_pages import Pages
from ..reader_tools.tiff_placement import NODATA, placement_of
from ..request import Request

# Angles, phases, tiles, lifetimes, exposures and events are separate pictures, as times are.
_ROLES = {**dict.fromkeys("TAPRMHLV", TIME), **dict.fromkeys("CSE", COMPONENT)}
_GDAL_NOTES, _LZW = 42112, 5
_ALPHA = (1, 2)  # the kinds of extra sample that are an opacity
# tifffile logs these, and goes on with the pages that it has, with zeros or with other axes.
_GRAVE = re.compile(
    r"^(?!.*TiffTag).*(invalid (page )?offset|corrupt|missing|failed to (read|reshape)|circular)"
    r"|(OME|ImageJ) series.*(raised|invalid)|TiffTag (27[03479]|28[23]|32[45]|33550|33922|42113) ",
    re.IGNORECASE,
)


def read(path: Path, request: Request) -> Raster:
    tifffile = require("tifffile", f"reading {path.name}")
    with _damage_raised(), tifffile.TiffFile(path) as file:
        len(file.pages)  # This walks the chain of pages, so that a break in it is seen.
        index, pages = _choose(file, path, request)
        values, space = arrange(pages, [_ROLES.get(axis, SPACE) for axis in pages.axes], request)
        first = pages.first
        names = [pages.axes[axis] for axis in space]
        placement, space_, is_map = placement_of(file, index, first, names, values.shape[2::-1])
        has_alpha = first.samplesperpixel == values.shape[-1] and any(
            kind in _ALPHA for kind in first.extrasamples[-1:]
        )
        name = "values" if first.compression == _LZW else "Tiff Scalars"  # Programs rely on these.
        raster = Raster(values, name, placement, None, {}, not is_map, has_alpha, space_)
        raster = _with_gaps(raster, file, first)
    return with_sidecars(raster, path)


def parts(path: Path) -> list[Path]:
    with require("tifffile", f"reading {path.name}").TiffFile(path) as file:
        others = re.findall(r'FileName="([^"]+)"', file.ome_metadata or "")
    # An OME-TIFF that was renamed still has its old name inside.
    named = filter(Path.exists, (path.parent / name for name in others))
    return [*sidecars_of(path).values(), *named]


def _choose(file: Any, path: Path, request: Request) -> tuple[int, Pages]:
    """Thumbnails, overviews and masks are not the picture."""
    series = dict(enumerate(file.series))
    if not series:
        raise Unreadable("it is damaged or cut short: it has no page")
    full = {i: s for i, s in series.items() if not (s.keyframe.is_reduced or s.keyframe.is_mask)}
    full = full or series
    kinds = {(s.keyframe.shape, s.dtype) for s in full.values()}
    # A stack that was written a slice at a time has a series for each.
    are_slices = all(
        s.shape[-s.keyframe.ndim :] == s.keyframe.shape for s in full.values()
    ) and all(s.size == s.keyframe.size for s in full.values())
    if len(full) > 1 and len(kinds) == 1 and are_slices and not file.is_ome:
        return 0, Pages(file, path, list(full.values()))
    names = {str(i): i for i in full}
    named = {s.name: i for i, s in series.items() if s.name}
    if len(full) == 1 and request.wanted_array is None:
        index = next(iter(full))
    else:
        index = (named | names)[request.array(names, named)]
    return index, Pages(file, path, [series[index]])


def _with_gaps(raster: Raster, file: Any, page: Any) -> Raster:
    """GDAL declares a value as no data, or adds a page of flags."""
    if (declared := page.tags.valueof(NODATA)) is not None:
        raster = with_nodata(raster, declared)
    for mask in (s for s in file.series if s.keyframe.is_mask):
        if mask.size == math.prod(raster.size):
            raster = with_missing(raster, mask.asarray().reshape(*raster.size[::-1], 1) == 0)
    scaling = re.findall(r'role="(scale|offset)"[^>]*>([^<]+)', page.tags.valueof(_GDAL_NOTES, ""))
    if any(float(number) != (role == "scale") for role, number in scaling):
        warn("GDAL's scale and offset are not applied to its values")
    return raster


@contextmanager
def _damage_raised() -> Iterator[None]:
    thread, complaints = threading.get_ident(), []

    def note(record: logging.LogRecord) -> bool:
        if record.thread != thread:
            return True
        complaints.append(record.getMessage())
        return False

    loggers = [logging.getLogger(name) for name in ("tifffile", "tifffile.tifffile")]
    for logger in loggers:
        logger.addFilter(note)
    try:
        yield
    finally:
        for logger in loggers:
            logger.removeFilter(note)
    for complaint in complaints:
        if _GRAVE.search(complaint):
            raise Unreadable(f"it is damaged or cut short ({complaint[:300]})")
