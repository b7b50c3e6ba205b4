"""This module styles the outputs of DMS Compare."""

from __future__ import annotations

from typing import Any

from . import charts, pipeline
from .event_loop import later
from .looks import lines_on, style
from .tracing import untraced


def style_display(display: Any) -> None:
    """For any new display of the filter."""
    if display.SMProxy.GetProperty("RenderLinesAsTubes") is not None:
        style(display, LineWidth=4, **lines_on(display.Input))
    elif display.SMProxy.GetProperty("XArrayName") is not None:
        later(lambda: _style_chart(display.Input), only_in_gui=True)


def _style_chart(table: Any) -> None:
    """A new display is registered before it is in its view."""
    if (view := pipeline.view_of(table, "XYChartView")) is not None:
        with untraced():
            charts.show_matching(table, view)
            view.StillRender()
