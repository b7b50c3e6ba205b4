"""Morse Sandwich, in its several modes."""

from __future__ import annotations

import time
from typing import Any

import numpy as np

import morse_sandwich as ms
from morse_sandwich import _core

from ..complexes import Cut, grid_points, top_simplices
from .base import Rows, Run, stack

THREADS = 2


def _rows(diagram: ms.Diagram) -> Rows:
    return stack(diagram.intervals(p) for p in range(4))


def timed_call(make: Any, *scalars: Any, **options: Any) -> Run:
    stages: dict[str, float] = {}

    def compute() -> ms.Diagram:
        starts: dict[str, float] = {}

        def note(stage: str, _: float) -> None:
            starts.setdefault(stage, time.perf_counter())

        diagram = ms.persistence(make(), *scalars, progress=note, **{"threads": THREADS, **options})
        stages.update(zip(starts, np.diff(list(starts.values())).tolist()))
        return diagram

    return Run(compute, _rows, stages)


def grid(values: np.ndarray, **options: Any) -> Run:
    return timed_call(lambda: values, **options)


def without_sandwich(values: np.ndarray) -> Run:
    """Users have no such option, so this process gets another function."""
    _core.pair_grid = _core.pair_grid_without_sandwich
    return grid(values)


def ball_mask(values: np.ndarray) -> Run:
    squares = np.ix_(*(np.linspace(-1, 1, n) ** 2 for n in values.shape))
    return grid(values, mask=np.abs(sum(squares) - 0.6) < 0.5)


def random_mask(values: np.ndarray) -> Run:
    return grid(values, mask=np.random.default_rng(1).random(values.shape, "f4") < 0.9)


def mesh(values: np.ndarray, cut: Cut = top_simplices) -> Run:
    cells = cut(values.shape)
    return timed_call(lambda: ms.Mesh(cells), values.ravel())


def next_array(values: np.ndarray, cut: Cut = top_simplices) -> Run:
    mesh = ms.Mesh(cut(values.shape))
    ms.persistence(mesh, -values.ravel(), threads=THREADS)
    return timed_call(lambda: mesh, values.ravel())


def many(images: np.ndarray, connectivity: str | None) -> Run:
    return Run(
        lambda: ms.persistence_many(images, connectivity=connectivity, threads=THREADS),
        lambda diagrams: np.concatenate(list(map(_rows, diagrams))),
    )


def rips(points: np.ndarray, diameter: float) -> Run:
    return timed_call(lambda: ms.rips(points, diameter, threads=THREADS))


def _vtk_data(values: np.ndarray, cut: Cut | None) -> Any:
    import pyvista as pv

    if cut is None:
        data = pv.ImageData(dimensions=(*values.shape[::-1], 1)[:3])
    else:
        cells = {pv.CellType.TETRA: cut(values.shape)}
        data = pv.UnstructuredGrid(cells, grid_points(values.shape))
    data["values"] = values.ravel()
    return data


def default_filter(values: np.ndarray, cut: Cut | None = None, **properties: Any) -> Run:
    from morse_sandwich.filters import PersistenceFilter

    data = _vtk_data(values, cut)

    def compute() -> Any:
        dms = PersistenceFilter()
        dms.SetThreads(THREADS)
        for name, value in properties.items():
            getattr(dms, f"Set{name}")(value)
        dms.SetInputDataObject(data.copy(deep=False))  # A new object has nothing kept with it.
        dms.Update()
        return dms.GetOutputDataObject(0)

    def rows(lines: Any) -> Rows:
        names = ("PairType", "Birth", "Death", "IsFinite")
        p, birth, death, finite = (
            np.asarray(memoryview(lines.GetCellData().GetArray(n)))[:-1] for n in names
        )
        return np.column_stack([p, birth, np.where(finite, death, np.inf)])

    return Run(compute, rows)
