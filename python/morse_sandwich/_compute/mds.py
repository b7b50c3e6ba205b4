"""This module places points in 3D by classical multidimensional scaling (Torgerson, 1952)."""

from __future__ import annotations

import numpy as np

from .._base.types import Array
from .._model.cloud import Cloud

_DENSE_UP_TO = 1500
_KRYLOV_WIDTH, _KRYLOV_DEPTH = 12, 16


def embed(cloud: Cloud) -> Array:
    """Points that fit in three dimensions keep their coordinates, so they overlay their source."""
    rows = cloud.rows
    if cloud.is_distance_matrix and len(rows):
        gram = rows**2
        gram -= gram.mean(axis=0)
        gram -= gram.mean(axis=1, keepdims=True)
        gram *= -0.5
        rows = _with_fixed_signs(_coordinates(gram))
    elif rows.shape[1] > 3 and len(rows):
        # For Euclidean distances it is the principal components, from the smaller Gram matrix.
        rows = rows - rows.mean(axis=0)
        tall = len(rows) > rows.shape[1]
        rows = rows @ _leading(rows.T @ rows)[1] if tall else _coordinates(rows @ rows.T)
        rows = _with_fixed_signs(rows)
    return np.pad(rows[:, :3], [(0, 0), (0, max(0, 3 - rows.shape[1]))])


def _coordinates(gram: Array) -> Array:
    values, vectors = _leading(gram)
    return vectors * np.sqrt(np.maximum(values, 0))


def _leading(matrix: Array) -> tuple[Array, Array]:
    """The three largest eigenvalues of a symmetric matrix, and their vectors."""
    if len(matrix) <= _DENSE_UP_TO:
        values, vectors = np.linalg.eigh(matrix)
        return values[:-4:-1], vectors[:, :-4:-1]
    # Block Krylov, as ParaView's Python may have no SciPy.
    blocks = [np.random.default_rng(0).standard_normal((len(matrix), _KRYLOV_WIDTH))]
    for _ in range(_KRYLOV_DEPTH):
        blocks.append(np.linalg.qr(matrix @ blocks[-1])[0])
    basis = np.linalg.qr(np.hstack(blocks))[0]
    values, vectors = _leading(basis.T @ (matrix @ basis))
    return values, basis @ vectors


def _with_fixed_signs(coordinates: Array) -> Array:
    farthest = coordinates[abs(coordinates).argmax(axis=0), np.arange(coordinates.shape[1])]
    return coordinates * np.where(farthest < 0, -1, 1)
