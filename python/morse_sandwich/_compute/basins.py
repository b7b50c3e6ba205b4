"""This module measures basins, and joins those that touch into a network."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from .. import _core
from .._base.job import Job
from .._base.messages import memory_explained
from .._model.diagram import source_of
from .._model.domain import Grid, for_all_points
from .._model.graph import Columns, Graph, GraphContext, nodes_at
from .._model.graph_kinds import BASINS
from .extrema import Extrema, Segmentation
from .measures import Measures


def network_of(extrema: Extrema, found: Segmentation, job: Job) -> Graph:
    domain, field, source = extrema.domain, extrema.field, source_of(found.classes)
    nodes = table_of(extrema, found, measures := Measures(domain, field, job))
    with memory_explained(extrema.shortage("finding the passes among")):
        labelled = field.keys, source.superlevel, found.labels, job
        if not len(found.classes):
            passes = np.empty((0, 3), np.int64)
        elif isinstance(domain, Grid):
            passes = _core.grid_passes(domain, *labelled)
        else:
            passes = _core.mesh_passes(domain.simplices, *labelled)
        areas = measures.wall_areas(found.labels, passes)
    if not isinstance(domain, Grid):  # A graph must not keep the links alive, or the user's cells.
        cells = [group.copy() for group in domain.simplices]
        domain = replace(domain, simplices=cells, memo=_core.Memo())
    first, second, vertex = passes.T.copy()
    arcs = {
        "source": first - 1,
        "target": second - 1,
        "vertex": vertex,
        "value": field.at(vertex, job),
        **dict(zip("xyz", source.places.positions(vertex).T.copy())),
        "area": areas,
    }
    labels = for_all_points(domain, found.labels)
    return Graph(
        nodes, arcs, labels.reshape(field.shape), GraphContext(BASINS, source, domain=domain)
    )


def table_of(extrema: Extrema, found: Segmentation, measures: Measures) -> Columns:
    classes, labels = found.classes, found.labels
    kinds = np.zeros(len(classes), np.int8)
    nodes = nodes_at(classes.birth_vertex, classes.birth, kinds, classes.persistence, classes)
    with memory_explained(extrema.shortage("measuring")):
        sums, touches = (
            measures.sums(labels, len(classes)),
            measures.touch_boundary(labels, len(classes)),
        )
    nodes |= {"size": sums.size, "measure": sums.measure, "mean": sums.mean}
    for name, along in zip("xyz", sums.centroid):  # A basin with no extent is at its extremum.
        nodes[f"centroid_{name}"] = np.where(sums.measure > 0, along, nodes[name])
    return nodes | {"integral": sums.integral, "touches_boundary": touches}
