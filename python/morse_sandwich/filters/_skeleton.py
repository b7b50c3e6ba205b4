"""DMS Skeleton."""

from __future__ import annotations

from .._adapters.vtk.blocks import Block
from .._adapters.vtk.graphs import graph_polydata, nodes_polydata
from .._adapters.vtk.inputs import from_blocks
from .._base.job import Job
from .._base.options import options_in
from .._base.types import VTKObject
from .._compute.skeleton import Separatrices
from .._model.memos import remembered_by
from .._model.options import Cut, Lines, Selection, Sweep, Threads, Threshold
from ._base import POLYDATA
from ._field import FieldFilter
from ._ranks import Ranks


class SkeletonFilter(FieldFilter):
    """Port 0 has the lines of `morse_sandwich.skeleton`, and port 1 its extrema and saddles.

    The pairs are kept, so a new threshold or level does not compute them again.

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
    _OPTIONS = options_in(Selection, Threshold, Sweep, Cut, Lines, Threads, without="order")

    def __init__(self) -> None:
        super().__init__(POLYDATA, POLYDATA)

    def _execute(self, data: VTKObject, ranks: Ranks, job: Job) -> list[VTKObject]:
        superlevel = (given := self._given())["superlevel"]

        def pair(gathered: list[tuple[int, Block]], selection: Selection) -> Separatrices:
            domain, field = from_blocks([block for _, block in gathered], selection, job)
            return Separatrices(remembered_by(self, domain), field, superlevel, job)

        if (kept := self._current(data, ranks, superlevel, pair)) is None:
            return []
        graph = kept.skeleton(Threshold.of(given), Cut.of(given), job)
        return [graph_polydata(graph, given["smooth"]), nodes_polydata(graph)]
