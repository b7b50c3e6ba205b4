"""This module cuts the straight arcs of a graph where they cross a periodic seam."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._base.types import Array
from .curvilinear import period_of
from .domain import Domain, Grid
from .geometry import Indices, Points, Rectilinear
from .graph import Graph, context_of


class Stubs(NamedTuple):
    """An arc across a seam is two lines, each from one of its nodes to the side of the box."""

    arcs: Array
    from_source: Array  # the point at which each one leaves the box
    from_target: Array


def if_periodic(domain: Domain) -> Grid | None:
    """The domain, if it has a seam in the world. A grid that bends round to its start has none."""
    is_periodic = isinstance(domain, Grid) and any(domain.periodic)
    return domain if isinstance(domain, Grid) and is_periodic and _periods(domain).any() else None


def stubs_of(graph: Graph) -> Stubs:
    """An arc takes the shortest way between its nodes, through its pass if it has one."""
    domain, arcs = context_of(graph).domain, graph.arcs
    if domain is None or (grid := if_periodic(domain)) is None or not len(arcs["source"]):
        return Stubs(np.empty(0, np.int64), np.empty((0, 3)), np.empty((0, 3)))
    # Arcs are cut in the grid's own coordinates, which on a curvilinear grid are its indices.
    lattice = grid.geometry
    lattice = lattice if isinstance(lattice, Rectilinear) else Indices(grid.size).rectilinear()
    in_world = _periods(grid)
    period = np.array(lattice.metric([row.any() for row in in_world])["period"], "f8")[:, None]
    ends = graph.nodes["vertex"][arcs["source"]], graph.nodes["vertex"][arcs["target"]]
    source, target = map(lattice.on_axes, ends)
    middle = lattice.on_axes(arcs["vertex"]) if "vertex" in context_of(graph).kind.arcs else target
    steps = np.array([middle - source, target - middle])
    turns = np.round(steps / np.where(period, period, np.inf)).sum(axis=0)
    crossing = np.flatnonzero(np.any(turns, axis=0))
    source, target, turns = (a[:, crossing] for a in (source, target, turns))
    way = target - source - turns * period
    centre = np.array([[axis[0] / 2 + axis[-1] / 2] for axis in lattice.axes])

    def share_inside(start: Array, way: Array) -> Array:
        with np.errstate(all="ignore"):
            shares = (centre + np.sign(way) * period / 2 - start) / way
        return np.where((period > 0) & (way != 0), shares, 1).min(axis=0).clip(0, 1)[:, None]

    places = np.column_stack([graph.nodes[axis] for axis in "xyz"])
    first, last = (places[arcs[end][crossing]] for end in ("source", "target"))
    line = last - first - turns.T @ in_world
    return Stubs(
        crossing, first + share_inside(source, way) * line, last - share_inside(target, -way) * line
    )


def _periods(grid: Grid) -> Array:
    """A row for each axis: how far in the world its coordinate's rise by one period leads."""
    geometry, found = grid.geometry, np.zeros((3, 3))
    if not isinstance(geometry, Points):
        metric = grid.metric()
        return np.array(metric["period"])[:, None] * np.transpose(metric["direction"])
    for axis in np.flatnonzero(np.logical_and(grid.periodic, np.greater(grid.size, 1))).tolist():
        if geometry.points is not None:
            found[axis] = period_of(geometry.points.reshape(*grid.size[::-1], 3), 2 - axis)
    return found
