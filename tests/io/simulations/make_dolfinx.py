"""Writes the files in dolfinx/. See README.md."""

import numpy as np
from dolfinx import fem, io, mesh
from mpi4py import MPI


def field(domain, name, element, function):
    found = fem.Function(fem.functionspace(domain, element), name=name)
    found.interpolate(function)
    return found


def heat(time):
    return lambda x: 300 + time + 1e-6 * (x[0] + 10 * x[1] + 100 * x[2])


for name, domain in {
    "tetrahedra": mesh.create_unit_cube(MPI.COMM_WORLD, 2, 2, 2),
    "hexahedra": mesh.create_unit_cube(MPI.COMM_WORLD, 2, 2, 2, mesh.CellType.hexahedron),
    "triangles": mesh.create_unit_square(MPI.COMM_WORLD, 3, 3),
}.items():
    top = domain.topology.dim
    with io.XDMFFile(domain.comm, f"dolfinx/{name}.xdmf", "w") as file:
        file.write_mesh(domain)
        if name == "tetrahedra":
            side = mesh.locate_entities_boundary(domain, top - 1, lambda x: np.isclose(x[0], 0))
            domain.topology.create_connectivity(top - 1, top)
            file.write_meshtags(mesh.meshtags(domain, top - 1, side, 7), domain.geometry)
        file.write_function(field(domain, "k", ("DG", 0), lambda x: 1 + x[0]), 0)
        for time in range(2):
            file.write_function(field(domain, "heat", ("Lagrange", 1), heat(time)), time)
            flow = field(domain, "flow", ("Lagrange", 1, (top,)), lambda x, top=top: x[:top])
            file.write_function(flow, time)

square = mesh.create_unit_square(MPI.COMM_WORLD, 3, 3)
with io.VTKFile(square.comm, "dolfinx/discontinuous.pvd", "w") as file:
    file.write_function(field(square, "heat", ("DG", 1), heat(0)), 0)
