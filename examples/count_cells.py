"""Counting the nuclei in a stained tissue section. Run: python count_cells.py cells.png"""

import sys

import matplotlib.pyplot as plt
import numpy as np
from skimage import color, data, filters

import morse_sandwich as ms

# Haematoxylin stains the nuclei blue. A blur of less than a nucleus gives each one peak.
picture = data.immunohistochemistry()[256:, 256:]
stain = filters.gaussian(color.rgb2hed(picture)[..., 0], sigma=2)

diagram = ms.persistence(stain, superlevel=True, dimensions=0)
threshold = 0.007
nuclei = diagram[diagram.persistence > threshold]
print(f"{len(nuclei)} nuclei among {len(diagram)} peaks")

_, (left, right) = plt.subplots(1, 2, figsize=(9, 4.2), layout="constrained")
y, x = np.unravel_index(nuclei.birth_vertex, stain.shape)
left.imshow(picture)
left.scatter(x, y, s=70, facecolors="none", edgecolors="red")
left.set(title=f"{len(nuclei)} nuclei", xticks=[], yticks=[])
diagram.plot_curve(right).axvline(threshold, color="gray", linestyle="--")
right.set_xlim(left=threshold / 30)
plt.savefig(sys.argv[1])
