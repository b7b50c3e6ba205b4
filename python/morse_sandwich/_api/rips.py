"""This public function builds the Rips complex of a point cloud."""

from __future__ import annotations

import os
from typing import Any

from .._adapters.clouds import as_cloud, stack_columns
from .._base.job import Job, Progress
from .._compute.rips import build
from .._io.tables.table import read_table
from .._model.mesh import RipsComplex
from .inputs import is_vtk


def rips(
    points: Any,
    diameter: float | None = None,
    *,
    columns: Any = None,
    distance_matrix: bool | None = None,
    header: bool | None = None,
    decimal: str | None = None,
    threads: int | None = None,
    progress: Progress | bool | None = None,
) -> RipsComplex:
    """Build the 2-dimensional Rips complex of a point cloud, as input for `persistence`.

    Args:
        points: An array with a row per point, a distance matrix, a table (a DataFrame, a dict of
            columns, a vtkTable or the path of a text file) or a VTK data set.
        diameter: Points at most this far apart are joined. With None, one is chosen that gives
            most points a dozen or so neighbours, and a warning says which.
        columns: The coordinates, by name or by number from 0. The default is every numeric column.
        distance_matrix: Whether `points` is a distance matrix. By default, a symmetric array with a
            zero diagonal is taken to be one.
        header: Whether the first row of a text file is a header, even though it has numbers.
        decimal: The decimal mark of a text file, "." or ",". Give it if the file is ambiguous.
        threads, progress: As for `persistence`.

    Returns:
        A `Mesh`. Its `points` are 3D coordinates by classical multidimensional scaling, its
        `scalars` the mean diameter of the triangles at each point, and its `diameter` the one that
        was used.

    Raises:
        MemoryError: If the complex would not fit. The message gives a diameter that would.

    Example:
        >>> import numpy as np, morse_sandwich as ms
        >>> angle = np.linspace(0, 2 * np.pi, 30, endpoint=False)
        >>> circle = ms.rips(np.column_stack([np.cos(angle), np.sin(angle)]), 0.5)
        >>> diagram = ms.persistence(circle)
        >>> diagram.dimension[~diagram.is_finite].tolist()
        [0, 1]
    """
    job = Job(threads, progress)
    if isinstance(points, (str, os.PathLike)):
        points, columns = read_table(points, columns, decimal, header).values, None
    elif header is not None or decimal is not None:
        raise TypeError("header and decimal are for the path of a text file")
    elif is_vtk(points):
        from .._adapters.vtk.tables import columns_of

        if hasattr(points, "GetPoint"):  # Positions are never distances.
            distance_matrix = bool(distance_matrix)
        table, default = columns_of(points)
        points, columns = stack_columns(table, default if columns is None else columns), None
    complex_ = build(as_cloud(points, columns, distance_matrix), diameter, job)
    job.report("done")
    return complex_
