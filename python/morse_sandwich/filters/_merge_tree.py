"""This module is the filter DMS Merge Tree."""

from __future__ import annotations

import numpy as np

from .._adapters.vtk.graphs import flat_tree_polydata, graph_polydata, region_types
from .._base.job import Job
from .._base.options import options_in
from .._base.types import VTKObject
from .._compute.extrema import Extrema
from .._compute.merge_tree import merge_tree_of
from .._model.graph_kinds import REGION_TYPE, SEGMENT
from .._model.options import FeatureLimits, Sweep, Threads, Threshold, WeightedInputOptions
from ._base import AS_INPUT, POLYDATA
from ._extrema import ChoosingFilter
from ._pass_through import GatheredBlocks, NewArray
from ._ranks import Ranks


class MergeTreeFilter(ChoosingFilter):
    """Port 0 is `morse_sandwich.merge_tree` in the data, and port 1 the same tree laid out flat.

    Port 2 passes the data on, with the tree's labels as the array SegmentationId, and the type of
    each vertex's arc as RegionType. A diagram on input port 1 is used as the argument `keep`.

    Example:
        >>> from vtkmodules.vtkImagingCore import vtkRTAnalyticSource
        >>> from morse_sandwich.filters import MergeTreeFilter
        >>> wavelet, dms = vtkRTAnalyticSource(), MergeTreeFilter()
        >>> dms.SetInputConnection(wavelet.GetOutputPort())
        >>> dms.SetMinPersistence(40)
        >>> _ = dms.Update()
        >>> dms.GetOutputDataObject(0).GetNumberOfLines()
        13
    """

    _LABEL, _NAME = "DMS Merge Tree", SEGMENT
    _OPTIONS = options_in(
        WeightedInputOptions, Sweep, Threshold, FeatureLimits, Threads, without="order"
    )

    def __init__(self) -> None:
        super().__init__(POLYDATA, POLYDATA, AS_INPUT)

    def _execute(self, data: VTKObject, ranks: Ranks, job: Job) -> list[VTKObject]:
        trees: list[VTKObject] = [None, None]

        def labels(extrema: Extrema, gathered_blocks: GatheredBlocks) -> NewArray:
            limits = FeatureLimits.of(given := self._given())
            tree = merge_tree_of(
                extrema, self._wanted_features()[0], limits, given["superlevel"], job
            )
            trees[:] = graph_polydata(tree, smooth=False), flat_tree_polydata(tree)
            assert tree.labels is not None
            types = np.append(np.int32(-1), region_types(tree))
            return gathered_blocks.split(tree.labels)._replace(by_label=((REGION_TYPE, types),))

        labelled = self._labelled(data, ranks, job, labels)
        return [*trees, labelled]
