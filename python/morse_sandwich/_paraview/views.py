"""Opening the views of a DMS Persistence filter. This runs inside ParaView."""

from __future__ import annotations

from typing import Any

from paraview import simple

from . import camera, charts, helpers, layouts, scene, session
from .looks import assign
from .notes import extents_of, notes_of
from .tracing import forget_undo, trace_show_diagram, untraced


def show_diagram(source: Any = None) -> Any:
    """Show a DMS Persistence filter's features on its data, beside its diagram and its curve.

    It turns `Overview`, `Regions` and `Smooth` on, which shows just the features that stand out.
    From then on, a selection of dots in the diagram shows their features, and the other way round.

    Args:
        source: The filter. The default is the active one, or else the only one.

    Returns:
        The view of the diagram.

    Example:
        >>> from paraview.simple import Wavelet  # After LoadPlugin(PLUGIN, ns=globals()).
        >>> from morse_sandwich.views import show_diagram
        >>> show_diagram(DMSPersistence(Input=Wavelet())).BottomAxisTitle
        'birth'
    """
    persistence = persistence_filter(source or simple.GetActiveSource())
    trace_show_diagram(persistence)
    with untraced():
        return open_views(persistence)


def open_views(persistence: Any, is_picture: bool | None = None) -> Any:
    """With `is_picture`, or in a new render view, the camera is aimed too."""
    assign(persistence, Overview=1, Regions=1, Smooth=1)
    is_new = False
    with session.building(persistence):
        chart, curve = (
            helpers.first(persistence, kind) or helpers.add(persistence, kind, persistence)
            for kind in (helpers.CHART, helpers.CURVE)
        )
        view, main_view = (
            helpers.view_of(chart, "XYChartView"),
            helpers.view_of(persistence[1], "RenderView"),
        )
        if view is None or main_view is None:
            main_view, is_new = layouts.main_view_for(persistence)
            persistence.UpdatePipeline(main_view.ViewTime)
            if not helpers.on_diagram(persistence, helpers.POINTS):
                for ends in ("births", "deaths"):
                    helpers.add(persistence, helpers.POINTS, persistence, Ends=ends)
            scene.show_features(persistence, main_view)
        if view is None:
            view, curve_view = layouts.add_chart_views(main_view)
            charts.style_views(view, curve_view)
            simple.Show(curve, curve_view)
            simple.Show(chart, view)
        simple.SetActiveView(main_view)
        simple.SetActiveSource(persistence)
    if is_new or is_picture is not None:
        notes = notes_of(persistence, curve, main_view.ViewTime)
        dimension = notes.dimension if notes else sum(map(bool, extents_of(persistence.Input)))
        simple.Show(persistence.Input, main_view)
        camera.aim(persistence, dimension, bool(is_picture), main_view)
    for each in (main_view, view, helpers.view_of(curve, "XYChartView")):
        if each is not None:
            each.StillRender()
    forget_undo()
    return view


def persistence_filter(active: Any) -> Any:
    """The active source if it is one, or else the only one in the pipeline."""
    for candidates in ([active], simple.GetSources().values()):
        found = [s for s in candidates if s is not None and s.GetXMLName() == "DMSPersistence"]
        if len(found) == 1:
            return found[0][0]
    raise ValueError("select a DMS Persistence filter in the pipeline browser first")
