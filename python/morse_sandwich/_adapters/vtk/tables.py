"""This module reads a VTK table or point set as named columns."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..._base.types import Array, VTKObject
from .blocks import GHOSTS, POINTS, Block, blocks_of, leaves_of, to_numpy
from .cells import positions_of
from .ghosts import OWNED, claims

POSITIONS = "Points"


class Columns(NamedTuple):
    by_name: dict[str, Array]
    default: list[str] | None  # None for all the numeric ones


def columns_of(data: VTKObject) -> Columns:
    """A data set's columns are its point arrays and, the default, its positions."""
    leaves = [leaf.data for leaf in leaves_of(data)]
    if all(leaf.IsA("vtkTable") for leaf in leaves):
        tables = [leaf.GetRowData() for leaf in leaves if leaf.GetNumberOfRows()]
        return concatenate([Columns(_arrays(table), None) for table in tables])
    return concatenate([Columns(_point_columns(block), [POSITIONS]) for block in blocks_of(data)])


def concatenate(pieces: list[Columns]) -> Columns:
    """The columns that all the pieces have, end to end."""
    pieces = [piece for piece in pieces if piece.by_name]
    if not pieces:
        return Columns({}, None)
    shared = [name for name in pieces[0].by_name if all(name in p.by_name for p in pieces)]
    by_name = {name: np.concatenate([p.by_name[name] for p in pieces]) for name in shared}
    return Columns(by_name, pieces[0].default)


def _arrays(attributes: VTKObject) -> dict[str, Array]:
    columns = {}
    for i in range(attributes.GetNumberOfArrays()):
        array = attributes.GetAbstractArray(i)
        name = array.GetName() or f"column {i}"
        text = not array.IsA("vtkDataArray")
        columns[name] = np.full(array.GetNumberOfTuples(), "") if text else to_numpy(array)
    columns.pop(GHOSTS, None)
    return columns


def _point_columns(block: Block) -> dict[str, Array]:
    columns = {**_arrays(block.attributes(POINTS)), POSITIONS: positions_of(block)}
    if (claim := claims(block, POINTS)) is None:
        return columns
    return {name: column[claim == OWNED] for name, column in columns.items()}
