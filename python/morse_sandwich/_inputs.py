"""From whatever the user passes to a domain and a field."""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._checks import flag, real_array
from ._domain import Domain, Grid
from ._field import Field, all_of, as_keep, per_vertex, select_component, unmasked
from ._geometry import Indices
from ._job import Job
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


def is_vtk(data: object) -> bool:
    return hasattr(data, "GetDataObjectType") or hasattr(data, "VTKObject")


def prepare(data: Any, selection: Selection, job: Job) -> tuple[Domain, Field]:
    if is_vtk(data) and not isinstance(data, np.ndarray):
        from ._vtk.inputs import prepare_vtk

        return prepare_vtk(data, selection, job)
    if isinstance(data, (str, os.PathLike)):
        raise TypeError(f"data is text, not numbers; to open a file, pass ms.read({str(data)!r})")
    return _prepare_array(data, selection)


def _prepare_array(data: Any, selection: Selection) -> tuple[Domain, Field]:
    if selection.scalars is not None:
        raise TypeError("an array is its own field; scalars is for VTK data and meshes")
    values, keep = real_array(data, "data"), unmasked(data)
    if selection.component is not None and values.ndim > 1:
        values = select_component(values, selection.component, "data")
        keep = _keep_component(keep, selection.component)
    elif selection.component is not None:
        raise ValueError("component needs an array whose last axis holds the components")
    if not 1 <= values.ndim <= 3:
        hint = "; if the last holds vectors, set component" if values.ndim == 4 else ""
        raise ValueError(f"data is a {values.ndim}-d array, but needs 1 to 3 axes{hint}")

    flat_axes = 3 - values.ndim
    size = values.shape[::-1] + (1,) * flat_axes
    periodic = selection.periodic_flags(values.ndim, "one per array axis")[::-1]
    grid = Grid(size, periodic + (False,) * flat_axes, Indices(size))
    return grid, _field(values, keep, "values", selection)


def _keep_component(keep: Array | None, component: int | str) -> Array | None:
    if keep is None:
        return None
    return np.asarray(keep.all(axis=-1)) if isinstance(component, str) else keep[..., component]


def _field(values: Array, keep: Array | None, name: str, selection: Selection) -> Field:
    mask, order = selection.mask, selection.order
    if mask is not None:
        mask = as_keep(per_vertex(mask, "mask", values.shape))
    if order is not None:
        order = per_vertex(order, "order", values.shape)
    return Field(values, name, all_of(mask, None if keep is None else keep.reshape(-1)), order)
