"""Skeletons, merge trees, networks of basins and tracks: ours, and Higra's tree."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

import morse_sandwich as ms

from .base import Run, without_pairs
from .features import threshold_of
from .ours import THREADS


def graph(values: np.ndarray, make: Callable[..., ms.Graph]) -> Run:
    threshold = threshold_of(values)
    return without_pairs(lambda: make(values, None, threshold, threads=THREADS))


def track(values: np.ndarray, steps: int) -> Run:
    """The field moves by a voxel, and back."""
    threshold, series = threshold_of(values), [values, np.roll(values, 1, axis=0)] * (steps // 2)
    run = without_pairs(lambda: ms.track(series, None, threshold, threads=THREADS))
    return replace(run, steps=steps)


def higra(values: np.ndarray) -> Run:
    """The whole component tree, with no threshold, on 6 neighbours, which is its fastest."""
    import higra

    higra.set_num_threads(THREADS)
    steps = np.concatenate([np.eye(3, dtype=int), -np.eye(3, dtype=int)])
    neighbours = higra.get_nd_regular_implicit_graph(values.shape, steps)
    return without_pairs(lambda: higra.component_tree_min_tree(neighbours, values))
