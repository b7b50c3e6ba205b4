"""The ranges of the charts' axes, which stand still while a series plays."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from .looks import style
from .notes import Field, Notes, Range, array_of, field_of, times_of

# So many values are read in advance to find a series' range, but two steps at least.
_VALUES_AHEAD = 2**25
_POINTS_PER_PAIR = 300  # A guess for the later steps. If it is too many, the axis grows.
_MARGIN, _SHORTEST_SHARE = 0.04, 1 / 5000
_EMPTY = math.inf, -math.inf


class Axes:
    def __init__(self) -> None:
        self._key: object = None
        self._ahead: Range | None = None  # of the array, over the series
        self._values, self._count = _EMPTY, 0
        self._last: object = None

    def look_ahead(self, persistence: Any, time: float) -> None:
        """Before the filter runs: its input is read again here, and would then be paired again."""
        source, field = persistence.Input, field_of(persistence)
        times = times_of(source)
        key = field, list(persistence.NoData), persistence.Mask, source.SMProxy, times
        if key == self._key:
            return
        self._key, self._ahead, self._values, self._count = key, None, _EMPTY, 0
        if len(times) >= 2:
            self._ahead = _range_ahead(source, field, times, time)
            self._count = source.GetDataInformation().GetNumberOfPoints() // _POINTS_PER_PAIR

    def fit(self, persistence: Any, notes: Notes, views: list[Any]) -> None:
        """The views are the diagram's and the curve's. A user's zoom stays if nothing changes."""
        if self._ahead is None:
            self._values, self._count = _EMPTY, 0
        # With values left out, the array's range says nothing of the diagram's.
        elif self._values == _EMPTY and _range(persistence.Input, notes.field) == notes.values:
            self._values = self._ahead
        self._values = _joined([self._values, notes.values])
        self._count = 10 ** math.ceil(math.log10(max(self._count, notes.pairs, 10)))
        if self._last != (wanted := (self._values, self._count, self._ahead is not None)):
            self._last = wanted
            _set(*wanted, *views)


def _set(values: Range, count: int, is_series: bool, diagram: Any, curve: Any) -> None:
    span = values[1] - values[0] or abs(values[0]) or 1
    square = values[0] - _MARGIN * span, values[1] + _MARGIN * span
    for axis in ("Bottom", "Left"):
        _set_axis(diagram, axis, square)
    _set_axis(curve, "Bottom", (_SHORTEST_SHARE * span, span) if is_series else None)
    _set_axis(curve, "Left", (0.7, count))


def _set_axis(view: Any, axis: str, ends: Range | None) -> None:
    is_set = ends is not None and math.isfinite(ends[1] - ends[0])
    if view is not None:
        style(view, **{f"{axis}AxisUseCustomRange": int(is_set)})
    if view is not None and ends is not None and is_set:
        style(view, **{f"{axis}AxisRangeMinimum": ends[0], f"{axis}AxisRangeMaximum": ends[1]})


def _range_ahead(source: Any, field: Field, times: list[float], now: float) -> Range:
    count = max(2, _VALUES_AHEAD // max(1, source.GetDataInformation().GetNumberOfPoints()))
    found = [_EMPTY]
    for step in np.unique(np.linspace(0, len(times) - 1, min(count, len(times))).round()):
        source.UpdatePipeline(times[int(step)])
        found += filter(None, [_range(source, field)])
    source.UpdatePipeline(now)
    return _joined(found)


def _range(source: Any, field: Field) -> Range | None:
    if (array := array_of(source, field)) is None:
        return None
    is_scalar = array.GetNumberOfComponents() == 1 or field.component < -1
    return tuple(array.GetComponentFiniteRange(0 if is_scalar else field.component))


def _joined(ranges: list[Range]) -> Range:
    return min(low for low, _ in ranges), max(high for _, high in ranges)
