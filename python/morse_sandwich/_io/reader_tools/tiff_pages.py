"""This module presents the pages of a TIFF file as one array that can be sliced."""

from __future__ import annotations

import importlib.util
import math
from pathlib import Path
from typing import Any

import numpy as np

from ..._base.checks import require
from ..._base.types import Array
from ..errors import Unreadable
from .pillow import opened
from .sizes import require_size

_BUILT_IN = (1, 8, 32946, 32773, 34925)  # no compression, deflate, PackBits and LZMA
_STREAMS = (8, 32946, 34925)
_FOR_PILLOW = (5, 7, 8, 32946, 2, 3, 4)  # LZW, JPEG, deflate and the fax codes
_PILLOW_TYPES = ("bool", "uint8", "uint16", "int16", "int32", "float32")
_FLOAT_PREDICTOR, _ORIENTATION = 3, 274


class Pages:
    """One of tifffile's series, or several that are each one slice of a stack."""

    def __init__(self, file: Any, path: Path, series: list[Any]) -> None:
        self._file, self._path, self._series = file, path, series
        self.first = series[0].keyframe
        if len(series) == 1:
            self.shape, self.axes = series[0].shape, series[0].axes
        else:
            self.shape, self.axes = (len(series), *self.first.shape), "Z" + self.first.axes

    def __getitem__(self, window: tuple[slice, ...]) -> Array:
        series = self._series[0]
        if len(self._series) == 1 and series.dataoffset is not None:  # It is one run of bytes.
            require_size(series.dataoffset + series.nbytes, series.parent.filehandle.size)
            dtype = series.dtype.newbyteorder(self._file.byteorder)
            source = series.parent.filehandle.path
            return np.array(np.memmap(source, dtype, "r", series.dataoffset, self.shape)[window])

        pages = [page for part in self._series for page in part.pages]
        if any(page is None for page in pages):
            raise Unreadable("some of its planes are missing, or are in files that are")
        # Decode only the pages in the window, where the leading axes are what counts the pages.
        outer = next(
            (n for n in range(len(self.shape)) if math.prod(self.shape[:n]) == len(pages)), None
        )
        numbers = np.arange(len(pages))
        if outer is not None:
            numbers = numbers.reshape(self.shape[:outer])[window[:outer]]
        planes = self._decoded([pages[i] for i in np.ravel(numbers)])
        if outer is None:
            return planes.reshape(self.shape)[window]
        planes = planes.reshape(np.shape(numbers) + self.shape[outer:])
        return planes[(slice(None),) * outer + window[outer:]]

    def _decoded(self, pages: list[Any]) -> Array:
        for page in pages:
            ends = map(sum, zip(page.dataoffsets, page.databytecounts))
            require_size(max(ends), page.parent.filehandle.size)
            # tifffile would inflate a strip to its end. A sound one is hardly larger than its
            # pixels.
            size = math.prod(self.first.chunks) * self.first.dtype.itemsize
            if self.first.compression in _STREAMS and max(page.databytecounts) > 2 * size + 4096:
                raise Unreadable(
                    f"a strip inflates far beyond the {size:,} bytes that its header promises"
                )
        planes = np.empty((len(pages), *self.first.shape), self.first.dtype)
        if _needs_codecs(self.first) and importlib.util.find_spec("imagecodecs") is None:
            self._decode_with_pillow(pages, planes)
        else:
            for page, plane in zip(pages, planes):
                plane[...] = page.asarray().reshape(plane.shape)
        return planes

    def _decode_with_pillow(self, pages: list[Any], planes: Array) -> None:
        """Only for the kinds that it gives unchanged: it turns, inverts or narrows the others."""
        page, dtype = self.first, planes.dtype
        is_faithful = (
            page.compression in _FOR_PILLOW
            and page.bitspersample in (1, 8, 16, 32)
            and dtype.name in (("uint8",) if "S" in page.axes else _PILLOW_TYPES)
            and (self._file.byteorder == "<" or dtype.name in ("bool", "uint8", "uint16"))
            and page.photometric in ((2, 6) if "S" in page.axes else (1, 3))
            and page.axes in ("YX", "YXS")
            and tuple(page.extrasamples) in ((), (2,))
            and page.tags.valueof(_ORIENTATION, 1) == 1
            and all(other.parent is self._file and isinstance(other.index, int) for other in pages)
        )
        if not is_faithful:
            require("imagecodecs", f"decoding this kind of TIFF ({self._path.name})")
        with opened(self._path) as stack:
            for page, plane in zip(pages, planes):
                stack.seek(page.index)
                plane[...] = np.asarray(stack)


def _needs_codecs(page: Any) -> bool:
    is_packed = page.bitspersample not in (1, 8, 16, 32, 64, 128)
    return page.compression not in _BUILT_IN or page.predictor >= _FLOAT_PREDICTOR or is_packed
