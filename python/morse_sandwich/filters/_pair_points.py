"""This module is the filter DMS Pair Points."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkPolyData

from .._adapters.vtk.build import add_arrays, vtk_array, vtk_cells, vtk_points
from .._adapters.vtk.pair_lines import VERTEX_ID
from .._base.kinds import choice
from .._base.options import Options, declare, options_in
from .._base.types import Array, VTKObject
from .._model.options import FEATURES
from ._base import POLYDATA
from ._of_diagram import PAIR, DiagramFilter, Lines


@dataclass(frozen=True)
class _Own(Options):
    ends: str = declare(
        choice(both="both", births="births", deaths="deaths"),
        "both",
        "Which points of each pair to give.",
        FEATURES,
    )


class PairPointsFilter(DiagramFilter):
    """A vtkPolyData of the birth and death points of the pairs whose features are shown.

    Example:
        >>> from vtkmodules.vtkImagingCore import vtkRTAnalyticSource
        >>> from morse_sandwich.filters import PairPointsFilter, PersistenceFilter
        >>> wavelet, dms = vtkRTAnalyticSource(), PersistenceFilter()
        >>> last = PairPointsFilter()
        >>> dms.SetInputConnection(wavelet.GetOutputPort())
        >>> last.SetInputConnection(dms.GetOutputPort(0))
        >>> dms.SetSelectedPairs(1)
        >>> _ = last.Update()
        >>> last.GetOutputDataObject(0).GetNumberOfPoints()
        2
    """

    _LABEL = "DMS Pair Points"
    _OPTIONS = options_in(_Own)

    def __init__(self) -> None:
        super().__init__(POLYDATA)

    def _output(self, lines: Lines) -> VTKObject:
        return pair_points(lines, lines.featured(), self._given()["ends"])


def pair_points(lines: Lines, cells: Array, ends: str) -> VTKObject:
    # An infinite class has no death to show.
    has_death = (lines["IsFinite"][cells] != 0) & (ends != "births")
    shown = np.column_stack([np.full(len(cells), ends != "deaths"), has_death])
    line, is_death = np.nonzero(shown)
    points = vtkPolyData()
    points.SetPoints(vtk_points(vtk_array(lines.at_ends("Coordinates", cells)[shown])))
    points.SetVerts(vtk_cells(np.arange(len(line) + 1), np.arange(len(line))))
    arrays = {name: lines.at_ends(name, cells)[shown] for name in (VERTEX_ID, "CriticalType")}
    arrays |= {name: lines[name][cells[line]] for name in (PAIR, "PairType", "Persistence")}
    add_arrays(points.GetPointData(), {**arrays, "IsDeath": is_death == 1})
    add_arrays(points.GetCellData(), {PAIR: arrays[PAIR]})
    return points
