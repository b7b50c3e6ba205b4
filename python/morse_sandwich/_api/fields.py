"""Simplifying a field, and dividing it into basins."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from .._adapters.arrays import masked_as
from .._adapters.sliced import computed
from .._base.checks import as_array
from .._base.job import Job, Progress
from .._base.types import Array
from .._compute.extrema import Extrema
from .._model.domain import for_all_points
from .._model.options import Cut, Keep, Selection, Simplification, Sweep
from .inputs import prepare


def simplify(
    data: Any,
    scalars: Any = None,
    min_persistence: float = 0,
    extrema: str = "both",
    *,
    relative: bool = False,
    keep: Any = None,
    component: int | str | None = None,
    mask: Any = None,
    nodata: float | Sequence[float] | None = None,
    periodic: bool | Sequence[bool] = False,
    connectivity: str | None = None,
    stitch: bool = False,
    threads: int | None = None,
    progress: Progress | bool | None = None,
) -> Array:
    """The field with its small pits filled and its small peaks cut off.

    Only the minima and maxima of persistence above `min_persistence` stay, and no value moves by
    more than that. Pairs of two saddles may stay or go. A removed vertex keeps its value.

    Args:
        min_persistence: The extrema of a higher persistence stay.
        keep: In place of that: a diagram of this data, or some of its rows. Those of dimension 0
            stay, and so does each part's infinite class. A sublevel diagram chooses the minima, and
            a superlevel one the maxima. For both, give a list of the two.
        extrema: "minima" only raises values, "maxima" only lowers them, and "both" does both.
        data, scalars, relative, component, mask, nodata: As for `persistence`.
        periodic, connectivity, stitch, threads, progress: The same.

    Returns:
        One value per vertex, in the input's type. For an array, it has that array's shape and
        its mask.

    Example:
        >>> import morse_sandwich as ms
        >>> ms.simplify([0, 5, 4, 9, 1], min_persistence=2, extrema="minima").tolist()
        [0, 5, 5, 9, 1]
    """
    job, selection = Job.of(given := locals()), Selection.of(given)
    stays, wanted = Keep.of(given), Simplification.of(given)
    # A mask that is in a file, or is not yet computed, is wanted twice.
    data = computed(data[...] if hasattr(data, "getncattr") else data)
    found = Extrema(*prepare(data, selection, job))
    values = found.simplify(stays, wanted.extrema, job).reshape(found.field.shape)
    job.report("done")
    return masked_as(as_array(data if scalars is None else scalars), selection, values)


def segment(
    data: Any,
    scalars: Any = None,
    min_persistence: float = 0,
    superlevel: bool = False,
    *,
    relative: bool = False,
    keep: Any = None,
    level: float | None = None,
    min_size: int | None = None,
    component: int | str | None = None,
    mask: Any = None,
    nodata: float | Sequence[float] | None = None,
    periodic: bool | Sequence[bool] = False,
    connectivity: str | None = None,
    stitch: bool = False,
    spacing: float | Sequence[float] | None = None,
    threads: int | None = None,
    progress: Progress | bool | None = None,
) -> Array:
    """The basin of each vertex: one for each minimum of persistence above `min_persistence`.

    A vertex goes where its steepest descent leads, by world distance, and on a plateau to the
    nearest exit. A smaller basin joins the one across its lowest pass, so each basin is connected.

    Args:
        min_persistence: The extrema of a higher persistence get a basin.
        keep: In place of that: a diagram of this data, or some of its rows. Those of dimension 0
            get a basin, and so does each part's infinite class. The diagram gives the direction.
        level: The basins end at this value. A vertex gets 0 if the simplified field is after the
            level there, and an extremum that is after it gets no basin.
        min_size: An extremum gets a basin only if its region, cut at `level`, has at least this
            many vertices. A part with no such extremum gets 0.
        superlevel: Divide the field among its maxima instead.
        data, scalars, relative, component, mask, nodata: As for `persistence`.
        periodic, connectivity, stitch, spacing, threads, progress: The same.

    Returns:
        One int32 per vertex. Basin i + 1 is that of row i of `diagram.top(n, dimension=0)`, and a
        removed vertex has 0. For an array, it has that array's shape.

    Example:
        >>> import morse_sandwich as ms
        >>> ms.segment([0, 5, 4, 9, 1], min_persistence=2).tolist()
        [1, 1, 1, 2, 2]
    """
    job, selection = Job.of(given := locals()), Selection.of(given)
    stays, cut, sweep = Keep.of(given), Cut.of(given), Sweep.of(given)
    found = Extrema(*prepare(data, selection, job))
    labels = found.segment(stays, cut, sweep.superlevel, job).labels
    job.report("done")
    return for_all_points(found.domain, labels).reshape(found.field.shape)
