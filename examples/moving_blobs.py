"""Follow blobs that move, merge and split. Run: python moving_blobs.py blobs.png"""

import sys

import matplotlib.pyplot as plt
import numpy as np

import morse_sandwich as ms

y, x = np.ogrid[:100, :140]


def frame(t: int) -> np.ndarray:
    """Two blobs meet, two part, and one goes its own way."""
    closing, parting = max(0, 18 - t), max(0, t - 18)
    centres = [20 + 2 * t + (72 + closing) * 1j, 20 + 2 * t + (72 - closing) * 1j]
    centres += [90 - 2 * t + (25 + 0.8 * parting) * 1j, 90 - 2 * t + (25 - 0.8 * parting) * 1j]
    centres += [120 + 45j + 9 * np.exp(0.12j * t)]
    image = np.random.default_rng(t).normal(0, 0.01, (100, 140))
    for height, centre in zip((1, 0.8, 0.9, 0.7, 1), centres):
        image += height * np.exp(-(abs(x + 1j * y - centre) ** 2) / 7**2)
    return image


tracks = ms.track(map(frame, range(36)), superlevel=True, min_persistence=0.2)
nodes, arcs = tracks.nodes, tracks.arcs
events = arcs["kind"] != "continues"
when = zip(arcs["kind"][events], nodes["step"][arcs["target"][events]])
print(f"{nodes['track'].max()} tracks;", ", ".join(f"one {kind} at step {t}" for kind, t in when))
print("lifetimes in steps:", np.bincount(nodes["track"])[1:].tolist())

_, (left, right) = plt.subplots(1, 2, figsize=(9, 3.6), layout="constrained")
left.imshow(frame(35), cmap="Greys", origin="lower")
for track in np.unique(nodes["track"]):
    own = nodes["track"] == track
    left.plot(nodes["x"][own], nodes["y"][own], ".-")
    left.annotate(track, (nodes["x"][own][0], nodes["y"][own][0] + 3))
left.set(title="The last frame, and the paths", xticks=[], yticks=[])
tracks.plot(right)
plt.savefig(sys.argv[1])
