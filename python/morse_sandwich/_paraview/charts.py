"""The line charts of a diagram and of its persistence curve. This runs inside ParaView."""

from __future__ import annotations

from typing import Any, NamedTuple

from .._adapters.drawing import COLOURS
from ..filters._chart import BIRTH, DIAGONAL, MARKED, on_top_name
from ..filters._curve import THRESHOLD, in_use_name
from ..filters._of_diagram import series_name
from .looks import rgb, style
from .notes import Field

_NONE, _SOLID, _DASHED = 0, 1, 2
_PLUS, _CIRCLE, _DIAMOND = 2, 4, 5
# Later dimensions are drawn later, so they are smaller.
_DOT_SIZES = (9, 7, 5, 4)
_SHORT_NAME = 30  # A longer one leaves no room for more in a title.


class _Series(NamedTuple):
    colour: str
    line: int = _NONE
    marker: int = _NONE
    size: int = 1
    is_in_legend: bool = True


def style_views(diagram: Any, curve: Any) -> None:
    for view in (diagram, curve):
        style(view, ChartTitleFontSize=14, LegendFontSize=12)
        for axis in ("Bottom", "Left"):
            style(view, **{f"{axis}AxisTitleFontSize": 14, f"{axis}AxisTitleBold": 0})
    style(diagram, BottomAxisTitle="birth", LeftAxisTitle="death")
    style(curve, BottomAxisTitle="threshold (dashed: in use)", LeftAxisTitle="pairs above it")
    # The colours are those of the diagram above it, so a legend would only cover the curves.
    style(curve, LeftAxisLogScale=1, BottomAxisLogScale=1, ShowLegend=0)


def name_views(diagram: Any, curve: Any, data: str, field: Field, superlevel: bool) -> None:
    part = {-2: "", -1: " (magnitude)"}.get(field.component, f" ({field.component})")
    # ParaView takes these for the marks of a format, or of mathematics.
    subject = f"{data}: {field.name}{part}".translate({ord(c): None for c in "{}$|"})
    if diagram is not None:
        style(
            diagram, ChartTitle="Persistence diagram of " * (len(subject) <= _SHORT_NAME) + subject
        )
        # On the side of the diagonal that has no dots.
        style(diagram, LegendLocation="TopLeft" if superlevel else "BottomRight")
    if curve is not None:
        style(curve, ChartTitle=subject)


def style_dots(display: Any) -> None:
    series = {DIAGONAL: _Series("#808080", _SOLID, is_in_legend=False)}
    for p, (colour, size) in enumerate(zip(COLOURS, _DOT_SIZES)):
        series[series_name(p, True)] = _Series(colour, marker=_CIRCLE, size=size)
    for p, colour in enumerate(COLOURS):
        series[on_top_name(p)] = _Series(colour, marker=_CIRCLE, size=5, is_in_legend=False)
    for p, (colour, size) in enumerate(zip(COLOURS, _DOT_SIZES)):
        series[series_name(p, False)] = _Series(colour, marker=_DIAMOND, size=2 * size + 2)
    series[MARKED] = _Series("#D00000", marker=_PLUS, size=30, is_in_legend=False)
    _style(display, BIRTH, series)


def style_curves(display: Any) -> None:
    series = {}
    for p, colour in enumerate(COLOURS):
        series[series_name(p, True)] = _Series(colour, _SOLID)
        series[in_use_name(p)] = _Series(colour, _DASHED)
    _style(display, THRESHOLD, series)


def _style(display: Any, x: str, series: dict[str, _Series]) -> None:
    display.UseIndexForXAxis, display.XArrayName = 0, x
    display.SeriesVisibility = list(series)
    colours = [text for name, s in series.items() for text in (name, *map(str, rgb(s.colour)))]
    labels = [text for name, s in series.items() for text in (name, name * s.is_in_legend)]
    # The Properties panel deals the colours out in the order of the labels, whatever their names.
    style(display, SeriesLabel=labels, SeriesColor=colours)
    for i, setting in enumerate(("SeriesLineStyle", "SeriesMarkerStyle", "SeriesMarkerSize"), 1):
        style(display, **{setting: [t for name, s in series.items() for t in (name, str(s[i]))]})
