"""This module arranges the views in ParaView's window."""

from __future__ import annotations

from typing import Any

from paraview import simple

from ...filters import _views as ports
from . import pipeline
from .looks import style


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
        and (helper := pipeline.helper_of(source)) is not None
        and pipeline.view_of(helper[ports.CAPTION], "RenderView") == view
    ]
    if not others:
        return view, is_first

    # Apply has put the second data set on top of the first.
    shown = [persistence[port] for port in (0, *pipeline.FEATURES)]
    if all(other.Input.SMProxy is not persistence.Input.SMProxy for other in others):
        shown.append(persistence.Input)
    for port in shown:
        if pipeline.display_of(port, view) is not None:
            simple.Hide(port, view)
    simple.HideUnusedScalarBars(view)
    layout, own = (
        simple.CreateLayout(pipeline.data_name(persistence)),
        simple.CreateView("RenderView"),
    )
    layout.AssignView(0, own)
    for name in ("UseColorPaletteForBackground", "Background", "OrientationAxesVisibility"):
        style(own, **{name: getattr(view, name)})
    return own, True


def add_chart_views(main_view: Any) -> tuple[Any, Any]:
    """For the diagram and for the curve, to the right of `main_view`."""
    curve_view, view = (simple.CreateView("XYChartView") for _ in range(2))
    if (layout := simple.GetLayout(main_view)) is not None:
        right = layout.SplitHorizontal(layout.GetViewLocation(main_view), 0.56) + 1
        top = layout.SplitVertical(right, 0.64)
        layout.AssignView(top, view)
        layout.AssignView(top + 1, curve_view)
    return view, curve_view


def add_table_view(main_view: Any) -> Any:
    """It goes under `main_view`."""
    view = simple.CreateView("SpreadSheetView")
    if (layout := simple.GetLayout(main_view)) is not None:
        layout.AssignView(layout.SplitVertical(layout.GetViewLocation(main_view), 0.72) + 1, view)
    return view


def views_of(*sources: Any) -> list[Any]:
    """Those that show any output of these."""
    proxies = [source.SMProxy for source in sources]
    return [view for view in simple.GetViews() if any(s.SMProxy in proxies for s in _inputs(view))]


def render(*sources: Any) -> None:
    for view in views_of(*sources):
        view.StillRender()


def _inputs(view: Any) -> list[Any]:
    found = (getattr(display, "Input", None) for display in view.Representations)
    return [source for source in found if source is not None]


def close_if_empty(view: Any) -> None:
    if not pipeline.is_registered(view.SMProxy, "views") or _inputs(view):
        return
    layout = simple.GetLayout(view)
    place = None if layout is None else layout.GetViewLocation(view)
    if simple.GetActiveView() == view:
        simple.SetActiveView(next((v for v in simple.GetRenderViews() if v != view), None))
    if layout is not None:
        # ParaView deletes the view's widget here, and then runs any render that was pending. Its
        # observers of a spreadsheet's render would use that widget, and crash.
        view.SMProxy.RemoveObservers("StartEvent")
        view.SMProxy.RemoveObservers("EndEvent")
        layout.RemoveView(place)
        layout.Collapse(place)
    simple.Delete(view)
