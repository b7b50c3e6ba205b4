"""This module converts arrays, tables and point sets to a point cloud."""

from __future__ import annotations

import numbers
from collections.abc import Sequence
from typing import Any

import numpy as np

from .._base.checks import as_array, real_array
from .._base.types import Array
from .._model.cloud import Cloud

# Squares of distances must not overflow.
_LARGEST = 1e150


def as_cloud(points: Any, columns: Any, distance_matrix: bool | None) -> Cloud:
    rows = np.ascontiguousarray(_rows(points, columns), np.float64)
    if len(rows) and not rows.shape[1]:
        raise ValueError("the points have no coordinates; choose at least one column")
    if not (fits := abs(rows) < _LARGEST).all():
        row, column = np.argwhere(~fits)[0]
        raise ValueError(
            f"row {row}, column {column} (counted from 0) is {rows[row, column]}; the points must "
            f"be finite and below {_LARGEST}, so drop or fill in that row"
        )
    flaw = _why_no_distances(rows)
    if distance_matrix and flaw:
        raise ValueError(f"this is not a distance matrix: {flaw}")
    if distance_matrix is None:
        # Three points in space could look like one by chance, but larger clouds do not.
        distance_matrix = not flaw and len(rows) > 1
    return Cloud(rows, distance_matrix)


def _why_no_distances(rows: Array) -> str:
    if rows.shape[0] != rows.shape[1]:
        return f"it has {rows.shape[0]} rows and {rows.shape[1]} columns"
    tolerance = 1e-6 * rows.max(initial=0)
    if (rows < 0).any() or (rows.diagonal() > tolerance).any():
        return "its diagonal must be 0, and no entry negative"
    return "it is not symmetric" if (abs(rows - rows.T) > tolerance).any() else ""


def _rows(points: Any, columns: Any) -> Array:
    names = getattr(getattr(points, "dtype", None), "names", None)
    if names or (hasattr(points, "keys") and getattr(points, "ndim", 2) == 2):
        return stack_columns({name: _column(points[name]) for name in names or points}, columns)

    points = as_array(points)
    array = real_array(points, "points")
    if array.ndim == 0:
        raise ValueError("points must have a row per point, and is a single number")
    if np.ma.is_masked(points):
        raise ValueError("points has masked entries; drop or fill in their rows")
    array = array.reshape(len(array), int(np.prod(array.shape[1:])))  # Pictures become rows.
    return array if columns is None else array[:, find_columns(range(array.shape[1]), columns)]


def _column(given: Any) -> Array:
    """What is masked becomes NaN, which is refused by its row."""
    given = as_array(given)
    return given.astype(np.float64).filled(np.nan) if np.ma.is_masked(given) else np.asarray(given)


def stack_columns(table: dict[Any, Array], columns: Any) -> Array:
    """The chosen columns side by side; by default, all the numeric ones."""
    names = list(table)
    if columns is None:
        chosen = [name for name in names if table[name].dtype.kind in "biuf"]
    else:
        chosen = [names[i] for i in find_columns(names, columns)]
    if not chosen and any(len(column) for column in table.values()):
        raise ValueError("there is no numeric column to use as a coordinate")
    parts = [real_array(table[name], f"the column {name!r}") for name in chosen]
    if len(set(map(len, parts))) > 1:
        raise ValueError("the columns have different lengths")
    return np.column_stack(parts) if parts else np.empty((0, 0))


def find_columns(names: Sequence[Any], columns: Any) -> list[int]:
    """The places of columns that are given by name, or by number from 0."""
    places = []
    for column in [columns] if isinstance(columns, (str, numbers.Integral)) else columns:
        if isinstance(column, numbers.Integral) and 0 <= int(column) < len(names):
            places.append(int(column))
        elif isinstance(column, str) and column in names:
            places.append(names.index(column))
        else:
            named = ", ".join(repr(name) for name in names[:40] if isinstance(name, str) and name)
            raise ValueError(
                f"there is no column {column!r}; the columns are 0 to {len(names) - 1}"
                + (f", or by name {named}" if named else "")
            )
    return places
