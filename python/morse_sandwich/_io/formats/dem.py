"""This module reads the USGS's digital elevation models with VTK."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from ..._base.types import VTKObject
from ..reader_tools.sizes import contents, product, require_size
from ..reader_tools.vtk_readers import output_of, read_with_vtk
from ..request import Request

_VOID = -32767
_METRES = {1: 0.305, 3: 23.111}  # VTK's factors for feet and arc seconds


def read(path: Path, request: Request) -> VTKObject:
    check(path)
    return read_with_vtk("IOImage.vtkDEMReader", path, request, _without_voids)


def _without_voids(reader: VTKObject, request: Request) -> VTKObject:
    from ..._adapters.vtk.blocks import to_numpy
    from ..._adapters.vtk.rasters import blank

    image = output_of(reader, request)
    if (heights := image.GetPointData().GetScalars()) is not None:
        unit = reader.GetSpatialResolution()[2] * _METRES.get(reader.GetElevationUnitOfMeasure(), 1)
        if unit > 0 and (voids := np.asarray(to_numpy(heights) < 0.99 * _VOID * unit)).any():
            blank(image, voids)
    return image


def check(path: Path) -> None:
    data = contents(path)
    at = 1024
    for _ in range(product([data[858:864]])):
        # A profile has 144 bytes of its own, 6 per height, and 4 spare in each block of 1,024.
        size = 144 + 6 * product([data[at + 12 : at + 18]])
        require_size(at + size + (size - 1) // 1020 * 4, len(data))
        at += -(-size // 1020) * 1024
