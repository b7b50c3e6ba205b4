"""This module saves and loads a graph as .npz. docs/formats.md describes the format."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..._base.types import Array
from ..._model.diagram import Source
from ..._model.domain import Grid
from ..._model.geometry import Indices
from ..._model.graph import (
    ADDED,
    ARC_KINDS,
    NODE_KINDS,
    Columns,
    Graph,
    GraphContext,
    Paths,
    checked_tables,
    context_of,
)
from ..._model.graph_kinds import KINDS, NUMBER
from ..._model.seams import if_periodic
from .columns import check_range, column
from .npz_arrays import check_placed, domain_arrays, domain_of, place_arrays, places_of

VERSION = 3


def graph_arrays(graph: Graph) -> dict[str, Any]:
    context = context_of(graph)
    source, paths, domain = context.source, context.paths, context.domain
    nodes, arcs = checked_tables(graph)
    arrays: dict[str, Any] = {
        "format_version": VERSION,
        "graph": context.kind.name,
        "name": source.name,
        "superlevel": source.superlevel,
        "domain_dimension": source.dimension,
        **{f"node_{name}": values for name, values in nodes.items()},
        **{f"arc_{name}": values for name, values in arcs.items()},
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
    if (kind := KINDS.get(named := str(column(arrays, "graph", "U", ())))) is None:
        raise ValueError(f"it has the unknown kind of graph {named!r}")
    nodes = _table(arrays, "node_", kind.nodes, NODE_KINDS)
    arcs = _table(arrays, "arc_", kind.arcs, ARC_KINDS)
    for end in ("source", "target"):
        check_range(arcs[end], f"arc_{end}", 0, len(nodes["vertex"]))
    dimension, places = column(arrays, "domain_dimension", "iu", ()), places_of(arrays)
    check_range(dimension, "domain_dimension", 0, 4)
    name, superlevel = column(arrays, "name", "U", ()), column(arrays, "superlevel", "b", ())

    labels = paths = domain = None
    if kind.has_labels:
        labels = column(arrays, "labels", "i", (None,) * max(1, np.ndim(arrays.get("labels", 0))))
    if kind.has_domain and labels is not None:
        domain = domain_of(arrays, places, labels.size)
        if isinstance(domain, Grid) and labels.size and domain.dimension != dimension:
            raise ValueError("its 'domain_dimension' does not match its 'domain_size'")
    elif "domain_size" in arrays:
        count = math.prod(column(arrays, "domain_size", "i", (3,)).tolist())
        domain = domain_of(arrays, places, count)
    if domain is not None and (grid := if_periodic(domain)) is not None:
        for table in (nodes, arcs) if "vertex" in kind.arcs else (nodes,):
            check_range(table["vertex"], "vertex", 0, math.prod(grid.size))
    if kind.has_paths:
        paths = _paths(arrays, len(arcs["source"]))
        check_placed([paths.vertices], places)
    source = Source(str(name), bool(superlevel), int(dimension), places)
    return Graph(nodes, arcs, labels, GraphContext(kind, source, paths, domain))


def _table(
    arrays: dict[str, Array], prefix: str, types: Mapping[str, str], kinds: tuple[str, ...]
) -> Columns:
    """With any columns that the user added."""
    rows = len(column(arrays, prefix + next(iter(types)), "i", (None,)))
    saved = [name.removeprefix(prefix) for name in arrays if name.startswith(prefix)]
    table = {}
    for name in dict.fromkeys([*saved, *types]):
        is_vector = name not in types and arrays[prefix + name].ndim == 2
        shape = (rows, None) if is_vector else (rows,)
        table[name] = column(arrays, prefix + name, types.get(name, ADDED), shape)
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
        column(arrays, "path_values", NUMBER, (len(vertices),)),
        column(arrays, "path_crosses_seam", "b", (len(vertices),)),
        column(arrays, "path_shortest_edge", "f", (len(vertices) if len(shortest) else 0,)),
    )
