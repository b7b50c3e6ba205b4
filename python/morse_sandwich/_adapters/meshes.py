"""This module converts a `Mesh` to a domain and a field."""

from __future__ import annotations

from .._base.job import Job
from .._model.conformity import stitched, twins_of
from .._model.domain import ALL_DIMENSIONS, RIPS_DIMENSIONS, Complex, Domain
from .._model.field import Field
from .._model.geometry import Points
from .._model.mesh import Mesh, RipsComplex, graph_of
from .._model.options import InputOptions
from .values import NUMBER_AS_SCALARS, field_of, given_scalars, per_vertex, select_component


def from_mesh(mesh: Mesh, input_options: InputOptions, job: Job) -> tuple[Domain, Field]:
    input_options.refuse_grid_options()
    input_options.refuse_placement()
    scalars, name, dimensions = input_options.scalars, "values", ALL_DIMENSIONS
    if isinstance(mesh, RipsComplex):
        dimensions = RIPS_DIMENSIONS
        if scalars is None or (isinstance(scalars, str) and scalars == mesh.NAME):
            scalars, name = mesh.scalars, mesh.NAME
    if scalars is None or isinstance(scalars, str):
        raise ValueError("a Mesh has no arrays of its own; pass scalars, with one value per vertex")
    values, keep = given_scalars(input_options, scalars, "scalars")
    if values.ndim == 2 and values.shape[1] > 1:
        select_component(values, None, "scalars")
    if values.ndim == 0:
        raise TypeError(NUMBER_AS_SCALARS)
    count = values.size if mesh.points is None else len(mesh.points)
    values = per_vertex(values, "scalars", (count,))
    if count and not mesh.cells:
        raise ValueError("the mesh has no cells; to connect a point cloud, use ms.rips")
    domain = Complex(mesh.cells, Points(mesh.points), dimensions, graph_of(mesh))
    if input_options.stitch:
        keep = None if keep is None else keep.reshape(-1)
        domain, values, keep = stitched(domain, twins_of(domain, count, job), values, keep, job)
    return domain, field_of(values, keep, name, input_options)
