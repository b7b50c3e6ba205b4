"""One contender on one input, in a process of its own: python -m benchmarks.worker NAME INPUT."""

from __future__ import annotations

import json
import re
import statistics
import sys
from pathlib import Path
from typing import Any

import numpy as np

from .contenders import CONTENDERS
from .contenders.base import Absent

# Calls are repeated until one of these is reached.
_MOST_CALLS, _ENOUGH_SECONDS = 15, 0.6


def _memory(name: str) -> int:
    return 1024 * int(re.findall(rf"{name}:\s+(\d+)", Path("/proc/self/status").read_text())[0])


def _is_enough(times: list[float], baselines: list[float]) -> bool:
    """Those with a baseline have no further rounds."""
    return sum(times + baselines) >= _ENOUGH_SECONDS and len(baselines) not in (1, 2)


def measure(name: str, values: np.ndarray, quick: bool) -> dict[str, Any]:
    run = CONTENDERS[name].prepare(values)
    Path("/proc/self/clear_refs").write_text("5")  # Resets the peak.
    before, peak = _memory("VmRSS"), 0
    times: list[float] = []
    baselines: list[float] = []
    while len(times) < (1 if quick else _MOST_CALLS) and not _is_enough(times, baselines):
        result = None
        start = run.clock()
        result = run.compute()
        seconds, used = run.clock() - start, _memory("VmHWM") - before
        if run.own_measure is not None:
            own_seconds, used = run.own_measure(result)
            seconds = own_seconds or seconds
        times.append(seconds)
        peak = peak or used
        if run.baseline is not None:
            start = run.clock()
            run.baseline()
            baselines.append(run.clock() - start)
    rows = run.rows(result)
    np.save("rows.npy", rows[rows[:, 1] < rows[:, 2]])
    return {
        "rounds": [statistics.median(times) / run.steps],
        "over_baseline": [a / b for a, b in zip(times, baselines)],
        "peak": peak,
        "stages": run.stages,
        "cells": run.cells,
    }


if __name__ == "__main__":
    name, path, *flags = sys.argv[1:]
    values = np.load(path, mmap_mode="r" if CONTENDERS[name].mapped else None)
    try:
        outcome = measure(name, values, "--quick" in flags)
    except (ImportError, Absent) as reason:
        outcome = {"status": "absent", "detail": str(reason)}
    Path("outcome.json").write_text(json.dumps(outcome))
