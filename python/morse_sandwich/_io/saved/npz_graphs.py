"""A graph in an .npz. See docs/outputs.md."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._base.types import Array
from ..._model.diagram import Source
from ..._model.domain import Grid
from ..._model.geometry import Indices
from ..._model.graph import (
    ARC_KINDS,
    BASINS,
    KINDS,
    MERGE_TREE,
    NODE_KINDS,
    SKELETON,
    TRACKS,
    Columns,
    Graph,
    Origin,
    Paths,
    origin_of,
)
from .columns import check_range, column
from .npz_arrays import check_placed, domain_arrays, domain_of, place_arrays, places_of

VERSION = 3
_NUMBER = "biuf"
_NODES = {
    "vertex": "i",
    "value": _NUMBER,
    **dict.fromkeys("xyz", "f"),
    "kind": "U",
    "persistence": "f",
}
_MEASURES = {"size": "i", "measure": "f", "mean": "f", **{f"centroid_{a}": "f" for a in "xyz"}}
# By the kind of graph: the types of the further columns of its nodes, and of its arcs.
_COLUMNS: dict[str, tuple[dict[str, str], dict[str, str]]] = {
    SKELETON: ({}, {"length": "f", "lowest": _NUMBER, "highest": _NUMBER}),
    MERGE_TREE: ({}, {"size": "i"}),
    BASINS: (_MEASURES, {"vertex": "i", "value": _NUMBER}),
    TRACKS: ({**_MEASURES, "step": "i", "track": "i"}, {"kind": "U"}),
}


def graph_arrays(graph: Graph) -> dict[str, Any]:
    origin = origin_of(graph)
    source, paths, domain = origin.source, origin.paths, origin.domain
    arrays: dict[str, Any] = {
        "format_version": VERSION,
        "graph": origin.kind,
        "name": source.name,
        "superlevel": source.superlevel,
        "domain_dimension": source.dimension,
        **{f"node_{name}": values for name, values in graph.nodes.items()},
        **{f"arc_{name}": values for name, values in graph.arcs.items()},
        **({} if graph.labels is None else {"labels": graph.labels}),
        **({} if paths is None else {f"path_{name}": part for name, part in vars(paths).items()}),
        **({} if domain is None else domain_arrays(domain)),
        **({"domain_periodic": domain.periodic} if isinstance(domain, Grid) else {}),
    }
    places = source.places.rectilinear() if isinstance(source.places, Indices) else source.places
    return arrays | place_arrays(
        places, [np.empty(0, np.int64) if paths is None else paths.vertices]
    )


def graph_of(arrays: dict[str, Array]) -> Graph:
    if (kind := str(column(arrays, "graph", "U", ()))) not in KINDS:
        raise ValueError(f"it has the unknown kind of graph {kind!r}")
    nodes = _table(arrays, "node_", _NODES | _COLUMNS[kind][0], NODE_KINDS)
    arcs = _table(arrays, "arc_", {"source": "i", "target": "i"} | _COLUMNS[kind][1], ARC_KINDS)
    for end in ("source", "target"):
        check_range(arcs[end], f"arc_{end}", 0, len(nodes["vertex"]))
    dimension, places = column(arrays, "domain_dimension", "iu", ()), places_of(arrays)
    check_range(dimension, "domain_dimension", 0, 4)
    name, superlevel = column(arrays, "name", "U", ()), column(arrays, "superlevel", "b", ())

    labels = paths = domain = None
    if kind in (MERGE_TREE, BASINS):
        labels = column(arrays, "labels", "i", (None,) * max(1, np.ndim(arrays.get("labels", 0))))
    if kind == BASINS and labels is not None:
        domain = domain_of(arrays, places, labels.size)
        if isinstance(domain, Grid) and labels.size and domain.dimension != dimension:
            raise ValueError("its 'domain_dimension' does not match its 'domain_size'")
    if kind == SKELETON:
        paths = _paths(arrays, len(arcs["source"]))
        check_placed([paths.vertices], places)
    source = Source(str(name), bool(superlevel), int(dimension), places)
    return Graph(nodes, arcs, labels, Origin(kind, source, paths, domain))


def _table(
    arrays: dict[str, Array], prefix: str, types: dict[str, str], kinds: tuple[str, ...]
) -> Columns:
    """With any columns that the user added."""
    rows = len(column(arrays, prefix + next(iter(types)), "i", (None,)))
    added = {name.removeprefix(prefix): _NUMBER + "U" for name in arrays if name.startswith(prefix)}
    table = {
        name: column(arrays, prefix + name, kind, (rows,))
        for name, kind in (types | added | types).items()
    }
    if "kind" in types and not np.isin(table["kind"], kinds).all():
        raise ValueError(f"its '{prefix}kind' has an unknown kind")
    return table


def _paths(arrays: dict[str, Array], arcs: int) -> Paths:
    offsets = column(arrays, "path_offsets", "i", (arcs + 1,))
    vertices = column(arrays, "path_vertices", "i", (None,))
    if offsets[0] != 0 or offsets[-1] != len(vertices) or (np.diff(offsets) < 2).any():
        raise ValueError("its 'path_offsets' do not match its 'path_vertices'")
    shortest = column(arrays, "path_shortest_edge", "f", (None,))
    return Paths(
        offsets,
        vertices,
        column(arrays, "path_values", _NUMBER, (len(vertices),)),
        column(arrays, "path_crosses_seam", "b", (len(vertices),)),
        column(arrays, "path_shortest_edge", "f", (len(vertices) if len(shortest) else 0,)),
    )
