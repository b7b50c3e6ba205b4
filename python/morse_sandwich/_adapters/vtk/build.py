"""This module builds VTK arrays and polydata from NumPy arrays."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from vtkmodules.util.numpy_support import create_vtk_array, get_vtk_array_type, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints, vtkStringArray
from vtkmodules.vtkCommonDataModel import (
    vtkCellArray,
    vtkMultiBlockDataSet,
    vtkPolyData,
    vtkUnstructuredGrid,
)

from ... import _core
from ..._base.types import Array, VTKObject


def empty_vtk_array(shape: tuple[int, ...], dtype: Any, name: str = "") -> tuple[VTKObject, Array]:
    """An array that VTK owns, and a view through which to fill it."""
    array = create_vtk_array(get_vtk_array_type(np.dtype(dtype).newbyteorder("=")))
    array.SetName(name)
    array.SetNumberOfComponents(math.prod(shape[1:]))
    np.empty(shape, dtype)  # With no room, NumPy raises MemoryError where VTK would abort.
    array.SetNumberOfTuples(shape[0])
    contents = vtk_to_numpy(array).reshape(shape) if shape[0] else np.empty(shape, dtype)
    _core.prefer_huge_pages(contents)
    return array, contents


def nearest_type(dtype: np.dtype[Any]) -> Any:
    """Among those that VTK has."""
    if dtype.kind == "f":  # On Windows a long double has 8 bytes, but is a type of its own.
        return np.float32 if dtype.itemsize <= 4 else np.float64
    return np.uint8 if dtype.kind == "b" else dtype


def vtk_array(values: Array, name: str = "", components: int | None = None) -> VTKObject:
    """A copy in the nearest type that VTK has. With `components`, it may have any shape."""
    shape = values.shape if components is None else (values.size // components, components)
    array, contents = empty_vtk_array(shape, nearest_type(values.dtype), name)
    contents.reshape(values.shape)[...] = values
    return array


def vtk_texts(texts: list[str], name: str) -> VTKObject:
    array = vtkStringArray()
    array.SetName(name)
    for text in texts:
        array.InsertNextValue(text)
    return array


def vtk_points(positions: VTKObject) -> VTKObject:
    points = vtkPoints()
    points.SetData(positions)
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


def vtk_polygons(points: Array, offsets: Array, ids: Array) -> VTKObject:
    surface = vtkPolyData()
    surface.SetPoints(vtk_points(vtk_array(points)))
    surface.SetPolys(vtk_cells(offsets, ids))
    return surface


def vtk_mesh(points: Array, types: Array, offsets: Array, ids: Array) -> VTKObject:
    mesh = vtkUnstructuredGrid()
    mesh.SetPoints(vtk_points(vtk_array(points)))
    mesh.SetCells(vtk_array(types.astype(np.uint8)), vtk_cells(offsets, ids))
    return mesh


def vtk_blocks(parts: list[VTKObject], names: Sequence[str] = ()) -> VTKObject:
    blocks = vtkMultiBlockDataSet()
    for index, part in enumerate(parts):
        blocks.SetBlock(index, part)
    for index, name in enumerate(names):
        blocks.GetMetaData(index).Set(vtkMultiBlockDataSet.NAME(), name)
    return blocks
