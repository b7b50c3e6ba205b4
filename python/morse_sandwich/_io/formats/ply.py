"""This module reads PLY files with VTK, and adds the vertex properties that VTK leaves out."""

from __future__ import annotations

import re
from pathlib import Path

import numpy as np

from ..._base.types import VTKObject
from ..reader_tools.ply_rows import vertex_columns as check
from ..reader_tools.sizes import contents
from ..reader_tools.vtk_readers import output_of, read_rewritten, read_with_vtk
from ..request import Request

_READER = "IOPLY.vtkPLYReader"
# By the array that VTK makes of them.
_GROUPED = {
    "Normals": "n[xyz]|normal_[xyz]",
    "TCoords": "[uvst]|texture_[uv]",
    "RGB": "(diffuse_)?(red|green|blue)",
    "RGBA": "(diffuse_)?(red|green|blue)|alpha",
}


def read(path: Path, request: Request) -> VTKObject:
    columns, data = check(path), contents(path)
    # The reader knows one name for a face's list.
    header = data[: data.find(b"\nend_header")]
    renamed = re.sub(rb"\bvertex_index\b", b"vertex_indices", header)
    if renamed == header:
        surface = read_with_vtk(_READER, path, request, _in_one_piece)
    else:
        surface = read_rewritten(_READER, renamed + data[len(header) :], request, _in_one_piece)

    from ..._adapters.vtk.build import add_arrays, vtk_array, vtk_points

    points, arrays = np.column_stack([columns.pop(axis) for axis in "xyz"]), surface.GetPointData()
    if points.dtype == np.float64:  # The reader rounds them to single precision.
        surface.SetPoints(vtk_points(vtk_array(points)))
    taken = "|".join(pattern for name, pattern in _GROUPED.items() if arrays.HasArray(name))
    add_arrays(arrays, {name: c for name, c in columns.items() if not re.fullmatch(taken, name)})
    return surface


def _in_one_piece(reader: VTKObject, request: Request) -> VTKObject:
    """The reader would split points at a texture's seams."""
    reader.SetDuplicatePointsForFaceTexture(False)
    return output_of(reader, request)
