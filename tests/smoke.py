"""What a wheel must do on any system, with its required dependencies alone."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import morse_sandwich as ms

if __name__ == "__main__":
    crater = ms.persistence([[0, 1, 2], [7, 9, 3], [6, 5, 4]], cycles="short")
    assert crater.intervals(1).tolist() == [[7, 9]]
    assert set(crater.cycle(1).ravel()) == {1, 2, 3, 5, 6, 7}
    values = np.random.default_rng(0).random((40, 40, 40))
    one, many = (ms.persistence(values, threads=n, periodic=True) for n in (1, 4))
    assert np.array_equal(one.death_vertex, many.death_vertex)
    assert np.bincount(one.dimension[~one.is_finite]).tolist() == [1, 3, 3, 1]
    with tempfile.TemporaryDirectory() as folder:
        np.save(source := Path(folder, "é.npy"), values)
        for name in ("d.npz", "d.csv"):
            line = [
                "-m",
                "morse_sandwich",
                "diagram",
                source,
                "--periodic",
                "-o",
                Path(folder, name),
            ]
            subprocess.run([sys.executable, *line], check=True, timeout=300)
            assert np.array_equal(ms.load(Path(folder, name)).birth, one.birth)
    print("the package works")
