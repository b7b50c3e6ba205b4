"""This module reads Wavefront OBJ files with VTK."""

from __future__ import annotations

import re
from pathlib import Path

from ..._base.messages import warn
from ..._base.types import VTKObject
from ..reader_tools.vtk_readers import read_rewritten
from ..request import Request


def read(path: Path, request: Request) -> VTKObject:
    # Given normals or texture coordinates, the reader would give each face its own points.
    text = re.sub(rb"(?m)^[ \t]*v[tn]\b.*$|(?<=\d)/\S*", b"", path.read_bytes())
    if re.search(rb"(?m)^(curv|surf)\b", text):
        warn("its free-form curves and surfaces are skipped; export them as polygons")
    surface = read_rewritten("IOGeometry.vtkOBJReader", text, request)
    surface.GetPointData().Initialize()  # It has blank texture coordinates for each material.
    return surface
