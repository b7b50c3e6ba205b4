"""This module computes Laplace-Beltrami eigenfunctions, which bring out a surface's handles."""

from __future__ import annotations

import sys
from typing import Any

import numpy as np

from .._base.checks import require, whole_number
from .._base.job import Job
from .._base.messages import memory_explained
from .._base.types import Array

_DENSE_UP_TO = 200


def solve(simplices: list[Array], points: Array, k: int, job: Job) -> Array:
    task = f"computing eigenfunction {k} of {len(points):,} points"
    with memory_explained(lambda: (task, "decimate the surface, or choose a lower number")):
        return _solve(simplices, points, k, job)


def _solve(simplices: list[Array], points: Array, k: int, job: Job) -> Array:
    k = whole_number(k, "k")
    try:
        sparse = require("scipy.sparse", "an eigenfunction")
    except ImportError:
        if "paraview" not in sys.modules:
            raise
        raise ImportError(
            "this ParaView's Python has no SciPy; use Elevation for a field instead, or compute "
            "ms.eigenfunction in another Python and open the result"
        ) from None
    job.report("Laplacian")
    triangles = _triangles(simplices, len(points))
    stiffness, mass = _laplacian(sparse, triangles, np.asarray(points, np.float64))

    edges = sparse.coo_matrix(
        (np.ones(triangles.size), (triangles.ravel(), triangles[:, [1, 2, 0]].ravel())),
        stiffness.shape,
    )
    graphs = require("scipy.sparse.csgraph", "an eigenfunction")
    part_of = graphs.connected_components(edges, directed=False)[1]
    by_part, sizes = np.argsort(part_of, kind="stable"), np.bincount(part_of)
    if k >= sizes.max():
        raise ValueError(f"k is {k}, but this surface has eigenfunctions 0 to {sizes.max() - 1}")

    stiffness, values = stiffness[by_part][:, by_part], np.zeros(len(points))
    for stop, size in zip(np.cumsum(sizes)[sizes > 1], sizes[sizes > 1]):
        span = slice(stop - size, stop)
        vector = _eigenvector(
            sparse, stiffness[span, span], mass[by_part[span]], min(k, size - 1), job
        )
        # On a symmetric shape the largest size comes with both signs; take the first vertex's.
        largest = abs(vector).max()
        sign = np.sign(vector[np.argmax(abs(vector) > largest * (1 - 1e-6))])
        values[by_part[span]] = sign * vector / largest
    return values


def _triangles(simplices: list[Array], count: int) -> Array:
    found = [np.empty((0, 3), np.int64)]
    for group in simplices:
        group = np.sort(group, axis=1)
        is_new = np.ones(group.shape, bool)
        is_new[:, 1:] = group[:, 1:] != group[:, :-1]
        sizes = is_new.sum(axis=1)
        if (sizes == 4).any():
            raise ValueError("an eigenfunction needs a surface; apply Extract Surface to a volume")
        found.append(group[is_new & (sizes == 3)[:, None]].reshape(-1, 3))
    triangles = np.unique(np.concatenate(found), axis=0)
    if not len(triangles):
        raise ValueError("an eigenfunction needs a surface, and the data has no 2D cells")
    if triangles.min() < 0 or triangles.max() >= count:
        raise ValueError(f"a cell has a vertex index out of range: 0 to {count - 1}")
    return triangles


def _laplacian(sparse: Any, triangles: Array, points: Array) -> tuple[Any, Array]:
    """The cotangent stiffness matrix (Pinkall and Polthier, 1993), and the lumped mass.

    They are those of the surface scaled to unit edges.
    """
    # Column i is about the edge opposite corner i.
    start, end = triangles[:, [1, 2, 0]], triangles[:, [2, 0, 1]]
    lengths = np.linalg.norm(points[start] - points[end], axis=2)
    if not 0 < lengths.mean() < np.inf:
        raise ValueError("the surface's points must be finite, and not all the same")
    lengths /= lengths.mean()
    # Lengthening every edge a trifle gives flat triangles an area (Sharp and Crane, 2020).
    slack = lengths.sum(axis=1, keepdims=True) - 2 * lengths
    lengths += max(0, 1e-6 - slack.min())
    perimeter = lengths.sum(axis=1, keepdims=True)
    area = np.sqrt(perimeter * (perimeter - 2 * lengths).prod(axis=1, keepdims=True)) / 4
    weights = ((lengths**2).sum(axis=1, keepdims=True) - 2 * lengths**2) / (8 * area)

    count = len(points)
    coupling = sparse.csr_matrix((weights.ravel(), (start.ravel(), end.ravel())), (count, count))
    coupling += coupling.T
    stiffness = sparse.diags(np.ravel(coupling.sum(axis=1))) - coupling
    return stiffness.tocsr(), np.bincount(triangles.ravel(), np.repeat(area / 3, 3), count)


def _eigenvector(sparse: Any, stiffness: Any, mass: Array, k: int, job: Job) -> Array:
    job.report("eigenvectors")
    size, root = len(mass), np.sqrt(mass)
    if k == 0:
        return np.ones(size)
    if size <= max(_DENSE_UP_TO, 2 * k + 2):
        return np.linalg.eigh(stiffness.toarray() / np.outer(root, root))[1][:, k] / root

    # The smallest eigenvalues are the largest of the inverse, once a shift makes that exist.
    linalg = require("scipy.sparse.linalg", "an eigenfunction")
    factors = linalg.splu(
        (stiffness + sparse.diags(mass / mass.sum())).tocsc(),
        permc_spec="MMD_AT_PLUS_A",
        diag_pivot_thresh=0,
        options={"SymmetricMode": True},
    )

    def inverse(vector: Array) -> Array:
        job.report("eigenvectors")
        return root * factors.solve(root * vector.ravel())

    operator = linalg.LinearOperator((size, size), inverse, dtype=np.float64)
    start = np.random.default_rng(0).standard_normal(size)
    # A few to spare, as the solver can miss a copy of a repeated eigenvalue near the last.
    values, vectors = linalg.eigsh(operator, min(k + 4, size - 1), v0=start)
    return vectors[:, np.argsort(-values)[k]] / root
