"""A volume with a known answer, from disk and in blocks: python -m benchmarks.huge FOLDER [SIDE].

The field is a sum of three functions, one of each index. By the Künneth formula, its cubical
diagram follows from those of the three lines, which GUDHI gives. The file takes 2 bytes a vertex.
"""

from __future__ import annotations

import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import gudhi
import numpy as np
from scipy import ndimage

import morse_sandwich as ms

_SECONDS = 3600


def line(side: int, seed: int) -> np.ndarray:
    """It has a valley every 35 vertices or so."""
    values = ndimage.gaussian_filter1d(np.random.default_rng(seed).standard_normal(side), 7)
    return np.round((values - values.min()) / np.ptp(values) * 20_000).astype("<u2")


def bars(values: np.ndarray) -> np.ndarray:
    """Rows of dimension, birth and length."""
    found = gudhi.CubicalComplex(vertices=values).persistence(2)
    return np.array([(p, birth, death - birth) for p, (birth, death) in found])


def product(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """Two bars give one as long as the shorter, and if both end, another one dimension up."""
    a, b = np.repeat(a, len(b), axis=0), np.tile(b, (len(a), 1))
    first = np.column_stack([a[:, :2] + b[:, :2], np.minimum(a[:, 2], b[:, 2])])
    second = first + np.array([1, 0, 0])
    second[:, 1] += np.maximum(a[:, 2], b[:, 2])
    return np.concatenate([first, second[np.isfinite(second[:, 1])]])


def main(folder: str, side: int = 2048) -> int:
    z, y, x = (line(side, seed) for seed in range(3))
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        raw, out = Path(scratch, f"sum_{side}x{side}x{side}_uint16.raw"), Path(scratch, "sum.npz")
        with raw.open("wb") as file:
            for height in z:
                file.write((height + y[:, None] + x).data)
        start = time.perf_counter()
        command = [
            "-m",
            "morse_sandwich",
            "diagram",
            "--connectivity",
            "faces",
            "--threads",
            "2",
            "--blocks",
            "256",
        ]
        subprocess.run([sys.executable, *command, "-o", out, raw], check=True, timeout=_SECONDS)
        seconds = time.perf_counter() - start
        found = ms.load(out)

    def at(vertices: np.ndarray) -> np.ndarray:
        return z[vertices // side**2] + y[vertices // side % side] + x[vertices % side]

    lengths = np.where(found.is_finite, found.persistence, np.inf)
    rows = np.column_stack([found.dimension, found.birth, lengths])
    known = product(product(bars(z), bars(y)), bars(x))
    is_right = np.array_equal(rows[np.lexsort(rows.T)], known[np.lexsort(known.T)])
    is_right &= (at(found.birth_vertex) == found.birth).all()
    is_right &= (at(found.death_vertex) == found.death).all()
    peak = 1024 * resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    print(
        f"{side}³: {seconds:.0f} s, {peak / 1e9:.2f} GB, {len(found):,} pairs, of which "
        f"{(found.birth_vertex >= 2**32).sum():,} are born past vertex 2³²: "
        + ("right" if is_right else "WRONG")
    )
    return 0 if is_right else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], *map(int, sys.argv[2:])))
