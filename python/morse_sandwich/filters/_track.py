"""DMS Track."""

from __future__ import annotations

import numpy as np
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from .._adapters.vtk.build import add_arrays
from .._adapters.vtk.cells import checksum_of_cells
from .._adapters.vtk.graphs import TRACK, graph_polydata
from .._adapters.vtk.inputs import with_way_back
from .._base.job import Job
from .._base.messages import named_in_errors, warn
from .._base.options import options_in
from .._base.types import VTKObject
from .._compute.tracks import Tracker
from .._model.domain import Complex, Domain
from .._model.field import Field
from .._model.graph import Graph
from .._model.options import Keep, Selection, Sweep, Threads, Threshold
from ._base import AS_INPUT, POLYDATA, TABLE
from ._field import FieldFilter, arrays_used
from ._of_diagram import table_of
from ._pass_through import NO_ARRAY, NewArray, WayBack, passed_through
from ._ranks import Aborted, Ranks


class TrackFilter(FieldFilter):
    """Goes through its input's time steps. Port 0 has the lines of `morse_sandwich.track`.

    Port 1 is a table of counts at each step. Port 2 passes the current step on, with each basin's
    track as the array Track. The tracks are kept, so a new time costs that step alone.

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
    _OPTIONS = options_in(Selection, Sweep, Threshold, Threads, without="order")

    def __init__(self) -> None:
        super().__init__(POLYDATA, TABLE, AS_INPUT)
        # An update has a pass for each step that is not yet added, and then one for its own time.
        self._times: tuple[float, ...] = ()
        self._added, self._goes_on = 0, False
        self._tracker = Tracker(Keep(), False)
        self._results: list[VTKObject] = []

    def RequestInformation(self, request: VTKObject, inputs: VTKObject, outputs: VTKObject) -> int:
        """VTK asks for this whenever an option or anything upstream has changed."""
        if not self._goes_on:
            self._times, self._added = (
                inputs[0].GetInformationObject(0).Get(Pipeline.TIME_STEPS()) or (),
                0,
            )
        return 1

    def RequestUpdateExtent(self, request: VTKObject, inputs: VTKObject, outputs: VTKObject) -> int:
        wanted = outputs.GetInformationObject(max(request.Get(Pipeline.FROM_OUTPUT_PORT()), 0))
        if self._times:
            step = self._added if self._added < len(self._times) else self._step_at(wanted)
            inputs[0].GetInformationObject(0).Set(Pipeline.UPDATE_TIME_STEP(), self._times[step])
        return 1

    def RequestData(self, request: VTKObject, inputs: VTKObject, outputs: VTKObject) -> int:
        self._goes_on = False
        super().RequestData(request, inputs, outputs)
        request.Set(Pipeline.CONTINUE_EXECUTING(), int(self._goes_on))
        return 1

    def _step_at(self, wanted: VTKObject) -> int:
        """The last step that is not after the wanted time."""
        time = (
            wanted.Get(Pipeline.UPDATE_TIME_STEP())
            if wanted.Has(Pipeline.UPDATE_TIME_STEP())
            else -np.inf
        )
        return max(int(np.searchsorted(self._times, time, side="right")) - 1, 0)

    def _execute(self, data: VTKObject, ranks: Ranks, job: Job) -> list[VTKObject]:
        if self._added < max(len(self._times), 1):
            # After an error or an abort, the next update starts again.
            step, self._added, is_added = self._added, 0, False
            try:
                self._add(step, data, ranks, job.for_step(step, len(self._times)))
                is_added = True
            finally:
                is_added = ranks.scatter([is_added] * ranks.size)
            if not is_added:
                raise Aborted
            self._added, self._goes_on = step + 1, True
            return []

        def labels() -> NewArray:
            if (prepared := self._prepared(data, ranks, job)) is None:
                return NO_ARRAY
            time = self.GetInputInformation(0, 0)
            return prepared[2].split(
                self._tracker.tracks_at(self._step_at(time), *prepared[:2], job)
            )

        return [*(self._results or [None, None]), passed_through(data, ranks, TRACK, labels)]

    def _add(self, step: int, data: VTKObject, ranks: Ranks, job: Job) -> None:
        if step == 0:
            self._tracker, self._results = (
                Tracker(Keep.of(given := self._given()), given["superlevel"]),
                [],
            )
        with named_in_errors(f"step {step}"):
            if (prepared := self._prepared(data, ranks, job)) is None:
                if ranks.rank == 0:
                    raise ValueError("it is empty")
                return
            domain, field, way_back = prepared
            blocks = [block for _, block in way_back.gathered]
            self._tracker.add(
                domain,
                field,
                checksum_of_cells(blocks) if isinstance(domain, Complex) else None,
                job,
            )
        if not self._times:
            warn("its input has no time steps, so there is nothing to follow")
        if step + 1 >= len(self._times):
            self._results = _outputs(self._tracker.graph(), self._times or (0,))

    def _prepared(
        self, data: VTKObject, ranks: Ranks, job: Job
    ) -> tuple[Domain, Field, WayBack] | None:
        """On the root, unless the data is empty."""
        selection = self._selection()
        if not (gathered := ranks.gather_blocks(data, arrays_used(selection))):
            return None
        domain, field, joined, association = with_way_back([b for _, b in gathered], selection, job)
        return domain, field, WayBack(joined, association, gathered)


def _outputs(tracks: Graph, times: tuple[float, ...]) -> list[VTKObject]:
    """A merge or a split counts at the later of its two steps."""
    steps, lines = tracks.nodes["step"], graph_polydata(tracks, smooth=False)
    add_arrays(lines.GetPointData(), {"Time": np.array(times, float)[steps]})
    counts = {"TimeStep": np.arange(len(times)), "Time": np.array(times, float)}
    counts["Basins"] = np.bincount(steps, minlength=len(times))
    for kind in ("merges", "splits"):
        later = steps[tracks.arcs["target"][tracks.arcs["kind"] == kind]]
        counts[kind.title()] = np.bincount(later, minlength=len(times))
    return [lines, table_of(counts)]
