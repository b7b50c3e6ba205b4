"""DMS Simplify and DMS Segment."""

from __future__ import annotations

from typing import ClassVar, NamedTuple

from .._adapters.vtk.blocks import POINTS, Block
from .._adapters.vtk.inputs import Joined, with_way_back
from .._base.job import Job
from .._base.options import options_in
from .._base.types import Array, VTKObject
from .._compute.extrema import Extrema
from .._model.memos import remembered_by
from .._model.options import Selection, Simplification, Sweep, Threads, Threshold
from ._field import FieldFilter
from ._pass_through import NewArray, PassThroughFilter
from ._ranks import Ranks


class _Kept(NamedTuple):
    extrema: Extrema
    joined: Joined
    association: str
    ranks: list[int]


class _ExtremaFilter(FieldFilter, PassThroughFilter):
    _NAME: ClassVar[str]

    def __init__(self) -> None:
        super().__init__(outputs=1, output_type="vtkDataObject")

    def _values(self, extrema: Extrema, job: Job) -> Array:
        raise NotImplementedError

    def _execute(self, data: VTKObject, ranks: Ranks, job: Job) -> list[VTKObject]:
        def keep(gathered: list[tuple[int, Block]], selection: Selection) -> _Kept | None:
            if not gathered:
                return None
            domain, field, joined, association = with_way_back(
                [b for _, b in gathered], selection, job
            )
            extrema = Extrema(remembered_by(self, domain), field)
            return _Kept(extrema, joined, association, [r for r, _ in gathered])

        def compute() -> NewArray:
            kept: _Kept | None = self._current(data, ranks, (), keep)
            if kept is None:
                return NewArray(POINTS, [], [])
            parts = kept.joined.split(kept.association, self._values(kept.extrema, job))
            return NewArray(kept.association, parts, kept.ranks)

        return self._passed_through(data, ranks, self._NAME, compute)


class SimplifyFilter(_ExtremaFilter):
    """Passes the data on, with `morse_sandwich.simplify` of its field as the array Simplified.

    Example:
        >>> from vtkmodules.vtkImagingCore import vtkRTAnalyticSource
        >>> from morse_sandwich.filters import SimplifyFilter
        >>> wavelet, dms = vtkRTAnalyticSource(), SimplifyFilter()
        >>> dms.SetInputConnection(wavelet.GetOutputPort())
        >>> dms.SetMinPersistence(40)
        >>> _ = dms.Update()
        >>> dms.GetOutputDataObject(0).GetPointData().GetArray("Simplified").GetNumberOfTuples()
        9261
    """

    _LABEL, _NAME = "DMS Simplify", "Simplified"
    _OPTIONS = options_in(Selection, Simplification, Threshold, Threads, without="order")

    def _values(self, extrema: Extrema, job: Job) -> Array:
        return extrema.simplify(Threshold.of(given := self._given()), given["extrema"], job)


class SegmentFilter(_ExtremaFilter):
    """Passes the data on, with `morse_sandwich.segment` of its field as the array Basin.

    Example:
        >>> from vtkmodules.vtkImagingCore import vtkRTAnalyticSource
        >>> from morse_sandwich.filters import SegmentFilter
        >>> wavelet, dms = vtkRTAnalyticSource(), SegmentFilter()
        >>> dms.SetInputConnection(wavelet.GetOutputPort())
        >>> dms.SetMinPersistence(40)
        >>> _ = dms.Update()
        >>> dms.GetOutputDataObject(0).GetPointData().GetArray("Basin").GetRange()
        (1.0, 7.0)
    """

    _LABEL, _NAME = "DMS Segment", "Basin"
    _OPTIONS = options_in(Selection, Sweep, Threshold, Threads, without="order")

    def _values(self, extrema: Extrema, job: Job) -> Array:
        return extrema.segment(Threshold.of(given := self._given()), given["superlevel"], job)
