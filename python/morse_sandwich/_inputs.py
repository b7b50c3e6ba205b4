"""From whatever the user passes to a domain and a field."""

from __future__ import annotations

import os
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ._checks import flag, real_array
from ._domain import ALL_DIMENSIONS, RIPS_DIMENSIONS, Complex, Domain, Grid
from ._field import Field, all_of, as_keep, per_vertex, select_component, unmasked
from ._geometry import Indices, Lattice, Points
from ._job import Job
from ._mesh import Mesh, RipsComplex
from ._messages import memory_explained, warn
from ._nodata import equal_to_any
from ._placement import Placement, grid_axes, placement_of
from ._spelling import option
from ._types import Array


@dataclass(frozen=True)
class Selection:
    """The arguments of `persistence` that say what to compute on."""

    scalars: Any = None
    component: int | str | None = None
    mask: Any = None
    order: Any = None
    periodic: Any = False
    nodata: tuple[float, ...] = ()
    spacing: Any = None
    origin: Any = None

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
            return values, all_of(keep, self._has_data(values))
        if values.ndim < 2:
            raise ValueError(f"component needs {name} whose last axis holds the components")
        return self.one_component(values, keep, name)

    def one_component(
        self, vectors: Array, keep: Array | None, name: str
    ) -> tuple[Array, Array | None]:
        """The chosen component, and where all that goes into it is kept and is data."""
        values = select_component(vectors, self.component, name)
        used = slice(None) if isinstance(self.component, str) else [int(self.component or 0)]
        if self.nodata or keep is not None:
            keep = all_of(
                None if keep is None else keep[..., used], self._has_data(vectors[..., used])
            )
        return values, None if keep is None else np.asarray(keep.all(axis=-1))

    def _has_data(self, values: Array) -> Array | None:
        missing = equal_to_any(values, self.nodata)
        return None if missing is None else ~missing

    def refuse_placement(self) -> None:
        if self.spacing is not None or self.origin is not None:
            raise TypeError("spacing and origin are for a bare array; this data has its own")


def is_vtk(data: object) -> bool:
    return hasattr(data, "GetDataObjectType") or hasattr(data, "VTKObject")


def prepare(data: Any, selection: Selection, job: Job) -> tuple[Domain, Field]:
    if is_vtk(data) and not isinstance(data, np.ndarray):
        from ._vtk.blocks import blocks_of
        from ._vtk.inputs import prepare_blocks

        selection.refuse_placement()
        return prepare_blocks(blocks_of(data), selection, job)
    if isinstance(data, Mesh):
        return _prepare_mesh(data, selection)
    if isinstance(data, (str, os.PathLike)):
        raise TypeError(f"data is text, not numbers; to open a file, pass ms.read({str(data)!r})")
    remedy = "crop it, or pass it in C order and native byte order, with no mask and no order"
    with memory_explained(lambda: ("copying the array", remedy)):
        return _prepare_array(data, selection)


def _prepare_array(data: Any, selection: Selection) -> tuple[Domain, Field]:
    if selection.scalars is not None:
        raise TypeError("an array is its own field; scalars is for VTK data and meshes")
    is_labelled = hasattr(data, "dims") and hasattr(data, "coords")
    if is_labelled:  # xarray leaves these among the attributes where it has not applied them.
        fills = (np.ravel(data.attrs.get(key, ())) for key in ("_FillValue", "missing_value"))
        declared = tuple(v for fill in fills if fill.dtype.kind in "iuf" for v in fill)
        selection = replace(selection, nodata=selection.nodata + declared)
    values, keep = selection.given_scalars(data, "data")
    axes = _grid_axes(values.shape)
    if selection.component is None and _looks_like_a_picture(values.shape):
        warn(
            f"the array has the shape {values.shape}, as a colour picture does, and is taken as a "
            f"thin volume; if it is a picture, choose a colour with {option('component')}"
        )

    def by_grid_axis(per_array_axis: Any, fill: Any) -> tuple[Any, ...]:
        return (*(per_array_axis[axis] for axis in axes), fill, fill)[:3]

    size = by_grid_axis(values.shape, 1)
    periodic = by_grid_axis(selection.periodic_flags(values.ndim, "one per array axis"), False)
    geometry: Indices | Lattice | Points = Indices(size)
    if selection.spacing is not None or selection.origin is not None:
        spacing = _per_axis(selection.spacing, "spacing", 1, values.ndim)
        origin = _per_axis(selection.origin, "origin", 0, values.ndim)
        if not spacing.all():
            raise ValueError("spacing must not be 0")
        geometry = Placement.of(by_grid_axis(spacing, 1), by_grid_axis(origin, 0)).geometry(size)
    elif is_labelled:
        geometry = _placement_of(data, [data.dims[axis] for axis in axes]).geometry(size)
    return Grid(size, periodic, geometry), _field(values, keep, "values", selection)


def _grid_axes(shape: tuple[int, ...]) -> list[int]:
    axes = grid_axes(shape)
    if not 1 <= len(axes) <= 3:
        hint = (
            f"; if the last holds vectors, set {option('component')}, and if the first is time, "
            f"choose a {option('step')}"
        )
        raise ValueError(
            f"data is a {len(shape)}-d array, but needs 1 to 3 axes{hint * bool(axes)}"
        )
    return axes


def _looks_like_a_picture(shape: tuple[int, ...]) -> bool:
    return len(shape) == 3 and shape[2] in (3, 4) and min(shape[:2]) >= 8


def _per_axis(given: Any, name: str, default: float, axes: int) -> Array:
    numbers = real_array(default if given is None else given, name).astype(np.float64)
    if numbers.shape not in ((), (axes,)) or not np.isfinite(numbers).all():
        raise ValueError(f"{name} must be a finite number, or {axes} of them: one per array axis")
    return np.broadcast_to(numbers, axes)


def _placement_of(labelled: Any, names: list[Any]) -> Placement:
    """From the coordinates of an xarray DataArray, whose axes `names` are x, y and z."""
    coordinates = {str(name): (c.dims, c) for name, c in labelled.coords.items()}
    return placement_of(coordinates, names, [labelled.sizes[name] for name in names])


def _prepare_mesh(mesh: Mesh, selection: Selection) -> tuple[Domain, Field]:
    selection.refuse_periodic()
    selection.refuse_placement()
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
