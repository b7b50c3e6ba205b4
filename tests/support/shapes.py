"""Fields and surfaces whose holes have a known size and place."""

import numpy as np
from scipy import ndimage
from scipy.spatial import cKDTree


def round_hole(radius, normal=(0, 0, 1), spacing=(1, 1, 1), offset=(0.31, 0.17, 0.43)):
    """The distance to a circle round the origin, whose hole has this radius at half its life.

    Gives the field, and the keywords that place it. The vectors go by the array's axes.
    """
    normal, reach = np.divide(normal, np.linalg.norm(normal)), 2 * radius + 3 * min(spacing)
    axes = [(np.arange(-(reach // s), reach // s + 1) + o) * s for s, o in zip(spacing, offset)]
    points = np.meshgrid(*axes, indexing="ij", sparse=True)
    height = sum(n * p for n, p in zip(normal, points))
    across = np.sqrt(np.maximum(0, sum(p**2 for p in points) - height**2))
    return np.hypot(across - 2 * radius, height), {
        "spacing": spacing,
        "origin": [a[0] for a in axes],
    }


def foam(size, cells, seed=0, noise=0.3):
    """Low along the edges of a Voronoi foam, and high in its windows and its cells."""
    rng = np.random.default_rng(seed)
    points = np.indices((size,) * 3).reshape(3, -1).T
    distances, _ = cKDTree(rng.random((cells, 3)) * size).query(points, 3)
    field = (distances[:, 2] - distances[:, 0]).reshape((size,) * 3)
    return (ndimage.gaussian_filter(field, 1) + rng.normal(0, noise, field.shape)).astype("f4")


def lattice(windows, pitch=14, strut=3, margin=2):
    """Struts along all three axes. `windows` counts the cells along each, and 0 gives a slab."""
    on_strut = [np.arange(n * pitch + strut) % pitch < strut for n in windows]
    return np.pad(
        sum(map(np.int8, np.meshgrid(*on_strut, indexing="ij", sparse=True))) >= 2, margin
    )


def necklace(seed):
    """The triangles and points of a closed surface with 1 to 3 handles, whose tubes have necks."""
    from skimage.measure import marching_cubes  # The tests in other ParaViews lack it.

    rng, holes = np.random.default_rng(seed), 1 + seed % 3
    x, y, z = np.mgrid[-1.8 : 2 * holes : 0.3, -1.8:1.9:0.3, -0.9:1:0.3] + rng.random() / 10
    circles = np.min([np.hypot(np.hypot(x - 2 * i, y) - 1, z) for i in range(holes)], axis=0)
    radius = 0.42 + 0.13 * np.sin(2 * x + 3 * y + seed)
    points, triangles, *_ = marching_cubes(circles - radius, 0)
    return triangles, points.astype(float)


def rings_in_a_row(radii=(9, 7, 5)):
    """The distance to circles that lie apart along x. Each loop dies at about its radius."""
    z, y, x = np.ogrid[-4.2:5, -12.3:13, -12.4 : 30 * len(radii) - 17]
    circles = [np.hypot(np.hypot(x - 30 * i, y) - r, z) for i, r in enumerate(radii)]
    return np.min(circles, axis=0)
