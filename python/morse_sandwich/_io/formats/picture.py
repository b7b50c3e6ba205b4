"""PNG, JPEG and BMP, through Pillow."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np

from ..._base.types import Array
from ..._model.placement import Placement
from ..._model.raster import Raster
from ..parts.orientation import upright
from ..parts.pillow import opened
from ..parts.vtk_readers import read_with_vtk
from ..request import Request

_ORIENTATION = 0x0112


def read(path: Path, request: Request) -> Raster:
    with opened(path) as picture:
        picture.verify()  # The checksums, which loading skips.
    with opened(path) as picture:
        is_png = picture.format == "PNG"
        if picture.format == "TIFF":
            from . import tiff

            return tiff.read(path, request)
        if is_png:  # It may be animated. A JPEG's further frames are previews.
            picture.seek(request.step(picture.n_frames))
        values, others = _pixels(picture)
        has_alpha = picture.mode != "CMYK" and values.shape[2:] in ((2,), (4,))
        orientation = picture.getexif().get(_ORIENTATION, 1)
    if is_png and (depth := _png_depth(path)) == 16:
        values = _deep_colour(path) if values.itemsize == 1 else values.astype(f"u{depth // 8}")
    values = values.reshape(1, *values.shape[:2], -1)
    placement = upright(Placement(), orientation, values.shape[2::-1])
    name = "PNGImage" if is_png else "values"
    return Raster(values, name, placement, None, others, True, has_alpha)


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
