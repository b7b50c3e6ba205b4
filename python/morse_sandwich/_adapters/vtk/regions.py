"""This module makes the polydata of the surfaces round a diagram's regions."""

from __future__ import annotations

from functools import partial
from typing import Any, Callable

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData

from ..._base.job import Job
from ..._base.messages import memory_explained
from ..._base.spelling import option
from ..._base.tasks import run_tasks
from ..._base.types import Array, VTKObject
from ..._model.diagram import Diagram, regions_of, source_of, top_rows
from ..._model.regions import COMPONENTS, Surfaces
from .build import empty_vtk_array, nearest_type, vtk_array, vtk_points
from .outputs import pair_arrays

_FILL_BY_SLICE_UP_TO = 4096
# Writing to new memory is slow, so the arrays are made first, and then filled on all threads.
_Fill = Callable[[], object]


def regions_polydata(diagram: Diagram, job: Job) -> VTKObject:
    remedy = f"ask for fewer with {option('max_regions')} or {option('min_persistence')}"
    with memory_explained(lambda: ("making the surfaces of the regions", remedy)):
        return _regions_polydata(diagram, job)


def drawn_rows(diagram: Diagram) -> Array:
    """The row of each surface, by its CycleId."""
    index = regions_of(diagram).index
    rows = np.flatnonzero((index >= 0) & (source_of(diagram).dimension >= 2))
    rows = np.sort(rows[np.unique(index[rows], return_index=True)[1]])
    return top_rows(diagram, len(rows), rows)


def _regions_polydata(diagram: Diagram, job: Job) -> VTKObject:
    regions, top, rows = regions_of(diagram), source_of(diagram).dimension, drawn_rows(diagram)
    kinds = regions.table.kind[regions.index[rows]]

    parts, places = [], [np.empty(0, np.int64)]
    for kind in np.unique(kinds).tolist():
        places.append(np.flatnonzero(kinds == kind))
        chosen = rows[places[-1]]
        levels = (diagram.death if kind == COMPONENTS else diagram.birth)[chosen]
        parts.append(regions.table.surfaces(kind, regions.index[chosen], levels.astype("f8"), job))

    place = np.concatenate(places)
    arrays = {
        "CycleId": place.astype(np.int32),
        "PairIdentifier": rows[place].astype(np.int32),
        "PairType": diagram.dimension[rows[place]].astype(np.int32),
        **pair_arrays(diagram[rows[place]]),
        "Length": np.concatenate([np.empty(0), *(part.measures for part in parts)]),
    }
    return surfaces_polydata(parts, top, arrays, "Persistence", job)


def surfaces_polydata(
    parts: list[Surfaces], dimension: int, arrays: dict[str, Array], active: str, job: Job
) -> VTKObject:
    """`arrays` have an entry for each surface. In a volume, it adds their Area."""
    sizes = np.concatenate([np.empty(0, np.int64), *(np.diff(part.offsets) for part in parts)])
    if dimension == 3:
        arrays = arrays | {"Area": np.concatenate([np.empty(0), *(p.measures for p in parts)])}
    fills: list[_Fill] = []
    polydata = _joined(parts, max(dimension, 2), fills)
    for name, values in arrays.items():
        polydata.GetCellData().AddArray(_repeated(values, sizes, name, fills))
    run_tasks(lambda i, _: fills[i](), len(fills), job.threads)
    polydata.GetCellData().SetActiveScalars(active)
    return polydata


def _joined(parts: list[Surfaces], width: int, fills: list[_Fill]) -> VTKObject:
    count = sum(len(part.cells) for part in parts)
    ids: Any = np.int32 if count * width < 2**31 else np.int64
    points, places = empty_vtk_array((sum(len(part.points) for part in parts), 3), "f8", "Points")
    connectivity, corners = empty_vtk_array((count * width,), ids)
    point = corner = 0
    for part in parts:
        own = corners[corner : corner + part.cells.size]
        fills.append(partial(np.copyto, places[point : point + len(part.points)], part.points))
        fills.append(partial(np.add, part.cells.reshape(-1), ids(point), out=own))
        point, corner = point + len(part.points), corner + part.cells.size
    cells, polydata = vtkCellArray(), vtkPolyData()
    cells.SetData(vtk_array(np.arange(0, count * width + 1, width, dtype=ids)), connectivity)
    polydata.SetPoints(vtk_points(points))
    (polydata.SetPolys if width == 3 else polydata.SetLines)(cells)
    return polydata


def _repeated(values: Array, sizes: Array, name: str, fills: list[_Fill]) -> VTKObject:
    if len(values) > _FILL_BY_SLICE_UP_TO:
        return vtk_array(np.repeat(values, sizes), name)
    array, contents = empty_vtk_array((int(sizes.sum()),), nearest_type(values.dtype), name)

    def fill() -> None:
        for value, stop, size in zip(values, np.cumsum(sizes), sizes):
            contents[stop - size : stop] = value

    fills.append(fill)
    return array
