"""This public function computes a smooth field for a surface that has no field."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base.job import Job
from .._base.types import Array
from .._compute.laplacian import solve
from .._model.mesh import Mesh
from .inputs import is_vtk


def eigenfunction(surface: Any, k: int = 1) -> Array:
    """Compute a Laplace-Beltrami eigenfunction, as a smooth field for a surface that has none.

    Each connected part of the surface gets its own eigenfunction. A boundary has the Neumann
    condition. This function needs SciPy.

    Args:
        surface: A VTK or PyVista surface with any 2D cells, or a `Mesh` of triangles with points.
        k: The index of the eigenvalue, in ascending order. 0 gives the constant function, and a
            higher index gives one that oscillates more.

    Returns:
        One value per vertex. In each connected part, the value of the largest magnitude is +1. A
        point that is on no triangle has 0.

    Example:
        >>> import pyvista as pv, morse_sandwich as ms
        >>> torus = pv.ParametricTorus(clean=True)
        >>> diagram = ms.persistence(torus, ms.eigenfunction(torus))
        >>> diagram.dimension[~diagram.is_finite].tolist()
        [0, 1, 1, 2]
    """
    job = Job()
    if isinstance(surface, Mesh):
        if surface.points is None:
            raise ValueError("an eigenfunction needs the Mesh's points")
        return solve(surface.cells, surface.points, k, job)
    if not is_vtk(surface):
        raise TypeError(f"surface must be VTK data or a Mesh, not {type(surface).__name__}")
    from .._adapters.vtk.blocks import POINTS, blocks_of
    from .._adapters.vtk.inputs import join_blocks
    from .._adapters.vtk.surfaces import surface_of

    if not (blocks := blocks_of(surface)):
        return np.empty(0)
    joined = join_blocks(blocks)
    mesh, simplices = surface_of(joined.blocks, job)
    return joined.merge(POINTS, mesh.split(POINTS, solve(simplices, mesh.points, k, job)))
