"""This module saves and loads a diagram as .npz. docs/formats.md describes the format."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np

from ..._base.types import Array
from ..._model.diagram import (
    Diagram,
    has_cycles,
    has_regions,
    source_of,
)
from ..._model.domain import ALL_DIMENSIONS
from ..._model.geometry import Indices
from ..._model.graph import Graph
from . import npz_graphs
from .columns import check_version, column, diagram_of
from .npz_arrays import check_placed, place_arrays, places_of, read_arrays, write_arrays
from .npz_cycles import cycle_arrays, with_saved_cycles
from .npz_regions import region_arrays, with_saved_regions

# Version 2 adds regions, 3 is for graphs, and 4 adds rings and membranes. A file gets the lowest
# version that holds it, so that older releases can open it.
VERSION = 4
_ADDED_IN = {"region_of_row": 2, "cycle_level": 4, "membrane_faces": 4}


def save(diagram: Diagram, path: Path) -> None:
    source = source_of(diagram)
    arrays: dict[str, Any] = {
        "name": source.name,
        "superlevel": source.superlevel,
        "domain_dimension": source.dimension,
        "computed_dimensions": source.computed,
        **({"connectivity": source.connectivity} if source.connectivity else {}),
        **diagram.to_table(),
        **(region_arrays(diagram) if has_regions(diagram) else {}),
        **(cycle_arrays(diagram) if has_cycles(diagram) else {}),
    }
    version = max((first for name, first in _ADDED_IN.items() if name in arrays), default=1)
    has_features = has_cycles(diagram) or has_regions(diagram)
    places = source.places
    if isinstance(places, Indices) and (sum(places.size) < len(diagram) or has_features):
        places = places.rectilinear()
    arrays |= place_arrays(places, _vertices(arrays))
    write_arrays({"format_version": version, **arrays}, path)


def load(path: Path) -> Diagram | Graph:
    arrays = read_arrays(path)
    check_version(int(column(arrays, "format_version", "iu", ())), VERSION)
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
    if any(key.startswith(("cycle_", "membrane_")) for key in arrays):
        diagram = with_saved_cycles(diagram, arrays)
    check_placed(_vertices(arrays), places)
    return with_saved_regions(diagram, arrays, places) if "region_of_row" in arrays else diagram


def _vertices(arrays: dict[str, Array]) -> list[Array]:
    """The ids of all the vertices that need a position."""
    names = "birth_vertex", "death_vertex", "cycle_edges", "membrane_vertices"
    return [arrays[name].reshape(-1) for name in names if name in arrays]
