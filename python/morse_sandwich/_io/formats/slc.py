"""This module reads VolVis's SLC volumes with VTK."""

from __future__ import annotations

import re
from pathlib import Path

import numpy as np

from ..._base.types import Array, VTKObject
from ..errors import Unreadable
from ..reader_tools.sizes import contents, product, require_room, require_size
from ..reader_tools.vtk_readers import read_with_vtk
from ..request import Request


def read(path: Path, request: Request) -> VTKObject:
    lacks_last_voxel = check(path)
    volume = read_with_vtk("IOImage.vtkSLCReader", path, request)
    if lacks_last_voxel.any():  # VTK leaves there whatever its memory held.
        planes = np.asarray(memoryview(volume.GetPointData().GetScalars()))
        planes.reshape(len(lacks_last_voxel), -1)[lacks_last_voxel, -1] = 0
    return volume


def check(path: Path) -> Array:
    """For each compressed plane, whether it ends one voxel early, as some writers' planes do."""
    data = contents(path)
    header = re.match(rb"\s*11111((?:\s+[-+.\deE]+){13})\s+X", data[:1024])
    if header is None:
        raise Unreadable("it has no complete SLC header")
    words = header[1].split()
    at = header.end() + 3 * product(words[11:13])
    if words[10] == b"0":
        require_size(at + product(words[:3]), len(data))
        return np.zeros(0, bool)
    require_room(product(words[:3]), len(data), 64, "values")  # Runs are at most 127 long.
    extents = []
    for _ in range(int(words[2])):
        plane = re.match(rb"\s*(\d+)\s*X", data[at : at + 64])
        if plane is None:
            raise Unreadable("it is cut short: a plane is missing")
        extents.append((at + plane.end(), at := at + plane.end() + int(plane[1])))
        require_size(at, len(data))
    starts, stops = np.array(extents, np.int64).reshape(-1, 2).T
    missing = product(words[:2]) - _voxel_counts(np.frombuffer(data, np.uint8), starts, stops)
    if ((missing < 0) | (missing > 1)).any():
        raise Unreadable("a plane does not have the number of voxels that the header gives")
    return np.asarray(missing == 1)


def _voxel_counts(data: Array, starts: Array, stops: Array) -> Array:
    """The number of voxels in each plane. All the planes are walked together, a run at a time.

    A run starts with its length. If the top bit is set, so many bytes follow, and otherwise one
    that is repeated. The length 0 ends the plane.
    """
    counts, planes, at = np.zeros(len(starts), np.int64), np.arange(len(starts)), starts
    while len(planes):
        if (at >= stops[planes]).any():
            raise Unreadable("it is cut short: a plane has no end")
        lengths = data[at] & 127
        counts[planes] += lengths
        at = at + 1 + np.where(data[at] > 127, lengths, 1)
        if not lengths.all():
            planes, at = planes[lengths > 0], at[lengths > 0]
    return counts
