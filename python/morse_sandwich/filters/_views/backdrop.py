"""This module makes the backdrop: a grey image, a surface or an outline, and an isosurface.

Each rank draws its own piece. The colours are arrays, so no colour map can fall behind the data.
"""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkImageData, vtkPolyData
from vtkmodules.vtkFiltersCore import (
    vtkAppendPolyData,
    vtkCellDataToPointData,
    vtkContourFilter,
    vtkFlyingEdges3D,
    vtkPointDataToCellData,
    vtkPolyDataNormals,
)
from vtkmodules.vtkFiltersGeometry import vtkDataSetSurfaceFilter

from ..._adapters.vtk.blocks import CELLS, GHOSTS, POINTS, Block, to_numpy
from ..._adapters.vtk.build import add_arrays, vtk_array, vtk_cells, vtk_points
from ..._base.types import Array, VTKObject
from .._loops import COLOUR
from .study import FieldChoice, Setting

# As red, green, blue and opacity.
_OUTLINE, _SURFACE, _SKIN = (170, 170, 170, 255), (205, 210, 220, 105), (180, 185, 194, 30)
_DARKEST, _LIGHTEST = 38, 247
# The isosurface round a small ring still has this many voxels on each side of its centre.
_LEAST_REACH = 8


def is_upright_picture(data: VTKObject, extent: Iterable[int]) -> bool:
    """Whether ParaView can draw it as a texture. Its Slice would not turn an image."""
    is_image = data is not None and data.IsA("vtkImageData")
    is_flat = np.count_nonzero(np.diff(np.reshape(list(extent), (3, 2))) == 0) == 1
    return bool(is_image and is_flat and data.GetDirectionMatrix().IsIdentity())


def picture(block: Block, setting: Setting) -> VTKObject:
    """Cell values go to the cells' centres, as ParaView would draw cells in front of the rings."""
    image, greys = vtkImageData(), _greys(_values(block, setting.field), setting)
    image.CopyStructure(block.data)
    if setting.field.association == CELLS:
        is_long = np.array(image.GetDimensions()) > 1
        image.SetOrigin(np.add(image.GetOrigin(), is_long * np.array(image.GetSpacing()) / 2))
        greys = greys.reshape(*(np.array(image.GetDimensions()) - is_long)[::-1], 3)
        greys = np.pad(greys, [*((0, int(n)) for n in is_long[::-1]), (0, 0)], "edge")
    image.GetPointData().SetScalars(vtk_array(greys, COLOUR, 3))
    return image


def outline(data: VTKObject, extent: Iterable[int]) -> VTKObject:
    """The edges of a whole image's box, however it is turned."""
    ends, corners = np.reshape(list(extent), (3, 2)).tolist(), np.zeros((8, 3))
    for i, corner in enumerate(corners):
        data.TransformIndexToPhysicalPoint([ends[a][i >> a & 1] for a in range(3)], corner)
    edges = np.array([(i, i | bit) for i in range(8) for bit in (1, 2, 4) if not i & bit])
    box = vtkPolyData()
    box.SetPoints(vtk_points(vtk_array(corners)))
    box.SetLines(vtk_cells(np.arange(13) * 2, edges.ravel()))
    add_arrays(box.GetCellData(), {COLOUR: np.tile(np.array(_OUTLINE, np.uint8), (12, 1))})
    return box


def surface(blocks: list[Block], setting: Setting) -> VTKObject:
    """Flat data is in grey by its field. The rest is translucent, so that the rings show."""
    parts = [_run(vtkDataSetSurfaceFilter(), _with_field(block, setting.field)) for block in blocks]
    found = _joined(parts)
    if not found.GetNumberOfCells():
        return found
    is_flat = not np.diff(found.GetBounds())[::2].all()
    if setting.dimension < 3 and (is_flat or _are_boxes(blocks)):
        colours = _greys(_on_cells(found, setting.field), setting)
        # One layer of cells has a thickness, and the features lie inside it.
        is_thick = not is_flat and blocks[0].data.GetDataDimension() == 3
        colours = np.pad(colours, ((0, 0), (0, 1)), constant_values=100 if is_thick else 255)
    else:
        if setting.dimension == 2 and found.GetNumberOfPolys():
            normals = vtkPolyDataNormals()
            normals.SetFeatureAngle(50)
            found = _run(normals, found)
        colour = _SKIN if setting.dimension == 3 else _SURFACE
        colours = np.tile(np.array(colour, np.uint8), (found.GetNumberOfCells(), 1))
    add_arrays(found.GetCellData(), {COLOUR: colours})
    return found


def isosurface(blocks: list[Block], setting: Setting) -> VTKObject:
    parts = []
    for block in blocks:
        if block.data.IsA("vtkImageData"):
            contour, data = vtkFlyingEdges3D(), _voxels_in_focus(block, setting)
            if min(data.GetDimensions()) < 2:
                continue
        else:
            contour, data = vtkContourFilter(), _with_field(block, setting.field)
            if setting.field.association == CELLS:
                data = _run(vtkCellDataToPointData(), data)
            data.GetPointData().SetActiveScalars(setting.field.name)
        contour.SetValue(0, setting.level)
        contour.ComputeScalarsOff()
        contour.ComputeNormalsOn()
        parts.append(_run(contour, data))
    return _joined(parts)


def _voxels_in_focus(block: Block, setting: Setting) -> VTKObject:
    """An image with the field at its points. For cell data, those are the cells' centres."""
    data, in_cells = block.data, setting.field.association == CELLS
    size = np.maximum(1, np.array(data.GetDimensions()) - in_cells)
    first, spacing = np.array(data.GetExtent()[::2]) + in_cells / 2, np.array(data.GetSpacing())
    start, stop = np.zeros(3, int), size
    if setting.focus is not None and np.isfinite([*setting.focus[0], setting.focus[1]]).all():
        centre = np.zeros(3)
        data.TransformPhysicalPointToContinuousIndex(setting.focus[0], centre)
        reach = np.maximum(_LEAST_REACH, setting.focus[1] / abs(spacing))
        start, stop = (
            np.ceil(centre - first + r).clip(0, size).astype(int) for r in (-reach, reach)
        )
    values = _values(block, setting.field).reshape(size[::-1])[tuple(map(slice, start, stop))[::-1]]
    image, origin = vtkImageData(), np.zeros(3)
    data.TransformContinuousIndexToPhysicalPoint(first + start, origin)
    image.SetOrigin(origin), image.SetSpacing(spacing), image.SetDimensions(*values.shape[::-1])
    image.SetDirectionMatrix(data.GetDirectionMatrix())
    # A level between whole numbers needs floats, and so does an unsigned gradient.
    as_floats = values.astype(np.result_type(values, np.float32), copy=False)
    image.GetPointData().SetScalars(vtk_array(as_floats, setting.field.name, 1))
    return image


def _values(block: Block, field: FieldChoice) -> Array:
    values = block.array(field.association, field.name)
    if values.ndim == 1:
        return values
    if field.component == "magnitude":
        return np.linalg.norm(values.astype(np.float64), axis=1)
    return values[:, int(field.component or 0)]


def _with_field(block: Block, field: FieldChoice) -> VTKObject:
    """The same cells, with no array but the field and the marks of ghosts."""
    copy = block.data.NewInstance()
    copy.CopyStructure(block.data)
    bare = Block(block.index, block.name, copy)
    for where in (POINTS, CELLS):
        if (ghosts := block.attributes(where).GetArray(GHOSTS)) is not None:
            bare.attributes(where).AddArray(ghosts)
    add_arrays(bare.attributes(field.association), {field.name: _values(block, field)})
    return copy


def _on_cells(polydata: VTKObject, field: FieldChoice) -> Array:
    if field.association == POINTS:
        polydata = _run(vtkPointDataToCellData(), polydata)
    return to_numpy(polydata.GetCellData().GetArray(field.name))


def _greys(values: Array, setting: Setting) -> Array:
    """What is NaN is white."""
    low, high = setting.values
    with np.errstate(all="ignore"):
        shares = ((values / 2 - low / 2) / ((high / 2 - low / 2) or 1)).clip(0, 1)
    greys = np.nan_to_num(_DARKEST + (_LIGHTEST - _DARKEST) * shares, nan=255).astype(np.uint8)
    return np.repeat(greys[:, None], 3, axis=1)


def _are_boxes(blocks: list[Block]) -> bool:
    return all(b.data.IsA("vtkImageData") or b.data.IsA("vtkRectilinearGrid") for b in blocks)


def _run(algorithm: VTKObject, data: VTKObject) -> VTKObject:
    algorithm.SetInputDataObject(data)
    algorithm.Update()
    return algorithm.GetOutputDataObject(0)


def _joined(parts: list[VTKObject]) -> VTKObject:
    if len(parts) < 2:
        return parts[0] if parts else vtkPolyData()
    append = vtkAppendPolyData()
    for part in parts:
        append.AddInputData(part)
    append.Update()
    return append.GetOutput()
