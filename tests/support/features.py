"""Slow, independent answers about components and passes, on the graph of a domain's edges."""

from itertools import combinations

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

import morse_sandwich as ms
from reference import cubical_edges, grid_simplices

CONNECTIVITIES = [None, "faces", "corners"]


def _footprint(axes):
    footprint = np.zeros((3,) * axes, bool)
    for simplex in grid_simplices(footprint.shape):
        if footprint.size // 2 in simplex:
            footprint.flat[simplex] = True
    return footprint


# A vertex and its neighbours in the triangulation, for SciPy and scikit-image.
NEIGHBOURS = {axes: _footprint(axes) for axes in (1, 2, 3)}


def random_case(seed, connectivity=None):
    """The arguments for a grid or a mesh, its values, its simplices or edges, and its options."""
    rng = np.random.default_rng(seed)
    axes = rng.choice([1, 2, 2, 3, 3])
    shape = tuple(rng.integers(3, [40, 12, 7][axes - 1], axes))
    dtype = rng.choice(["u1", "i2", "i8", "f2", "f4", "f8", "g"])
    values = rng.integers(0, rng.choice([2, 5, 200]), shape).astype(dtype)
    periodic = (rng.random(axes) < 0.5) & (rng.random() < 0.4)
    simplices = grid_simplices(shape, periodic)
    options = {"mask": rng.random(values.size) < 0.85} if rng.random() < 0.4 else {}
    if connectivity:
        simplices = cubical_edges(shape, connectivity, periodic)
        options["connectivity"] = connectivity
    elif rng.random() < 0.35:
        return (
            (ms.Mesh(simplices, rng.random((values.size, 3))), values.ravel()),
            values.ravel(),
            simplices,
            options,
        )
    return (values,), values.ravel(), simplices, {**options, "periodic": periodic}


class Graph:
    def __init__(self, values, simplices, keep=None, superlevel=False):
        self.keep = np.ones(len(values), bool) if keep is None else keep
        edges = np.array([edge for simplex in simplices for edge in combinations(simplex, 2)])
        self.edges = edges[self.keep[edges].all(axis=1)]
        self.rank = np.argsort(np.argsort(values, kind="stable")[:: -1 if superlevel else 1])

    def parts(self, joined):
        """A label per vertex, with only the edges that are flagged."""
        edges, count = self.edges[joined], len(self.keep)
        return connected_components(
            coo_matrix((np.ones(len(edges)), edges.T), (count, count)), False
        )[1]

    def component(self, vertex, among):
        labels = self.parts(among[self.edges].all(axis=1))
        return np.flatnonzero(labels == labels[vertex])

    def passes(self, heights, sources, among=True):
        """For each vertex, the least height to which a path from any source must climb."""
        reach = np.full(len(heights), np.inf)
        reach[sources] = heights[sources]
        edges = self.edges[np.broadcast_to(among, len(heights))[self.edges].all(axis=1)]
        start, end = np.concatenate([edges, edges[:, ::-1]]).T
        while True:
            before = reach.copy()
            np.minimum.at(reach, end, np.maximum(reach[start], heights[end]))
            if np.array_equal(before, reach):
                return reach

    def minima(self, values):
        """The plateaus that have no lower neighbour, as sets of vertices."""
        a, b = self.edges.T
        labels = self.parts(values[a] == values[b])
        drained = {*labels[a[values[a] > values[b]]], *labels[b[values[b] > values[a]]]}
        return [set(np.flatnonzero(labels == i)) for i in set(labels[self.keep]) - drained]


def non_manifold_case(seed):
    """As `random_case`, with simplices of every size that meet in any way."""
    rng = np.random.default_rng(seed)
    values = rng.integers(0, rng.choice([3, 100]), 24).astype(float)
    sizes = rng.choice([2, 2, 3, 3, 3, 4], 26)
    simplices = [rng.choice(24, size, replace=False).tolist() for size in sizes]
    blocks = [[s for s in simplices if len(s) == size] for size in sorted(set(sizes))]
    mesh = ms.Mesh(list(map(np.array, blocks)), rng.random((24, 3)))
    return (
        (mesh, values),
        values,
        simplices,
        {"mask": np.isin(range(24), np.concatenate(simplices))},
    )


def any_case(seed):
    """Also with a direction and a threshold."""
    kind = seed % 4
    case = non_manifold_case(seed) if kind == 3 else random_case(seed, CONNECTIVITIES[kind])
    rng = np.random.default_rng(seed + 1)
    least = rng.choice([0, 0, 0.2, 0.5]) * np.ptp(case[1].astype(float))
    return *case[:3], case[3] | {"superlevel": rng.random() < 0.5, "min_persistence": least}
