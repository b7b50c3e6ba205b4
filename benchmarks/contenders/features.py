"""Simplification, basins and regions: ours, and scikit-image's."""

from __future__ import annotations

from typing import Any

import numpy as np

import morse_sandwich as ms

from ..complexes import Cut
from .base import Run, without_pairs
from .ours import THREADS

SHARE_OF_RANGE, REGIONS = 0.05, 100


def threshold_of(values: np.ndarray) -> float:
    return SHARE_OF_RANGE * float(np.ptp(values))


def simplify(values: np.ndarray, extrema: str) -> Run:
    threshold = threshold_of(values)
    return without_pairs(lambda: ms.simplify(values, None, threshold, extrema, threads=THREADS))


def segment(values: np.ndarray) -> Run:
    threshold = threshold_of(values)
    return without_pairs(lambda: ms.segment(values, None, threshold, threads=THREADS))


def on_new_mesh(values: np.ndarray, function: Any, cut: Cut) -> Run:
    cells, threshold = cut(values.shape), threshold_of(values)
    return without_pairs(
        lambda: function(ms.Mesh(cells), values.ravel(), threshold, threads=THREADS)
    )


def regions(values: np.ndarray) -> Run:
    options: dict[str, Any] = {"regions": True, "max_regions": REGIONS, "threads": THREADS}
    ms.persistence([0]).to_polydata()  # Importing VTK is not timed.
    return without_pairs(lambda: ms.persistence(values, **options).regions_to_polydata())


def _minima(values: np.ndarray) -> np.ndarray:
    """scikit-image gets them as input."""
    return ms.persistence(values, dimensions=0, min_persistence=threshold_of(values)).birth_vertex


def reconstruction(values: np.ndarray) -> Run:
    """It fills the minima only, on 6 neighbours, which is its fastest."""
    from skimage.morphology import ball, reconstruction

    seed, kept = np.full_like(values, values.max()), _minima(values)
    seed.flat[kept] = values.flat[kept]
    return without_pairs(lambda: reconstruction(seed, values, "erosion", ball(1)))


def watershed(values: np.ndarray) -> Run:
    from skimage.segmentation import watershed

    markers, kept = np.zeros(values.shape, np.int32), _minima(values)
    markers.flat[kept] = np.arange(1, len(kept) + 1)
    return without_pairs(lambda: watershed(values, markers))
