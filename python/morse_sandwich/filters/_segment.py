"""This module is the filter DMS Segment."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .._adapters.vtk.blocks import CELLS, POINTS
from .._adapters.vtk.build import add_arrays
from .._adapters.vtk.fields import labels_of_cells
from .._adapters.vtk.graphs import graph_polydata, walls_polydata
from .._base.job import Job
from .._base.kinds import SWITCH
from .._base.options import Options, declare, options_in
from .._base.types import Array, VTKObject
from .._compute.basins import network_of
from .._compute.extrema import Extrema, Segmentation
from .._model.diagram import source_of
from .._model.domain import for_all_points
from .._model.graph_kinds import BASIN
from .._model.options import (
    FEATURES,
    FeatureLimits,
    Sweep,
    Threads,
    Threshold,
    WantedFeatures,
    WeightedInputOptions,
)
from ._base import AS_INPUT, POLYDATA
from ._extrema import ChoosingFilter
from ._of_diagram import PAIR
from ._pass_through import GatheredBlocks, NewArray
from ._ranks import Ranks
from ._surfaces import BasinSurfaces


@dataclass(frozen=True)
class _Own(Options):
    basins: bool = declare(
        SWITCH,
        False,
        "Fill the output Basins: a point for each basin, with its size, mean and centroid, and a "
        "line between every two basins that touch.",
        FEATURES,
    )
    walls: bool = declare(
        SWITCH, False, "Fill the output Walls: the surfaces between basins.", FEATURES
    )
    label_cells: bool = declare(
        SWITCH,
        False,
        "Give Basin as cell data, so that a Threshold filter loses no cell. A cell gets the basin "
        "of its lowest corner, or of its highest with Superlevel.",
        FEATURES,
    )


class SegmentFilter(ChoosingFilter):
    """Passes the data on, with `morse_sandwich.segment` of its field as the array Basin.

    A diagram on input port 1 is used as the argument `keep`. If they are asked for, output port 1
    is the graph of `morse_sandwich.basins`, and port 2 its walls. In a volume, port 3 has a closed
    surface round each basin.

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

    _LABEL, _NAME = "DMS Segment", BASIN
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
        super().__init__(AS_INPUT, POLYDATA, POLYDATA, POLYDATA)

    def _execute(self, data: VTKObject, ranks: Ranks, job: Job) -> list[VTKObject]:
        own = _Own.of(given := self._given())
        further: list[VTKObject] = [None, None, None]

        def labels(extrema: Extrema, gathered_blocks: GatheredBlocks) -> NewArray:
            keep, pairs = self._wanted_features()
            found = extrema.segment(keep, FeatureLimits.of(given), given["superlevel"], job)
            if own.basins or own.walls:
                network = network_of(extrema, found, job)
            if own.basins:
                further[0] = table = graph_polydata(network, smooth=False)
                rows = _pairs_of(found, keep, pairs)
                cuts = table.GetNumberOfPoints() - len(rows)  # Arcs are cut at periodic seams.
                add_arrays(
                    table.GetPointData(), {PAIR: np.pad(rows, (0, cuts), constant_values=-1)}
                )
            if own.walls:
                further[1] = walls_polydata(network)
            columns = {
                BASIN: np.arange(1, len(found.rows) + 1, dtype=np.int32),
                PAIR: _pairs_of(found, keep, pairs),
            }
            further[2] = BasinSurfaces.of(given).polydata(
                extrema, found, given["level"], columns, job
            )
            new = gathered_blocks.split(for_all_points(extrema.domain, found.labels))
            if not own.label_cells or new.association != POINTS:
                return new
            keys, superlevel = (
                gathered_blocks.split(extrema.field.keys),
                source_of(found.classes).superlevel,
            )
            parts = zip(gathered_blocks.gathered, new.parts, keys.parts)
            on_cells = [
                labels_of_cells(block, part, order, superlevel) for (_, block), part, order in parts
            ]
            return NewArray(CELLS, on_cells, new.ranks)

        return [self._labelled(data, ranks, job, labels), *further]


def _pairs_of(found: Segmentation, wanted: WantedFeatures, pairs: Array | None) -> Array:
    """Each basin's row in the diagram of the same threshold, or in the chosen one, or else -1."""
    if pairs is None:
        return found.rows.astype(np.int32)
    is_basin = wanted.keep[0].dimension == 0
    by_vertex = dict(zip(wanted.keep[0].birth_vertex[is_basin].tolist(), pairs[is_basin].tolist()))
    return np.array([by_vertex.get(v, -1) for v in found.classes.birth_vertex.tolist()], np.int32)
