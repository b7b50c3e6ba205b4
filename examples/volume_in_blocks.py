"""The bubbles in a scan that is read a block at a time. Run: python volume_in_blocks.py scan.png"""

import sys
import tempfile
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import morse_sandwich as ms

SIZE, BLOCK = 192, 64
rng = np.random.default_rng(0)
across = [32, 24] + [64, 48] * np.indices((3, 4)).reshape(2, -1).T + rng.integers(-12, 13, (12, 2))
bubbles = np.column_stack([rng.integers(20, SIZE - 20, 12), across])

with tempfile.TemporaryDirectory() as folder:
    # A noisy, dense part with 12 bubbles, written a slice at a time.
    path = Path(folder, f"scan_{SIZE}x{SIZE}x{SIZE}_uint8.raw")
    with path.open("wb") as file:
        y, x = np.ogrid[:SIZE, :SIZE]
        for z in range(SIZE):
            near = np.min([(x - a) ** 2 + (y - b) ** 2 + (z - c) ** 2 for c, b, a in bubbles], 0)
            values = 180 - 130 * np.exp(-near / 70) + rng.normal(0, 6, near.shape)
            file.write(values.astype(np.uint8).tobytes())

    # The file is mapped, not loaded. Noise is dropped in its block, and never piles up.
    scan = ms.read(path)
    voids = ms.persistence(scan, superlevel=True, dimensions=2, min_persistence=80, blocks=BLOCK)
    darkest = scan.min(axis=0)
    del scan

# A void dies at its darkest voxel.
places = np.column_stack(np.unravel_index(voids.death_vertex, (SIZE,) * 3))
errors = np.linalg.norm(places[:, None] - bubbles, axis=2).min(axis=0)
print(f"{len(voids)} voids, each within {np.ceil(errors.max()):.0f} voxels of a bubble's centre")

_, (left, right) = plt.subplots(1, 2, figsize=(9, 4.2), layout="constrained")
left.imshow(darkest, cmap="gray")
left.scatter(places[:, 2], places[:, 1], s=300, facecolors="none", edgecolors="#009E73", lw=2)
cuts = range(BLOCK, SIZE, BLOCK)
left.set(title="Seen along z, with the cuts between blocks", xticks=cuts, yticks=cuts)
left.grid(color="orange")
voids.plot(right)
plt.savefig(sys.argv[1])
