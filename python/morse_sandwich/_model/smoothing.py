"""Lines for the eye: their steps are rounded off, and no point leaves its vertex far."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from .._base.messages import warn
from .._base.types import Array
from .cycles import CycleTable
from .geometry import Indices, Places, Rectilinear
from .graph import Paths

_ROUNDS = 12
# Averaging shrinks a loop. One with fewer points than this gets less, and keeps most of its size.
_LONG_LOOP = 28


def smoothed_cycles(table: CycleTable, following: Array, places: Places) -> Array:
    """The start of each edge, moved. `following` has the next edge of its loop."""
    preceding = np.empty_like(following)
    preceding[following] = np.arange(len(following))
    sizes = np.diff(np.flatnonzero(following <= np.arange(len(following))), prepend=-1)
    pull = np.repeat(np.minimum(1, (sizes / _LONG_LOOP) ** 2), sizes) / 2
    pull[table.crosses_seam | table.crosses_seam[preceding]] = 0  # The line is cut there.
    return _smoothed(table.edges[:, 0], preceding, following, pull, table.shortest_edge, places)


def smoothed_paths(paths: Paths, places: Places) -> Array:
    """Each vertex of the paths, moved. Their ends stay put, and so do those at a seam."""
    is_fixed = paths.crosses_seam | np.roll(paths.crosses_seam, 1)
    is_fixed[paths.offsets[:-1]] = is_fixed[paths.offsets[1:] - 1] = True
    own, moves = np.arange(len(is_fixed)), ~is_fixed
    return _smoothed(
        paths.vertices, own - moves, own + moves, moves / 2, paths.shortest_edge, places
    )


def _smoothed(
    vertices: Array,
    preceding: Array,
    following: Array,
    pull: Array,
    shortest: Array,
    places: Places,
) -> Array:
    def relaxed(home: Array, limit: Callable[[Array], Array]) -> Array:
        points = home
        for _ in range(_ROUNDS):
            middle = points[:, preceding] / 2 + points[:, following] / 2
            points = home + limit(points + pull * (middle - points) - home)
        return points

    places = places.rectilinear() if isinstance(places, Indices) else places
    if isinstance(places, Rectilinear):
        reach = Rectilinear([_shorter_steps(axis) / 2 for axis in places.axes]).on_axes(vertices)
        return places.in_world(relaxed(places.on_axes(vertices), lambda m: m.clip(-reach, reach)))

    home = places.positions(vertices).T
    count = len(vertices)
    if len(shortest) < count:
        shortest = np.linalg.norm(home[:, following] - home, axis=0)
        shortest = np.minimum(shortest, shortest[preceding])
        if shortest.any():
            warn("this diagram was saved without its mesh's edges, so the cycles' own limit them")

    def within_reach(moves: Array) -> Array:
        lengths = np.linalg.norm(moves, axis=0)
        is_far = lengths > shortest / 2
        return moves * np.divide(shortest / 2, lengths, np.ones(count), where=is_far)

    return relaxed(home, within_reach).T


def _shorter_steps(axis: Array) -> Array:
    """At each tick, the shorter of the steps to its neighbours."""
    if len(axis) < 2:
        return np.zeros(len(axis))
    steps = np.pad(abs(np.diff(axis)), 1, "edge")
    return np.minimum(steps[:-1], steps[1:])
