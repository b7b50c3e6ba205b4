"""These public functions simplify a field, and divide it into basins."""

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
from .._model.options import FeatureLimits, InputOptions, Simplification, Sweep, WantedFeatures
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
    """Simplify a field, by filling its small pits and cutting off its small peaks.

    Only the minima and maxima whose persistence is above `min_persistence` remain, and no value
    changes by more than that threshold. Saddle-saddle pairs may or may not be removed. A masked or
    NaN vertex keeps its value.

    Args:
        min_persistence: The persistence threshold. The extrema above it are kept.
        keep: A diagram of this data, or some of its rows, to use instead of a threshold. Its rows
            of dimension 0 are kept, and so is the infinite class of each connected part. A sublevel
            diagram chooses the minima, and a superlevel one the maxima. For both, give a list of
            the two.
        extrema: "minima" only raises values, "maxima" only lowers them, and "both" does both.
        data, scalars, relative, component, mask, nodata: As for `persistence`.
        periodic, connectivity, stitch, threads, progress: The same.

    Returns:
        One value per vertex, in the input's type. If the input is an array, the result has its
        shape and its mask.

    Example:
        >>> import morse_sandwich as ms
        >>> ms.simplify([0, 5, 4, 9, 1], min_persistence=2, extrema="minima").tolist()
        [0, 5, 5, 9, 1]
    """
    job, input_options = Job.of(given := locals()), InputOptions.of(given)
    stays, wanted = WantedFeatures.of(given), Simplification.of(given)
    # A mask that is in a file, or is not yet computed, is wanted twice.
    data = computed(data[...] if hasattr(data, "getncattr") else data)
    found = Extrema(*prepare(data, input_options, job))
    values = found.simplify(stays, wanted.extrema, job).reshape(found.field.shape)
    job.report("done")
    return masked_as(as_array(data if scalars is None else scalars), input_options, values)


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
    """Divide a field into basins, one for each minimum above the persistence threshold.

    Each vertex follows its steepest descent, measured by world distance. On a plateau, it goes to
    the nearest exit. The basin of a minimum below the threshold joins the basin across its lowest
    pass, so every basin is connected. This is a watershed by flooding from markers.

    Args:
        min_persistence: The persistence threshold. Each extremum above it gets a basin.
        keep: A diagram of this data, or some of its rows, to use instead of a threshold. Each row
            of dimension 0 gets a basin, and so does the infinite class of each connected part. The
            diagram also decides between sublevel and superlevel sets.
        level: The value at which the basins end. A vertex gets the label 0 where the simplified
            field is above this value, or below it with `superlevel`. An extremum on that side of
            the level gets no basin.
        min_size: An extremum gets a basin only if its region, cut at `level`, has at least this
            many vertices. A connected part with no such extremum gets the label 0.
        superlevel: Divide the field among its maxima instead.
        data, scalars, relative, component, mask, nodata: As for `persistence`.
        periodic, connectivity, stitch, spacing, threads, progress: The same.

    Returns:
        One int32 label per vertex. Label i + 1 is the basin of row i of `diagram.top(n,
        dimension=0)`, and a masked or NaN vertex has 0. If the input is an array, the result has
        its shape.

    Example:
        >>> import morse_sandwich as ms
        >>> ms.segment([0, 5, 4, 9, 1], min_persistence=2).tolist()
        [1, 1, 1, 2, 2]
    """
    job, input_options = Job.of(given := locals()), InputOptions.of(given)
    stays, limits, sweep = WantedFeatures.of(given), FeatureLimits.of(given), Sweep.of(given)
    found = Extrema(*prepare(data, input_options, job))
    labels = found.segment(stays, limits, sweep.superlevel, job).labels
    job.report("done")
    return for_all_points(found.domain, labels).reshape(found.field.shape)
