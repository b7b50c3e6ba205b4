"""This module saves and loads the cycles and membranes in a diagram's .npz."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._base.types import Array
from ..._model.cycles import CycleTable, MembraneTable
from ..._model.diagram import Diagram, cycles_of, with_cycles
from .columns import check_range, column


def cycle_arrays(diagram: Diagram) -> dict[str, Any]:
    cycles = cycles_of(diagram)
    has_cycle = cycles.index >= 0
    table = cycles.table.take(cycles.index[has_cycle])
    membranes = {} if table.membranes is None else vars(table.membranes)
    return {
        "cycle_of_row": np.where(has_cycle, np.cumsum(has_cycle) - 1, -1),
        **{f"cycle_{name}": values for name, values in table.columns().items()},
        **{f"membrane_{name}": values for name, values in membranes.items()},
    }


def with_saved_cycles(diagram: Diagram, arrays: dict[str, Array]) -> Diagram:
    length = column(arrays, "cycle_length", "f", (None,))
    count, edges = len(length), column(arrays, "cycle_edges", "i", (None, 2))
    offsets = _offsets(arrays, "cycle_offsets", count, "cycle_edges", least=1)
    values = column(arrays, "cycle_values", "biuf", (len(edges),))
    crosses_seam = column(arrays, "cycle_crosses_seam", "b", (len(edges),))
    shortest = np.empty(0)  # Earlier releases did not write it.
    if arrays.get("cycle_shortest_edge", shortest).size:
        shortest = column(arrays, "cycle_shortest_edge", "f", (len(edges),))
    level = column(arrays, "cycle_level", "f", (count,)) if "cycle_level" in arrays else None
    has_membranes = any(name.startswith("membrane_") for name in arrays)
    membranes = _membranes(arrays, count) if has_membranes else None
    table = CycleTable(offsets, length, edges, values, crosses_seam, shortest, level, membranes)
    cycle_of_row = column(arrays, "cycle_of_row", "i", (len(diagram),))
    check_range(cycle_of_row, "cycle_of_row", -1, count)
    return with_cycles(diagram, table, cycle_of_row)


def _membranes(arrays: dict[str, Array], count: int) -> MembraneTable:
    faces = column(arrays, "membrane_faces", "i", (None, None))
    vertices = column(arrays, "membrane_vertices", "i", (None,))
    offsets = _offsets(arrays, "membrane_offsets", count, "membrane_faces")
    vertex_offsets = _offsets(arrays, "membrane_vertex_offsets", count, "membrane_vertices")
    own_vertices = np.repeat(np.diff(vertex_offsets), np.diff(offsets))[:, None]
    if faces.shape[1] not in (3, 4) or ((faces < 0) | (faces >= own_vertices)).any():
        raise ValueError("its 'membrane_faces' do not match its 'membrane_vertices'")
    return MembraneTable(
        column(arrays, "membrane_area", "f", (count,)),
        offsets,
        faces,
        column(arrays, "membrane_crosses_seam", "b", (len(faces),)),
        vertex_offsets,
        vertices,
        column(arrays, "membrane_values", "biuf", (len(vertices),)),
        column(arrays, "membrane_shifts", "f", (len(vertices), 3)),
    )


def _offsets(arrays: dict[str, Array], name: str, count: int, items: str, least: int = 0) -> Array:
    """The offsets of `count` lists in the array `items`. Each list has at least `least` items."""
    offsets = column(arrays, name, "i", (count + 1,))
    is_sorted = (offsets[1:] >= offsets[:-1]).all() and (np.diff(offsets) >= least).all()
    if offsets[0] != 0 or offsets[-1] != len(arrays[items]) or not is_sorted:
        raise ValueError(f"its {name!r} do not match its {items!r}")
    return offsets
