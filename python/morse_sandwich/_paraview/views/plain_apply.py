"""This module styles the outputs of DMS Persistence after Apply, when there are no views."""

from __future__ import annotations

from typing import Any

from paraview import simple

from . import pipeline
from .event_loop import in_gui, later
from .looks import PLAIN, lines_on, membranes_on, rgb, style
from .summaries import summary_of
from .tracing import traced_changes

# By persistence. None of them is near a grey, as the data and the backgrounds are.
_WARM = ("#FFD23F", "#F28500", "#D7191C")


def style_display(display: Any) -> None:
    """For any new display of the filter. ParaView's own lines are one pixel wide."""
    if display.SMProxy.GetProperty("RenderLinesAsTubes") is None:
        return
    source = display.Input
    if source.Port == pipeline.MEMBRANES:
        style(display, **membranes_on(source.Input))
    if source.Port != pipeline.CYCLES:
        return
    style(display, LineWidth=5, **lines_on(source.Input))
    # A display gets its colour map only after it is registered.
    _in_warm_colours(simple.GetColorTransferFunction("Persistence"))
    see_into(source.Input)
    later(lambda: _activate(source), only_in_gui=True)


def _activate(cycles: Any) -> None:
    """The next filter, such as Tube, is meant for what is seen and not for the hidden Diagram."""
    if (active := simple.GetActiveSource()) is not None and active.SMProxy is cycles.SMProxy:
        pipeline.activate(cycles)


def _in_warm_colours(colours: Any) -> None:
    """Unless the colour map is in use already."""
    if not any(pipeline.consumers(colours, "representations")):
        low, high = colours.RGBPoints[0], colours.RGBPoints[-4]
        places = (low, low / 2 + high / 2, high)
        points = [number for at, colour in zip(places, _WARM) for number in (at, *rgb(colour))]
        style(colours, ColorSpace="RGB", RGBPoints=points)


def see_into(source: Any) -> None:
    """In the GUI, the data must not hide the lines inside it."""
    view = simple.GetActiveView()
    data = pipeline.display_of(source, view) if in_gui() and view is not None else None
    if data is None:
        return
    kind = str(getattr(data, "Representation", ""))
    with traced_changes(data):
        keep_in_plane(data)
        if "Surface" in kind and summary_of(source).widths.all() and data.Opacity == 1:
            style(data, Opacity=0.3)


def keep_in_plane(display: Any) -> None:
    """ParaView draws a Slice of an image's cells half a step in front, over any lines."""
    is_slice = "Slice" in str(getattr(display, "Representation", ""))
    if is_slice and pipeline.is_flat(display.Input) and display.ColorArrayName[0] == "CELLS":
        style(display, Representation="Surface", **PLAIN)
