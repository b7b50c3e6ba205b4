"""Where the views go in ParaView's window."""

from __future__ import annotations

from typing import Any

from paraview import simple

from . import helpers
from .looks import style
from .notes import data_name


def main_view_for(persistence: Any) -> tuple[Any, bool]:
    """The render view for its features, and whether that is a new one."""
    is_first = not simple.GetRenderViews()
    view = simple.GetActiveViewOrCreate("RenderView")
    if view.GetXMLName() != "RenderView":
        view = next(iter(simple.GetRenderViews()), None) or simple.CreateRenderView()
    others = [
        source
        for source in simple.GetSources().values()
        if source.GetXMLName() == "DMSPersistence"
        and source.SMProxy is not persistence.SMProxy
        and helpers.view_of(helpers.first(source, helpers.CHART), "XYChartView") is not None
        and helpers.view_of(source[1], "RenderView") == view
    ]
    if not others:
        return view, is_first

    # Apply has put the second data set on top of the first.
    ports = [persistence[port] for port in range(3)]
    if all(other.Input.SMProxy is not persistence.Input.SMProxy for other in others):
        ports.append(persistence.Input)
    for port in ports:
        if helpers.display_of(port, view) is not None:
            simple.Hide(port, view)
    simple.HideUnusedScalarBars(view)
    layout, own = simple.CreateLayout(data_name(persistence)), simple.CreateView("RenderView")
    layout.AssignView(0, own)
    for name in ("UseColorPaletteForBackground", "Background", "OrientationAxesVisibility"):
        style(own, **{name: getattr(view, name)})
    return own, True


def add_chart_views(main_view: Any) -> tuple[Any, Any]:
    """For the diagram and for the curve, to the right of `main_view`."""
    curve_view, view = (simple.CreateView("XYChartView") for _ in range(2))
    if (layout := simple.GetLayout(main_view)) is not None:
        right = layout.SplitHorizontal(layout.GetViewLocation(main_view), 0.58) + 1
        top = layout.SplitVertical(right, 0.62)
        layout.AssignView(top, view)
        layout.AssignView(top + 1, curve_view)
    return view, curve_view


def close_if_empty(view: Any) -> None:
    if any(getattr(shown, "Input", None) is not None for shown in view.Representations):
        return
    layout = simple.GetLayout(view)
    place = None if layout is None else layout.GetViewLocation(view)
    if simple.GetActiveView() == view:
        simple.SetActiveView(next(iter(simple.GetRenderViews()), None))
    if layout is not None:
        layout.RemoveView(place)
        layout.Collapse(place)
    simple.Delete(view)
