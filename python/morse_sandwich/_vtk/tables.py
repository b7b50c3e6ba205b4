"""A VTK table or point set as named columns."""

from __future__ import annotations

import numpy as np

from .._types import Array, VTKObject
from .blocks import GHOSTS, POINTS, Block, blocks_of, leaves_of, to_numpy
from .cells import as_explicit

POSITIONS = "Points"


def columns_of(objects: list[VTKObject]) -> tuple[dict[str, Array], list[str] | None]:
    """The columns that all the pieces have, end to end, and the names to use by default.

    A data set's columns are its positions and its point arrays.
    """
    leaves = [leaf.data for data in objects for leaf in leaves_of(data)]
    if all(leaf.IsA("vtkTable") for leaf in leaves):
        pieces = [_arrays(leaf.GetRowData()) for leaf in leaves if leaf.GetNumberOfRows()]
        default = None
    else:
        pieces = [_point_columns(block) for data in objects for block in blocks_of(data)]
        default = [POSITIONS] if pieces else None
    shared = [name for name in (pieces or [{}])[0] if all(name in piece for piece in pieces)]
    return {name: np.concatenate([piece[name] for piece in pieces]) for name in shared}, default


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
    data = block.data if block.data.IsA("vtkPointSet") else as_explicit(block.data)
    columns = {**_arrays(block.attributes(POINTS)), POSITIONS: to_numpy(data.GetPoints().GetData())}
    ghosts = block.duplicates(POINTS)
    return columns if ghosts is None else {name: c[~ghosts] for name, c in columns.items()}
