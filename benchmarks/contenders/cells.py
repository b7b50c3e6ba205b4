"""Morse Sandwich on meshes of hexahedra and wedges."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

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
    return _timed(mesh)


def boundary_layer(values: np.ndarray) -> Run:
    """Gmsh's mesh of a channel round a cylinder: hexahedra at the wall, and wedges beyond."""
    import gmsh  # type: ignore[import-untyped]
    import pyvista as pv
    from scipy.ndimage import map_coordinates

    side = len(values)
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    shapes, mesher = gmsh.model.occ, gmsh.model.mesh
    square, disc = shapes.addRectangle(0, 0, 0, 1, 1), shapes.addDisk(0.5, 0.5, 0, 0.2, 0.2)
    section = shapes.cut([(2, square)], [(2, disc)])[0]
    shapes.extrude(section, 0, 0, 1, numElements=[side // 2], recombine=True)
    shapes.synchronize()
    wall = gmsh.model.getEntitiesInBoundingBox(0.2, 0.2, -0.01, 0.8, 0.8, 0.01, 1)
    layer = mesher.field.add("BoundaryLayer")
    mesher.field.setNumbers(layer, "CurvesList", [tag for _, tag in wall])
    for name, value in {"Size": 0.02 / side, "Ratio": 1.1, "Thickness": 0.05, "Quads": 1}.items():
        mesher.field.setNumber(layer, name, value)
    mesher.field.setAsBoundaryLayer(layer)
    gmsh.option.setNumber("Mesh.MeshSizeMax", 1 / side)
    mesher.generate(3)
    tags, coordinates, _ = mesher.getNodes()
    number = np.zeros(int(tags.max()) + 1, np.int64)
    number[tags] = np.arange(len(tags))
    cells = {
        vtk_type: number[mesher.getElementsByType(gmsh_type)[1]].reshape(-1, size)
        for gmsh_type, vtk_type, size in ((5, 12, 8), (6, 13, 6))
    }
    gmsh.finalize()
    mesh = pv.UnstructuredGrid(
        {t: ids for t, ids in cells.items() if len(ids)}, coordinates.reshape(-1, 3)
    )
    mesh["values"] = map_coordinates(values, (side - 1) * mesh.points.T, order=1, mode="nearest")
    return _timed(mesh)


def _timed(mesh: Any) -> Run:
    # A new object each time, so that nothing is kept from the last call.
    return replace(timed_call(lambda: mesh.copy(deep=False), "values"), cells=mesh.n_cells)
