"""Writes the files in fenics/. See README.md."""

import dolfin
import numpy as np

cube = dolfin.UnitCubeMesh(2, 2, 2)


def heat(time, name="heat", family="CG", degree=1):
    found = dolfin.Function(space := dolfin.FunctionSpace(cube, family, degree), name=name)
    places = space.tabulate_dof_coordinates()
    found.vector()[:] = 300 + time + 1e-6 * places @ np.array([1, 10, 100])
    return found


for name, shares in (("series", False), ("shared", True)):
    with dolfin.XDMFFile(f"fenics/{name}.xdmf") as file:
        file.parameters["functions_share_mesh"] = shares
        file.parameters["rewrite_function_mesh"] = not shares
        for time in range(2):
            file.write(heat(time), time)
            file.write(heat(time, "k", "DG", 0), time)

with dolfin.XDMFFile("fenics/checkpoint.xdmf") as file:
    flow = dolfin.Function(space := dolfin.VectorFunctionSpace(cube, "CG", 2))
    for axis in range(3):
        dofs = space.sub(axis).dofmap().dofs()
        flow.vector()[dofs] = space.tabulate_dof_coordinates()[dofs, axis]
    for time in range(2):
        file.write_checkpoint(heat(time), "heat", time, append=time > 0)
    file.write_checkpoint(flow, "flow", 0, append=True)
    file.write_checkpoint(heat(0, "k", "DG", 0), "k", 0, append=True)
