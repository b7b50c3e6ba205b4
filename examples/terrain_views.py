"""Pictures of a terrain, taken from round a circle: a loop in 1,024 dimensions."""

from __future__ import annotations

import numpy as np


def pictures(count: int = 100, size: int = 32) -> np.ndarray:
    """For each camera, the height of the ground that each pixel's ray hits first."""
    rng = np.random.default_rng(4)
    hills = rng.uniform([-0.7, -0.7, 0.15, 0.04], [0.7, 0.7, 0.5, 0.15], (7, 4))
    across, up, along = np.mgrid[-1 : 1 : size * 1j, -0.7 : 0.9 : size * 1j, -1.6:1.6:80j]
    tilt = np.radians(40)
    depth, z = along * np.cos(tilt) + up * np.sin(tilt), up * np.cos(tilt) - along * np.sin(tilt)

    views = []
    for angle in np.linspace(0, 2 * np.pi, count, endpoint=False):
        at = (across + 1j * depth) * np.exp(1j * angle)
        ground = sum(h * np.exp(-(abs(at - x - 1j * y) ** 2) / w) for x, y, h, w in hills)
        hit = np.argmax(z < ground, axis=2)
        views.append(np.take_along_axis(ground, hit[..., None], axis=2)[..., 0])
    return np.array(views)
