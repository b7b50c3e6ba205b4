"""When does a moving ring tear? Run: python change_over_time.py change.png"""

import sys

import matplotlib.pyplot as plt
import numpy as np

import morse_sandwich as ms

# A ring drifts and wobbles for 40 frames, and from frame 25 on it has a small tear.
time, y, x = np.ogrid[:40, -48:48, -48:48]
place = x + 1j * y - 14 * np.exp(0.3j * time)
radius = 22 + 3 * np.sin(3 * np.angle(place) + time / 2)
tear = (time >= 25) * np.exp(-((np.angle(place) / 0.15) ** 2))
frames = np.exp(-(((abs(place) - radius) / 3) ** 2)) * (1 - tear)
frames += np.random.default_rng(0).normal(0, 0.03, frames.shape)

diagrams = ms.persistence_many(frames, superlevel=True, min_persistence=0.2)
by_loops = [ms.distance(a, b, dimension=1) for a, b in zip(diagrams, diagrams[1:])]
by_pixels = np.linalg.norm(np.diff(frames, axis=0), axis=(1, 2))
print(f"the loops change most at frame {np.argmax(by_loops) + 1}")

top, bottom = plt.figure(figsize=(9, 4.2), layout="constrained").subfigures(2, squeeze=False).flat
for ax, frame in zip(top.subplots(1, 5), (0, 12, 24, 25, 39)):
    ax.imshow(frames[frame], cmap="gray")
    ax.set(title=f"frame {frame}", xticks=[], yticks=[])
ax = bottom.add_subplot(xlabel="frame", ylabel="relative change")
for change, name in ((by_pixels, "of the pixels"), (by_loops, "of the diagram")):
    ax.plot(range(1, 40), change / np.max(change), marker=".", label=name)
ax.legend(loc="center left")
plt.savefig(sys.argv[1])
