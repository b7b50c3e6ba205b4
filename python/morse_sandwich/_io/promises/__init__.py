"""Whether a file holds what its header promises.

Given one that does not, many of VTK's readers fill in zeros, allocate without bound or crash. Each
function here raises ValueError for such a file, and reads no values for the reader.
"""

from __future__ import annotations

import struct
import zlib
from collections.abc import Callable
from pathlib import Path

from .images import dem, png, slc, tiff
from .legacy_vtk import legacy
from .meshes import netcdf, stl
from .polygons import ply
from .volumes import cube, metaimage, nifti, nrrd
from .vtk_xml import xml

__all__ = [
    "cube",
    "dem",
    "enforce",
    "legacy",
    "metaimage",
    "netcdf",
    "nifti",
    "nrrd",
    "ply",
    "png",
    "slc",
    "stl",
    "tiff",
    "xml",
]


def enforce(check: Callable[[Path], None], path: Path) -> None:
    try:
        check(path)
    except (struct.error, LookupError, OverflowError, EOFError, zlib.error) as error:
        raise ValueError(f"it is damaged or cut short ({error!r})") from None
