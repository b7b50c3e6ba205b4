"""Rings, membranes and the signed distance: ours, HomCloud's and SciPy's."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import ndimage

import morse_sandwich as ms

from .base import Run, without_pairs
from .ours import THREADS


def ours(values: np.ndarray, count: int, **options: Any) -> Run:
    """The time includes the pairs of all dimensions, and the table of sizes."""
    options |= {"cycles": "ring", "max_cycles": count, "threads": THREADS}
    return without_pairs(lambda: ms.persistence(values, **options).cycle_table())


def homcloud(values: np.ndarray, count: int) -> Run:
    """Its stable volume at half a loop's life is the nearest thing to the membrane of a ring."""
    import homcloud.interface as hc

    doubles = values.astype("f8")

    def compute() -> list[Any]:
        diagrams = hc.PDList.from_bitmap_levelset(
            doubles, "sublevel", "cubical", save_boundary_map=True
        )
        pairs = sorted(diagrams.dth_diagram(1).pairs(), key=lambda pair: -pair.lifetime())
        return [pair.stable_volume(pair.lifetime() / 2) for pair in pairs[:count]]

    return without_pairs(compute)


def signed_distance(solid: np.ndarray) -> Run:
    def rows(found: np.ndarray) -> np.ndarray:
        if not np.array_equal(found, _two_transforms(solid)):
            raise ValueError("the signed distance differs from SciPy's")
        return np.empty((0, 3))

    return Run(lambda: ms.signed_distance(solid, threads=THREADS), rows)


def scipy_distance(solid: np.ndarray) -> Run:
    return without_pairs(lambda: _two_transforms(solid))


def _two_transforms(solid: np.ndarray) -> np.ndarray:
    return ndimage.distance_transform_edt(~solid) - ndimage.distance_transform_edt(solid)
