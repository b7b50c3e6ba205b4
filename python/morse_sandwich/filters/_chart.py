"""The filters that turn the Diagram output into what the views draw."""

from __future__ import annotations

from typing import Any, ClassVar

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkPolyData, vtkTable

from .._adapters.drawing import RESOLUTION, distinct, drawable
from .._adapters.vtk.blocks import CELLS, POINTS, Block, blocks_of, to_numpy
from .._adapters.vtk.build import add_arrays, vtk_array, vtk_cells, vtk_points
from .._adapters.vtk.outputs import FEATURED, description_of
from .._adapters.vtk.pair_lines import VERTEX_ID
from .._base.job import Job
from .._base.types import Array, VTKObject
from .._model.summaries import widest_gap
from ._base import Filter, accessors
from ._field import numbers
from ._ranks import Ranks

BIRTH, DIAGONAL, MARKED, PAIR = "birth", "diagonal", "selected", "PairIdentifier"
THRESHOLD, SUGGESTED = "threshold", "suggested"
SUGGESTION, SHARE, MIDLIFE, DIMENSION = (
    "SuggestedThreshold",
    "SuggestedShare",
    "Midlife",
    "Dimension",
)


def series_name(dimension: int, finite: bool) -> str:
    return f"dimension {dimension}" + ("" if finite else ", infinite")


def _diagram(data: VTKObject) -> Block | None:
    return next((block for block in blocks_of(data) if block.count(CELLS)), None)


def _featured(diagram: Block) -> Array | None:
    """The cells of the pairs whose features are shown; None if that is all."""
    pairs = diagram.data.GetFieldData().GetArray(FEATURED)
    return (
        None
        if pairs is None
        else np.flatnonzero(np.isin(diagram.array(CELLS, PAIR), to_numpy(pairs)))
    )


def _table(x_name: str, series: dict[str, tuple[Array, Array]]) -> VTKObject:
    """A column of all the x, and a column of y for each series, with NaN in the others' rows."""
    columns = {x_name: np.concatenate([x for x, _ in series.values()]).astype(np.float64)}
    start = 0
    for name, (_, y) in series.items():
        columns[name] = np.full(len(columns[x_name]), np.nan)
        columns[name][start : start + len(y)] = y
        start += len(y)
    table = vtkTable()
    add_arrays(table.GetRowData(), columns)
    return table


class DiagramChartFilter(Filter):
    """A vtkTable with a column of births, and a column of deaths for each series.

    A series has NaN in the rows of the others.

    Example:
        >>> from vtkmodules.vtkImagingCore import vtkRTAnalyticSource
        >>> from morse_sandwich.filters import DiagramChartFilter, PersistenceFilter
        >>> wavelet, dms = vtkRTAnalyticSource(), PersistenceFilter()
        >>> last = DiagramChartFilter()
        >>> dms.SetInputConnection(wavelet.GetOutputPort())
        >>> last.SetInputConnection(dms.GetOutputPort(0))
        >>> _ = last.Update()
        >>> [last.GetOutputDataObject(0).GetColumnName(i) for i in range(3)]
        ['birth', 'diagonal', 'dimension 0']
    """

    _LABEL = "DMS Diagram Chart"
    _DEFAULTS: ClassVar[dict[str, Any]] = {"MarkedPairs": ()}

    SetMarkedPairs, GetMarkedPairs = accessors("MarkedPairs", numbers)

    def __init__(self) -> None:
        super().__init__(outputs=1, output_type="vtkTable")

    def ClearMarkedPairs(self) -> None:
        self.SetMarkedPairs(())

    def AddMarkedPair(self, pair: int) -> None:
        self.SetMarkedPairs((*self.GetMarkedPairs(), pair))

    def _execute(self, data: VTKObject, ranks: Ranks, job: Job) -> list[VTKObject]:
        if (diagram := _diagram(data)) is None:
            return []
        birth, death, dimension, is_finite, pairs = (
            diagram.array(CELLS, name) for name in ("Birth", "Death", "PairType", "IsFinite", PAIR)
        )
        birth, death = np.split(drawable(np.concatenate([birth, death])), 2)
        ends = np.array([min(birth.min(), death.min()), max(birth.max(), death.max())])

        cells: dict[str, Array] = {}
        for finite in (True, False):
            for p in range(4):
                rows = np.flatnonzero((dimension == p) & (is_finite == finite))
                if len(rows):
                    cells[series_name(p, finite)] = rows[distinct(birth[rows], death[rows], *ends)]
        # These come last, so that a selection of the rows above stays what it was.
        cells[MARKED] = np.flatnonzero(np.isin(pairs, self.GetMarkedPairs()) & (pairs >= 0))

        series = {name: (birth[rows], death[rows]) for name, rows in cells.items()}
        table = _table(BIRTH, {DIAGONAL: (ends, ends), **series})
        add_arrays(
            table.GetRowData(),
            {
                PAIR: np.concatenate([[-1, -1], *(pairs[rows] for rows in cells.values())]).astype(
                    np.int32
                )
            },
        )
        return [table]


class PersistenceCurveFilter(Filter):
    """A vtkTable of how many pairs of each dimension a threshold would keep.

    The field array SuggestedThreshold is as `Diagram.suggest_threshold` gives it. The others tell
    the views that as a share of the range, a value at which those pairs live, and the dimension.

    Example:
        >>> from vtkmodules.vtkImagingCore import vtkRTAnalyticSource
        >>> from morse_sandwich.filters import PersistenceCurveFilter, PersistenceFilter
        >>> wavelet, dms = vtkRTAnalyticSource(), PersistenceFilter()
        >>> last = PersistenceCurveFilter()
        >>> dms.SetInputConnection(wavelet.GetOutputPort())
        >>> last.SetInputConnection(dms.GetOutputPort(0))
        >>> _ = last.Update()
        >>> [last.GetOutputDataObject(0).GetColumnName(i) for i in range(2)]
        ['threshold', 'dimension 0']
    """

    _LABEL = "DMS Persistence Curve"
    _DEFAULTS: ClassVar[dict[str, Any]] = {}

    def __init__(self) -> None:
        super().__init__(outputs=1, output_type="vtkTable")

    def _execute(self, data: VTKObject, ranks: Ranks, job: Job) -> list[VTKObject]:
        if (diagram := _diagram(data)) is None:
            return []
        birth, death, dimension, is_finite, persistence = (
            diagram.array(CELLS, name)
            for name in ("Birth", "Death", "PairType", "IsFinite", "Persistence")
        )
        is_pair, is_finite = dimension >= 0, is_finite != 0
        suggestion = widest_gap(persistence[is_finite])
        drawn = persistence[is_finite & np.isfinite(persistence)]
        thresholds = (drawn.max(initial=0) or 1) * np.geomspace(1 / 200, 1.05, RESOLUTION)
        series = {}
        for p in np.flatnonzero(np.bincount(dimension[is_pair])).tolist():
            finite = np.sort(persistence[(dimension == p) & is_finite])
            counts = np.count_nonzero(dimension == p) - np.searchsorted(finite, thresholds, "right")
            # The axes are logarithmic, so a curve ends where nothing is left.
            series[series_name(p, True)] = thresholds[counts > 0], counts[counts > 0]
        series[SUGGESTED] = (
            np.full(2, suggestion or thresholds[0]),
            np.array([1, max(2, np.count_nonzero(is_pair))]),
        )
        table = _table(THRESHOLD, series)

        above = is_finite & (persistence > suggestion)
        above = above if above.any() else is_pair
        middles = drawable(birth[above]) / 2 + drawable(death[above]) / 2
        notes = {SUGGESTION: suggestion, MIDLIFE: np.median(middles) if len(middles) else 0}
        notes[SHARE] = suggestion / (persistence.max() or 1)
        notes[DIMENSION] = int(description_of(diagram.data).get("domain_dimension", 3))
        add_arrays(table.GetFieldData(), {k: np.array([v], np.float64) for k, v in notes.items()})
        return [table]


class PairPointsFilter(Filter):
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
    _DEFAULTS: ClassVar[dict[str, Any]] = {}

    def __init__(self) -> None:
        super().__init__(outputs=1, output_type="vtkPolyData")

    def _execute(self, data: VTKObject, ranks: Ranks, job: Job) -> list[VTKObject]:
        if (diagram := _diagram(data)) is None:
            return []
        cells = _featured(diagram)
        cells = np.flatnonzero(diagram.array(CELLS, PAIR) >= 0) if cells is None else cells
        # Line i has the points 2i and 2i + 1. An infinite class has no death to show.
        ends = np.sort(
            np.concatenate([2 * cells, 2 * cells[diagram.array(CELLS, "IsFinite")[cells] != 0] + 1])
        )
        points = vtkPolyData()
        points.SetPoints(vtk_points(vtk_array(diagram.array(POINTS, "Coordinates")[ends])))
        points.SetVerts(vtk_cells(np.arange(len(ends) + 1), np.arange(len(ends))))
        arrays = {name: diagram.array(POINTS, name)[ends] for name in (VERTEX_ID, "CriticalType")}
        arrays |= {
            name: diagram.array(CELLS, name)[ends // 2]
            for name in (PAIR, "PairType", "Persistence")
        }
        add_arrays(points.GetPointData(), {**arrays, "IsDeath": ends % 2 == 1})
        add_arrays(points.GetCellData(), {PAIR: arrays[PAIR]})
        return [points]
