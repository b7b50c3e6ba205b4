"""More threads than the machine has cores: what they cost, and a model of what cores would gain."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

import morse_sandwich as ms
from morse_sandwich import _core

from ..complexes import Cut
from .base import Run, without_pairs
from .features import threshold_of
from .ours import THREADS

CORES, MANY_THREADS = 16, 64


def processor_time(values: np.ndarray) -> Run:
    run = without_pairs(lambda: ms.persistence(values, threads=MANY_THREADS))
    baseline = partial(ms.persistence, values, threads=THREADS)
    return replace(run, baseline=baseline, clock=time.process_time)


def model(values: np.ndarray, function: Callable[..., Any], cut: Cut | None = None) -> Run:
    """The clock stands still for the time that the cores would have spared."""
    options = {} if function is ms.persistence else {"min_persistence": threshold_of(values)}
    cells, spared = cut(values.shape) if cut else None, [0.0]

    def call(threads: int) -> None:
        data = (values,) if cells is None else (ms.Mesh(cells), values.ravel())
        function(*data, threads=threads, **options)

    def compute() -> None:
        _core.swap_modelled_gain(0)
        call(CORES)
        spared[0] += _core.swap_modelled_gain(None) or 0

    run = without_pairs(compute)
    return replace(run, baseline=partial(call, 1), clock=lambda: time.perf_counter() - spared[0])
