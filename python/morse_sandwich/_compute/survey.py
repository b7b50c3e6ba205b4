"""This module estimates from a sample how large a Rips complex is at each diameter."""

from __future__ import annotations

import math

import numpy as np

from .._model.cloud import Cloud

_CENTRES, _FEWEST_CENTRES, _TRIANGLES_PER_CENTRE = 200, 16, 200
_COORDINATES_TO_READ = 5e7


class Survey:
    def __init__(self, cloud: Cloud) -> None:
        n, rng = len(cloud), np.random.default_rng(0)
        affordable = max(_FEWEST_CENTRES, int(_COORDINATES_TO_READ / max(cloud.rows.size, 1)))
        centres = rng.choice(n, min(n if n > 2 else 0, _CENTRES, affordable), replace=False)
        # Enough neighbours to bridge the gaps of a random sample, and too few to fill a loop.
        neighbours = max(2, min(round(2 * math.log2(max(n, 1))), n // 4))

        reaches, diameters, weights = [], [np.empty(0)], [np.empty(0)]
        for centre in centres:
            distances = cloud.distances(centre, slice(None))
            by_distance = np.argsort(distances)[1:]
            reaches.append(distances[by_distance[neighbours - 1]])
            # Draw the farther corner evenly in the logarithm of its place, to see every scale.
            far = ((n - 1) ** rng.random(_TRIANGLES_PER_CENTRE)).astype(np.intp)
            chance = np.log1p(1 / far) / math.log(n - 1)
            a, b = by_distance[far], by_distance[rng.integers(0, far)]
            diameters.append(np.maximum(distances[a], cloud.distances(a, b)))
            weights.append(far / chance / _TRIANGLES_PER_CENTRE * n / len(centres) / 3)

        order = np.argsort(np.concatenate(diameters))
        self._diameters = np.concatenate(diameters)[order]
        self._triangles = np.cumsum(np.concatenate([[0], np.concatenate(weights)[order]]))
        self._reaches = reaches or [cloud.distances(0, n - 1) if n else 0.0]

    def triangles(self, diameter: float) -> float:
        return float(self._triangles[np.searchsorted(self._diameters, diameter, side="right")])

    def diameter_for(self, triangles: float) -> float:
        """A round diameter that gives about so many triangles at most."""
        fitting = int(np.searchsorted(self._triangles, triangles, side="right")) - 1
        if fitting == len(self._diameters):
            return math.inf
        return rounded(float(self._diameters[fitting]) * (1 - 1e-9), up=False)

    def local_diameter(self) -> float:
        """A round diameter at which nine points in ten have a dozen or so neighbours."""
        return rounded(float(np.quantile(self._reaches, 0.9)) * (1 + 1e-9), up=True)


def rounded(value: float, up: bool) -> float:
    """To three significant digits."""
    if value < 1e-300:
        return 0.0
    exponent = math.floor(math.log10(value)) - 2
    return float(f"{(math.ceil if up else math.floor)(value / 10.0**exponent)}e{exponent}")
