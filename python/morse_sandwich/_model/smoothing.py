"""This module smooths the steps out of lines, and keeps each point near its vertex."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from .. import _core
from .._base.job import Job
from .._base.ragged import offsets_of
from .._base.types import Array
from .cycles import CycleTable
from .geometry import Indices, Places, Rectilinear

if TYPE_CHECKING:
    from .graph import Paths

_ROUNDS = 12
# Averaging shrinks a loop. One with fewer points than this gets less, and keeps most of its size.
_LONG_LOOP = 28
# A ring lies outside its hole, so a long one gets more rounds, which pull it taut round that hole.
_MOST_ROUNDS = 150


def smoothed_cycles(table: CycleTable, places: Places) -> Array:
    """The start of each edge, moved."""
    following = table.following()
    preceding = np.empty_like(following)
    preceding[following] = np.arange(len(following))
    sizes = np.diff(np.flatnonzero(following <= np.arange(len(following))), prepend=-1)
    share = (sizes / _LONG_LOOP) ** 2
    pull = np.repeat(np.minimum(1, share), sizes) / 2
    pull[table.crosses_seam | table.crosses_seam[preceding]] = 0  # The line is cut there.
    rounds = np.clip(_ROUNDS * share, _ROUNDS, _ROUNDS if table.level is None else _MOST_ROUNDS)

    vertices, shortest = table.edges[:, 0], table.shortest_edge
    if lacks_edges(table, places):
        home = places.positions(vertices)
        shortest = np.linalg.norm(home[following] - home, axis=1)
        shortest = np.minimum(shortest, shortest[preceding])
    return _smoothed(vertices, offsets_of(sizes), rounds, pull, shortest, places)


def lacks_edges(table: CycleTable, places: Places) -> bool:
    """Whether the cycles of a mesh have no record of its edges, which limit their smoothing."""
    is_lattice = isinstance(places, (Indices, Rectilinear))
    return not is_lattice and len(table.shortest_edge) < len(table.edges)


def smoothed_paths(paths: Paths, places: Places) -> Array:
    """Each vertex of the paths, moved. Their ends stay put, and so do those at a seam."""
    is_fixed = paths.crosses_seam | np.roll(paths.crosses_seam, 1)
    is_fixed[paths.offsets[:-1]] = is_fixed[paths.offsets[1:] - 1] = True
    rounds = np.full(len(paths.offsets) - 1, _ROUNDS)
    shortest = paths.shortest_edge if len(paths.shortest_edge) else np.zeros(len(is_fixed))
    return _smoothed(paths.vertices, paths.offsets, rounds, ~is_fixed / 2, shortest, places)


def _smoothed(
    vertices: Array, offsets: Array, rounds: Array, pull: Array, shortest: Array, places: Places
) -> Array:
    def relaxed(home: Array, reach: Array) -> Array:
        return _core.smooth_lines(offsets, rounds, home, pull, reach, Job(threads=1))

    places = places.rectilinear() if isinstance(places, Indices) else places
    if not isinstance(places, Rectilinear):
        return relaxed(places.positions(vertices), shortest / 2)
    reach = Rectilinear([_shorter_steps(axis) / 2 for axis in places.axes]).on_axes(vertices)
    return places.in_world(relaxed(places.on_axes(vertices).T, reach.T).T)


def _shorter_steps(axis: Array) -> Array:
    """At each tick, the shorter of the steps to its neighbours."""
    if len(axis) < 2:
        return np.zeros(len(axis))
    steps = np.pad(abs(np.diff(axis)), 1, "edge")
    return np.minimum(steps[:-1], steps[1:])
