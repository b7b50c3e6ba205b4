"""This module converts a raster to the simplest kind of VTK grid that fits its geometry."""

from __future__ import annotations

import math

import numpy as np
from vtkmodules.vtkCommonDataModel import (
    vtkDataSetAttributes,
    vtkImageData,
    vtkRectilinearGrid,
    vtkStructuredGrid,
)

from ..._base.types import Array, VTKObject
from ..._model.geometry import Rectilinear
from ..._model.raster import Raster
from .blocks import ALPHA, GHOSTS
from .build import vtk_array, vtk_points


def vtk_grid(raster: Raster) -> VTKObject:
    grid, values, missing = _empty_grid(raster), raster.values, raster.missing
    if missing is not None and (missing == missing[..., :1]).all():
        blank(grid, missing[..., 0])
    elif missing is not None:  # A point is blanked as a whole, but each component can be NaN.
        values = np.where(missing, np.nan, values.astype(np.promote_types(values.dtype, "f4")))
    grid.GetPointData().SetScalars(_point_array(values, raster.name))
    if raster.has_alpha:
        grid.GetPointData().GetScalars().SetComponentName(values.shape[-1] - 1, ALPHA)
    for name, other in raster.others.items():
        grid.GetPointData().AddArray(_point_array(other, name))
    return grid


def blank(grid: VTKObject, missing: Array) -> None:
    flags = missing.reshape(-1) * np.uint8(vtkDataSetAttributes.HIDDENPOINT)
    grid.GetPointData().AddArray(vtk_array(flags, GHOSTS))


def _point_array(values: Array, name: str) -> VTKObject:
    array = vtk_array(values, name, components=values.shape[-1])
    if values.itemsize > 8 and (values.astype(np.float64) != values)[values == values].any():
        raise ValueError("VTK data would round its long doubles; save them as .npy")
    return array


def _empty_grid(raster: Raster) -> VTKObject:
    placement = raster.placement
    if placement.points is None and not placement.ticks:
        grid = vtkImageData()
        grid.SetSpacing(*placement.spacing)
        grid.SetOrigin(*placement.origin)
        grid.SetDirectionMatrix(*placement.direction.ravel())
    elif isinstance(geometry := placement.geometry(raster.size), Rectilinear) and np.array_equal(
        abs(geometry.direction), np.eye(3)
    ):
        grid = vtkRectilinearGrid()
        for i, (name, axis) in enumerate(zip("XYZ", geometry.axes)):
            along = geometry.origin[i] + geometry.direction[i, i] * axis
            getattr(grid, f"Set{name}Coordinates")(vtk_array(along))
    else:
        grid = vtkStructuredGrid()
        positions = geometry.positions(np.arange(math.prod(raster.size)))
        grid.SetPoints(vtk_points(vtk_array(positions)))
    grid.SetDimensions(*raster.size)
    return grid
