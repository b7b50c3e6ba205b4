"""This module writes NIfTI and NRRD files from values whose axes are (z, y, x)."""

from __future__ import annotations

import gzip
from contextlib import nullcontext
from typing import Any

import numpy as np

from ..._base.checks import require
from ..._base.messages import warn
from ..._base.types import Array
from ..._model.placement import Placement
from ..._model.space import TO_RAS, Space
from ..reader_tools.units import in_first_unit, metres_in

_NRRD_SPACES = {
    "RAS": "right-anterior-superior",
    "LPS": "left-posterior-superior",
    "LAS": "left-anterior-superior",
}
_NIFTI_UNITS = {1.0: "meter", 1e-3: "mm", 1e-6: "micron"}
_NIFTI_FORMS = (
    *("qform_code", "quatern_b", "quatern_c", "quatern_d", "qoffset_x", "qoffset_y", "qoffset_z"),
    *("sform_code", "srow_x", "srow_y", "srow_z"),
)
_SCANNER, _ALIGNED = 1, 2


def save_nrrd(file: Any, values: Array, placement: Placement, space: Space) -> None:
    unit, scale = space.unit, 1.0
    if space.nifti_header is not None and unit:  # ITK applies a NIfTI's unit, but not a NRRD's.
        unit, scale = "mm", in_first_unit(["mm", unit])[1]
    header: dict[str, Any] = {
        **({"space": _NRRD_SPACES[space.anatomy]} if space.anatomy else {"space dimension": 3}),
        "kinds": ["domain"] * 3,
        "space directions": placement.steps.T * scale,
        "space origin": placement.origin * scale,
        **({"space units": [unit.replace("µ", "u")] * 3} if metres_in(unit) and unit else {}),
    }
    _warn_of_a_map(space, "NRRD")
    require("nrrd", "writing NRRD", "pynrrd").write(
        file, values, header, index_order="C", compression_level=1
    )


def save_nifti(file: Any, values: Array, placement: Placement, space: Space, is_gzip: bool) -> None:
    nibabel, source = require("nibabel", "writing NIfTI"), space.nifti_header
    is_wide = max(values.shape) >= 2**15 or (source is not None and source["sizeof_hdr"] == 540)
    image = (nibabel.Nifti2Image if is_wide else nibabel.Nifti1Image)(
        values.T, None, dtype=values.dtype
    )
    if source is not None and "sform_code" in source:  # Readers differ in which form they trust.
        for key in _NIFTI_FORMS:
            image.header[key] = source[key]
        image.header["pixdim"][:4], image.header["xyzt_units"] = (
            source["pixdim"][:4],
            source["xyzt_units"] & 7,
        )
    else:
        _place(image.header, placement, space)
    _warn_of_a_map(space, "NIfTI")
    with gzip.GzipFile("", "wb", 1, file, 0) if is_gzip else nullcontext(file) as target:
        image.to_file_map(image.make_file_map({"image": target}))


def _place(header: Any, placement: Placement, space: Space) -> None:
    metres = metres_in(space.unit)
    # A unit that NIfTI lacks becomes the next smaller one that it has, or else its smallest.
    stored = max((size for size in _NIFTI_UNITS if metres and size <= metres), default=1e-6)
    affine = np.eye(4)
    affine[:3] = np.column_stack([placement.steps, placement.origin]) * (
        metres / stored if metres else 1
    )
    affine[:3] *= np.array(TO_RAS[space.anatomy or "RAS"])[:, None]
    code = _SCANNER if space.anatomy else _ALIGNED
    is_sheared = not np.allclose(placement.direction.T @ placement.direction, np.eye(3), atol=1e-4)
    header.set_qform(affine, 0 if is_sheared else code)
    header.set_sform(affine, code)
    header.set_xyzt_units(_NIFTI_UNITS[stored] if metres else "unknown")
    if (
        abs(header.get_sform() - affine)[:, 3].max()
        > np.linalg.norm(affine[:3, :3], axis=0).min() / 100
    ):
        warn("NIfTI has its origin in single precision, which moves this one; .nrrd would not")


def _warn_of_a_map(space: Space, name: str) -> None:
    if space.epsg or (space.tiff_tags and not space.anatomy):
        warn(f"{name} keeps the map's coordinates, but not its projection; .tif keeps both")
