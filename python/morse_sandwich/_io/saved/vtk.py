"""This module saves a diagram as .vtp, which is the filter's output, or as .vtu for TTK."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from ..._adapters.vtk.blocks import CELLS, POINTS, Block, blocks_of, to_numpy
from ..._adapters.vtk.outputs import LOW_END_FIRST, description_of, diagram_polydata
from ..._adapters.vtk.pair_lines import VERTEX_ID
from ..._base.job import Job
from ..._base.types import Array, VTKObject
from ..._model.diagram import Diagram
from ..._model.domain import ALL_DIMENSIONS
from ..._model.geometry import Landmarks
from ..formats import format_of
from ..request import Request
from .columns import check_range, check_version, column, diagram_of
from .vtk_writers import write_polydata


def save(diagram: Diagram, path: Path) -> None:
    # TTK takes a death as Birth + Persistence.
    for_ttk = path.suffix.lower() == ".vtu"
    write_polydata(diagram_polydata(diagram, Job(), low_end_first=for_ttk), path)


def load(path: Path) -> Diagram:
    return diagram_in(format_of(path).read(path, Request()))


def diagram_in(data: VTKObject) -> Diagram:
    """From the filter's output Diagram, or what another filter has left of it."""
    description = description_of(data)
    version = int(description.get("format_version", 1))
    check_version(version, LOW_END_FIRST)
    arrays, places = _pairs(blocks_of(data))
    if "dtype" in description:
        dtype = _numeric_type(description["dtype"])
        arrays.update({key: arrays[key].astype(dtype) for key in ("birth", "death")})
    superlevel, top = description.get("superlevel"), description.get("domain_dimension")
    if version == LOW_END_FIRST and superlevel == "1":
        for birth, death in (("birth", "death"), ("birth_vertex", "death_vertex")):
            arrays[birth], arrays[death] = arrays[death], arrays[birth]
    return diagram_of(
        arrays,
        places,
        description.get("name", "values"),
        None if superlevel is None else superlevel == "1",
        None if top is None else int(top),
        int(description.get("computed_dimensions", ALL_DIMENSIONS)),
        description.get("connectivity"),
    )


def _numeric_type(name: str) -> np.dtype[np.generic]:
    for code in "?bBhHiIqQefdg":
        if np.dtype(code).name == name:
            return np.dtype(name)
    raise ValueError(f"its values have the unknown type {name!r}")


def _pairs(blocks: list[Block]) -> tuple[dict[str, Array], Landmarks]:
    if not blocks:
        none = np.empty(0, np.int64)
        keys = ("dimension", "birth", "death", "is_finite", "birth_vertex", "death_vertex")
        return dict.fromkeys(keys, none), Landmarks(none, np.empty((0, 3)))
    block = blocks[0]
    cells, points = ({n: block.array(a, n) for n in block.names(a)} for a in (CELLS, POINTS))
    if "NodeId" in points:
        raise ValueError("it has the lines of a graph, which loads from .npz only")
    rows = column(cells, "PairType", "i", (None,)) >= 0

    lines = block.data.GetLines() if block.data.IsA("vtkPolyData") else block.data.GetCells()
    ends = to_numpy(lines.GetConnectivityArray())
    if len(ends) != 2 * len(rows):
        raise ValueError("it is not a persistence diagram: its cells are not all single lines")
    ends = ends.reshape(-1, 2)[rows]
    check_range(ends, "connectivity", 0, block.count(POINTS))
    vertices = column(points, VERTEX_ID, "iu", (None,))[ends]

    birth = column(cells, "Birth", "iuf", (None,))
    if "Death" not in cells:  # TTK leaves it out.
        persistence = column(cells, "Persistence", "iuf", (None,))
        cells["Death"] = (birth + persistence).astype(birth.dtype)
    # A diagram that is embedded in its domain may have no other coordinates than its points.
    points.setdefault("Coordinates", block.points())
    coordinates = column(points, "Coordinates", "f", (None, 3))[ends.reshape(-1)]
    used, first = np.unique(vertices, return_index=True)
    arrays = {
        "dimension": cells["PairType"][rows],
        "birth": birth[rows],
        "death": column(cells, "Death", "iuf", (None,))[rows],
        "is_finite": column(cells, "IsFinite", "iu", (None,))[rows],
        "birth_vertex": vertices[:, 0],
        "death_vertex": vertices[:, 1],
    }
    return arrays, Landmarks(used, coordinates[first].astype(np.float64))
