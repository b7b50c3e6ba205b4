"""This module adds a computed array, with one value per vertex, to the input's VTK data."""

from __future__ import annotations

import math

import numpy as np
from vtkmodules.vtkFiltersCore import vtkAppendFilter

from ..._base.types import Array, VTKObject
from ..._model.geometry import Rectilinear
from ..._model.placement import Placement
from ..._model.raster import Raster
from .blocks import CELLS, POINTS, Block, blocks_of, shallow_copy
from .build import vtk_array
from .cells import as_explicit, cell_lists
from .inputs import Joined, join_blocks, visible
from .structured import geometry_of, kind_of, size_of


def with_parts(data: VTKObject, association: str, parts: list[Array], name: str) -> VTKObject:
    """A copy in which each block has its part as the active scalars."""
    output = shallow_copy(data)
    for block, part in zip(blocks_of(output), parts):
        block.attributes(association).AddArray(vtk_array(part, name))
        block.attributes(association).SetActiveScalars(name)
    return output


def labels_of_cells(block: Block, labels: Array, keys: Array, superlevel: bool) -> Array:
    """Each cell gets the label of its first corner in the sweep. Corners with 0 do not count."""

    def first_of(ours: tuple[Array, ...], theirs: tuple[Array, ...]) -> tuple[Array, ...]:
        """Both are labels and keys. Theirs have the higher ids."""
        is_earlier = theirs[1] >= ours[1] if superlevel else theirs[1] < ours[1]
        is_earlier = (is_earlier | (ours[0] == 0)) & (theirs[0] > 0)
        return tuple(np.where(is_earlier, *each) for each in zip(theirs, ours))

    if kind_of(block):
        boxes = tuple(each.reshape(size_of(block)[::-1]) for each in (labels, keys))
        for axis in (axis for axis in (2, 1, 0) if boxes[0].shape[axis] > 1):
            boxes = first_of(
                *(tuple(np.delete(box, end, axis) for box in boxes) for end in (-1, 0))
            )
        return boxes[0].reshape(-1)
    order = np.argsort(keys, kind="stable")[:: -1 if superlevel else 1]
    order = order[labels[order] > 0]
    turn = np.full(len(labels), len(order))
    turn[order] = np.arange(len(order))
    found = [np.empty(0, np.int64)]
    for cells in cell_lists(as_explicit(block.data)):
        firsts = np.minimum.reduceat(
            np.append(turn[cells.ids[: cells.stops[-1]]], len(order)), cells.starts
        )
        found.append(np.where(cells.sizes > 0, firsts, len(order)))
    return np.append(labels[order], np.int32(0))[np.concatenate(found)]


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


def hidden(data: VTKObject, values: Array) -> Array | None:
    """Where the data declares that it has no value."""
    shown = visible(*_joined(data, values))
    return None if shown is None else ~shown


def is_image(data: VTKObject) -> bool:
    """A rectilinear grid is one too, if it is even to within a hundredth of a step."""
    if not data.IsA("vtkRectilinearGrid"):
        return bool(data.IsA("vtkImageData"))
    axes = (axis for block in blocks_of(data) for axis in _lattice(block).axes if len(axis) > 1)
    return all(
        abs(a - np.linspace(a[0], a[-1], len(a))).max() < abs(a[1] - a[0]) / 100 for a in axes
    )


def _lattice(block: Block) -> Rectilinear:
    geometry = geometry_of(block)
    assert isinstance(geometry, Rectilinear)
    return geometry


def as_raster(data: VTKObject, values: Array, name: str) -> Raster:
    joined, association = _joined(data, values)
    lattice, size = _lattice(joined.blocks[0]), np.array(size_of(joined.blocks[0]))
    if data.IsA("vtkImageData"):
        spacing = np.array(data.GetSpacing())
    else:
        spacing = np.array(
            [(a[-1] - a[0]) / (len(a) - 1) if len(a) > 1 else 1 for a in lattice.axes]
        )
    steps, to_centre = lattice.direction * spacing, 0.5 * (association == CELLS) * (size > 1)
    placement = Placement(steps, lattice.positions(np.zeros(1, int))[0] + steps @ to_centre)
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
