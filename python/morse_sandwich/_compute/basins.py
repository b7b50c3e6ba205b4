"""Basins as a table of their sizes, and as a network of their passes."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from .. import _core
from .._base.job import Job
from .._base.messages import memory_explained
from .._base.types import Array
from .._model.diagram import source_of
from .._model.domain import Domain, Grid
from .._model.geometry import Indices, Points, Rectilinear
from .._model.graph import BASINS, Columns, Graph, Origin, nodes_at
from .extrema import Extrema, Segmentation


def network_of(extrema: Extrema, found: Segmentation, job: Job) -> Graph:
    domain, field, source = extrema.domain, extrema.field, source_of(found.classes)
    nodes = table_of(extrema, found, job)
    with memory_explained(extrema.shortage("finding the passes among")):
        labelled = field.keys, source.superlevel, found.labels, job
        if isinstance(domain, Grid):
            passes = _core.grid_passes(domain, *labelled)
        else:
            passes = _core.mesh_passes(domain.simplices, *labelled)
            domain = replace(domain, memo=_core.Memo())  # A graph must not keep the links alive.
    first, second, vertex = passes.T.copy()
    arcs = {
        "source": first - 1,
        "target": second - 1,
        "vertex": vertex,
        "value": field.at(vertex, job),
    }
    return Graph(
        nodes, arcs, found.labels.reshape(field.shape), Origin(BASINS, source, domain=domain)
    )


def table_of(extrema: Extrema, found: Segmentation, job: Job) -> Columns:
    classes, domain, values = found.classes, extrema.domain, extrema.field.values
    kinds = np.zeros(len(classes), np.int8)
    nodes = nodes_at(classes.birth_vertex, classes.birth, kinds, classes.persistence, classes)
    geometry = (
        domain.geometry.rectilinear() if isinstance(domain.geometry, Indices) else domain.geometry
    )
    with memory_explained(extrema.shortage("measuring")), np.errstate(all="ignore"):
        weights = _weights(domain, geometry, found.labels, job)
        values = values.astype(np.float64) if values.itemsize > 8 else values
        sums = _core.sum_basins(found.labels, len(classes), values, weights, domain.metric(), job)
        size, total, measure = sums[:, :3].T
        centroid = sums[:, 3:].T / measure
        if isinstance(domain, Grid) and isinstance(geometry, Rectilinear):
            for axis in np.flatnonzero(
                np.logical_and(domain.periodic, np.greater(domain.size, 1))
            ).tolist():
                _mend_at_seam(centroid[axis], axis, found.labels, geometry, weights)
            centroid = geometry.in_world(centroid).T
            sides = geometry.direction[:, np.greater(domain.size, 1)]
            measure = measure * math.sqrt(abs(np.linalg.det(sides.T @ sides)))
        nodes |= {"size": size.astype(np.int64), "measure": measure.copy(), "mean": total / size}
    for name, along in zip("xyz", centroid):  # A basin with no extent is at its extremum.
        nodes[f"centroid_{name}"] = np.where(measure > 0, along, nodes[name])
    return nodes


def _weights(
    domain: Domain, geometry: Rectilinear | Points, labels: Array, job: Job
) -> list[Array]:
    """A grid's vertex stands for a whole voxel, at the boundary too."""
    if not isinstance(domain, Grid):
        return [_core.vertex_weights(domain.simplices, labels, domain.metric(), job)]
    if isinstance(geometry, Rectilinear):
        return [abs(np.gradient(axis)) if len(axis) > 1 else np.ones(1) for axis in geometry.axes]
    points, sides = np.asarray(geometry.points, np.float64).reshape(*domain.size[::-1], 3), []
    for axis in (axis for axis in range(3) if domain.size[axis] > 1):
        across = np.roll(points, -1, 2 - axis) - np.roll(points, 1, 2 - axis)
        sides.append(across / 2 if domain.periodic[axis] else np.gradient(points, axis=2 - axis))
    if not sides:
        return [np.ones(1)]
    span = np.cross(sides[0], sides[1]) if len(sides) > 1 else sides[0]
    return [
        abs((span * sides[2]).sum(axis=-1)) if len(sides) == 3 else np.linalg.norm(span, axis=-1)
    ]


def _mend_at_seam(
    centroid: Array, axis: int, labels: Array, lattice: Rectilinear, weights: list[Array]
) -> None:
    """A basin that has both the first layer and the last is cut open where it is thinnest."""
    layers = np.moveaxis(labels.reshape([len(ticks) for ticks in lattice.axes[::-1]]), 2 - axis, 0)
    crossing = np.setdiff1d(np.intersect1d(layers[0], layers[-1]), [0])
    if not len(crossing):
        return
    section = np.outer(*(weights[other] for other in (2, 1, 0) if other != axis)).reshape(-1)
    place = np.full(len(centroid) + 1, len(crossing))
    place[crossing] = np.arange(len(crossing))
    profile = np.array(
        [np.bincount(place[layer].reshape(-1), section, len(crossing) + 1)[:-1] for layer in layers]
    )
    before_cut = np.arange(len(layers))[:, None] < profile.argmin(axis=0)
    profile *= weights[axis][:, None]
    ticks = lattice.axes[axis]
    step = (ticks[-1] - ticks[0]) / (len(ticks) - 1)
    moved = centroid[crossing - 1] + len(ticks) * step * (profile * before_cut).sum(
        axis=0
    ) / profile.sum(axis=0)
    centroid[crossing - 1] = (
        (moved - ticks[0] + step / 2) % (len(ticks) * step) + ticks[0] - step / 2
    )
