"""This module is the filter DMS Track."""

from __future__ import annotations

from copy import copy
from dataclasses import dataclass, replace

import numpy as np
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from .._adapters.vtk.cells import checksum_of_cells
from .._adapters.vtk.graphs import graph_polydata, nodes_polydata
from .._adapters.vtk.inputs import from_blocks_with_layout
from .._base.job import Job
from .._base.kinds import SWITCH
from .._base.messages import named_in_errors, warn
from .._base.options import Options, declare, options_in
from .._base.types import VTKObject
from .._compute.tracks import Tracker
from .._model.domain import Complex, Domain, for_all_points
from .._model.field import Field
from .._model.graph import Graph
from .._model.graph_kinds import TRACK
from .._model.options import (
    FEATURES,
    FeatureLimits,
    Sweep,
    Threads,
    Threshold,
    WantedFeatures,
    WeightedInputOptions,
)
from ._base import AS_INPUT, POLYDATA, TABLE, requested
from ._field import FieldFilter, arrays_used, upstream_time
from ._of_diagram import table_of
from ._pass_through import NO_ARRAY, GatheredBlocks, NewArray, passed_through
from ._ranks import Ranks
from ._surfaces import BasinSurfaces
from ._time import is_in_situ, present_time, times_of, update_input

_TIME = Pipeline.UPDATE_TIME_STEP()


@dataclass(frozen=True)
class _Own(Options):
    merges_and_splits: bool = declare(
        SWITCH,
        True,
        "Also draw a line for each merge and each split. Those join different features, so they do "
        "not show motion. A filter that is made from the menu starts without them.",
        FEATURES,
    )


# Changing one of these leaves the tracks as they are.
_OF_DRAWING = dict.fromkeys(("threads", "merges_and_splits", "surfaces", "max_surfaces"))


class TrackFilter(FieldFilter):
    """Goes through its input's time steps. Port 0 has the lines of `morse_sandwich.track`.

    Port 1 is a table of counts at each step. Port 2 passes the current step on, with each basin's
    track as the array Track. Port 3 has a volume's basins as surfaces, and port 4 a point at each
    extremum, both at the current step. The tracks are kept, so a new time costs that step alone. In
    situ, each update adds the present step to the tracks.

    Example:
        >>> from vtkmodules.vtkFiltersGeneral import vtkTimeSourceExample
        >>> from morse_sandwich.filters import TrackFilter
        >>> source, dms = vtkTimeSourceExample(), TrackFilter()
        >>> dms.SetInputConnection(source.GetOutputPort())
        >>> dms.SetInputArrayToProcess(0, 0, 0, 0, "Point X")
        >>> _ = dms.Update()
        >>> dms.GetOutputDataObject(1).GetNumberOfRows()
        10
    """

    _LABEL = "DMS Track"
    _OPTIONS = options_in(
        WeightedInputOptions,
        Sweep,
        Threshold,
        FeatureLimits,
        _Own,
        BasinSurfaces,
        Threads,
        without="order",
    )

    def __init__(self) -> None:
        super().__init__(POLYDATA, TABLE, AS_INPUT, POLYDATA, POLYDATA)
        # The times of the steps that are tracked. Only the root has the tracker and the results.
        self._times: list[float] = []
        self._tracker = self._before_last = Tracker(WantedFeatures(), FeatureLimits(), False)
        self._graph: Graph | None = None
        self._results: dict[bool, list[VTKObject]] = {}  # by whether all the arcs are drawn
        self._options: object = None
        self._step = 0  # The one that is wanted.

    def RequestInformation(self, request: VTKObject, inputs: VTKObject, outputs: VTKObject) -> int:
        """VTK asks for this whenever an option or anything upstream has changed."""
        if not is_in_situ(self):
            old_key, self._key = self._key, (upstream_time(self), self._tracked_options())
            if self._key != old_key:
                self._times = []
        return 1

    def _tracked_options(self) -> object:
        return self._input_options(), self._given() | _OF_DRAWING

    def RequestUpdateExtent(self, request: VTKObject, inputs: VTKObject, outputs: VTKObject) -> int:
        super().RequestUpdateExtent(request, inputs, outputs)
        if (times := times_of(self)) and not is_in_situ(self):
            wanted = requested(request, outputs)
            time = wanted.Get(_TIME) if wanted.Has(_TIME) else -np.inf
            self._step = max(int(np.searchsorted(times, time, side="right")) - 1, 0)
            inputs[0].GetInformationObject(0).Set(_TIME, times[self._step if self._times else 0])
        return 1

    def _execute(self, data: VTKObject, ranks: Ranks, job: Job) -> list[VTKObject]:
        step = self._add_present(ranks, job) if is_in_situ(self) else self._add_all(ranks, job)

        given, present = self._given(), [None, None]

        def labels() -> NewArray:
            if (prepared := self._prepared(ranks, job)) is None:
                return NO_ARRAY
            assert self._graph is not None
            extrema, found, tracks = self._tracker.basins_at(step, *prepared[:2], job)
            present[:] = (
                BasinSurfaces.of(given).polydata(
                    extrema, found, given["level"], {TRACK: tracks}, job
                ),
                nodes_polydata(self._graph, self._graph.nodes["step"] == step, TRACK),
            )
            basins = for_all_points(extrema.domain, found.labels)
            return prepared[2].split(np.append(np.int32(0), tracks)[basins])

        labelled = passed_through(self.GetInputDataObject(0, 0), ranks, TRACK, labels)
        has_all_arcs = given["merges_and_splits"]
        if self._graph is not None and has_all_arcs not in self._results:
            self._results = {has_all_arcs: _outputs(self._graph, self._times, has_all_arcs)}
        return [*self._results.get(has_all_arcs, (None, None)), labelled, *present]

    def _add_all(self, ranks: Ranks, job: Job) -> int:
        """Gives the step that is wanted, and leaves the input at it.

        VTK can call a filter again for each step, but it loops for ever once a step has failed.
        """
        times = times_of(self)
        wanted = self._step if times else 0
        if self._times:
            return wanted
        self._start_again()
        for step in range(max(len(times), 1)):
            if step > 0:
                self._fetch(step, ranks)
            self._add(step, ranks, job.for_step(step, len(times)))
        self._finish(list(times or [0]), ranks)
        if len(times) < 2 and ranks.rank == 0:
            count = "just one time step" if times else "no time steps"
            warn(f"its input has {count}, so there is nothing to follow")
        if times:
            self._fetch(wanted, ranks)
        return wanted

    def _add_present(self, ranks: Ranks, job: Job) -> int:
        """A simulation has just its present step. Gives that step's number."""
        time = ranks.scatter([present_time(self)] * ranks.size)
        options = self._tracked_options()
        if self._times and (options != self._options or time < self._times[-1]):
            if len(self._times) > 1 and ranks.rank == 0:
                cause = "an option has changed" if options != self._options else "time went back"
                warn(f"{cause}, and the earlier steps are gone, so the tracks start again")
            self._times = []
        if not self._times:
            self._start_again()
        elif time == self._times[-1]:  # Its values may have changed.
            self._tracker, self._times = self._before_last, self._times[:-1]
        before = copy(self._tracker)
        self._add(len(self._times), ranks, job)
        self._options, self._before_last = options, before
        self._finish([*self._times, time], ranks)
        return len(self._times) - 1

    def _start_again(self) -> None:
        given = self._given()
        self._tracker = Tracker(
            WantedFeatures.of(given), FeatureLimits.of(given), given["superlevel"]
        )

    def _fetch(self, step: int, ranks: Ranks) -> None:
        time = times_of(self)[step]

        def check(are_read: list[bool]) -> None:
            if not all(are_read):
                raise ValueError(f"step {step}, at the time {time:g}, could not be read")

        ranks.agree(lambda: update_input(self, time), check)

    def _add(self, step: int, ranks: Ranks, job: Job) -> None:
        def add() -> None:
            if (prepared := self._prepared(ranks, job)) is not None:
                domain, field, gathered_blocks = prepared
                blocks = [block for _, block in gathered_blocks.gathered]
                cells = checksum_of_cells(blocks) if isinstance(domain, Complex) else None
                self._tracker.add(domain, field, cells, job)
            elif ranks.rank == 0:
                raise ValueError("it is empty")

        with named_in_errors(f"step {step}"):
            ranks.together(add)

    def _finish(self, times: list[float], ranks: Ranks) -> None:
        def make() -> None:
            if ranks.rank == 0:
                self._graph = self._tracker.graph(np.array(times, float))
                self._results = {}

        self._times = times
        ranks.together(make)

    def _prepared(self, ranks: Ranks, job: Job) -> tuple[Domain, Field, GatheredBlocks] | None:
        """On the root, unless the data is empty."""
        data, input_options = self.GetInputDataObject(0, 0), self._input_options()
        if not (gathered := ranks.gather_blocks(data, arrays_used(input_options))):
            return None
        domain, field, joined, association = from_blocks_with_layout(
            [b for _, b in gathered], input_options, job
        )
        return domain, field, GatheredBlocks(joined, association, gathered)


def _outputs(tracks: Graph, times: list[float], has_all_arcs: bool) -> list[VTKObject]:
    """A merge or a split counts at the later of its two steps."""
    steps, is_drawn = tracks.nodes["step"], (tracks.arcs["kind"] == "continues") | has_all_arcs
    drawn = replace(tracks, arcs={name: column[is_drawn] for name, column in tracks.arcs.items()})
    lines = graph_polydata(drawn, smooth=False)
    counts = {"TimeStep": np.arange(len(times)), "Time": np.array(times, float)}
    counts["Basins"] = np.bincount(steps, minlength=len(times))
    for kind in ("merges", "splits"):
        later = steps[tracks.arcs["target"][tracks.arcs["kind"] == kind]]
        counts[kind.title()] = np.bincount(later, minlength=len(times))
    return [lines, table_of(counts)]
