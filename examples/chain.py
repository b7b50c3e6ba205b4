"""A volume with three linked rings in it."""

import numpy as np


def linked_rings(n: int = 96) -> np.ndarray:
    """The distance to a chain of three rings, with ripples."""
    z, y, x = np.mgrid[-1.5 : 1.5 : n * 1j, -1.5 : 1.5 : n * 1j, -3 : 3 : 2j * n]
    rings = [(-1.4, y, z, 0.9), (0, z, y, 1.1), (1.4, y, z, 0.7)]
    distances = [np.hypot(np.hypot(x - c, a) - radius, b) for c, a, b, radius in rings]
    return np.min(distances, axis=0) + 0.04 * np.sin(9 * x) * np.sin(8 * y) * np.sin(7 * z + 1)
