"""From whatever the user passes to a domain and a field."""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._checks import flag, real_array
from ._domain import ALL_DIMENSIONS, RIPS_DIMENSIONS, Complex, Domain, Grid
from ._field import Field, all_of, as_keep, per_vertex, select_component, unmasked
from ._geometry import Indices, Points
from ._job import Job
from ._mesh import Mesh, RipsComplex
from ._types import Array


@dataclass(frozen=True)
class Selection:
    """The arguments of `persistence` that say what to compute on."""

    scalars: Any = None
    component: int | str | None = None
    mask: Any = None
    order: Any = None
    periodic: Any = False

    def periodic_flags(self, axes: int, meaning: str) -> tuple[bool, ...]:
        if np.ndim(self.periodic) == 0:
            return (flag(self.periodic, "periodic"),) * axes
        if len(self.periodic) != axes:
            raise ValueError(
                f"periodic has {len(self.periodic)} flags, but needs {axes}: {meaning}"
            )
        return tuple(flag(wraps, "periodic") for wraps in self.periodic)

    def refuse_periodic(self) -> None:
        if np.any(self.periodic):
            raise ValueError("periodic is for grids; a mesh wraps round where its cells say so")

    def given_scalars(self, scalars: Any, name: str) -> tuple[Array, Array | None]:
        """Values that the user passed, reduced to one component, and what their own mask keeps."""
        values, keep = real_array(scalars, name), unmasked(scalars)
        if self.component is None:
            return values, keep
        if values.ndim < 2:
            raise ValueError(f"component needs {name} whose last axis holds the components")
        values = select_component(values, self.component, name)
        if keep is not None:
            whole = isinstance(self.component, str)
            keep = np.asarray(keep.all(axis=-1)) if whole else keep[..., int(self.component)]
        return values, keep


def is_vtk(data: object) -> bool:
    return hasattr(data, "GetDataObjectType") or hasattr(data, "VTKObject")


def prepare(data: Any, selection: Selection, job: Job) -> tuple[Domain, Field]:
    if is_vtk(data) and not isinstance(data, np.ndarray):
        from ._vtk.blocks import blocks_of
        from ._vtk.inputs import prepare_blocks

        return prepare_blocks(blocks_of(data), selection, job)
    if isinstance(data, Mesh):
        return _prepare_mesh(data, selection)
    if isinstance(data, (str, os.PathLike)):
        raise TypeError(f"data is text, not numbers; to open a file, pass ms.read({str(data)!r})")
    return _prepare_array(data, selection)


def _prepare_array(data: Any, selection: Selection) -> tuple[Domain, Field]:
    if selection.scalars is not None:
        raise TypeError("an array is its own field; scalars is for VTK data and meshes")
    values, keep = selection.given_scalars(data, "data")
    if not 1 <= values.ndim <= 3:
        hint = "; if the last holds vectors, set component" if values.ndim == 4 else ""
        raise ValueError(f"data is a {values.ndim}-d array, but needs 1 to 3 axes{hint}")

    flat_axes = 3 - values.ndim
    size = values.shape[::-1] + (1,) * flat_axes
    periodic = selection.periodic_flags(values.ndim, "one per array axis")[::-1]
    grid = Grid(size, periodic + (False,) * flat_axes, Indices(size))
    return grid, _field(values, keep, "values", selection)


def _prepare_mesh(mesh: Mesh, selection: Selection) -> tuple[Domain, Field]:
    selection.refuse_periodic()
    scalars, name, dimensions = selection.scalars, "values", ALL_DIMENSIONS
    if isinstance(mesh, RipsComplex):
        dimensions = RIPS_DIMENSIONS
        if scalars is None or (isinstance(scalars, str) and scalars == mesh.NAME):
            scalars, name = mesh.scalars, mesh.NAME
    if scalars is None or isinstance(scalars, str):
        raise ValueError("a Mesh has no arrays of its own; pass scalars, with one value per vertex")
    values, keep = selection.given_scalars(scalars, "scalars")
    if values.ndim == 2 and values.shape[1] > 1:
        select_component(values, None, "scalars")
    count = values.size if mesh.points is None else len(mesh.points)
    values = per_vertex(values, "scalars", (count,))
    if count and not mesh.cells:
        raise ValueError("the mesh has no cells; to connect a point cloud, use ms.rips")
    return Complex(mesh.cells, Points(mesh.points), dimensions), _field(
        values, keep, name, selection
    )


def _field(values: Array, keep: Array | None, name: str, selection: Selection) -> Field:
    mask, order = selection.mask, selection.order
    if mask is not None:
        mask = as_keep(per_vertex(mask, "mask", values.shape))
    if order is not None:
        order = per_vertex(order, "order", values.shape)
    return Field(values, name, all_of(mask, None if keep is None else keep.reshape(-1)), order)
