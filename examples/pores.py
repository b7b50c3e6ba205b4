"""The pores of a foam, and the throats between them. Run: python pores.py pores.png"""

import sys

import matplotlib.pyplot as plt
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

# The distance to the solid peaks in each pore. The peak is the pore's radius, and the pass to a
# larger pore is the radius of a throat. Voxels make bumps of up to about 1.
distance = ndimage.distance_transform_edt(is_pore)
pores = ms.persistence(distance, superlevel=True, min_persistence=1.5, dimensions=0)
labels = ms.segment(distance, superlevel=True, min_persistence=1.5, mask=is_pore)
print(f"{len(pores)} pores in {ndimage.label(is_pore)[1]} connected spaces")

_, (left, right) = plt.subplots(1, 2, figsize=(9, 4.2), layout="constrained")
left.imshow(np.ma.masked_equal(labels[41], 0) % 20, cmap="tab20")
left.set(title="A slice, with a colour for each pore", facecolor="0.25", xticks=[], yticks=[])
right.scatter(pores.birth[pores.is_finite], pores.death[pores.is_finite])
right.set(xlabel="pore radius (birth)", ylabel="throat on the way to a larger pore (death)")
plt.savefig(sys.argv[1])
