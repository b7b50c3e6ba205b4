"""A placement holds a grid's spacing, origin and axes, as a file or an array gives them."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._base.types import Array
from .geometry import Points, Rectilinear

_WORLD_AXES = {
    **dict.fromkeys(("x", "lon", "longitude", "easting"), 0),
    **dict.fromkeys(("y", "lat", "latitude", "northing"), 1),
}
_MAPS = re.compile(r"lon|^xc?$|(?P<y>lat|^yc?$)", re.IGNORECASE)
_LONGITUDE = re.compile(r"lon(g|gitude)?s?($|_)", re.IGNORECASE)


@dataclass(frozen=True)
class Placement:
    """Vertex (i, j, k) is at origin + steps @ (i, j, k).

    Along an axis that is unevenly spaced, `ticks[axis][i]` stands in for i. A curvilinear grid has
    `points`, which override the rest.
    """

    steps: Array = field(default_factory=lambda: np.eye(3))
    origin: Array = field(default_factory=lambda: np.zeros(3))
    ticks: dict[int, Array] = field(default_factory=dict)
    points: Array | None = None

    @classmethod
    def of(cls, steps: Any = (), origin: Any = ()) -> Placement:
        """From up to three spacings, or from a matrix with a column for the step along each axis.

        What is absent, 0 or NaN gets a default, as files write those for "unknown".
        """
        given = np.nan_to_num(np.asarray(steps, np.float64), posinf=0, neginf=0)
        given = (np.diag(given) if given.ndim == 1 else given)[:3, :3]
        matrix, start = np.zeros((3, 3)), np.zeros(3)
        matrix[: given.shape[0], : given.shape[1]] = given
        start[: len(origin)] = np.nan_to_num(np.asarray(origin, np.float64)[:3], posinf=0, neginf=0)
        for axis in np.flatnonzero(~matrix.any(axis=0)):
            normal = np.cross(matrix[:, axis - 2], matrix[:, axis - 1])
            if not normal.any():
                matrix[axis, axis] = 1
            else:
                matrix[:, axis] = normal / np.linalg.norm(normal) * (-1 if normal[axis] < 0 else 1)
        return cls(matrix + 0.0, start)

    @classmethod
    def along(cls, coordinates: Sequence[Any], names: Sequence[str] = ()) -> Placement:
        """From the coordinates of each axis, fastest first. Any that are not numbers are indices.

        An axis that is named x or y, or longitude or latitude, points that way in the world.
        """
        spacing, origin, ticks = np.ones(3), np.zeros(3), {}
        for axis, given in enumerate(map(np.asarray, coordinates)):
            if given.dtype.kind not in "iuf" or not given.size or not np.isfinite(given).all():
                continue
            values = given.astype(np.float64)
            if axis < len(names) and _is_longitude(names[axis]):
                values = _unwrapped(values)
            even = np.linspace(values[0], values[-1], len(values))
            step = (values[-1] - values[0]) / (len(values) - 1) if len(values) > 1 else 1
            # Single precision rounds each coordinate, and so the ends that `even` is made from.
            rounding = 2 * float(np.spacing(abs(given).max())) if given.dtype.kind == "f" else 0
            if step and abs(values - even).max() <= np.clip(
                rounding, 1e-9 * abs(step), abs(step) / 20
            ):
                spacing[axis], origin[axis] = step, values[0]
            else:
                ticks[axis] = values
        turn = np.eye(3)[:, _world_axes(names)]
        return cls(turn * spacing + 0.0, turn @ origin, ticks)

    @property
    def spacing(self) -> Array:
        return np.linalg.norm(self.steps, axis=0)

    @property
    def direction(self) -> Array:
        return self.steps / self.spacing

    def geometry(self, size: Sequence[int]) -> Rectilinear | Points:
        if self.points is not None:
            return Points(self.points)
        ticks = (self.ticks.get(axis, np.arange(float(n))) for axis, n in enumerate(size))
        return Rectilinear(
            [t * h for t, h in zip(ticks, self.spacing)], self.origin, self.direction
        )


def _is_longitude(name: str) -> bool:
    return bool(_LONGITUDE.search(name))


def _unwrapped(degrees: Array, axis: int = -1) -> Array:
    """Longitudes that go from 179 to -180 go on to 180. Two alone may be any way apart."""
    if degrees.shape[axis] < 3 or abs(degrees).max() > 360:
        return degrees
    steps = np.diff(degrees, axis=axis)
    is_in_order = (steps > 0).all() or (steps < 0).all()
    return degrees if is_in_order else np.unwrap(degrees, period=360, axis=axis)


def _world_axes(names: Sequence[str]) -> list[int]:
    """For each of the three index axes, the world's axis."""
    wanted = [_WORLD_AXES.get(name.lower()) for name in [*names, "", "", ""][:3]]
    named = [axis for axis in wanted if axis is not None]
    if sorted(named) != [0, 1]:
        return [0, 1, 2]
    return [2 if axis is None else axis for axis in wanted]


def grid_axes(shape: Sequence[int]) -> list[int]:
    """An array's axes, last first, less those of length 1 beyond three."""
    axes = list(range(len(shape)))[::-1]
    for axis in [axis for axis in axes if shape[axis] == 1][: max(0, len(axes) - 3)]:
        axes.remove(axis)
    return axes


def placement_of(
    coordinates: Mapping[str, tuple[Sequence[Any], Any]], names: Sequence[Any], size: Sequence[int]
) -> Placement:
    """For the axes `names`, fastest first. `coordinates` has the axes and the values of each."""
    own = [coordinates.get(str(name), ((), None)) for name in names]
    ticks = [values if tuple(axes) == (name,) else None for name, (axes, values) in zip(names, own)]
    placement = Placement.along(ticks, list(map(str, names)))

    # A curvilinear grid, as ocean and weather models have, gives x and y for each column.
    maps: dict[int, Array] = {}
    for name, (axes, values) in coordinates.items():
        if len(axes) == 2 and set(axes) == set(names[:2]) and (map_ := _MAPS.search(name)):
            maps[bool(map_["y"])] = (
                np.asarray(values) if axes[1] == names[0] else np.asarray(values).T
            )
    if (
        len(maps) < 2
        or any(t is not None for t in ticks[:2])
        or not np.isfinite([*maps.values()]).all()
    ):
        return placement
    if any(_is_longitude(name) and len(axes) == 2 for name, (axes, _) in coordinates.items()):
        maps[0] = _unwrapped(_unwrapped(maps[0].astype(np.float64)), axis=0)
    depth = size[2] if len(size) > 2 else 1
    heights = placement.origin[2] + placement.steps[2, 2] * placement.ticks.get(2, np.arange(depth))
    layers = np.broadcast_arrays(maps[0], maps[1], heights[:, None, None])
    return Placement(points=np.stack(layers, axis=-1).reshape(-1, 3))
