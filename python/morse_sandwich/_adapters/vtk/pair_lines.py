"""This module makes the line of each pair in a diagram's polydata.

A noisy field has millions of pairs, so threads write them straight into VTK's arrays.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData

from ..._base.job import Job
from ..._base.tasks import run_tasks
from ..._base.types import Array, VTKObject
from ..._model.diagram import Diagram, Source, source_of
from ..drawing import drawable
from .build import empty_vtk_array, nearest_type, vtk_points

VERTEX_ID = "ttkVertexScalarField"
# Few enough to stay in the cache, and enough that threads seldom wait for the GIL.
_ROWS_PER_TASK = 1 << 15


def id_type(*vertices: Array) -> type[np.signedinteger[Any]]:
    """32 bits, as TTK's filters expect, unless the ids need more."""
    return np.int32 if all(ids.max(initial=0) < 2**31 for ids in vertices) else np.int64


def pair_lines(diagram: Diagram, embed_in_domain: bool, way: int, job: Job) -> VTKObject:
    """Each line runs from birth to death if `way` is 1, and back if it is -1."""
    lines = _Lines(diagram, embed_in_domain, way)
    tasks = [
        slice(start, min(start + _ROWS_PER_TASK, len(diagram)))
        for start in range(0, len(diagram), _ROWS_PER_TASK)
    ]
    extremes = run_tasks(lambda i, _: lines.write_pairs(tasks[i]), len(tasks), job.threads)
    if lines.has_diagonal:
        lines.write_diagonal(np.concatenate(extremes))
    return lines.polydata()


class _Lines:
    def __init__(self, diagram: Diagram, embed_in_domain: bool, way: int) -> None:
        self._diagram, self._way = diagram, way
        self.has_diagonal = len(diagram) > 0 and not embed_in_domain
        count = len(diagram) + self.has_diagonal
        value, index = nearest_type(diagram.birth.dtype), np.int32 if count < 2**30 else np.int64
        self._layout: dict[str, dict[str, tuple[tuple[int, ...], Any]]] = {
            "shape": {
                "Points": ((2 * count, 3), np.float64),
                "offsets": ((count + 1,), index),
                "connectivity": ((2 * count,), index),
            },
            "points": {
                VERTEX_ID: ((2 * count,), id_type(diagram.birth_vertex, diagram.death_vertex)),
                "CriticalType": ((2 * count,), np.int32),
                "Coordinates": ((2 * count, 3), np.float64),
            },
            "cells": {
                "PairIdentifier": ((count,), np.int32),
                "PairType": ((count,), np.int32),
                "Birth": ((count,), value),
                "Death": ((count,), value),
                "Persistence": ((count,), np.float64),
                "IsFinite": ((count,), np.uint8),
            },
        }
        self._arrays: dict[str, VTKObject] = {}
        self._views: dict[str, Array] = {}
        for group in self._layout.values():
            for name, (shape, dtype) in group.items():
                self._arrays[name], self._views[name] = empty_vtk_array(shape, dtype, name)
        self._views["offsets"][-1] = 2 * count

    def write_pairs(self, rows: slice) -> Array:
        """Gives the points that have the lowest and the highest value."""
        pairs, out, ends = self._diagram[rows], self._views, slice(2 * rows.start, 2 * rows.stop)
        first, second = (pairs.birth, pairs.death)[:: self._way]
        out["PairIdentifier"][rows] = np.arange(rows.start, rows.stop)
        out["PairType"][rows], out["IsFinite"][rows] = pairs.dimension, pairs.is_finite
        out["Birth"][rows], out["Death"][rows] = first, second
        out["Persistence"][rows] = pairs.persistence
        out["connectivity"][ends] = np.arange(ends.start, ends.stop)
        out["offsets"][rows] = out["connectivity"][ends][::2]

        ids, types, points = (out[name][ends] for name in (VERTEX_ID, "CriticalType", "Points"))
        ids[::2], ids[1::2] = (pairs.birth_vertex, pairs.death_vertex)[:: self._way]
        types[::2], types[1::2] = _critical_types(pairs)[:: self._way]
        places = source_of(pairs).places.positions(ids)
        for axis in range(3):  # NumPy is slow on rows of three.
            out["Coordinates"][ends, axis] = places[:, axis]
        if not self.has_diagonal:
            points[:] = out["Coordinates"][ends]
            return np.empty(0, int)
        values = np.empty(len(points))
        values[::2], values[1::2] = first, second
        points[::2, 0] = points[1::2, 0] = values[::2]
        points[:, 1], points[:, 2] = values, 0
        return ends.start + np.array([values.argmin(), values.argmax()])

    def write_diagonal(self, candidates: Array) -> None:
        out = self._views
        points, values = out["Points"], out["Points"][candidates, 1]
        extremes = candidates[[values.argmin(), values.argmax()]]
        for name in ("Points", *self._layout["points"]):
            out[name][-2:] = out[name][extremes]
        points[-2:, 0] = points[-2:, 1]
        if not np.isfinite(values).all():
            points[:, :2] = drawable(points[:, :2])
        out["connectivity"][-2:] = len(points) - 2, len(points) - 1
        out["offsets"][-2] = len(points) - 2
        low, high = (out["Death" if end % 2 else "Birth"][end // 2] for end in extremes)
        # With the largest persistence, the diagonal passes any threshold that a pair passes.
        diagonal = (-1, -1, low, high, out["Persistence"][:-1].max(), False)
        for name, value in zip(self._layout["cells"], diagonal):
            out[name][-1] = value

    def polydata(self) -> VTKObject:
        polydata, cells = vtkPolyData(), vtkCellArray()
        cells.SetData(self._arrays["offsets"], self._arrays["connectivity"])
        polydata.SetPoints(vtk_points(self._arrays["Points"]))
        polydata.SetLines(cells)
        for name in self._layout["points"]:
            polydata.GetPointData().AddArray(self._arrays[name])
        for name in self._layout["cells"]:
            polydata.GetCellData().AddArray(self._arrays[name])
        # ParaView colours a new output by its active scalars.
        polydata.GetCellData().SetActiveScalars("PairType")
        return polydata


def critical_types_by_index(source: Source) -> Array:
    """0 for a minimum of the field, 1 and 2 for saddles, 3 for a maximum, in either sweep."""
    by_index = np.array([*range(source.dimension), 3 if source.dimension else 0], np.int8)
    return by_index[::-1] if source.superlevel else by_index


def _critical_types(diagram: Diagram) -> tuple[Array, Array]:
    """At birth and at death."""
    top, by_index = source_of(diagram).dimension, critical_types_by_index(source_of(diagram))
    deaths = np.where(diagram.is_finite, diagram.dimension + 1, top)
    return by_index.take(diagram.dimension, mode="clip"), by_index.take(deaths, mode="clip")
