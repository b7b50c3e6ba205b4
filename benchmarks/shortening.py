"""How much tightening shortens cycles, and at what cost: python -m benchmarks.shortening DIR."""

from __future__ import annotations

import statistics
import sys
import timeit
from functools import partial
from pathlib import Path

import numpy as np

import morse_sandwich as ms
from morse_sandwich._model.diagram import cycles_of


def lengths_of(diagram: ms.Diagram) -> np.ndarray:
    return cycles_of(diagram).table.length


carotid, fertility = (ms.read(Path(sys.argv[1], name)) for name in ("carotid.vtk", "fertility.vtu"))
heights = [fertility.GetPoint(i)[1] for i in range(fertility.GetNumberOfPoints())]
CASES = {
    "carotid.vtk, 100 most persistent": partial(ms.persistence, carotid, max_cycles=100),
    "carotid.vtk, all": partial(ms.persistence, carotid),
    "fertility.vtu, y coordinate": partial(ms.persistence, fertility, heights),
    "fertility.vtu, eigenfunction 4": partial(
        ms.persistence, fertility, ms.eigenfunction(fertility, 4)
    ),
}

print("| Input | Cycles | Raw length | Short length | No cycles, ms | Raw, ms | Short, ms |")
print("| --- " * 7 + "|")
for name, call in CASES.items():
    raw, short = (lengths_of(call(cycles=kind)) for kind in (True, "short"))
    times = [
        statistics.median(timeit.repeat(partial(call, cycles=kind, threads=2), number=1, repeat=9))
        for kind in (False, True, "short")
    ]
    lengths = f"{raw.sum():,.0f} | {short.sum():,.0f} ({short.sum() / raw.sum() - 1:+.0%})"
    print(f"| {name} | {len(raw):,} | {lengths} | {' | '.join(f'{t * 1e3:.1f}' for t in times)} |")
