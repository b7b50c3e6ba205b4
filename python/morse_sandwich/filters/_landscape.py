"""DMS Simplify and DMS Segment."""

from __future__ import annotations

from typing import Any, ClassVar, NamedTuple

from .._adapters.vtk.blocks import POINTS, Block
from .._adapters.vtk.inputs import Joined, with_way_back
from .._base.job import Job
from .._base.types import Array, VTKObject
from .._compute.landscape import EXTREMA, Landscape
from .._model.memos import remembered_by
from .._model.selection import Selection
from ._base import accessors
from ._field import FieldFilter
from ._pass_through import NewArray, PassThroughFilter
from ._ranks import Ranks

_SHARED = FieldFilter._DEFAULTS  # noqa: SLF001


def _extrema(value: int | str) -> int:
    if value not in (*EXTREMA, *range(len(EXTREMA))):
        raise ValueError(f"Extrema must be 'both' (0), 'minima' (1) or 'maxima' (2), not {value!r}")
    return list(EXTREMA).index(value) if isinstance(value, str) else value


class _Kept(NamedTuple):
    landscape: Landscape
    joined: Joined
    association: str
    ranks: list[int]


class _LandscapeFilter(FieldFilter, PassThroughFilter):
    _NAME: ClassVar[str]

    def __init__(self) -> None:
        super().__init__(outputs=1, output_type="vtkDataObject")

    def _values(self, landscape: Landscape, job: Job) -> Array:
        raise NotImplementedError

    def _execute(self, data: VTKObject, ranks: Ranks, job: Job) -> list[VTKObject]:
        def keep(gathered: list[tuple[int, Block]], selection: Selection) -> _Kept | None:
            if not gathered:
                return None
            domain, field, joined, association = with_way_back(
                [b for _, b in gathered], selection, job
            )
            landscape = Landscape(remembered_by(self, domain), field)
            return _Kept(landscape, joined, association, [r for r, _ in gathered])

        def compute() -> NewArray:
            kept: _Kept | None = self._current(data, ranks, (), keep)
            if kept is None:
                return NewArray(POINTS, [], [])
            parts = kept.joined.split(kept.association, self._values(kept.landscape, job))
            return NewArray(kept.association, parts, kept.ranks)

        return self._passed_through(data, ranks, self._NAME, compute)


class SimplifyFilter(_LandscapeFilter):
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
    _DEFAULTS: ClassVar[dict[str, Any]] = {**_SHARED, "Extrema": 0}

    SetExtrema, GetExtrema = accessors("Extrema", _extrema)

    def _values(self, landscape: Landscape, job: Job) -> Array:
        return landscape.simplify(self._threshold(), list(EXTREMA)[self.GetExtrema()], job)


class SegmentFilter(_LandscapeFilter):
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
    _DEFAULTS: ClassVar[dict[str, Any]] = {**_SHARED, "Superlevel": False}

    SetSuperlevel, GetSuperlevel = accessors("Superlevel", bool)

    def _values(self, landscape: Landscape, job: Job) -> Array:
        return landscape.segment(self._threshold(), self.GetSuperlevel(), job)
