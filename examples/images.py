"""A NumPy array as VTK data, which is what a filter takes."""

from __future__ import annotations

from typing import Any

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonDataModel import vtkImageData


def as_image(values: np.ndarray, name: str = "values") -> Any:
    image, array = vtkImageData(), numpy_to_vtk(values.ravel(), deep=True)
    array.SetName(name)
    image.SetDimensions(*values.shape[::-1], *[1] * (3 - values.ndim))
    image.GetPointData().SetScalars(array)
    return image
