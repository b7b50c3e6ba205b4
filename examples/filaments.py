"""The filaments of a cosmic web in a periodic box. Run: python filaments.py filaments.png"""

import sys

import matplotlib.pyplot as plt
import numpy as np
from scipy import ndimage

import morse_sandwich as ms

# Particles start on a lattice, and slide down a random potential (Zel'dovich's approximation).
side = 256
noise = np.random.default_rng(0).standard_normal((2 * side, 2 * side))
pull = np.array([ndimage.gaussian_filter(noise, 22, d, mode="wrap") for d in ((1, 0), (0, 1))])
places = (np.indices(noise.shape) + 15 * pull / pull.std()) / 2 % side
counts = np.histogramdd(places.reshape(2, -1).T, side, [(0, side)] * 2)[0]
density = np.log10(ndimage.gaussian_filter(counts / counts.mean(), 2, mode="wrap"))

# A filament must stand out by a factor of 1.4, and keep over half of the mean density.
web = ms.skeleton(density, None, 0.15, True, level=-0.3, periodic=True)
knots = np.count_nonzero(web.nodes["kind"] == "extremum")
print(f"{knots} knots, and filaments of length {web.arcs['length'].sum():.0f}")

_, (left, right) = plt.subplots(1, 2, figsize=(9, 4.7), layout="constrained")
for ax in (left, right):
    ax.imshow(density, cmap="Greys", origin="lower")
web.plot(right)
plt.savefig(sys.argv[1])
