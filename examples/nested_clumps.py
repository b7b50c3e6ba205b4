"""Cores within clouds, as a tree. Run: python nested_clumps.py clumps.png"""

import sys

import matplotlib.pyplot as plt
import networkx
import numpy as np

import morse_sandwich as ms

# Three clouds, with two, three and four cores.
rng = np.random.default_rng(0)
y, x = np.ogrid[:160, :200]
image = rng.normal(0, 0.01, (160, 200))
for cloud, cores in ((45 + 45j, 2), (150 + 50j, 3), (95 + 115j, 4)):
    image += np.exp(-(abs(x + 1j * y - cloud) ** 2) / 32**2)
    for core in cloud + 13 * np.exp(2j * np.pi * np.arange(cores) / cores + 0.5j):
        image += rng.uniform(0.6, 1.2) * np.exp(-(abs(x + 1j * y - core) ** 2) / 6**2)

tree = ms.merge_tree(image, superlevel=True, min_persistence=0.15)

# The arcs that span a brightness are the clumps at that brightness, and their leaves are the cores.
value, leads_to = tree.nodes["value"], tree.to_networkx()
clouds = np.flatnonzero((value[tree.arcs["source"]] > 0.6) & (value[tree.arcs["target"]] <= 0.6))
kinds = [tree.nodes["kind"][list(networkx.ancestors(leads_to, cloud))] for cloud in clouds]
print("cores in each cloud:", sorted(int(np.sum(kind == "extremum")) for kind in kinds))

# Cut at that brightness, the tree is a forest. A cloud's flux is the sum over its own tree.
forest = ms.merge_tree(
    image, superlevel=True, min_persistence=0.15, level=0.6, min_size=20, connectivity="faces"
).to_networkx()
parts = map(forest.subgraph, networkx.weakly_connected_components(forest))
print("fluxes:", sorted(round(part.size(weight="integral"), 2) for part in parts))

_, (left, middle, right) = plt.subplots(1, 3, figsize=(10, 3.3), layout="constrained")
left.imshow(image, cmap="gray")
left.set(title="The image", xticks=[], yticks=[])
middle.imshow(np.ma.masked_equal(np.asarray(tree.labels), 1), cmap="tab20", interpolation="nearest")
middle.set(title="A colour for each arc", xticks=[], yticks=[])
tree.plot(right).set_ylabel("brightness")
plt.savefig(sys.argv[1])
