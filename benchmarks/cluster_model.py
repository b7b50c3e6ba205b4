"""A model of 8192³ on 512 cores, from costs measured here: python -m benchmarks.cluster_model DIR.

It times one core on the eight blocks of a 512³ field and on their merge. A merge is taken to cost
in proportion to the vertices on the open faces of what it joins.
"""

from __future__ import annotations

import sys
import time
from pathlib import Path

import numpy as np

from morse_sandwich._base.job import Job
from morse_sandwich._compute.blocks.layout import Layout
from morse_sandwich._compute.blocks.steps import Steps
from morse_sandwich._model.domain import ALL_DIMENSIONS, Grid
from morse_sandwich._model.geometry import Indices
from morse_sandwich._model.options import Threshold
from morse_sandwich._model.volume import Samples

from . import fields

BLOCK, SIDE, CORES = 256, 8192, 512
_BYTES_PER_PAIR = 26


def open_faces(side: int, whole: int) -> int:
    """The vertices on the open faces of the eight halves of a cube, where most are."""
    return {1: 24, 2: 36}.get(whole // side, 48) * (side // 2) ** 2


def row(name: str, values: np.ndarray) -> str:
    grid = Grid(values.shape, (False,) * 3, Indices(values.shape))
    layout, job = Layout.even(grid, [BLOCK] * 3), Job(1)
    steps = Steps(layout, values.dtype.name, False, ALL_DIMENSIONS, Threshold())
    start = time.perf_counter()
    parts = [
        steps.reduce(leaf, Samples(values[layout.box(leaf)], None), job)
        for leaf in layout.leaves(layout.root)
    ]
    reduced = time.perf_counter()
    pairs = len(steps.rows(steps.merge(parts, job)).dimension)
    block, merge = (reduced - start) / 8, time.perf_counter() - reduced
    summaries = sum(array.nbytes for part in parts for array in part.summary)

    # In units of the merge that was timed. A level with fewer merges than cores takes one's time.
    sides = [2 * BLOCK << level for level in range((SIDE // BLOCK).bit_length() - 1)]
    sizes = [open_faces(side, SIDE) / open_faces(2 * BLOCK, 2 * BLOCK) for side in sides]
    merges = sum(size * max(1, (SIDE // side) ** 3 // CORES) for size, side in zip(sizes, sides))
    cells = [
        name,
        f"{block:.2f} s",
        f"{merge:.2f} s of {summaries / 1e6:.0f} MB",
        f"{block * (SIDE // BLOCK) ** 3 / CORES:.0f} s",
        f"{merge * merges:.0f} s",
        f"{summaries * sizes[-1] / 1e9:.1f} GB",
        f"{pairs * (SIDE // (2 * BLOCK)) ** 3 * _BYTES_PER_PAIR / 1e9:.0f} GB",
    ]
    return f"| {' | '.join(cells)} |"


if __name__ == "__main__":
    embryo = fields.resampled(fields.from_folder(Path(sys.argv[1]))["embryo"])
    for name, make in (("smoothed noise", fields.smooth), ("embryo", embryo)):
        print(row(name, make((2 * BLOCK,) * 3)))
