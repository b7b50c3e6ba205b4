"""The Rips complex of a point cloud."""

from __future__ import annotations

import os
from typing import Any

from .. import _core
from .._checks import real_number
from .._io.table import read_table
from .._job import Job, Progress
from .._memory import available_bytes
from .._mesh import RipsComplex
from .._messages import OutOfMemory, memory_explained, warn
from .._spelling import option
from .cloud import Cloud, as_cloud
from .mds import embed
from .survey import Survey, rounded

# The complex, its copy in VTK, and the computation of its persistence.
_BYTES_PER_TRIANGLE = 100
# What we aim for when the diameter is ours to choose: a few seconds of work.
_COMFORTABLE_TRIANGLES = 20_000_000


class TooLarge(OutOfMemory, ValueError):
    """Memory is what lacks, and an argument is what to change."""


def rips(
    points: Any,
    diameter: float | None = None,
    *,
    columns: Any = None,
    distance_matrix: bool | None = None,
    header: bool | None = None,
    decimal: str | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
) -> RipsComplex:
    """The 2-dimensional Rips complex of a point cloud, ready for `persistence`.

    The result is a `Mesh`. Its `points` are 3D coordinates by classical MDS, its `scalars` the mean
    diameter of the triangles at each point, and its `diameter` the one that was used.

    Args:
        points: An array with a row per point, a distance matrix, a table (a DataFrame, a dict of
            columns, a vtkTable or the path of a text file) or a VTK data set.
        diameter: Points at most this far apart are joined. With None, one is chosen that gives
            most points a dozen or so neighbours, and a warning says which.
        columns: The coordinates, by name or by number from 0. The default is every numeric column.
        distance_matrix: The default takes a symmetric array with a zero diagonal for one.
        header: For a text file: whether its first row of numbers is a header.
        decimal: For a text file: the decimal mark, "." or ",", where that is in doubt.
        threads, progress: As for `persistence`.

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
    complex_ = build(as_cloud(points, columns, distance_matrix), diameter, job)
    job.report("done")
    return complex_


def build(cloud: Cloud, diameter: float | None, job: Job) -> RipsComplex:
    task = f"building the Rips complex of {len(cloud):,} points"
    with memory_explained(lambda: (task, f"use fewer points or a smaller {option('diameter')}")):
        return _build(cloud, diameter, job)


def _build(cloud: Cloud, diameter: float | None, job: Job) -> RipsComplex:
    if diameter is not None and real_number(diameter, "diameter") < 0:
        raise ValueError(f"diameter must not be negative, and is {diameter}")
    survey = Survey(cloud)
    limit = min(available_bytes() // _BYTES_PER_TRIANGLE, 2**31 - 1)
    comfortable = survey.diameter_for(min(limit / 4, _COMFORTABLE_TRIANGLES))
    if diameter is None:
        diameter = min(survey.local_diameter(), comfortable)
        warn(f"no diameter was given, so {diameter:g} is used")

    def attempt(diameter: float) -> Any:
        return _core.rips(cloud.rows, cloud.is_distance_matrix, diameter, limit, job)

    # The estimate spares a long count where it leaves no doubt.
    estimate = survey.triangles(diameter)
    parts = attempt(diameter) if estimate < 1.5 * limit else None
    if parts is None:
        if estimate < limit / 2:  # The sample missed a dense cluster, so go by exact counts.
            comfortable = rounded(min(diameter, comfortable) / 2, up=False)
            while comfortable > diameter * 1e-9 and attempt(comfortable) is None:
                comfortable = rounded(comfortable / 8, up=False)
        remedy = f"a diameter of {comfortable:g} would fit"
        if comfortable <= diameter * 1e-9 < float("inf") or comfortable == 0:
            remedy = "too many points coincide for any diameter; drop the repeated ones"
        size = f"about {estimate:.2g}" if estimate > limit else f"more than {limit:.2g}"
        raise TooLarge(
            f"the Rips complex would have {size} triangles, and there is memory for {limit:.2g}; "
            + remedy
        )
    *cells, field = parts
    return RipsComplex(cells, embed(cloud), field, float(diameter))
