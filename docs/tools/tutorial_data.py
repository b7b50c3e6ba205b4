"""The tutorial's two data sets. They are generated, so what is in them is known."""

from __future__ import annotations

from pathlib import Path

import numpy as np
import pyvista as pv
from scipy.ndimage import gaussian_filter
from skimage.draw import circle_perimeter


def _glow(distance: np.ndarray, width: float) -> np.ndarray:
    return np.exp(-0.5 * (distance / width) ** 2)


def cells() -> np.ndarray:
    """Four spots and three rings. Two spots touch, one is dim, and one ring is a pixel wide."""
    y, x = np.mgrid[:96, :128]
    image = 20 + gaussian_filter(np.random.default_rng(1).normal(0, 16, x.shape), 1)
    spots = [(18, 74, 0, 130), (50, 76, 0, 155), (68, 74, 0, 145), (112, 16, 0, 40)]
    for a, b, radius, height in [*spots, (26, 28, 14, 130), (102, 60, 16, 100), (72, 28, 8, 0)]:
        away = np.hypot(x - a, y - b) - radius
        image += height * _glow(away, 2 if radius else 5) + 35 * _glow(away, 8)
    image[circle_perimeter(28, 72, 8)] += 120
    return image


def shapes() -> np.ndarray:
    """A ball, a ring and a hollow ball."""
    z, y, x = np.mgrid[-15:16, -15:16, -37:41]
    ball = 200 * _glow(np.sqrt((x + 26) ** 2 + y**2 + z**2), 5)
    ring = 160 * _glow(np.hypot(np.hypot(x + 2, y) - 9, z), 2.2)
    shell = 130 * _glow(np.sqrt((x - 25) ** 2 + y**2 + z**2) - 8, 1.8)
    return 25 + ball + ring + shell + np.random.default_rng(0).normal(0, 4, x.shape)


def write(folder: Path) -> None:
    for make in (cells, shapes):
        values = make().round().clip(0, 255).astype(np.uint8)
        image = pv.ImageData(dimensions=(*values.shape[::-1], 1)[:3])
        image["brightness"] = values.ravel()
        image.save(folder / f"{make.__name__}.vti")
