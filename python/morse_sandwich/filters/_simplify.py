"""This module is the filter DMS Simplify."""

from __future__ import annotations

from .._base.job import Job
from .._base.options import options_in
from .._base.types import VTKObject
from .._compute.extrema import Extrema
from .._model.options import InputOptions, Simplification, Threads, Threshold
from ._base import AS_INPUT
from ._extrema import ChoosingFilter
from ._pass_through import GatheredBlocks, NewArray
from ._ranks import Ranks


class SimplifyFilter(ChoosingFilter):
    """Passes the data on, with `morse_sandwich.simplify` of its field as the array Simplified.

    A diagram on input port 1 is used as the argument `keep`. That port takes a sublevel and a
    superlevel one.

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
    _OPTIONS = options_in(InputOptions, Simplification, Threshold, Threads, without="order")

    def __init__(self) -> None:
        super().__init__(AS_INPUT)

    def RemoveKeep(self) -> None:
        """Disconnects all the diagrams. ParaView calls it before it connects others."""
        self.RemoveAllInputConnections(1)

    def _execute(self, data: VTKObject, ranks: Ranks, job: Job) -> list[VTKObject]:
        def simplified(extrema: Extrema, gathered_blocks: GatheredBlocks) -> NewArray:
            return gathered_blocks.split(
                extrema.simplify(self._wanted_features()[0], self._given()["extrema"], job)
            )

        return [self._labelled(data, ranks, job, simplified)]
