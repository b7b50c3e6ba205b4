"""From a VTK data object to a domain and a field."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._checks import real_array
from .._domain import Domain, Grid
from .._field import Field, all_of, as_keep, per_vertex, select_component, unmasked
from .._geometry import Indices
from .._inputs import Selection
from .._job import Job
from .._types import Array, VTKObject
from .blocks import CELLS, POINTS, Block, blocks_of
from .choice import default_array, is_name, named_array
from .grid_layout import GridLayout

Layout = GridLayout


def prepare_vtk(data: VTKObject, selection: Selection, job: Job) -> tuple[Domain, Field]:
    return prepare_blocks(blocks_of(data), selection, job)


def prepare_blocks(blocks: list[Block], selection: Selection, job: Job) -> tuple[Domain, Field]:
    if not blocks:
        return Grid((0, 1, 1), (False,) * 3, Indices((0, 1, 1))), Field(np.empty(0), "values")
    layout = GridLayout.of(blocks)
    if layout is None:
        raise TypeError("only image, rectilinear and curvilinear data is supported")

    association, name, values = _scalars(layout, selection)
    vertices = layout.vertex_association(association)
    keep = [layout.keep_on(vertices, a, k) for a, k in _masks(layout, selection, vertices)]
    order = None
    if selection.order is not None:
        order = layout.values_on(vertices, *_array(layout, selection.order, "order", vertices))
    field = Field(layout.values_on(vertices, association, values), name, all_of(*keep), order)
    return layout.domain(vertices, selection), field


def _scalars(layout: Layout, selection: Selection) -> tuple[str, str, Array]:
    scalars = default_array(layout.blocks) if selection.scalars is None else selection.scalars
    if is_name(scalars):
        association, name = named_array(layout.blocks, scalars)
        values = _merged(layout, association, name)
    else:
        name, values = "values", real_array(scalars, "scalars")
        if selection.component is not None and values.ndim > 1:
            values = select_component(values, selection.component, "scalars")
        association, values = _given(layout, values, "scalars", POINTS)
        return association, name, values
    vectors = values.reshape(len(values), -1) if values.ndim == 1 else values
    return association, name or "values", select_component(vectors, selection.component, repr(name))


def _masks(layout: Layout, selection: Selection, vertices: str) -> list[tuple[str, Array]]:
    masks = []
    if selection.mask is not None:
        association, mask = _array(layout, selection.mask, "mask", vertices)
        masks.append((association, as_keep(mask)))
    if (keep := unmasked(selection.scalars)) is not None:
        masks.append(_given(layout, keep, "the scalars' own mask", vertices))
    for association in (POINTS, CELLS):
        parts = [block.visible(association) for block in layout.blocks]
        if any(part is not None for part in parts):
            filled = [
                np.ones(block.count(association), bool) if part is None else part
                for block, part in zip(layout.blocks, parts)
            ]
            masks.append((association, layout.merge(association, filled)))
    return masks


def _array(layout: Layout, wanted: Any, role: str, prefer: str) -> tuple[str, Array]:
    """A one-component array, given by name or by value, and its association."""
    if not is_name(wanted):
        return _given(layout, real_array(wanted, role), role, prefer)
    association, name = named_array(layout.blocks, wanted, prefer)
    values = _merged(layout, association, name)
    if values.ndim > 1:
        raise ValueError(f"{role} needs an array of one component; {name!r} has {values.shape[1]}")
    return association, values


def _merged(layout: Layout, association: str, name: str) -> Array:
    arrays = [block.array(association, name) for block in layout.blocks]
    if len({array.shape[1:] for array in arrays}) > 1:
        raise ValueError(f"the array {name!r} has different numbers of components in the blocks")
    return layout.merge(association, arrays)


def _given(layout: Layout, values: Array, role: str, association: str) -> tuple[str, Array]:
    return association, per_vertex(values, role, layout.shape(association))
