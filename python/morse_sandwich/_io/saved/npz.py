"""The .npz format: a diagram with its cycles and their positions. See docs/outputs.md."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np

from ..._base.types import Array
from ..._model.cycles import CycleTable
from ..._model.diagram import (
    Diagram,
    cycles_of,
    has_cycles,
    has_regions,
    source_of,
    with_cycles,
)
from ..._model.domain import ALL_DIMENSIONS
from ..._model.geometry import Indices
from ..._model.graph import Graph
from . import npz_graphs
from .columns import check_range, check_version, column, diagram_of
from .npz_arrays import check_placed, place_arrays, places_of, read_arrays, write_arrays
from .npz_regions import region_arrays, with_saved_regions

# Version 2 adds the regions. A file with none is still written as 1, which older releases open.
VERSION = 2


def save(diagram: Diagram, path: Path) -> None:
    source = source_of(diagram)
    arrays: dict[str, Any] = {
        "format_version": VERSION if has_regions(diagram) else 1,
        "name": source.name,
        "superlevel": source.superlevel,
        "domain_dimension": source.dimension,
        "computed_dimensions": source.computed,
        **({"connectivity": source.connectivity} if source.connectivity else {}),
        **diagram.to_table(),
        **(region_arrays(diagram) if has_regions(diagram) else {}),
    }
    vertices = [diagram.birth_vertex, diagram.death_vertex]
    if has_cycles(diagram):
        cycles = cycles_of(diagram)
        has_cycle = cycles.index >= 0
        table = cycles.table.take(cycles.index[has_cycle])
        arrays["cycle_of_row"] = np.where(has_cycle, np.cumsum(has_cycle) - 1, -1)
        arrays.update({f"cycle_{key}": value for key, value in vars(table).items()})
        vertices.append(table.edges[:, 0])

    has_features = has_cycles(diagram) or has_regions(diagram)
    places = source.places
    if isinstance(places, Indices) and (sum(places.size) < len(diagram) or has_features):
        places = places.rectilinear()
    write_arrays(arrays | place_arrays(places, vertices), path)


def load(path: Path) -> Diagram | Graph:
    arrays = read_arrays(path)
    check_version(int(column(arrays, "format_version", "iu", ())), npz_graphs.VERSION)
    if "graph" in arrays:
        return npz_graphs.graph_of(arrays)
    places = places_of(arrays)
    diagram = diagram_of(
        arrays,
        places,
        str(column(arrays, "name", "U", ())),
        bool(column(arrays, "superlevel", "b", ())),
        int(column(arrays, "domain_dimension", "iu", ())),
        int(
            column(
                {"computed_dimensions": np.array(ALL_DIMENSIONS), **arrays},
                "computed_dimensions",
                "iu",
                (),
            )
        ),
        str(column(arrays, "connectivity", "U", ())) if "connectivity" in arrays else None,
    )
    vertices = [diagram.birth_vertex, diagram.death_vertex]
    if any(key.startswith("cycle_") for key in arrays):
        table = _cycles(arrays)
        cycle_of_row = column(arrays, "cycle_of_row", "i", (len(diagram),))
        check_range(cycle_of_row, "cycle_of_row", -1, len(table))
        diagram = with_cycles(diagram, table, cycle_of_row)
        vertices.append(table.edges)
    check_placed(vertices, places)
    return with_saved_regions(diagram, arrays, places) if "region_of_row" in arrays else diagram


def _cycles(arrays: dict[str, Array]) -> CycleTable:
    length = column(arrays, "cycle_length", "f", (None,))
    offsets = column(arrays, "cycle_offsets", "i", (len(length) + 1,))
    edges = column(arrays, "cycle_edges", "i", (None, 2))
    if offsets[0] != 0 or offsets[-1] != len(edges) or (offsets[1:] <= offsets[:-1]).any():
        raise ValueError("its 'cycle_offsets' do not match its 'cycle_edges'")
    values = column(arrays, "cycle_values", "biuf", (len(edges),))
    crosses_seam = column(arrays, "cycle_crosses_seam", "b", (len(edges),))
    shortest = np.empty(0)  # Earlier releases did not write it.
    if arrays.get("cycle_shortest_edge", shortest).size:
        shortest = column(arrays, "cycle_shortest_edge", "f", (len(edges),))
    return CycleTable(offsets, length, edges, values, crosses_seam, shortest)
