"""These public functions compute skeletons, merge trees, basins and tracks."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Sized
from dataclasses import replace
from typing import Any

from .._base.job import Job, Progress
from .._base.messages import named_in_errors
from .._compute.basins import network_of
from .._compute.extrema import Extrema
from .._compute.merge_tree import merge_tree_of
from .._compute.skeleton import Separatrices
from .._compute.tracks import Tracker
from .._model.graph import Graph
from .._model.mesh import Mesh
from .._model.options import (
    FeatureLimits,
    InputOptions,
    Sweep,
    WantedFeatures,
    WeightedInputOptions,
)
from .._model.volume import NotInBlocks
from .inputs import cells_of, is_vtk, prepare
from .steps import in_order, selection_at


def skeleton(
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
    origin: float | Sequence[float] | None = None,
    blocks: None = None,
    threads: int | None = None,
    progress: Progress | bool | None = None,
) -> Graph:
    """Trace a field's valley lines, or with `superlevel` its ridges, such as filaments or vessels.

    Lines run from each saddle above the persistence threshold, along the steepest descent, to the
    extrema above that threshold. These are the 1-separatrices of the simplified Morse-Smale complex
    (Dey, Wang and Wang, 2018). The lines have one loop for each class of dimension 1 that is above
    the threshold.

    Args:
        min_persistence: The persistence threshold. Only the components and the loops above it get
            lines.
        superlevel: Follow the ridges between maxima.
        keep: Some rows of a diagram of this data, to use instead of a threshold. The rows of
            dimension 0 are the extrema to keep, and those of dimension 1 are the loops to keep.
        level: Leave out the extrema and saddles above this value, or below it with `superlevel`.
            That removes the lines that cross the background.
        min_size: As for `segment`.
        data, scalars, relative, component, mask, nodata: As for `persistence`.
        periodic, connectivity, stitch, spacing, origin, threads, progress: The same.
        blocks: Any value but None is an error, as a graph needs the whole field in memory.

    Returns:
        A `Graph`. A node is an "extremum", a "saddle" or a "junction". An arc has the `length` of
        its smoothed line, and the `lowest` and `highest` value on its `path`.

    Example:
        >>> import morse_sandwich as ms
        >>> crater = ms.skeleton([[0, 1, 2], [7, 9, 3], [6, 5, 4]], connectivity="faces")
        >>> [crater.path(i).tolist() for i in range(2)]
        [[3, 6, 7, 8, 5, 2, 1, 0], [3, 0]]
    """
    job, input_options = _started("a skeleton", given := locals())
    stays, limits, sweep = WantedFeatures.of(given), FeatureLimits.of(given), Sweep.of(given)
    lines = Separatrices(*prepare(data, input_options, job), stays.direction(sweep.superlevel), job)
    return _done(lines.skeleton(stays, limits, job), job)


def merge_tree(
    data: Any,
    scalars: Any = None,
    min_persistence: float = 0,
    superlevel: bool = False,
    *,
    relative: bool = False,
    keep: Any = None,
    level: float | None = None,
    min_size: int | None = None,
    weights: Any = None,
    component: int | str | None = None,
    mask: Any = None,
    nodata: float | Sequence[float] | None = None,
    periodic: bool | Sequence[bool] = False,
    connectivity: str | None = None,
    stitch: bool = False,
    spacing: float | Sequence[float] | None = None,
    origin: float | Sequence[float] | None = None,
    blocks: None = None,
    threads: int | None = None,
    progress: Progress | bool | None = None,
) -> Graph:
    """Compute the merge tree, which shows which components of the sublevel sets join, and where.

    Args:
        min_persistence: The persistence threshold. Only the extrema above it are leaves.
        superlevel: Use superlevel sets, so that the leaves are the maxima.
        keep, level, min_size: As for `segment`. With a level, the tree becomes a forest.
        weights: As for `basins`.
        data, scalars, relative, component, mask, nodata: As for `persistence`.
        periodic, connectivity, stitch, spacing, origin, threads, progress: The same.
        blocks: Any value but None is an error, as a graph needs the whole field in memory.

    Returns:
        A `Graph`. A node is an "extremum", a "saddle" where components meet, or the "root" of a
        connected part. Arc i runs from node i towards the root, and has a `size` in vertices,
        a `measure` and an `integral`. `labels` is 1 plus each vertex's arc, or 0 if it has none.

    Example:
        >>> import morse_sandwich as ms
        >>> ms.merge_tree([0, 2, 5, 1, 7]).labels.tolist()
        [2, 2, 1, 3, 1]
    """
    job, input_options = _started("a merge tree", given := locals())
    stays, limits, sweep = WantedFeatures.of(given), FeatureLimits.of(given), Sweep.of(given)
    extrema = Extrema(*prepare(data, input_options, job))
    return _done(merge_tree_of(extrema, stays, limits, sweep.superlevel, job), job)


def basins(
    data: Any,
    scalars: Any = None,
    min_persistence: float = 0,
    superlevel: bool = False,
    *,
    relative: bool = False,
    keep: Any = None,
    level: float | None = None,
    min_size: int | None = None,
    weights: Any = None,
    component: int | str | None = None,
    mask: Any = None,
    nodata: float | Sequence[float] | None = None,
    periodic: bool | Sequence[bool] = False,
    connectivity: str | None = None,
    stitch: bool = False,
    spacing: float | Sequence[float] | None = None,
    origin: float | Sequence[float] | None = None,
    blocks: None = None,
    threads: int | None = None,
    progress: Progress | bool | None = None,
) -> Graph:
    """Measure the basins of `segment`, and join those that touch into a network.

    For the distance to a porous solid, this is the pore network.

    Args:
        min_persistence, superlevel, keep, level, min_size: As for `segment`.
        weights: One number per vertex, which multiplies its measure. On a globe, give the cosine
            of the latitude.
        data, scalars, relative, component, mask, nodata: As for `persistence`.
        periodic, connectivity, stitch, spacing, origin, threads, progress: The same.
        blocks: Any value but None is an error, as a graph needs the whole field in memory.

    Returns:
        A `Graph` with `segment`'s `labels`. Node i is the extremum of basin i + 1, with its `size`
        in vertices, its `measure` (a length, area or volume), the field's `integral` and `mean`
        there, `centroid_x`, `_y` and `_z`, and whether it `touches_boundary`. An arc joins two
        basins that touch. It has the `vertex`, `value`, `x`, `y` and `z` of their lowest pass, and
        the `area` of the whole wall between them.

    Example:
        >>> import morse_sandwich as ms
        >>> found = ms.basins([0, 2, 5, 1, 3], spacing=0.5)
        >>> found.nodes["measure"].tolist(), found.arcs["value"].tolist()
        ([1.0, 1.5], [5])
    """
    job, input_options = _started("a network of basins", given := locals())
    stays, limits, sweep = WantedFeatures.of(given), FeatureLimits.of(given), Sweep.of(given)
    extrema = Extrema(*prepare(data, input_options, job))
    return _done(
        network_of(extrema, extrema.segment(stays, limits, sweep.superlevel, job), job), job
    )


def track(
    steps: Iterable[Any],
    scalars: Any = None,
    min_persistence: float = 0,
    superlevel: bool = False,
    *,
    relative: bool = False,
    level: float | None = None,
    min_size: int | None = None,
    weights: Any = None,
    times: Any = None,
    component: int | str | None = None,
    mask: Any = None,
    nodata: float | Sequence[float] | None = None,
    periodic: bool | Sequence[bool] = False,
    connectivity: str | None = None,
    stitch: bool = False,
    spacing: float | Sequence[float] | None = None,
    origin: float | Sequence[float] | None = None,
    blocks: None = None,
    threads: int | None = None,
    progress: Progress | bool | None = None,
) -> Graph:
    """Follow the basins of a field through time.

    Each extremum is linked to the basin that contains its vertex in the next step, and to the one
    in the previous step. If no basin contains that vertex, it is linked to the basin that its own
    basin overlaps most. Only two steps are held in memory at a time.

    Args:
        steps: Inputs on one domain, in a list or a generator, or an array whose first axis is time.
            In a DataArray, the time axis can be in any position. For a `Mesh`, each step is a pair
            (mesh, values).
        min_persistence: As for `segment`, but a connected part whose range of values is within the
            threshold has no feature. A relative threshold is a fraction of each step's own range.
        superlevel, level, min_size: As for `segment`.
        mask, weights: As for `basins`. Give one array for all the steps, or one for each step,
            stacked along a first axis.
        times: The time of each step. The default is a DataArray's own, or else the steps' numbers.
        scalars, relative, component, nodata: As for `persistence`.
        periodic, connectivity, stitch, spacing, origin, threads, progress: The same.
        blocks: Any value but None is an error, as a graph needs the whole field in memory.

    Returns:
        A `Graph` with the nodes of `basins` at each step, and their `step`, `time` and `track`. An
        arc's `kind` is "continues" if each end is linked to the other, "merges" if only the earlier
        end is linked to the later, and "splits" if only the later is linked to the earlier. Only a
        "continues" arc keeps the track's id.

    Example:
        >>> import morse_sandwich as ms
        >>> found = ms.track([[0, 5, 9, 1], [1, 0, 5, 2], [1, 0, 2, 3]])
        >>> found.nodes["track"].tolist(), found.arcs["kind"].tolist()
        ([1, 2, 1, 2, 1], ['continues', 'continues', 'continues', 'merges'])
    """
    job, input_options = _started("tracking", given := locals())
    tracker = Tracker(WantedFeatures.of(given), FeatureLimits.of(given), Sweep.of(given).superlevel)
    steps, own_times = in_order(steps)
    count = len(steps) if isinstance(steps, Sized) else None
    for data in steps:
        own = selection_at(input_options, tracker.steps, data, steps)
        add_step(tracker, data, own, job.for_step(tracker.steps, count))
    return _done(tracker.graph(own_times if times is None else times), job)


def add_step(tracker: Tracker, data: Any, input_options: InputOptions, job: Job) -> None:
    with named_in_errors(f"step {tracker.steps}"):
        if (
            isinstance(data, tuple)
            and len(data) == 2
            and (isinstance(data[0], Mesh) or is_vtk(data[0]))
        ):
            data, input_options = data[0], replace(input_options, scalars=data[1])
        domain, field = prepare(data, input_options, job)
        tracker.add(domain, field, cells_of(data, domain), job)


def _started(what: str, given: Mapping[str, Any]) -> tuple[Job, InputOptions]:
    if given["blocks"] is not None:
        raise NotInBlocks(what)
    return Job.of(given), WeightedInputOptions.of(given)


def _done(graph: Graph, job: Job) -> Graph:
    job.report("done")
    return graph
