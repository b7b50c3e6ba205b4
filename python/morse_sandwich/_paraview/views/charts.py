"""This module sets up the displays of the diagram, the curve and the table of loops."""

from __future__ import annotations

from typing import Any, NamedTuple

from paraview import simple

from ..._adapters.drawing import COLOURS, RING_COLOURS
from ...filters import _views as ports
from ...filters._chart import BIRTH, DIAGONAL, MARKED, on_top_name
from ...filters._compare import MATCHING_SERIES
from ...filters._curve import THRESHOLD, in_use_name
from ...filters._of_diagram import PAIR, series_name
from ...filters._views.charts import ALIVE, FRAME, ring_name
from . import pipeline
from .looks import rgb, style

_NONE, _SOLID, _DASHED = 0, 1, 2
_PLUS, _CIRCLE, _DIAMOND = 2, 4, 5
# Later dimensions are drawn later, so they are smaller.
_DOT_SIZES = 7, 6, 5, 4
_NAMES = "components", "loops", "voids", ""


class _Series(NamedTuple):
    colour: str
    line: int = _NONE
    marker: int = _NONE
    size: int = 1
    label: str = ""


def show(helper: Any, diagram: Any, curve: Any) -> None:
    _name_axes(diagram, "birth", "death")
    # A legend at the side lies outside the axes, so it covers no dot in either direction.
    style(diagram, LegendLocation="Right", LegendFontSize=11, LegendSymbolWidth=8)
    _name_axes(curve, "threshold (dashed: in use)", "pairs above it")
    # The colours are those of the diagram above it, so a legend would only cover the curves.
    style(curve, LeftAxisLogScale=1, BottomAxisLogScale=1, ShowLegend=0)

    title = simple.Show(helper[ports.TITLE], diagram, "ChartTextRepresentation")
    style(title, LabelLocation="Upper Center", FontSize=14, Color=[0, 0, 0])
    _show(helper[ports.DIAGRAM], diagram, BIRTH, _dots(pipeline.is_flat(helper.Data)))
    curves = {FRAME: _Series("#FFFFFF")}
    for p, colour in enumerate(COLOURS):
        curves[series_name(p, True)] = _Series(colour, _SOLID)
        curves[in_use_name(p)] = _Series(colour, _DASHED)
    _show(helper[ports.CURVE], curve, THRESHOLD, curves)


def show_matching(table: Any, view: Any) -> None:
    """For the output Chart of DMS Compare."""
    _name_axes(view, "birth", "death")
    style(view, LegendLocation="Right")
    looks = (
        _Series("#808080", _SOLID),
        _Series("#A0A4AB", _SOLID),
        _Series(COLOURS[0], marker=_CIRCLE, size=7, label="Input"),
        _Series(COLOURS[1], marker=_CIRCLE, size=5, label="Other"),
    )
    _show(table, view, "birth", dict(zip(MATCHING_SERIES, looks)))


def _name_axes(view: Any, bottom: str, left: str) -> None:
    """Without a blank line, the titles cover the ticks in a picture that is saved enlarged."""
    for axis, title in (("Bottom", f" \n{bottom}"), ("Left", f"{left}\n ")):
        looks = {"": title, "FontSize": 13, "Bold": 0}
        style(view, **{f"{axis}AxisTitle{name}": value for name, value in looks.items()})


def show_table(helper: Any, view: Any) -> None:
    simple.Show(helper[ports.TABLE_OF_LOOPS], view)
    style(view, FieldAssociation="Row Data", HiddenColumnLabels=["Row ID", "Process ID", PAIR])


def _dots(is_flat: bool) -> dict[str, _Series]:
    series = {FRAME: _Series("#FFFFFF"), DIAGONAL: _Series("#808080", _SOLID)}
    series[ALIVE] = _Series("#404040", _DASHED)
    for p, (colour, size) in enumerate(zip(COLOURS, _DOT_SIZES)):
        label = "" if is_flat and p > 1 else _NAMES[p]
        series[series_name(p, True)] = _Series(colour, marker=_CIRCLE, size=size, label=label)
    for p, colour in enumerate(COLOURS):
        series[on_top_name(p)] = _Series(colour, marker=_CIRCLE, size=5)
    for p, (colour, size) in enumerate(zip(COLOURS, _DOT_SIZES)):
        label = "never dies" if p == 0 else ""
        series[series_name(p, False)] = _Series(colour, _NONE, _DIAMOND, 2 * size + 2, label)
    for i, colour in enumerate(RING_COLOURS):
        series[ring_name(i)] = _Series(colour, marker=_CIRCLE, size=11)
    return series | {MARKED: _Series("#D00000", marker=_PLUS, size=30)}


def _show(table: Any, view: Any, x: str, series: dict[str, _Series]) -> None:
    display = simple.Show(table, view, "XYChartRepresentation")
    # In symmetric mode, ParaView takes no defaults from the data.
    display.AttributeType, display.UseIndexForXAxis, display.XArrayName = "Row Data", 0, x
    display.SeriesVisibility = list(series)
    colours = [text for name, s in series.items() for text in (name, *map(str, rgb(s.colour)))]
    labels = [text for name, s in series.items() for text in (name, s.label)]
    # The Properties panel deals the colours out in the order of the labels, whatever their names.
    style(display, SeriesLabel=labels, SeriesColor=colours)
    for i, setting in enumerate(("SeriesLineStyle", "SeriesMarkerStyle", "SeriesMarkerSize"), 1):
        style(display, **{setting: [t for name, s in series.items() for t in (name, str(s[i]))]})
