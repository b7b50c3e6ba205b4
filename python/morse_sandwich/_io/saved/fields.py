"""Saving one value per vertex, such as a simplified field, with the geometry of its data."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np

from ..._base.checks import require
from ..._base.types import Array, VTKObject
from ..._model.placement import Placement, grid_axes
from ..._model.raster import Raster
from ..atomic import atomic

_IMAGES = (".tif", ".tiff", ".nii", ".nii.gz", ".nrrd")
XML_KINDS = {
    ".vti": "vtkImageData",
    ".vtr": "vtkRectilinearGrid",
    ".vts": "vtkStructuredGrid",
    ".vtp": "vtkPolyData",
    ".vtu": "vtkUnstructuredGrid",
}


def field_suffix(path: Path) -> str:
    known = (".npy", *_IMAGES, *XML_KINDS)
    if suffix := next((end for end in known if path.name.lower().endswith(end)), None):
        return suffix
    raise ValueError(f"the extension of {path} must be one of {', '.join(known)}")


def save_field(data: Any, values: Array, name: str, placement: Placement, path: Path) -> None:
    """`data` is what the values were computed on. `placement` serves if that is a bare array."""
    suffix = field_suffix(path)
    if isinstance(data, np.ndarray):
        size = [*(values.shape[axis] for axis in grid_axes(values.shape)), 1, 1][:3]
        raster = Raster(values.reshape(*size[::-1], 1), name, placement)
        if suffix in XML_KINDS:
            require("vtkmodules", f"the {suffix} format")
            from ..._adapters.vtk.rasters import vtk_grid

            return _save_vtk(vtk_grid(raster), suffix, path)
    else:
        from ..._adapters.vtk.fields import as_raster, shaped, with_field

        if suffix in XML_KINDS:
            return _save_vtk(with_field(data, values, name), suffix, path)
        values = shaped(data, values)
        raster = as_raster(data, values, name) if suffix in _IMAGES else Raster(values, name)
    with atomic(path, suffix) as temporary:
        np.save(temporary, values) if suffix == ".npy" else _save_image(raster, suffix, temporary)


def _save_image(raster: Raster, suffix: str, path: Path) -> None:
    values, placement = raster.values[..., 0], raster.placement
    if values.dtype.name in ("bool", "float16"):  # Only TIFF has these.
        values = values.astype(np.uint8 if values.dtype == bool else np.float32)
    if suffix == ".nrrd":
        header = {
            "space dimension": 3,
            "space directions": placement.steps.T,
            "space origin": placement.origin,
        }
        require("nrrd", "writing NRRD", "pynrrd").write(str(path), values, header, index_order="C")
    elif suffix.startswith(".nii"):
        nibabel = require("nibabel", "writing NIfTI")
        affine = np.vstack([np.column_stack([placement.steps, placement.origin]), [0, 0, 0, 1]])
        kind = nibabel.Nifti1Image if max(values.shape) < 2**15 else nibabel.Nifti2Image
        kind(values.T, affine, dtype=values.dtype).to_filename(path)
    else:
        planes = values[0] if len(values) == 1 else values
        require("tifffile", "writing TIFF").imwrite(path, planes, photometric="minisblack")


def _save_vtk(data: VTKObject, suffix: str, path: Path) -> None:
    from ..._adapters.vtk.fields import as_one_mesh
    from .vtk_writers import write_xml

    if suffix == ".vtu":
        data = as_one_mesh(data)
    elif not data.IsA(XML_KINDS[suffix]):
        fitting = [end for end, kind in XML_KINDS.items() if data.IsA(kind) or end == ".vtu"]
        raise ValueError(
            f"a {data.GetClassName()} can't be saved as {suffix}; use {' or '.join(fitting)}"
        )
    write_xml(data, XML_KINDS[suffix], path)
