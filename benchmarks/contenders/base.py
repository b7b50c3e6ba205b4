"""What a contender is."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

# Rows of (dimension, birth, death), with inf for a class that never dies.
Rows = np.ndarray


class Absent(Exception):
    pass


@dataclass
class Run:
    """Only `compute` is timed. What comes before it is input, and `rows` converts its result."""

    compute: Callable[[], Any]
    rows: Callable[[Any], Rows]
    stages: dict[str, float] = field(default_factory=dict)
    # For a contender that is another program: the seconds and the peak bytes that it reports.
    own_measure: Callable[[Any], tuple[float | None, int]] | None = None
    # The time that is reported is that of one of so many.
    steps: int = 1
    # Of a mesh that is not made of simplices.
    cells: int = 0
    # It takes turns with `compute` in the same process, and both are timed by this clock.
    baseline: Callable[[], Any] | None = None
    clock: Callable[[], float] = time.perf_counter


def without_pairs(compute: Callable[[], Any]) -> Run:
    return Run(compute, lambda _: np.empty((0, 3)))


def stack(by_dimension: Any) -> Rows:
    parts = [np.asarray(part, float).reshape(-1, 2) for part in by_dimension]
    return np.concatenate([np.insert(part, 0, p, axis=1) for p, part in enumerate(parts)])
