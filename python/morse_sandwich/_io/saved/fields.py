"""This module saves one value per vertex, such as a simplified field, with its geometry."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..._base.checks import require
from ..._base.types import Array, VTKObject
from ..._model.placement import Placement, grid_axes
from ..._model.raster import Raster
from ..._model.space import Space
from ..atomic import atomic_file
from .gaps import with_nan, with_nodata
from .scans import save_nifti, save_nrrd
from .tiff import save_tiff

_IMAGES = {
    ".tif": "tifffile",
    ".tiff": "tifffile",
    ".nii": "nibabel",
    ".nii.gz": "nibabel",
    ".nrrd": "nrrd",
}
XML_KINDS = {
    ".vti": "vtkImageData",
    ".vtr": "vtkRectilinearGrid",
    ".vts": "vtkStructuredGrid",
    ".vtp": "vtkPolyData",
    ".vtu": "vtkUnstructuredGrid",
}


class NewField(NamedTuple):
    values: Array
    name: str
    is_labels: bool = False  # Then 0 is for a vertex that has none.
    nodata: Sequence[float] = ()  # what the user declared, beyond the file


def check_format(path: Path) -> str:
    """Gives its extension."""
    known = (".npy", *_IMAGES, *XML_KINDS)
    suffix = next((end for end in known if path.name.lower().endswith(end)), None)
    if suffix is None:
        raise ValueError(f"the extension of {path} must be one of {', '.join(known)}")
    if suffix != ".npy":
        module = _IMAGES.get(suffix, "vtkmodules")
        require(module, f"the {suffix} format", "pynrrd" if module == "nrrd" else "")
    return suffix


def check_fits(data: Any, path: Path) -> None:
    """Whether a field on the data can go into such a file."""
    suffix = check_format(path)
    if isinstance(data, np.ndarray):
        kind, fitting = "an array", [".vti", ".vtu", *_IMAGES]
    else:
        from ..._adapters.vtk.fields import is_image

        kind = f"a {data.GetClassName()}"
        fitting = [end for end, name in XML_KINDS.items() if data.IsA(name) or end == ".vtu"]
        fitting += list(_IMAGES) * is_image(data)
    if suffix in _IMAGES and suffix not in fitting:
        raise ValueError(
            f"{kind} is not an evenly spaced image; save it as {', '.join(fitting)} or .npy"
        )
    if suffix != ".npy" and suffix not in fitting:
        xml = " or ".join(end for end in fitting if end in XML_KINDS)
        raise ValueError(f"{kind} can't be saved as {suffix}; use {xml}")


def save_field(data: Any, field: NewField, placement: Placement, space: Space, path: Path) -> None:
    """`data` is what the field was computed on. `placement` serves if that is a bare array."""
    suffix, values = check_format(path), np.asarray(field.values)
    if isinstance(data, np.ndarray):
        missing = np.ma.getmaskarray(field.values) if np.ma.is_masked(field.values) else None
        shape = (*[*(values.shape[axis] for axis in grid_axes(values.shape)), 1, 1][2::-1], 1)
        raster = Raster(values.reshape(shape), field.name, placement)
        raster = raster if missing is None else replace(raster, missing=missing.reshape(shape))
        if suffix in XML_KINDS:
            from ..._adapters.vtk.rasters import vtk_grid

            return _save_vtk(vtk_grid(raster), suffix, path)
    else:
        from ..._adapters.vtk.fields import as_raster, hidden, shaped, with_field

        if suffix in XML_KINDS:
            return _save_vtk(with_field(data, values, field.name), suffix, path)
        missing, values = None if field.is_labels else hidden(data, values), shaped(data, values)
        raster = as_raster(data, values, field.name) if suffix in _IMAGES else Raster(values, "")

    missing = None if missing is None else missing.reshape(values.shape)
    nodata: float | None = None
    if not suffix.startswith(".tif"):
        values = with_nan(values, missing)
    elif field.is_labels:
        nodata = None if values.all() else 0
    else:
        values, nodata = with_nodata(values, missing, field.nodata, space.nodata)
    with atomic_file(path) as file:
        if suffix == ".npy":
            return np.save(file, values)
        if values.dtype.name in ("bool", "float16"):  # Few readers have these.
            values = values.astype(np.uint8 if values.dtype == bool else np.float32)
        values, placement = values.reshape(raster.values.shape[:3]), raster.placement
        if suffix == ".nrrd":
            save_nrrd(file, values, placement, space)
        elif suffix.startswith(".nii"):
            save_nifti(file, values, placement, space, suffix.endswith(".gz"))
        else:
            save_tiff(file, values, placement, replace(space, nodata=nodata))


def _save_vtk(data: VTKObject, suffix: str, path: Path) -> None:
    from ..._adapters.vtk.fields import as_one_mesh
    from .vtk_writers import write_xml

    write_xml(as_one_mesh(data) if suffix == ".vtu" else data, XML_KINDS[suffix], path)
