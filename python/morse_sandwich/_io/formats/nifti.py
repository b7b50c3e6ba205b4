"""NIfTI 1 and 2, and Analyze pairs, through nibabel."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np

from ..._base.checks import require
from ..._base.types import Array
from ..._model.placement import Placement
from ..._model.raster import Raster
from ..parts.axes import COMPONENT, SPACE, TIME, arrange
from ..parts.sizes import BEST_RATIO, product, require_size
from ..request import Request

_ROLES = SPACE * 3 + TIME + COMPONENT * 3


class _Reversed:
    """nibabel's array, which has x first, with x last."""

    def __init__(self, proxy: Any) -> None:
        self._proxy, self.shape = proxy, proxy.shape[::-1]

    def __getitem__(self, window: tuple[slice, ...]) -> Array:
        return np.asarray(self._proxy[window[::-1]]).T


def read(path: Path, request: Request) -> Raster:
    nibabel = require("nibabel", f"reading {path.name}")
    image = nibabel.load(path, mmap=False)
    proxy, header = image.dataobj, image.header
    data = Path(image.file_map["image"].filename)
    ratio = BEST_RATIO if data.suffix.lower() == ".gz" else 1
    require_size(product([*proxy.shape, proxy.dtype.itemsize]) // ratio, data.stat().st_size)
    values, _ = arrange(_Reversed(proxy), _ROLES[: len(proxy.shape)][::-1], request)
    if header.get("sform_code") or header.get("qform_code"):
        placement = Placement.of(image.affine[:3, :3], image.affine[:3, 3])
    else:  # The standard then has plain spacings, where nibabel would guess a flip and a centre.
        placement = Placement.of(header["pixdim"][1:4])
    return Raster(values, "NIFTI", placement)
