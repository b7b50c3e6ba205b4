"""Slow, independent answers: GUDHI for pairs, and plain linear algebra for cycles."""

from collections import Counter
from itertools import combinations, permutations, product

import gudhi
import numpy as np


def grid_simplices(shape, periodic=False):
    """The top simplices of the contract's triangulation: monotone walks through each cube."""
    axes = [(n, w) for n, w in zip(shape, np.broadcast_to(periodic, len(shape))) if n > 1]
    sizes = [n for n, _ in axes]
    simplices = []
    for corner in product(*[range(n if wraps else n - 1) for n, wraps in axes]):
        for walk in permutations(range(len(axes))):
            path = [list(corner)]
            for axis in walk:
                path.append([i + (a == axis) for a, i in enumerate(path[-1])])
            simplices.append([_mirrored_id(index, sizes) for index in path])
    return simplices


def _mirrored_id(index, sizes):
    vertex = 0
    for axis, (i, n) in enumerate(zip(index, sizes)):
        vertex = vertex * n + (n - 1 - i % n if axis == len(sizes) - 1 else i % n)
    return vertex


def cubes(shape, periodic=False):
    """The vertices of each cube between voxel centres, as an array with 2 along each axis."""
    ids = np.arange(np.prod(shape)).reshape(shape)
    wraps = np.broadcast_to(periodic, len(shape))
    spans = [
        [[i, (i + 1) % n] for i in range(n if w else n - 1)] if n > 1 else [[0]]
        for n, w in zip(shape, wraps)
    ]
    return [ids[np.ix_(*chosen)] for chosen in product(*spans)]


def cubical_edges(shape, connectivity, periodic=False):
    return [
        (cube[a], cube[b])
        for cube in cubes(shape, periodic)
        for a, b in combinations(np.ndindex(cube.shape), 2)
        if connectivity == "corners" or np.not_equal(a, b).sum() == 1
    ]


def cubical_pairs(values, connectivity, superlevel=False, mask=None, periodic=False):
    """GUDHI's, on the ranks of the voxels, in the form of `rows`."""
    order = np.argsort(values, axis=None, kind="stable")[:: -1 if superlevel else 1]
    ranks = np.argsort(order).astype(float).reshape(values.shape)
    ranks[(values != values) | (False if mask is None else ~mask)] = np.inf
    role = "vertices" if connectivity == "faces" else "top_dimensional_cells"
    wraps = (np.broadcast_to(periodic, values.ndim) & (np.array(values.shape) > 1)).tolist()
    found = gudhi.PeriodicCubicalComplex(**{role: ranks}, periodic_dimensions=wraps).persistence(2)
    return sorted(
        (p, order[int(birth)], order[int(death)] if death < np.inf else -1)
        for p, (birth, death) in found
        if birth < np.inf
    )


class Filtration:
    """The lower-star filtration of the faces of `simplices` whose vertices are all kept."""

    def __init__(self, values, simplices, superlevel=False, keep=None, order=None):
        values = np.ravel(values)
        ties = np.zeros(len(values)) if order is None else np.ravel(order)
        keep = (values == values) & (True if keep is None else np.ravel(keep))
        self.vertices = sorted(
            np.flatnonzero(keep).tolist(), key=lambda v: (values[v], ties[v], v), reverse=superlevel
        )
        self.rank = {v: r for r, v in enumerate(self.vertices)}
        self.faces = set()
        for simplex in simplices:
            kept = sorted({int(v) for v in simplex if keep[v]})
            self.faces.update(f for k in range(1, 5) for f in combinations(kept, k))
        self._reduced = None

    def time(self, face):
        return max(self.rank[v] for v in face)

    def pairs(self):
        """Sorted (dimension, birth vertex, death vertex or -1)."""
        tree = gudhi.SimplexTree()
        for face in sorted(self.faces, key=len):
            tree.insert(face, self.time(face))
        return sorted(
            (p, self.vertices[int(birth)], self.vertices[int(death)] if death < np.inf else -1)
            for p, (birth, death) in tree.persistence(2, persistence_dim_max=True)
        )

    def chain(self, edges):
        """A set of edges as the bits of an integer, in the order of the filtration."""
        if self._reduced is None:
            self._reduce()
        bits = 0
        for a, b in edges:
            bits ^= 1 << self._edge_bit[min(a, b), max(a, b)]
        return bits

    def _reduce(self):
        faces = sorted(self.faces, key=lambda face: (self.time(face), face))
        self._edge_bit = {e: i for i, e in enumerate(f for f in faces if len(f) == 2)}
        self._reduced = {}
        for cell in sorted(self.two_cells(), key=self.time):
            column, _ = self.reduce(self.chain(zip(cell, cell[1:] + cell[:1])))
            if column:
                self._reduced[column.bit_length()] = column, self.time(cell)

    def two_cells(self):
        """Each as its corners in walking order."""
        return [face for face in self.faces if len(face) == 3]

    def reduce(self, chain):
        """What is left of a chain modulo boundaries, and the latest rank that was needed."""
        latest = -1
        while chain.bit_length() in self._reduced:
            column, time = self._reduced[chain.bit_length()]
            chain, latest = chain ^ column, max(latest, time)
        return chain, latest

    def bounds_at(self, edges):
        """The rank at which a cycle first bounds; infinity if it never does."""
        left, latest = self.reduce(self.chain(edges))
        return np.inf if left else latest

    def independent(self, cycles):
        """Whether no sum of the cycles ever bounds."""
        self.chain([])
        chains = [self.chain(cycle) for cycle in cycles]
        basis = {pivot: column for pivot, (column, _) in self._reduced.items()}
        for chain in chains:
            while chain.bit_length() in basis:
                chain ^= basis[chain.bit_length()]
            if not chain:
                return False
            basis[chain.bit_length()] = chain
        return True

    def check_cycle(self, diagram, row):
        edges = diagram.cycle(row).tolist()
        assert len({frozenset(edge) for edge in edges}) == len(edges) >= 3
        degrees = Counter(v for edge in edges for v in edge)
        assert all(degree % 2 == 0 for degree in degrees.values())
        assert max(degrees, key=self.rank.get) == diagram.birth_vertex[row]
        death = self.rank[diagram.death_vertex[row]] if diagram.is_finite[row] else np.inf
        assert self.bounds_at(edges) == death

    def check(self, diagram):
        """The pairs, plateau pairs included, and every cycle."""
        assert rows(diagram) == self.pairs()
        used = [face[0] for face in self.faces if len(face) == 1]
        last = max(used, key=self.rank.get, default=None)
        assert all(diagram.death_vertex[~diagram.is_finite] == last)
        for row in np.flatnonzero(diagram.dimension == 1):
            self.check_cycle(diagram, row)


class CubicalFiltration(Filtration):
    """Its 2-cells are the squares with "faces", and any three voxels that touch with "corners"."""

    def __init__(self, values, connectivity, superlevel=False, mask=None, periodic=False):
        edges = cubical_edges(values.shape, connectivity, periodic)
        super().__init__(values, [*edges, *np.ndindex(values.size)], superlevel, mask)
        self._pairs = cubical_pairs(values, connectivity, superlevel, mask, periodic)
        self._cells = set()
        for cube in cubes(values.shape, periodic):
            if connectivity == "corners":
                self._cells.update(combinations(sorted(cube.flat), 3))
            elif (cube := cube.squeeze()).ndim >= 2:
                sides = [cube] if cube.ndim == 2 else [cube.take(i, a) for a, i in np.ndindex(3, 2)]
                self._cells.update(tuple(side.flat[[0, 1, 3, 2]]) for side in sides)

    def pairs(self):
        return self._pairs

    def two_cells(self):
        return [cell for cell in self._cells if all(v in self.rank for v in cell)]


def rows(diagram):
    death = np.where(diagram.is_finite, diagram.death_vertex, -1)
    return sorted(zip(diagram.dimension.tolist(), diagram.birth_vertex.tolist(), death.tolist()))


def betti(diagram):
    return tuple(np.bincount(diagram.dimension[~diagram.is_finite], minlength=3).tolist())


def as_bytes(diagram):
    """Everything that a diagram holds, to compare two exactly."""
    columns = [column.tobytes() for column in diagram.to_table().values()]
    return columns + [diagram.cycle(i).tobytes() for i in np.flatnonzero(diagram.dimension == 1)]


def columns(diagram):
    return [(column.dtype, column.tobytes()) for column in diagram.to_table().values()]


def random_grid(seed, longest=11):
    """A field of 2 or 3 dimensions, any of the options that work in blocks, and a block size."""
    rng = np.random.default_rng(seed)
    shape = list(rng.integers(2, longest + 1, rng.choice([2, 3, 3])))
    if len(shape) == 2 and rng.random() < 0.3:
        shape.insert(rng.integers(3), 1)
    values = rng.integers(0, rng.choice([1, 2, 5, 250, 250]), shape)
    values = values.astype(rng.choice(["u1", "i4", "i8", "f4", "f8"]))
    if values.dtype.kind == "f" and rng.random() < 0.3:
        values[rng.random(shape) < 0.1] = np.nan
    options = {
        "connectivity": rng.choice([None, "faces", "corners"]),
        "superlevel": bool(rng.integers(2)),
        "mask": rng.random(shape) < rng.choice([0, 0.6, 0.9, 0.9]) if rng.random() < 0.3 else None,
        "periodic": (rng.random(len(shape)) < rng.choice([0, 0, 0.5, 1])) & (np.array(shape) > 2),
        "min_persistence": -1,
    }
    if rng.random() < 0.4:
        options |= {"min_persistence": rng.choice([0, 0.3]), "relative": True}
    if rng.random() < 0.3:
        options["dimensions"] = np.flatnonzero(rng.random(4) < 0.5)
    if rng.random() < 0.1:
        options["nodata"] = 1
    blocks = rng.integers(2, 8, len(shape)).tolist()
    return values, options, blocks if seed % 2 else blocks[0]
