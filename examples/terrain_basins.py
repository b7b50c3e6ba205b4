"""The basins of a terrain, at two scales. Run: python terrain_basins.py basins.png"""

import sys

import matplotlib.pyplot as plt
import numpy as np
from matplotlib import cbook, colors

import morse_sandwich as ms

# Heights in metres round Jacksboro, Tennessee, which come with matplotlib.
with np.load(cbook.get_sample_data("jacksboro_fault_dem.npz", asfileobj=False)) as sample:
    height = sample["elevation"]
shade = colors.LightSource().hillshade(height, vert_exag=0.03)

# A river may leave a pixel by a corner, so corners must be joined.
_, axes = plt.subplots(1, 2, figsize=(9, 4.2), layout="constrained")
for ax, depth in zip(axes, (10, 100)):
    basins = ms.segment(height, min_persistence=depth, connectivity="corners")
    print(title := f"{basins.max()} basins deeper than {depth} m")
    ax.imshow(shade, cmap="gray")
    ax.imshow((basins - 1) % 20, cmap="tab20", vmin=0, vmax=19, alpha=0.55, interpolation="nearest")
    ax.set(title=title, xticks=[], yticks=[])
plt.savefig(sys.argv[1])
