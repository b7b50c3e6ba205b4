"""The L2-Wasserstein distance between the loops of two volumes: ours, and Hera's to within 1%."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

import morse_sandwich as ms

from .base import Run
from .ours import THREADS


def _run(compute: Callable[[], float], distance: Callable[[], float], slack: float) -> Run:
    def check(found: float) -> np.ndarray:
        if not 1 - 1e-6 <= found / distance() <= 1 + slack:
            raise ValueError(f"its distance is {found}, and ours the other way round {distance()}")
        return np.empty((0, 3))

    return Run(compute, check)


def ours(volumes: np.ndarray) -> Run:
    a, b = map(ms.persistence, volumes)
    return _run(lambda: ms.distance(a, b, 1, threads=THREADS), lambda: ms.distance(b, a, 1), 1e-6)


def hera(volumes: np.ndarray) -> Run:
    from gudhi.hera import wasserstein_distance

    a, b = map(ms.persistence, volumes)
    dots = a.intervals(1), b.intervals(1)
    return _run(
        lambda: wasserstein_distance(*dots, order=2, internal_p=np.inf, delta=0.01),
        lambda: ms.distance(b, a, 1),
        0.01,
    )
