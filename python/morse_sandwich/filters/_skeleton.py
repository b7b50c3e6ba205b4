"""This module is the filter DMS Skeleton."""

from __future__ import annotations

from dataclasses import dataclass, replace

from .._adapters.vtk.blocks import Block
from .._adapters.vtk.graphs import graph_polydata, nodes_polydata
from .._adapters.vtk.inputs import from_blocks
from .._base.job import Job
from .._base.kinds import SWITCH
from .._base.options import Options, declare, options_in
from .._base.types import VTKObject
from .._compute.skeleton import Separatrices
from .._model.domain import Domain
from .._model.field import Field
from .._model.memos import remembered_by
from .._model.options import (
    THRESHOLD,
    FeatureLimits,
    InputOptions,
    LineOptions,
    Sweep,
    Threads,
    Threshold,
)
from ._base import POLYDATA
from ._extrema import ChoosingFilter
from ._ranks import Ranks


@dataclass(frozen=True)
class _Own(Options):
    suggest_threshold: bool = declare(
        SWITCH,
        False,
        "While Min Persistence is 0, use a threshold that keeps only the features that stand out. "
        "A filter that is made from the menu starts with this on.",
        THRESHOLD,
    )


@dataclass
class _Paired:
    """A field, and its pairs in the direction that was wanted last."""

    domain: Domain
    field: Field
    last: tuple[bool, Separatrices] | None = None

    def lines(self, superlevel: bool, job: Job) -> Separatrices:
        if self.last is None or self.last[0] != superlevel:
            self.last = None  # It is let go before the next is made.
            self.last = superlevel, Separatrices(self.domain, self.field, superlevel, job)
        return self.last[1]


class SkeletonFilter(ChoosingFilter):
    """Port 0 has the lines of `morse_sandwich.skeleton`, and port 1 its extrema and saddles.

    A diagram on input port 1 is used as the argument `keep`. The pairs are kept, so a new threshold
    or level does not compute them again.

    Example:
        >>> from vtkmodules.vtkImagingCore import vtkRTAnalyticSource
        >>> from morse_sandwich.filters import SkeletonFilter
        >>> wavelet, dms = vtkRTAnalyticSource(), SkeletonFilter()
        >>> dms.SetInputConnection(wavelet.GetOutputPort())
        >>> dms.SetMinPersistence(40)
        >>> _ = dms.Update()
        >>> dms.GetOutputDataObject(1).GetNumberOfPoints() > 7
        True
    """

    _LABEL = "DMS Skeleton"
    _OPTIONS = options_in(
        InputOptions, Threshold, _Own, Sweep, FeatureLimits, LineOptions, Threads, without="order"
    )

    def __init__(self) -> None:
        super().__init__(POLYDATA, POLYDATA)
        self._suggested = 0.0

    def GetSuggestedThreshold(self) -> float:
        """What the last update suggests for Min Persistence, or 0 if it was not asked to."""
        return self._suggested

    def _execute(self, data: VTKObject, ranks: Ranks, job: Job) -> list[VTKObject]:
        given, self._suggested = self._given(), 0.0

        def prepare(gathered: list[tuple[int, Block]], input_options: InputOptions) -> _Paired:
            domain, field = from_blocks([block for _, block in gathered], input_options, job)
            return _Paired(remembered_by(self, domain), field)

        if (paired := self._current(data, ranks, (), prepare)) is None:
            return []
        keep = self._wanted_features()[0]
        lines = paired.lines(keep.direction(given["superlevel"]), job)
        if given["suggest_threshold"] and keep.keep is None:
            least, span = (
                lines.suggested_threshold(),
                paired.field.span(paired.domain.used_vertices),
            )
            self._suggested = least / span if keep.relative and span else least
            if keep.min_persistence == 0:
                keep = replace(keep, min_persistence=least, relative=False)
        graph = lines.skeleton(keep, FeatureLimits.of(given), job)
        return [graph_polydata(graph, given["smooth"]), nodes_polydata(graph)]
