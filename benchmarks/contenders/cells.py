"""Morse Sandwich on a volume that has been turned into hexahedra."""

from __future__ import annotations

import numpy as np

from .base import Run
from .ours import timed_call

_KEPT = 0.9


def hexahedra(values: np.ndarray, is_cut: bool = False, is_renumbered: bool = False) -> Run:
    """Cutting is by VTK's Threshold, and renumbering puts the points in a random order."""
    import pyvista as pv

    image = pv.ImageData(dimensions=values.shape[::-1])
    image["values"] = values.ravel()
    mesh = image.threshold(
        (values.min(), np.quantile(values, _KEPT if is_cut else 1)), all_scalars=True
    )
    if is_renumbered:
        order = np.random.default_rng(0).permutation(mesh.n_points)
        cells = np.argsort(order)[mesh.cell_connectivity].reshape(-1, 8)
        field = mesh["values"][order]
        mesh = pv.UnstructuredGrid({int(mesh.celltypes[0]): cells}, mesh.points[order])
        mesh["values"] = field
    # A new object each time, so that nothing is kept from the last call.
    return timed_call(lambda: mesh.copy(deep=False), "values")
