"""VTK arrays and polydata from NumPy arrays."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import vtkPoints, vtkStringArray
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkImageData

from .._checks import native
from .._types import Array, VTKObject


def vtk_array(values: Array, name: str = "") -> VTKObject:
    """A copy that VTK owns, in the nearest type that VTK has."""
    if values.dtype == bool:
        values = values.view(np.uint8)
    elif values.dtype.kind == "f" and values.itemsize not in (4, 8):
        values = values.astype(np.float32 if values.itemsize == 2 else np.float64)
    array = numpy_to_vtk(native(values), deep=True)
    array.SetName(name)
    return array


def vtk_texts(texts: list[str], name: str) -> VTKObject:
    array = vtkStringArray()
    array.SetName(name)
    for text in texts:
        array.InsertNextValue(text)
    return array


def vtk_points(positions: Array) -> VTKObject:
    points = vtkPoints()
    points.SetData(vtk_array(positions, "Points"))
    return points


def vtk_cells(offsets: Array, connectivity: Array) -> VTKObject:
    narrow = connectivity.dtype == np.int32 and len(connectivity) < 2**31
    dtype = np.int32 if narrow else np.int64
    cells = vtkCellArray()
    cells.SetData(*(vtk_array(a.astype(dtype, copy=False)) for a in (offsets, connectivity)))
    return cells


def add_arrays(attributes: VTKObject, arrays: Mapping[str, Array]) -> None:
    for name, values in arrays.items():
        attributes.AddArray(vtk_array(values, name))


def vtk_image(values: Array, has_components: bool = False) -> VTKObject:
    shape = values.shape[:-1] if has_components else values.shape
    if not 1 <= len(shape) <= 3:
        raise ValueError(f"the array has {len(shape)} axes, and an image has 1 to 3")
    image = vtkImageData()
    image.SetDimensions(*shape[::-1], *[1] * (3 - len(shape)))
    flat = values.reshape(-1, *values.shape[len(shape) :])
    image.GetPointData().SetScalars(vtk_array(flat, "values"))
    return image
