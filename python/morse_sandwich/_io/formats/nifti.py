"""This module reads NIfTI 1 and 2 files, and Analyze pairs, with nibabel."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np

from ..._base.checks import require
from ..._base.types import Array
from ..._model.placement import Placement
from ..._model.raster import Raster
from ..._model.space import Space
from ..errors import Unreadable
from ..reader_tools.axes import COMPONENT, SPACE, TIME, arrange
from ..reader_tools.sizes import BEST_RATIO, product, require_room
from ..request import Request

_ROLES = SPACE * 3 + TIME + COMPONENT * 3
_UNITS = {1: "m", 2: "mm", 3: "um"}


class _Reversed:
    """nibabel's array, which has x first, with x last."""

    def __init__(self, proxy: Any) -> None:
        self._proxy, self.shape = proxy, proxy.shape[::-1]

    def __getitem__(self, window: tuple[slice, ...]) -> Array:
        return np.asarray(self._proxy[window[::-1]]).T


def read(path: Path, request: Request) -> Raster:
    nibabel = require("nibabel", f"reading {path.name}")
    image = nibabel.load(path, mmap=False)
    if isinstance(image, nibabel.Cifti2Image):
        raise Unreadable(
            "it is CIFTI, whose values lie on surfaces in other files; that is not supported"
        )
    proxy, header = image.dataobj, image.header
    data, size = (
        Path(image.file_map["image"].filename),
        product([*proxy.shape, proxy.dtype.itemsize]),
    )
    require_room(size, data.stat().st_size, BEST_RATIO if data.suffix.lower() == ".gz" else 1)
    values, _ = arrange(_Reversed(proxy), _ROLES[: len(proxy.shape)][::-1], request)
    unit = _UNITS.get(int(header.get("xyzt_units", 0)) & 7)
    if header.get("sform_code") or header.get("qform_code"):
        placement, anatomy = Placement.of(image.affine[:3, :3], image.affine[:3, 3]), "RAS"
    else:  # The standard then has plain spacings, where nibabel would guess a flip and a centre.
        placement, anatomy = Placement.of(header["pixdim"][1:4]), "LPS"
    return Raster(values, "NIFTI", placement, space=Space(anatomy, unit, nifti_header=header))


def parts(path: Path) -> list[Path]:
    other = {".hdr": ".img", ".img": ".hdr"}.get(path.suffix.lower())
    return [path.with_suffix(other if path.suffix.islower() else other.upper())] if other else []
