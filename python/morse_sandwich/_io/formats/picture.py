"""This module reads PNG, JPEG and BMP files with Pillow."""

from __future__ import annotations

import struct
import zlib
from pathlib import Path
from typing import Any

import numpy as np

from ..._base.messages import warn
from ..._base.types import Array
from ..._model.placement import Placement
from ..._model.raster import Raster
from ..._model.space import AS_ITK_TAKES_IT
from ..reader_tools.orientation import upright
from ..reader_tools.pillow import opened
from ..reader_tools.sidecars import sidecars_of, with_nodata, with_sidecars
from ..reader_tools.sizes import contents, require_size
from ..reader_tools.vtk_readers import read_with_vtk
from ..request import Request

_ORIENTATION = 0x0112
_SAMPLES = {0: 1, 2: 3, 3: 1, 4: 2, 6: 4}  # by PNG's colour type
# Of an interlaced PNG: each pass's first pixel, and its steps.
_PASSES = [
    (0, 0, 8, 8),
    (4, 0, 8, 8),
    (0, 4, 4, 8),
    (2, 0, 4, 4),
    (0, 2, 2, 4),
    (1, 0, 2, 2),
    (0, 1, 1, 2),
]


def read(path: Path, request: Request) -> Raster:
    with opened(path) as picture:
        picture.verify()  # The checksums, which loading skips.
    with opened(path) as picture:
        is_png = picture.format == "PNG"
        if picture.format == "TIFF":
            from . import tiff

            return tiff.read(path, request)
        if picture.format in ("PNG", "GIF"):  # A JPEG's further frames are previews, not steps.
            picture.seek(request.step(picture.n_frames))
        values, others = _pixels(picture)
        has_alpha = picture.mode != "CMYK" and values.shape[2:] in ((2,), (4,))
        orientation = picture.getexif().get(_ORIENTATION, 1)
        clear = None if picture.mode == "P" else picture.info.get("transparency")
    if is_png:
        _check_rows(path)
    if is_png and (depth := _png_depth(path)) == 16:
        values = _deep_colour(path) if values.itemsize == 1 else values.astype(f"u{depth // 8}")
    values = values.reshape(1, *values.shape[:2], -1)
    placement = upright(Placement(), orientation, values.shape[2::-1])
    name = "PNGImage" if is_png else "values"
    raster = Raster(values, name, placement, None, others, True, has_alpha, AS_ITK_TAKES_IT)
    raster = with_sidecars(raster, path)
    if isinstance(clear, int) and not raster.is_picture:  # That is how GDAL declares no data.
        return with_nodata(raster, str(clear))
    if clear is not None:
        warn(f"it makes the value {clear} transparent, but those pixels count")
    return raster


def parts(path: Path) -> list[Path]:
    return list(sidecars_of(path).values())


def _check_rows(path: Path) -> None:
    """Where the compressed stream ends early, Pillow leaves the other rows black."""
    data = contents(path)
    width, height, depth, colours, is_interlaced = struct.unpack_from(">IIBB2xB", data, 16)
    bits, promised = depth * _SAMPLES[colours], 0
    for x, y, across, down in _PASSES if is_interlaced else [(0, 0, 1, 1)]:
        columns, rows = len(range(x, width, across)), len(range(y, height, down))
        promised += rows * (1 + (columns * bits + 7) // 8) * (columns > 0)
    inflater, held, at = zlib.decompressobj(), 0, 8
    while at + 8 <= len(data) and held < promised:
        length, kind = struct.unpack_from(">I4s", data, at)
        if kind == b"IDAT":
            held += len(inflater.decompress(data[at + 8 : at + 8 + length], promised - held))
        at += 12 + length
    require_size(promised, held, "bytes of rows")


def _pixels(picture: Any) -> tuple[Array, dict[str, Array]]:
    """A palette only makes these files small, so the values are its greys or colours."""
    if picture.mode != "P":
        return np.asarray(picture), {}
    colours = np.asarray(picture.convert("RGBA" if "transparency" in picture.info else "RGB"))
    is_grey = colours.shape[2] == 3 and (colours == colours[..., :1]).all()
    index = np.asarray(picture)[None, ..., None]
    return colours[..., 0] if is_grey else colours, {"index": index}


def _png_depth(path: Path) -> int:
    with path.open("rb") as file:
        return file.read(25)[24]


def _deep_colour(path: Path) -> Array:
    """Pillow keeps 8 bits of a colour's 16. VTK keeps all, with the last row first."""
    image = read_with_vtk("IOImage.vtkPNGReader", path, Request())
    from ..._adapters.vtk.blocks import to_numpy

    width, height, _ = image.GetDimensions()
    return to_numpy(image.GetPointData().GetScalars()).reshape(height, width, -1)[::-1].copy()
