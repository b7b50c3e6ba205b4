"""Where the camera first stands. This runs inside ParaView."""

from __future__ import annotations

from typing import Any

import numpy as np
from paraview import servermanager, simple

from .._adapters.vtk.blocks import to_numpy
from .._base.types import Array
from . import helpers
from .looks import style
from .notes import extents_of, times_of

# Points lie in a plane if they spread this much less across it than along it.
_FLAT = 0.4


def aim(persistence: Any, dimension: int, is_picture: bool, view: Any) -> None:
    data = helpers.display_of(persistence.Input, view)
    is_box = str(data.Representation).strip("'") in ("Outline", "Feature Edges")
    # A volume's box is often far larger than what is in it. But the next step may fill it.
    cycles = persistence[1].GetDataInformation().GetNumberOfCells()
    is_about_cycles = is_box and cycles > 0 and len(times_of(persistence.Input)) < 2
    way: Any
    if dimension == 3:
        facing = _facing_cycles(persistence) if is_about_cycles else None
        way, up = facing or ((0.55, -0.75, 0.45), (0, 0, 1))
    elif is_picture:  # Its first row is at the top.
        way, up = (0, 0, -1), (0, -1, 0)
    else:  # Along the axis in which it is thinnest.
        thin = 2 - int(np.argmin(extents_of(persistence.Input)[::-1]))
        way, up = (thin == 0, -(thin == 1), thin == 2), (0, thin == 2, thin != 2)
    style(view, CameraPosition=list(map(float, way)), CameraFocalPoint=[0, 0, 0])
    style(view, CameraViewUp=list(map(float, up)))
    data.Visibility = not is_about_cycles
    simple.ResetCamera(view)
    view.ResetCamera(True)  # As close as fits.
    data.Visibility = 1


def _facing_cycles(persistence: Any) -> tuple[Array, Array] | None:
    """The way to the camera and its up, if the cycles lie near one plane."""
    points = to_numpy(servermanager.Fetch(persistence, idx=1).GetPoints().GetData())
    spreads, axes = np.linalg.eigh(np.cov(points.T))
    normal, up, _ = (axis * np.sign(axis[abs(axis).argmax()]) for axis in axes.T)
    return (normal - 0.45 * up, up) if spreads[0] < _FLAT**2 * spreads[1] else None
