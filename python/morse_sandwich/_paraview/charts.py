"""The line charts of a diagram and of its persistence curve. This runs inside ParaView."""

from __future__ import annotations

from typing import Any, NamedTuple

from paraview import simple

from .._adapters.drawing import COLOURS
from ..filters._chart import BIRTH, DIAGONAL, MARKED, SUGGESTED, THRESHOLD, series_name
from .looks import rgb, style

_NONE, _SOLID, _DASHED = 0, 1, 2
_PLUS, _CIRCLE, _DIAMOND = 2, 4, 5


class _Series(NamedTuple):
    colour: str
    line: int = _NONE
    marker: int = _NONE
    size: int = 1


def place_legend(view: Any, superlevel: bool) -> None:
    """On the side of the diagonal that has no dots."""
    style(view, LegendLocation="TopLeft" if superlevel else "BottomRight")


def show_pairs(chart: Any, view: Any) -> None:
    style(view, ChartTitle="Persistence diagram", BottomAxisTitle="birth", LeftAxisTitle="death")
    series = {
        DIAGONAL: _Series("#808080", _SOLID),
        MARKED: _Series("#D00000", marker=_PLUS, size=30),
    }
    for p, colour in enumerate(COLOURS):
        series[series_name(p, True)] = _Series(colour, marker=_CIRCLE, size=7)
        series[series_name(p, False)] = _Series(colour, marker=_DIAMOND, size=16)
    _show(chart, view, BIRTH, series)


def show_curve(curve: Any, view: Any) -> None:
    style(view, LeftAxisTitle="pairs above it")
    style(view, LeftAxisLogScale=1, BottomAxisLogScale=1, ShowLegend=0)
    # The colours are those of the diagram above it, so a legend would only cover the curves.
    style(view, BottomAxisTitle="threshold (dashed: suggested)")
    series = {series_name(p, True): _Series(colour, _SOLID) for p, colour in enumerate(COLOURS)}
    _show(curve, view, THRESHOLD, {**series, SUGGESTED: _Series("#606060", _DASHED)})


def _show(table: Any, view: Any, x: str, series: dict[str, _Series]) -> None:
    display = simple.Show(table, view)
    display.UseIndexForXAxis, display.XArrayName = 0, x
    display.SeriesVisibility = list(series)
    colours = [text for name, s in series.items() for text in (name, *map(str, rgb(s.colour)))]
    # The Properties panel deals the colours out in the order of the labels, whatever their names.
    style(display, SeriesLabel=[name for name in series for _ in range(2)], SeriesColor=colours)
    for i, setting in enumerate(("SeriesLineStyle", "SeriesMarkerStyle", "SeriesMarkerSize"), 1):
        style(display, **{setting: [t for name, s in series.items() for t in (name, str(s[i]))]})
    simple.Render(view)
