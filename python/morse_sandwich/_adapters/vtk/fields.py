"""Putting one value per vertex back on the VTK data that it was computed on."""

from __future__ import annotations

import math

import numpy as np
from vtkmodules.vtkFiltersCore import vtkAppendFilter

from ..._base.types import Array, VTKObject
from ..._model.placement import Placement
from ..._model.raster import Raster
from .blocks import CELLS, POINTS, blocks_of, shallow_copy
from .build import vtk_array
from .inputs import Joined, join_blocks
from .structured import direction_of, extent_of


def with_parts(data: VTKObject, association: str, parts: list[Array], name: str) -> VTKObject:
    """A copy in which each block has its part as the active scalars."""
    output = shallow_copy(data)
    for block, part in zip(blocks_of(output), parts):
        block.attributes(association).AddArray(vtk_array(part, name))
        block.attributes(association).SetActiveScalars(name)
    return output


def _joined(data: VTKObject, values: Array) -> tuple[Joined, str]:
    if not (blocks := blocks_of(data)):
        raise ValueError("the data is empty, so there is nothing to save")
    joined = join_blocks(blocks)
    return joined, POINTS if values.size == math.prod(joined.shape(POINTS)) else CELLS


def with_field(data: VTKObject, values: Array, name: str) -> VTKObject:
    joined, association = _joined(data, values)
    return with_parts(data, association, joined.split(association, values), name)


def shaped(data: VTKObject, values: Array) -> Array:
    """As (z, y, x) for a grid, less z if that is flat."""
    joined, association = _joined(data, values)
    shape = joined.shape(association)
    return values.reshape(shape[1:] if len(shape) == 3 and shape[0] == 1 else shape)


def as_raster(data: VTKObject, values: Array, name: str) -> Raster:
    if not data.IsA("vtkImageData"):
        raise ValueError(f"a {data.GetClassName()} is not an image; save it as .vtu or .npy")
    joined, association = _joined(data, values)
    steps, extent = direction_of(data) * data.GetSpacing(), extent_of(joined.blocks[0])
    first = extent[:, 0] + 0.5 * (association == CELLS) * (extent[:, 1] > extent[:, 0])
    placement = Placement(steps, np.array(data.GetOrigin()) + steps @ first)
    return Raster(values.reshape(*joined.shape(association), 1), name, placement)


def as_one_mesh(data: VTKObject) -> VTKObject:
    """An unstructured grid. Several blocks become one, with the points that they share merged."""
    blocks, append = blocks_of(data), vtkAppendFilter()
    append.SetMergePoints(len(blocks) > 1)
    append.SetOutputPointsPrecision(vtkAppendFilter.DOUBLE_PRECISION)
    for block in blocks:
        append.AddInputData(block.data)
    append.Update()
    return append.GetOutput()
