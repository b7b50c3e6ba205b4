"""This module makes the polydata of a graph.

An array is named as its column is, in CamelCase, unless TTK has a name for it.
"""

from __future__ import annotations

import math

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkPolyData

from ..._base.messages import memory_explained
from ..._base.ragged import offsets_of, ranges
from ..._base.spelling import option
from ..._base.types import Array, VTKObject
from ..._model.graph import (
    ARC_KINDS,
    EXTREMUM,
    ROOT,
    SADDLE,
    Columns,
    Graph,
    Paths,
    checked_tables,
    context_of,
)
from ..._model.graph_kinds import REGION_TYPE, TRACK
from ..._model.seams import stubs_of
from ..._model.smoothing import smoothed_paths
from ..._model.tree_layout import columns_of_nodes
from ..._model.walls import walls_between
from ..drawing import drawable
from .build import add_arrays, vtk_array, vtk_cells, vtk_points, vtk_texts
from .pair_lines import VERTEX_ID, critical_types_by_index, id_type

_NAMES = {
    "vertex": VERTEX_ID,
    "source": "SourceId",
    "target": "DestinationId",
    "lowest": "SeparatrixFunctionMinimum",
    "highest": "SeparatrixFunctionMaximum",
    "size": "RegionSize",
    "step": "TimeStep",
}
_REGULAR = 5  # TTK's type for a point that is not critical
# TTK's types for an arc: with a minimum, with a maximum, and between two saddles of either tree.
_OF_MINIMUM, _OF_MAXIMUM, _OF_JOINS, _OF_SPLITS = range(4)


def graph_polydata(graph: Graph, smooth: bool) -> VTKObject:
    with memory_explained(
        lambda: ("making polydata of a graph", f"raise {option('min_persistence')}")
    ):
        if (paths := context_of(graph).paths) is not None:
            return _skeleton(graph, paths, smooth)
        return _straight(graph)


def _straight(graph: Graph) -> VTKObject:
    """Line i is arc i. If that crosses a seam it ends there, and its other half comes last."""
    stubs, count = stubs_of(graph), len(graph.nodes["vertex"])
    ends = np.column_stack([graph.arcs["source"], graph.arcs["target"]])
    nearest, cuts = ends[stubs.arcs].T.reshape(-1), count + np.arange(2 * len(stubs.arcs))
    first_cuts, second_cuts = np.split(cuts, 2)
    arcs = np.append(np.arange(len(ends)), stubs.arcs)
    ends = np.concatenate([ends, np.column_stack([second_cuts, ends[stubs.arcs, 1]])])
    ends[stubs.arcs, 1] = first_cuts
    return _lines(
        graph,
        np.concatenate([_places(graph), stubs.from_source, stubs.from_target]),
        _with_further_points(graph, graph.nodes["vertex"][nearest], graph.nodes["value"][nearest]),
        (np.arange(0, ends.size + 1, 2), ends.reshape(-1)),
        {name: array[arcs] for name, array in _arc_arrays(graph).items()},
    )


def nodes_polydata(
    graph: Graph, is_wanted: Array | bool = True, active: str = "CriticalType"
) -> VTKObject:
    """The extrema and the saddles, as vertices."""
    arrays = _node_arrays(graph)
    rows = np.flatnonzero((arrays["CriticalType"] != _REGULAR) & is_wanted)
    polydata = _with_points(
        _places(graph)[rows], {name: array[rows] for name, array in arrays.items()}
    )
    polydata.SetVerts(vtk_cells(np.arange(len(rows) + 1), np.arange(len(rows))))
    polydata.GetPointData().SetActiveScalars(active)
    return polydata


def flat_tree_polydata(tree: Graph) -> VTKObject:
    """It is as wide as it is high. An arc rises to its target's value, and turns there."""
    source, target = tree.arcs["source"], tree.arcs["target"]
    x, y = columns_of_nodes(tree), drawable(tree.nodes["value"])
    x = x / max(x.max(initial=0), 1) * ((np.ptp(y) if len(y) else 0) or 1)
    points = np.column_stack(
        [np.append(x, x[source]), np.append(y, y[target]), np.zeros(len(x) + len(source))]
    )
    arrays = _with_further_points(tree, tree.nodes["vertex"][target], tree.nodes["value"][target])
    corners = np.column_stack([source, len(x) + np.arange(len(source)), target]).reshape(-1)
    return _lines(
        tree, points, arrays, (np.arange(0, len(corners) + 1, 3), corners), _arc_arrays(tree)
    )


def walls_polydata(graph: Graph) -> VTKObject:
    context = context_of(graph)
    if not context.kind.has_domain or context.domain is None or graph.labels is None:
        raise ValueError(
            f"only the graph of basins has walls, and this is of the kind {graph.kind!r}"
        )
    with memory_explained(lambda: ("making the walls", f"raise {option('min_persistence')}")):
        points, cells, labels = walls_between(
            graph.labels, context.domain, context.source.dimension
        )
        polydata, width = _with_points(points, {}), cells.shape[1]
        (polydata.SetPolys if width == 3 else polydata.SetLines)(
            vtk_cells(np.arange(0, cells.size + 1, width), cells.reshape(-1))
        )
        add_arrays(
            polydata.GetCellData(), {"FirstBasin": labels[:, 0], "SecondBasin": labels[:, 1]}
        )
    return polydata


def _skeleton(graph: Graph, paths: Paths, smooth: bool) -> VTKObject:
    """The points between the nodes follow those, arc by arc."""
    places, first, last = context_of(graph).source.places, paths.offsets[:-1], paths.offsets[1:] - 1
    is_inner = np.ones(len(paths.vertices), bool)
    is_inner[first] = is_inner[last] = False
    point = len(graph.nodes["vertex"]) + np.cumsum(is_inner) - 1
    point[first], point[last] = graph.arcs["source"], graph.arcs["target"]
    inner = (
        smoothed_paths(paths, places)[is_inner]
        if smooth
        else places.positions(paths.vertices[is_inner])
    )

    # A line is a stretch of an arc between seams, if that has an edge.
    starts = np.union1d(first, np.flatnonzero(paths.crosses_seam) + 1)
    sizes = np.diff(starts, append=len(point))
    starts, sizes = starts[sizes > 1], sizes[sizes > 1]
    arc = np.searchsorted(paths.offsets, starts, side="right") - 1
    return _lines(
        graph,
        np.concatenate([_places(graph), inner]),
        _with_further_points(graph, paths.vertices[is_inner], paths.values[is_inner]),
        (offsets_of(sizes), point[ranges(starts, sizes)]),
        {name: array[arc] for name, array in _arc_arrays(graph).items()},
    )


def _places(graph: Graph) -> Array:
    return np.column_stack([graph.nodes[axis] for axis in "xyz"])


def _named(columns: Columns, names: dict[str, str]) -> Columns:
    return {
        names.get(name, name.title().replace("_", "")): column.astype(id_type(column))
        if name in ("vertex", "source", "target", "step", "track")
        else column
        for name, column in columns.items()
        if name != "kind"
    }


def _critical_types(graph: Graph) -> Array:
    kinds, by_index = graph.nodes["kind"], critical_types_by_index(context_of(graph).source)
    types = np.full(len(kinds), _REGULAR, np.int32)
    for kind, index in ((EXTREMUM, 0), (SADDLE, 1), (ROOT, 3)):
        types[kinds == kind] = by_index.take(index, mode="clip")
    return types


def region_types(tree: Graph) -> Array:
    """TTK's type of each arc. The root of a tree is its last vertex, and counts as an extremum."""
    kinds = tree.nodes["kind"]
    starts, ends = kinds[tree.arcs["source"]] == EXTREMUM, kinds[tree.arcs["target"]] == ROOT
    if context_of(tree).source.superlevel:
        return np.select([ends, starts], [_OF_MINIMUM, _OF_MAXIMUM], _OF_SPLITS).astype(np.int32)
    return np.select([starts, ends], [_OF_MINIMUM, _OF_MAXIMUM], _OF_JOINS).astype(np.int32)


def _node_arrays(graph: Graph) -> Columns:
    context, types = context_of(graph), _critical_types(graph)
    ids = np.arange(len(types), dtype=np.int32)
    numbers = {name: ids + first for name, first in context.kind.node_numbers.items()}
    nodes = {n: c for n, c in checked_tables(graph)[0].items() if n not in ("x", "y", "z")}
    return {"NodeId": ids, **numbers, "CriticalType": types, **_named(nodes, _NAMES)}


def _with_further_points(graph: Graph, vertices: Array, values: Array) -> Columns:
    """The nodes' arrays, and then those of points that are no nodes."""
    further: dict[str, Array | int] = {
        "NodeId": -1,
        "CriticalType": _REGULAR,
        VERTEX_ID: vertices,
        "Value": values,
    }
    arrays = _node_arrays(graph) | {
        VERTEX_ID: graph.nodes["vertex"].astype(id_type(graph.nodes["vertex"], vertices))
    }
    for name, array in arrays.items():
        more = np.zeros((len(vertices), *array.shape[1:]), array.dtype)
        if name in further:
            more[:] = further[name]
        arrays[name] = np.concatenate([array, more])
    return arrays


def _arc_arrays(graph: Graph) -> Columns:
    kind, arcs = context_of(graph).kind, checked_tables(graph)[1]
    arrays = _named(arcs, {**_NAMES, **kind.array_names})
    ids = np.arange(len(arcs["source"]), dtype=np.int32)
    if "kind" in kind.arcs:  # A line has the track of the basin that ends or starts with it.
        arrays["Kind"] = np.searchsorted(ARC_KINDS, arcs["kind"]).astype(np.int32)
        own = np.where(arcs["kind"] == "splits", arcs["target"], arcs["source"])
        arrays[TRACK] = graph.nodes["track"][own].astype(np.int32)
    if kind.has_region_types:
        arrays[REGION_TYPE] = region_types(graph)
    return arrays | {name: ids + first for name, first in kind.arc_numbers.items()}


def _add(attributes: VTKObject, arrays: Columns) -> None:
    """VTK has no dates, so those become text."""
    for name, array in arrays.items():
        if array.dtype.kind in "UMm":
            texts = vtk_texts(array.astype(str).reshape(-1).tolist(), name)
            texts.SetNumberOfComponents(max(1, math.prod(array.shape[1:])))
            attributes.AddArray(texts)
        else:
            add_arrays(attributes, {name: array})


def _with_points(points: Array, arrays: Columns) -> VTKObject:
    polydata = vtkPolyData()
    polydata.SetPoints(vtk_points(vtk_array(points, "Points")))
    _add(polydata.GetPointData(), arrays)
    return polydata


def _lines(
    graph: Graph, points: Array, on_points: Columns, lines: tuple[Array, Array], on_lines: Columns
) -> VTKObject:
    polydata = _with_points(points, on_points)
    polydata.SetLines(vtk_cells(*lines))
    _add(polydata.GetCellData(), on_lines)
    if name := context_of(graph).kind.coloured_by:
        polydata.GetCellData().SetActiveScalars(name)
    return polydata
