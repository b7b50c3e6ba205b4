"""What each connectivity makes of a circle one pixel wide: python connectivity.py PICTURE.png"""

from __future__ import annotations

import sys

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure
from skimage.draw import circle_perimeter

import morse_sandwich as ms

image = np.ones((21, 21))
image[circle_perimeter(10, 10, 8)] = 0

figure = Figure(figsize=(9, 3.7), layout="constrained")
for ax, connectivity in zip(figure.subplots(1, 3), (None, "faces", "corners")):
    diagram = ms.persistence(image, connectivity=connectivity, cycles="short")
    components, loops, _ = diagram.betti(0)
    labels = ms.segment(image, connectivity=connectivity, mask=image == 0)
    colours = colormaps["tab10"]((labels - 1) % 10)
    colours[labels == 0] = 1
    ax.imshow(colours)
    for row in np.flatnonzero(diagram.dimension == 1):
        y, x = np.unravel_index(diagram.cycle(row).T, image.shape)
        ax.plot(x, y, color="orange", linewidth=2)
    ax.set(
        title=f"{connectivity!r}\ncomponents: {components}, loops: {loops}", xticks=[], yticks=[]
    )
figure.savefig(sys.argv[1], dpi=90)
