"""From a VTK data object to a domain and a field."""

from __future__ import annotations

import math
from typing import Any, Union

import numpy as np

from ..._base.job import Job
from ..._base.messages import memory_explained
from ..._base.types import Array
from ..._model.domain import Complex, Domain
from ..._model.field import Field, all_of, as_keep
from ..._model.geometry import Points
from ..._model.options import Selection, weights_of
from ..values import given_scalars, one_component, per_vertex, select_component
from .blocks import CELLS, POINTS, Block
from .choice import default_array, is_grey, is_name, named_array
from .joined_grid import JoinedGrid
from .joined_mesh import JoinedMesh

Joined = Union[JoinedGrid, JoinedMesh]


def join_blocks(blocks: list[Block]) -> Joined:
    return JoinedGrid.of(blocks) or JoinedMesh(blocks)


def from_blocks(blocks: list[Block], selection: Selection, job: Job) -> tuple[Domain, Field]:
    if not blocks:
        return Complex([], Points(None)), Field(np.empty(0), "values")
    return with_way_back(blocks, selection, job)[:2]


def with_way_back(
    blocks: list[Block], selection: Selection, job: Job
) -> tuple[Domain, Field, Joined, str]:
    """Also how the blocks were joined, and whether their points or their cells are the vertices."""
    task = f"preparing the {sum(block.count(CELLS) for block in blocks):,} cells of the data"
    with memory_explained(lambda: (task, "crop it, or apply Resample To Image to a mesh")):
        return _prepare(join_blocks(blocks), selection, job)


def _prepare(joined: Joined, selection: Selection, job: Job) -> tuple[Domain, Field, Joined, str]:
    association, name, values, unmasked = _scalars(joined, selection)
    vertices = joined.vertex_association(association)

    keep = {where: visible(joined, where) for where in (POINTS, CELLS)}
    keep[association] = all_of(keep[association], unmasked)
    if selection.mask is not None:
        where, mask = _array(joined, selection.mask, "mask", vertices)
        keep[where] = all_of(keep[where], as_keep(mask))

    def on_vertices(where: str, array: Array) -> Array:
        return array if where == vertices else joined.to_vertices(array, keep[CELLS])

    order = None
    if selection.order is not None:
        order = on_vertices(*_array(joined, selection.order, "order", vertices))
    domain, kept = joined.domain(vertices, keep, selection, job)
    field = Field(on_vertices(association, values), name, kept, order)
    if (weights := weights_of(selection)) is not None:
        field = field.weighted(on_vertices(*_array(joined, weights, "weights", vertices)))
    return domain, field, joined, vertices


def chosen_values(joined: Joined, selection: Selection) -> Array:
    """The field's values, less those that stand for no data. No domain is built for them."""
    *_, values, keep = _scalars(joined, selection)
    return values if keep is None else values[keep]


def _scalars(joined: Joined, selection: Selection) -> tuple[str, str, Array, Array | None]:
    """Their association, name and values, and what a NumPy mask on them keeps."""
    scalars = default_array(joined.blocks) if selection.scalars is None else selection.scalars
    if not is_name(scalars):
        values, keep = given_scalars(selection, scalars, "scalars")
        if values.shape[:1] == (math.prod(joined.shape(POINTS)),) and values.ndim == 2:
            values = select_component(values, None, "scalars")
        values = per_vertex(values, "scalars", joined.shape(POINTS))
        return POINTS, "values", values, None if keep is None else keep.reshape(-1)
    association, name = named_array(joined.blocks, scalars)
    values = _merged(joined, association, name)
    vectors = values[:, None] if values.ndim == 1 else values
    if selection.component is None and is_grey(joined.blocks[0], (association, name), vectors):
        vectors = vectors[:, :1]
    return association, name or "values", *one_component(selection, vectors, None, repr(name))


def visible(joined: Joined, association: str) -> Array | None:
    parts = [block.visible(association) for block in joined.blocks]
    if all(part is None for part in parts):
        return None
    filled = [
        np.ones(block.count(association), bool) if part is None else part
        for block, part in zip(joined.blocks, parts)
    ]
    return joined.merge(association, filled)


def _array(joined: Joined, wanted: Any, role: str, prefer: str) -> tuple[str, Array]:
    """A one-component array, given by name or by value, and its association."""
    if not is_name(wanted):
        return prefer, per_vertex(wanted, role, joined.shape(prefer))
    association, name = named_array(joined.blocks, wanted, prefer)
    values = _merged(joined, association, name)
    if values.ndim > 1:
        raise ValueError(f"{role} needs an array of one component; {name!r} has {values.shape[1]}")
    return association, values


def _merged(joined: Joined, association: str, name: str) -> Array:
    arrays = [block.array(association, name) for block in joined.blocks]
    if len({array.shape[1:] for array in arrays}) > 1:
        raise ValueError(f"the array {name!r} has different numbers of components in the blocks")
    return joined.merge(association, arrays)
