"""This module reads Geomview's OFF files, which list polygons as text."""

from __future__ import annotations

import re
from pathlib import Path

import numpy as np

from ..._base.checks import require
from ..._base.ragged import offsets_of
from ..._base.types import VTKObject
from ..errors import Unreadable
from ..reader_tools.sizes import expect, product, require_size
from ..request import Request

# Some writers leave out the line break between the keyword and the counts.
_HEADER = re.compile(rb"(?:\xef\xbb\xbf)?\s*(?:(?:ST)?C?N?OFF)?\s*(\d+)\s+(\d+).*")


def read(path: Path, request: Request) -> VTKObject:
    text = re.sub(rb"#.*", b"", path.read_bytes())
    if (header := _HEADER.match(text)) is None:
        raise Unreadable("it has no header of an OFF file in text and in three dimensions")
    vertices, faces = int(header[1]), int(header[2])
    lines = [words for line in text[header.end() :].splitlines() if (words := line.split())]
    require_size(vertices + faces, len(lines), "lines")
    # Normals and colours may follow on each line.
    points = np.array([words[:3] for words in lines[:vertices]], np.float64).reshape(vertices, 3)
    sizes = np.array([product(words[:1]) for words in lines[vertices:][:faces]], np.int64)
    ids = np.array([i for w, n in zip(lines[vertices:], sizes) for i in w[1 : 1 + n]], np.int64)
    require_size(int(sizes.sum()), len(ids), "corners of faces")
    expect(((ids >= 0) & (ids < vertices)).all(), "a face has a vertex index out of range")

    require("vtkmodules", f"reading {path.name}")
    from ..._adapters.vtk.build import vtk_polygons

    return vtk_polygons(points, offsets_of(sizes), ids)
