"""This module aims the camera, for the first view and for a selected ring."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._adapters.vtk.blocks import to_numpy
from ..._base.types import Array
from ...filters import _views as ports
from . import pipeline
from .looks import assign
from .summaries import from_each_rank, summary_of

Stand = dict[str, Any]

_PROPERTIES = "CameraPosition", "CameraFocalPoint", "CameraViewUp", "CenterOfRotation"
# Points lie in a plane if they spread this much less across it than along it.
_FLAT = 0.4
_FROM_A_CORNER = np.array([0.55, -0.75, 0.45]), np.array([0, 0, 1])
# A ring is framed with so many times its radius round its centre.
_ROOM = 2.2


def stand_of(view: Any) -> Stand:
    view.SMProxy.SynchronizeCameraProperties()
    stand: Stand = {name: list(getattr(view, name)) for name in _PROPERTIES}
    return stand | {"CameraParallelScale": view.CameraParallelScale}


def move_to(stand: Stand, view: Any) -> None:
    assign(view, **stand)


def aim(persistence: Any, helper: Any, is_picture: bool, view: Any) -> None:
    data, inside = summary_of(persistence.Input), summary_of(helper[ports.ISOSURFACE])
    # A volume's box is often far larger than what is in it. But the next step may fill it, and an
    # isosurface that the box cuts on most sides is hard to read without that box.
    cuts = np.count_nonzero(abs(inside.bounds - data.bounds) < 0.05 * data.widths[:, None])
    is_still = len(pipeline.times_of(persistence.Input)) < 2
    is_about_inside = bool(inside.cells and is_still and data.is_structured and cuts < 4)
    box = pipeline.display_of(helper[ports.SURFACE], view)
    rings = _points(persistence[pipeline.CYCLES])
    way: Any
    up: Any
    if is_picture and data.is_flat:  # Its first row is at the top.
        way, up = (0, 0, -1), (0, -1, 0)
    elif data.is_flat or not pipeline.is_volume(helper):  # Along its thinnest axis.
        thin = 2 - int(np.argmin(data.widths[::-1]))
        way, up = (thin == 0, -(thin == 1), thin == 2), (0, thin == 2, thin != 2)
    else:
        way, up = (_facing(rings) if is_about_inside else None) or _FROM_A_CORNER
    assign(view, CameraPosition=list(map(float, way)), CameraFocalPoint=[0, 0, 0])
    assign(view, CameraViewUp=list(map(float, up)))
    box.Visibility = not is_about_inside  # From so near, its edges would cross the picture.
    view.ResetCamera(False)
    view.ResetCamera(True)  # As close as fits.
    view.CenterOfRotation = list(view.CameraFocalPoint)


def frame_ring(persistence: Any, view: Any) -> bool:
    """It faces the ring from the side that the camera is on. False if there is no ring."""
    if len(points := _points(persistence[pipeline.CYCLES])) < 3:
        return False
    way, up = np.subtract(view.CameraPosition, view.CameraFocalPoint), np.array(view.CameraViewUp)
    if not pipeline.is_flat(persistence.Input) and (facing := _facing(points, way)) is not None:
        way, up = facing
    centre = points.min(axis=0) / 2 + points.max(axis=0) / 2
    width, height = view.ViewSize
    radius = _ROOM * np.linalg.norm(points - centre, axis=1).max()
    # The marks of the birth and the death come into the picture too, unless they are far away.
    if (helper := pipeline.helper_of(persistence)) is not None:
        marks = np.concatenate([_points(helper[port]) for port in (ports.BIRTHS, ports.DEATHS)])
        radius = np.clip(
            1.2 * np.linalg.norm(marks - centre, axis=1).max(initial=0), radius, 2 * radius
        )
    radius *= max(1, height / max(1, width))
    distance = radius / np.tan(np.radians(view.CameraViewAngle / 2))
    places = centre + distance * way / np.linalg.norm(way), centre, up, centre
    move_to({name: list(map(float, xyz)) for name, xyz in zip(_PROPERTIES, places)}, view)
    view.CameraParallelScale = float(radius)
    return True


def _points(output: Any) -> Array:
    points = pipeline.fetched(output).GetPoints()
    found = np.empty((0, 3)) if points is None else to_numpy(points.GetData())
    found = np.concatenate(from_each_rank(found))
    return found[np.isfinite(found).all(axis=1)]


def _facing(points: Array, side: Array | None = None) -> tuple[Array, Array] | None:
    """The way to the camera and its up, if the points lie near one plane."""
    if len(points) < 3:
        return None
    spreads, axes = np.linalg.eigh(np.cov(points.T))
    normal = axes[:, 0] * np.sign(axes[abs(axes[:, 0]).argmax(), 0])
    # One of the data's axes stays upright, as a round ring has no direction of its own.
    upright = np.eye(3)[2 if abs(normal[2]) < 0.7 else 1]
    up = np.cross(normal, np.cross(upright, normal))
    up /= np.linalg.norm(up)
    if side is None and not spreads[0] < _FLAT**2 * spreads[1]:
        return None
    return (-1 if side is not None and normal @ side < 0 else 1) * normal - 0.45 * up, up
