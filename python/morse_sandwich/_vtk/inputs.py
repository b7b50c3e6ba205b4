"""From a VTK data object to a domain and a field."""

from __future__ import annotations

import math
from typing import Any, Union

import numpy as np

from .._domain import Complex, Domain
from .._field import Field, all_of, as_keep, per_vertex, select_component
from .._geometry import Points
from .._inputs import Selection
from .._job import Job
from .._messages import memory_explained
from .._types import Array
from .blocks import CELLS, POINTS, Block
from .choice import default_array, is_name, named_array
from .grid_layout import GridLayout
from .mesh_layout import MeshLayout

Layout = Union[GridLayout, MeshLayout]


def layout_of(blocks: list[Block]) -> Layout:
    return GridLayout.of(blocks) or MeshLayout(blocks)


def prepare_blocks(blocks: list[Block], selection: Selection, job: Job) -> tuple[Domain, Field]:
    task = f"preparing the {sum(block.count(CELLS) for block in blocks):,} cells of the data"
    with memory_explained(lambda: (task, "crop it, or apply Resample To Image to a mesh")):
        return _prepare(blocks, selection, job)


def _prepare(blocks: list[Block], selection: Selection, job: Job) -> tuple[Domain, Field]:
    if not blocks:
        return Complex([], Points(None)), Field(np.empty(0), "values")
    layout = layout_of(blocks)
    association, name, values, unmasked = _scalars(layout, selection)
    vertices = layout.vertex_association(association)

    keep = {where: visible(layout, where) for where in (POINTS, CELLS)}
    keep[association] = all_of(keep[association], unmasked)
    if selection.mask is not None:
        where, mask = _array(layout, selection.mask, "mask", vertices)
        keep[where] = all_of(keep[where], as_keep(mask))

    def on_vertices(where: str, array: Array) -> Array:
        return array if where == vertices else layout.to_vertices(array, keep[CELLS])

    order = None
    if selection.order is not None:
        order = on_vertices(*_array(layout, selection.order, "order", vertices))
    domain, kept = layout.domain(vertices, keep, selection, job)
    return domain, Field(on_vertices(association, values), name, kept, order)


def _scalars(layout: Layout, selection: Selection) -> tuple[str, str, Array, Array | None]:
    """Their association, name and values, and what a NumPy mask on them keeps."""
    scalars = default_array(layout.blocks) if selection.scalars is None else selection.scalars
    if not is_name(scalars):
        values, keep = selection.given_scalars(scalars, "scalars")
        if values.shape[:1] == (math.prod(layout.shape(POINTS)),) and values.ndim == 2:
            values = select_component(values, None, "scalars")
        values = per_vertex(values, "scalars", layout.shape(POINTS))
        return POINTS, "values", values, None if keep is None else keep.reshape(-1)
    association, name = named_array(layout.blocks, scalars)
    values = _merged(layout, association, name)
    vectors = values[:, None] if values.ndim == 1 else values
    return association, name or "values", *selection.one_component(vectors, None, repr(name))


def visible(layout: Layout, association: str) -> Array | None:
    parts = [block.visible(association) for block in layout.blocks]
    if all(part is None for part in parts):
        return None
    filled = [
        np.ones(block.count(association), bool) if part is None else part
        for block, part in zip(layout.blocks, parts)
    ]
    return layout.merge(association, filled)


def _array(layout: Layout, wanted: Any, role: str, prefer: str) -> tuple[str, Array]:
    """A one-component array, given by name or by value, and its association."""
    if not is_name(wanted):
        return prefer, per_vertex(wanted, role, layout.shape(prefer))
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
