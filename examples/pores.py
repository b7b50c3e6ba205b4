"""The pores of a foam, and the throats between them. Run: python pores.py pores.png"""

import sys

import matplotlib.pyplot as plt
import networkx
import numpy as np
from scipy import ndimage

import morse_sandwich as ms

# A solid with 64 bubbles in it, most of which run into their neighbours.
rng = np.random.default_rng(0)
centres = 17 + 24 * np.indices((4, 4, 4)).reshape(3, -1).T + rng.uniform(-2, 2, (64, 3))
z, y, x = np.ogrid[:106, :106, :106]
is_pore = np.zeros((106,) * 3, bool)
for (c, b, a), radius in zip(centres, rng.uniform(10, 14.5, 64)):
    is_pore |= (x - a) ** 2 + (y - b) ** 2 + (z - c) ** 2 < radius**2

# The distance to the solid peaks in each pore. The peak is the pore's radius, and a pass between
# two is the radius of a throat. Voxels make bumps of up to about 1.
distance = ms.signed_distance(~is_pore)
pores = ms.basins(distance, superlevel=True, min_persistence=1.5, level=0)
print(f"{len(pores.nodes['value'])} pores in {ndimage.label(is_pore)[1]} connected spaces")

# The widest way between two pores lies in the maximum spanning tree of the throats.
widest = networkx.maximum_spanning_tree(pores.to_networkx(), weight="value")
connected = max(networkx.connected_components(widest), key=len)
inlet, *_, outlet = sorted(connected, key=lambda pore: pores.nodes["x"][pore])
way = networkx.shortest_path(widest, inlet, outlet)
ball = min(widest.edges[edge]["value"] for edge in zip(way, way[1:]))
print(f"{len(pores.arcs['value'])} throats; a ball of radius {ball:.1f} gets through")
print(f"the median throat has an area of {np.median(pores.arcs['area']):.0f}")

figure = plt.figure(figsize=(9, 4.2), layout="constrained")
left, right = figure.add_subplot(121), figure.add_subplot(122, projection="3d")
left.imshow(np.ma.masked_equal(np.asarray(pores.labels)[41], 0) % 20, cmap="tab20")
left.set(title="A slice, with a colour for each pore", facecolor="0.25", xticks=[], yticks=[])
places = np.array([pores.nodes[f"centroid_{axis}"] for axis in "xyz"])
for source, target, radius in zip(*(pores.arcs[name] for name in ("source", "target", "value"))):
    right.plot(*places[:, [source, target]], color="0.7", linewidth=radius / 3)
right.plot(*places[:, way], color="C1", linewidth=4)
right.scatter(*places, s=pores.nodes["measure"] / 100)
right.set(title="The throats, and the widest way through", xticks=[], yticks=[], zticks=[])
plt.savefig(sys.argv[1])
