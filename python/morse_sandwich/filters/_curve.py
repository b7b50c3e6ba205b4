"""This module is the filter DMS Persistence Curve."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._adapters.drawing import RESOLUTION, drawable
from .._adapters.vtk.build import add_arrays
from .._adapters.vtk.outputs import THRESHOLDS
from .._base.types import Array, VTKObject
from .._model.summaries import widest_gap
from ._base import TABLE
from ._of_diagram import DiagramFilter, Lines, series_name, series_table

THRESHOLD, SUGGESTED = "threshold", "suggested"
# The first and the last threshold of a curve, as shares of the largest finite persistence.
CURVE_SPAN = 1 / 200, 1.05
# These are the names of the table's field arrays.
DIMENSION, VALUES, COUNT, LEVEL = "Dimension", "ValueRange", "PairCount", "FeatureLevel"
NUMBERING = "Numbering"  # It changes with the rows.


def in_use_name(dimension: int) -> str:
    return f"dimension {dimension}, threshold"


class Curves(NamedTuple):
    series: dict[str, tuple[Array, Array]]
    longest: float  # of the finite persistences, or 1
    pairs: int
    checksum: int


class PersistenceCurveFilter(DiagramFilter):
    """A vtkTable of how many pairs of each dimension a threshold would keep.

    For each dimension, a series "threshold" marks the one that DMS Persistence uses for features.
    The field array SuggestedThreshold is as `Diagram.suggest_threshold` gives it. The other field
    arrays give the diagram's size, and a value at which its features are alive.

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

    def __init__(self) -> None:
        super().__init__(TABLE)

    def _output(self, lines: Lines) -> VTKObject:
        series, notes = self._once(_with_notes, lines)
        thresholds = lines.note(THRESHOLDS)
        thresholds = np.zeros(4) if thresholds is None else thresholds
        marks = {
            in_use_name(p): (np.full(2, least), series[SUGGESTED][1])
            for p, least in enumerate(thresholds)
            if 0 < least < np.inf and series_name(p, True) in series
        }
        table = series_table(THRESHOLD, series | marks)
        notes = {**notes, LEVEL: _feature_level(lines, thresholds)}
        add_arrays(table.GetFieldData(), {k: np.array(v, "f8", ndmin=1) for k, v in notes.items()})
        return table


def curves_of(lines: Lines) -> Curves:
    dimension, persistence = lines["PairType"], lines["Persistence"]
    is_pair, is_finite = dimension >= 0, lines["IsFinite"] != 0
    longest = float(persistence[is_finite & np.isfinite(persistence)].max(initial=0)) or 1
    thresholds = longest * np.geomspace(*CURVE_SPAN, RESOLUTION)
    series = {}
    for p in np.flatnonzero(np.bincount(dimension[is_pair])).tolist():
        finite = np.sort(persistence[(dimension == p) & is_finite])
        counts = np.count_nonzero(dimension == p) - np.searchsorted(finite, thresholds, "right")
        # The axes are logarithmic, so a curve ends where nothing is left.
        if counts[0] > 0:  # A series with no points would leave ParaView's whole chart blank.
            series[series_name(p, True)] = thresholds[counts > 0], counts[counts > 0]
    return Curves(series, longest, int(np.count_nonzero(is_pair)), lines.checksum())


def _with_notes(lines: Lines) -> tuple[dict[str, tuple[Array, Array]], dict[str, float | Array]]:
    series, longest, count, checksum = curves_of(lines)
    persistence, is_finite = lines["Persistence"], lines["IsFinite"] != 0
    suggestion = widest_gap(persistence[is_finite])
    series[SUGGESTED] = (
        np.full(2, suggestion or longest * CURVE_SPAN[0]),
        np.array([1, max(2, count)]),
    )

    above = is_finite & (persistence > suggestion)
    values = drawable(np.concatenate([lines["Birth"], lines["Death"]]))
    notes: dict[str, float | Array] = {
        "SuggestedThreshold": suggestion,
        "Midlife": _value_at(lines, above if above.any() else lines["PairType"] >= 0, 0.5),
        "SuggestedShare": suggestion / (persistence.max() or 1),
        DIMENSION: int(lines.description.get("domain_dimension", 3)),
        VALUES: np.array([values.min(), values.max()]),
        COUNT: count,
        NUMBERING: checksum,
    }
    return series, notes


def _value_at(lines: Lines, cells: Array, age: float) -> float:
    """The median of the values at which these pairs have lived that share of their lives."""
    birth, death = (drawable(lines[name][cells]) for name in ("Birth", "Death"))
    return float(np.median(birth * (1 - age) + death * age)) if len(birth) else 0


def _feature_level(lines: Lines, thresholds: Array) -> float:
    """A value at which the loops above their threshold are young, or else the other features."""
    dimension, persistence, is_finite = lines["PairType"], lines["Persistence"], lines["IsFinite"]
    cells = np.flatnonzero((persistence > thresholds.min()) & (is_finite != 0))
    cells = cells[persistence[cells] > thresholds[dimension[cells]]]
    choices = cells[dimension[cells] == 1], cells
    return _value_at(lines, next((some for some in choices if len(some)), dimension >= 0), 0.25)
