"""Peers that are Python libraries. One that is not installed raises ImportError."""

from __future__ import annotations

import timeit
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from ..complexes import Cut, top_simplices
from .base import Rows, Run, stack
from .ours import THREADS


def cripser(values: np.ndarray, connectivity: str) -> Run:
    import cripser

    def rows(result: np.ndarray) -> Rows:
        return np.where(result[:, :3] > 1e300, np.inf, result[:, :3])

    compute = cripser.computePH if connectivity == "faces" else cripser.computePH_T
    doubles = values.astype(float)  # It takes no other type.
    return Run(lambda: compute(doubles, maxdim=values.ndim - 1, n_threads=THREADS), rows)


def flash_cubical(values: np.ndarray) -> Run:
    import flash_cubical

    flash_cubical.compute(np.zeros((3,) * values.ndim))  # Building its table is not timed.
    doubles = np.ascontiguousarray(values, float)  # It works in no other type.
    return Run(lambda: flash_cubical.compute(doubles), lambda found: found.values[:, [2, 0, 1]])


def gudhi_cubical(values: np.ndarray, connectivity: str) -> Run:
    """It takes its fast paths in 1D and 2D, and the general cubical complex in 3D."""
    from gudhi.sklearn.cubical_persistence import CubicalPersistence

    method = CubicalPersistence(list(range(values.ndim)), homology_coeff_field=2)
    if connectivity == "corners":
        return Run(lambda: method.fit_transform([values])[0], stack)

    # The fast paths are for corners only, so it gets the dual image, made before the clock starts.
    border = np.nextafter(values.max(), np.inf)
    dual = -np.pad(values, 1, constant_values=border)

    def rows(result: list[np.ndarray]) -> Rows:
        finite = (-part[np.isfinite(part[:, 1]), ::-1] for part in reversed(result))
        return stack(np.where(part == border, np.inf, part) for part in finite)

    return Run(lambda: method.fit_transform([dual])[0], rows)


def perseus(values: np.ndarray, threads: int = THREADS) -> Run:
    """Its complex is that of "corners"."""
    import perseus

    doubles = np.ascontiguousarray(values, float)  # It works in no other type.
    return Run(lambda: perseus.cubical(doubles, coeff=2, threads=threads)["barcode"], stack)


def _faster_on_stack(*ways: Callable[[], Any]) -> Run:
    """Each way gives a barcode for each image. A trial of each picks the one that is timed."""
    fastest = min(ways, key=lambda way: min(timeit.repeat(way, number=1, repeat=2)))
    return Run(fastest, lambda found: np.concatenate(list(map(stack, found))))


def gudhi_stack(images: np.ndarray) -> Run:
    from gudhi.sklearn.cubical_persistence import CubicalPersistence

    methods = (
        CubicalPersistence([0, 1], homology_coeff_field=2, n_jobs=n) for n in (None, THREADS)
    )
    return _faster_on_stack(*(partial(method.fit_transform, images) for method in methods))


def perseus_stack(images: np.ndarray) -> Run:
    import perseus

    doubles, pool = images.astype(float), ThreadPoolExecutor(THREADS)

    def in_turn(some: np.ndarray) -> list[Any]:
        return [perseus.cubical(image, coeff=2, threads=1)["barcode"] for image in some]

    def side_by_side() -> list[Any]:
        return list(chain.from_iterable(pool.map(in_turn, np.array_split(doubles, THREADS))))

    return _faster_on_stack(partial(in_turn, doubles), side_by_side)


def _tree_rows(tree: Any) -> Rows:
    return stack(tree.persistence_intervals_in_dimension(p) for p in range(tree.dimension()))


def _reduce(tree: Any, vertex_values: np.ndarray) -> Any:
    for vertex, value in enumerate(vertex_values.tolist()):
        tree.assign_filtration([vertex], value)
    tree.make_filtration_non_decreasing()
    tree.compute_persistence(homology_coeff_field=2)
    return tree


def gudhi_tree(values: np.ndarray, cut: Cut = top_simplices) -> Run:
    import gudhi

    cells = np.ascontiguousarray(cut(values.shape).T)

    def compute() -> Any:
        tree = gudhi.SimplexTree()
        tree.insert_batch(cells, np.full(cells.shape[1], -np.inf))
        return _reduce(tree, values.ravel())

    return Run(compute, _tree_rows)


def gudhi_rips(points: np.ndarray, diameter: float) -> Run:
    """It is handed the diameter field, which we compute in the time that we are given."""
    import gudhi

    import morse_sandwich as ms

    field = ms.rips(points, diameter).scalars

    def compute() -> Any:
        tree = gudhi.RipsComplex(points=points, max_edge_length=diameter).create_simplex_tree(2)
        tree.reset_filtration(-np.inf)
        return _reduce(tree, field)

    return Run(compute, _tree_rows)


def oineus(values: np.ndarray) -> Run:
    import oineus

    mirrored, settings = np.ascontiguousarray(values[..., ::-1], float), oineus.ReductionParams()
    settings.n_threads = 2
    return Run(
        lambda: oineus.compute_diagrams_ls(mirrored, max_dim=values.ndim - 1, params=settings),
        lambda diagrams: stack(diagrams.in_dimension(p) for p in range(values.ndim)),
    )


def dionysus(values: np.ndarray) -> Run:
    import dionysus

    mirrored = np.ascontiguousarray(values[..., ::-1])

    def compute() -> Any:
        filtration = dionysus.fill_freudenthal(mirrored)
        return dionysus.init_diagrams(dionysus.homology_persistence(filtration), filtration)

    return Run(compute, lambda found: stack([(p.birth, p.death) for p in d] for d in found))
