"""The straight arcs of a graph on a periodic lattice, some of which go across a seam."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._base.types import Array
from .domain import Domain, Grid
from .geometry import Indices, Points
from .graph import Graph, origin_of


class Stubs(NamedTuple):
    """An arc across a seam is two lines, each from one of its nodes to the side of the box."""

    arcs: Array
    from_source: Array  # the point at which each one leaves the box
    from_target: Array


def if_periodic(domain: Domain) -> Grid | None:
    """A curvilinear grid may bend round to its start, and then has no seam in the world."""
    is_lattice = isinstance(domain, Grid) and not isinstance(domain.geometry, Points)
    return domain if isinstance(domain, Grid) and is_lattice and any(domain.periodic) else None


def stubs_of(graph: Graph) -> Stubs:
    """An arc takes the shortest way between its nodes, through its pass if it has one."""
    domain, arcs = origin_of(graph).domain, graph.arcs
    if domain is None or (grid := if_periodic(domain)) is None or not len(arcs["source"]):
        return Stubs(np.empty(0, np.int64), np.empty((0, 3)), np.empty((0, 3)))
    lattice = grid.geometry.rectilinear() if isinstance(grid.geometry, Indices) else grid.geometry
    assert not isinstance(lattice, Points)
    ends = graph.nodes["vertex"][arcs["source"]], graph.nodes["vertex"][arcs["target"]]
    source, target = map(lattice.on_axes, ends)
    middle = lattice.on_axes(arcs["vertex"]) if "vertex" in origin_of(graph).kind.arcs else target
    period = np.array(grid.metric()["period"], float)[:, None]
    turns = sum(
        np.round(step / np.where(period, period, np.inf))
        for step in (middle - source, target - middle)
    )
    crossing = np.flatnonzero(np.any(turns, axis=0))
    source, target, way = (
        a[:, crossing] for a in (source, target, target - source - turns * period)
    )
    centre = np.array([[axis[0] / 2 + axis[-1] / 2] for axis in lattice.axes])

    def exit_of(start: Array, way: Array) -> Array:
        with np.errstate(all="ignore"):
            shares = (centre + np.sign(way) * period / 2 - start) / way
        share = np.where((period > 0) & (way != 0), shares, 1).min(axis=0)
        return lattice.in_world(start + share.clip(0, 1) * way)

    return Stubs(crossing, exit_of(source, way), exit_of(target, -way))
