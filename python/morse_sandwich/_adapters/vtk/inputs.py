"""This module converts a VTK data object to a domain and a field."""

from __future__ import annotations

import math
from functools import partial
from typing import Any, NamedTuple, Union

import numpy as np

from ..._base.job import Job
from ..._base.messages import memory_explained, warn
from ..._base.types import Array
from ..._model.conformity import stitched, twins_of
from ..._model.domain import Complex, Domain
from ..._model.field import Field, all_of, as_keep
from ..._model.geometry import Points
from ..._model.options import InputOptions, weights_of
from ..values import given_scalars, one_component, per_vertex, select_component
from .blocks import CELLS, POINTS, Block
from .choice import default_array, is_grey, is_name, named_array
from .ghosts import OWNED, claims
from .joined_grid import JoinedGrid
from .joined_mesh import JoinedMesh

Joined = Union[JoinedGrid, JoinedMesh]
_LISTED = 8


def join_blocks(blocks: list[Block]) -> Joined:
    return JoinedGrid.of(blocks) or JoinedMesh(blocks)


def from_blocks(blocks: list[Block], input_options: InputOptions, job: Job) -> tuple[Domain, Field]:
    if not blocks:
        return Complex([], Points(None)), Field(np.empty(0), "values")
    return from_blocks_with_layout(blocks, input_options, job)[:2]


def from_blocks_with_layout(
    blocks: list[Block], input_options: InputOptions, job: Job
) -> tuple[Domain, Field, Joined, str]:
    """The domain and the field, with what is needed to put a result back on the blocks.

    That is how the blocks were joined, and whether their points or their cells are the vertices.
    """
    task = f"preparing the {sum(block.count(CELLS) for block in blocks):,} cells of the data"
    with memory_explained(lambda: (task, "crop it, or apply Resample To Image to a mesh")):
        return _prepare(join_blocks(blocks), input_options, job)


class ChosenField(NamedTuple):
    """Its values are on the points or on the cells, as the data has them."""

    association: str
    name: str
    values: Array
    keep: dict[str, Array | None]  # of the points, and of the cells
    nan_cells: int  # how many were left out for their NaN, and deserve a warning


def chosen_field(joined: Joined, input_options: InputOptions) -> ChosenField:
    association, name, values, unmasked = _scalars(joined, input_options)
    keep, nan_cells = {where: visible(joined, where) for where in (POINTS, CELLS)}, 0
    keep[association] = all_of(keep[association], unmasked)
    if input_options.scalars is None or is_name(input_options.scalars):
        keep[CELLS] = all_of(keep[CELLS], _cells_with(joined, association, name))
    if isinstance(joined, JoinedMesh) and association == CELLS:
        keep[CELLS], nan_cells = _without_nan(joined, values, keep[CELLS])
    if input_options.mask is not None:
        where, mask = _array(
            joined, input_options.mask, "mask", joined.vertex_association(association)
        )
        keep[where] = all_of(keep[where], as_keep(mask))
    return ChosenField(association, name, values, keep, nan_cells)


def warn_of_nan_cells(count: int, name: str) -> None:
    if count:
        warn(f"{count:,} NaN in {name!r}: those cells are left out of the domain")


def _prepare(
    joined: Joined, input_options: InputOptions, job: Job
) -> tuple[Domain, Field, Joined, str]:
    association, name, values, keep, nan_cells = chosen_field(joined, input_options)
    warn_of_nan_cells(nan_cells, name)
    vertices = joined.vertex_association(association)

    def on_vertices(where: str, array: Array) -> Array:
        return array if where == vertices else joined.to_vertices(array, keep[CELLS])

    order = None
    if input_options.order is not None:
        order = on_vertices(*_array(joined, input_options.order, "order", vertices))
    domain, kept = joined.domain(vertices, keep, input_options, job)
    values = on_vertices(association, values)
    if input_options.stitch and isinstance(joined, JoinedMesh) and isinstance(domain, Complex):
        twins = twins_of(domain, len(values), job)
        if not np.array_equal(joined.points, snapped := joined.points[twins], equal_nan=True):
            joined.points = snapped  # The cells are cut again, so that both sides agree.
            domain = joined.domain(vertices, keep, input_options, job)[0]
        domain, values, kept = stitched(domain, twins, values, kept, job)
    field = Field(values, name, kept, order)
    if isinstance(joined, JoinedMesh):
        field.concave_corners = partial(joined.concave_corners, keep[CELLS])
    if (weights := weights_of(input_options)) is not None:
        field = field.weighted(on_vertices(*_array(joined, weights, "weights", vertices)))
    return domain, field, joined, vertices


def _lacking(joined: Joined, association: str, name: str) -> list[bool]:
    """For each block. If all seem to lack the array, it is one with no name."""
    lacks = [name not in block.names(association) for block in joined.blocks]
    return [False] * len(lacks) if all(lacks) else lacks


def _cells_with(joined: Joined, association: str, name: str) -> Array | None:
    """The cells of the blocks that have the field, unless they all have it."""
    if not any(lacks := _lacking(joined, association, name)):
        return None
    used, left = (
        list(
            dict.fromkeys(
                b.name for b, is_without in zip(joined.blocks, lacks) if is_without == way
            )
        )
        for way in (False, True)
    )
    warn(
        f"only some blocks have {name!r}, so it is computed on {_blocks_named(used)}, without "
        f"{_blocks_named(left)}"
    )
    flags = [np.full(b.count(CELLS), not lack) for b, lack in zip(joined.blocks, lacks)]
    return joined.merge(CELLS, flags)


def _blocks_named(names: list[str]) -> str:
    more = f" and {len(names) - _LISTED} more" if len(names) > _LISTED else ""
    return ("block " if len(names) == 1 else "blocks ") + ", ".join(names[:_LISTED]) + more


def _without_nan(mesh: JoinedMesh, values: Array, keep: Array | None) -> tuple[Array | None, int]:
    """A cell with no value is left out, and does not take its corners with it.

    Gmsh lists a volume's boundary as cells too, and a field on the volume has no value there.
    """
    if values.dtype.kind != "f" or not (is_nan := all_of(np.isnan(values), keep)).any():
        return keep, 0
    dimensions, keep = mesh.cell_dimensions(), all_of(keep, ~is_nan)
    return keep, int(np.count_nonzero(dimensions[is_nan] >= dimensions[keep].max(initial=0)))


def chosen_values(joined: Joined, input_options: InputOptions) -> Array:
    """The field's values, less those that stand for no data. No domain is built for them."""
    *_, values, keep = _scalars(joined, input_options)
    return values if keep is None else values[keep]


def _scalars(joined: Joined, input_options: InputOptions) -> tuple[str, str, Array, Array | None]:
    """Their association, name and values, and what a NumPy mask on them keeps."""
    scalars = (
        default_array(joined.blocks) if input_options.scalars is None else input_options.scalars
    )
    if not is_name(scalars):
        values, keep = given_scalars(input_options, scalars, "scalars")
        if values.shape[:1] == (math.prod(joined.shape(POINTS)),) and values.ndim == 2:
            values = select_component(values, None, "scalars")
        values = per_vertex(values, "scalars", joined.shape(POINTS))
        return POINTS, "values", values, None if keep is None else keep.reshape(-1)
    association, name = named_array(joined.blocks, scalars)
    values, has_value = _where_present(joined, association, name)
    vectors = values[:, None] if values.ndim == 1 else values
    if input_options.component is None and is_grey(joined.blocks[0], (association, name), vectors):
        vectors = vectors[:, :1]
    values, keep = one_component(input_options, vectors, None, repr(name))
    return association, name or "values", values, all_of(keep, has_value)


def _where_present(joined: Joined, association: str, name: str) -> tuple[Array, Array | None]:
    """An array that some blocks may lack, and where it has a value if not everywhere."""
    if not any(lacks := _lacking(joined, association, name)):
        return _merged(joined, association, name), None
    arrays = [None if lack else b.array(association, name) for b, lack in zip(joined.blocks, lacks)]
    present = [array for array in arrays if array is not None]
    _check_components(present, name)
    count = math.prod(joined.shape(association))
    values = np.zeros((count, *present[0].shape[1:]), np.result_type(*present))
    has_value = np.zeros(count, bool)
    for block, array, places in zip(joined.blocks, arrays, joined.places(association)):
        if array is not None:  # A ghost's value may be out of date, so it replaces none.
            own = claims(block, association)
            is_taken = slice(None) if own is None else (own == OWNED) | ~has_value[places]
            values[places[is_taken]], has_value[places] = array[is_taken], True
    return values, has_value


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
    _check_components(arrays, name)
    return joined.merge(association, arrays)


def _check_components(arrays: list[Array], name: str) -> None:
    if len({array.shape[1:] for array in arrays}) > 1:
        raise ValueError(f"the array {name!r} has different numbers of components in the blocks")
