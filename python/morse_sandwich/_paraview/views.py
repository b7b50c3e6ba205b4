"""Arranging ParaView's views. This runs inside ParaView."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import Any

import numpy as np
from paraview import simple

from ..filters._chart import DIMENSION, MIDLIFE, SHARE, SUGGESTION
from . import charts, pointing, scene
from .handover import Handover, receive
from .looks import cosmetic, create, style


def show_diagram(source: Any = None) -> Any:
    """Show a DMS Persistence filter's features on its data, beside its diagram and its curve.

    It turns the regions on and, unless a threshold is set, shows just the features that stand out.
    From then on, a selection of dots in the diagram shows their features, and the other way round.

    Args:
        source: The filter. The default is the active one, or else the only one.

    Returns:
        The view of the diagram.

    Example:
        >>> from paraview.simple import Wavelet  # After LoadPlugin(PLUGIN, ns=globals()).
        >>> from morse_sandwich.views import show_diagram
        >>> show_diagram(DMSPersistence(Input=Wavelet())).ChartTitle
        'Persistence diagram'
    """
    persistence = _persistence_filter(source or simple.GetActiveSource())
    main_view = simple.GetActiveViewOrCreate("RenderView")
    if main_view.GetXMLName() != "RenderView":
        main_view = next(iter(simple.GetRenderViews()), None) or simple.CreateRenderView()
    chart, curve, points = (
        _child(persistence, name)
        for name in ("DMSDiagramChart", "DMSPersistenceCurve", "DMSPairPoints")
    )
    notes = _notes(curve)
    if persistence.FeatureThreshold <= 0:
        _choose_feature_threshold(persistence, notes)
    persistence.Regions = 1
    pointing.link(persistence, chart, points)

    # After a state is loaded, the views are there, and only the link was missing.
    if (view := _view_of(chart)) is None:
        dimension = int(notes.get(DIMENSION, 3))
        with cosmetic():
            scene.show_data(persistence, dimension, notes.get(MIDLIFE, 0), main_view)
        scene.show_features(persistence, points, dimension, main_view)
        view = _show_charts(chart, curve, main_view)
    _follow(persistence, "Superlevel", lambda: charts.place_legend(view, persistence.Superlevel))
    simple.SetActiveView(main_view)
    simple.SetActiveSource(persistence)
    simple.Render(main_view)
    return view


def open_file(handed: list[Any], properties: dict[str, Any]) -> Any:
    """Show the data, its features and its diagram, and give the filter."""
    handover = Handover(*handed)
    source, time = _open(handover)
    scalars = properties.pop("ScalarField", None)
    if scalars is None and not (len(source.PointData) or len(source.CellData)):
        source, scalars = _with_elevation(source), "Elevation"
    # No cycle is tightened before it is known which are shown.
    persistence = create(
        "DMSPersistence", Input=source, FeatureThreshold=np.finfo("f8").max, **properties
    )
    if scalars is not None:
        persistence.ScalarField = ["CELLS" if scalars in source.CellData else "POINTS", scalars]
    persistence.UpdatePipeline(time)

    view = simple.GetActiveViewOrCreate("RenderView")
    style(view, UseColorPaletteForBackground=0, Background=[1, 1, 1], OrientationAxesVisibility=0)
    notes = _notes(_child(persistence, "DMSPersistenceCurve"))
    _choose_feature_threshold(persistence, notes)
    show_diagram(persistence)
    scene.aim_camera(source, int(notes.get(DIMENSION, 3)), handover.is_picture, view)
    simple.Render(view)
    return persistence


def _follow(persistence: Any, name: str, update: Callable[[], None]) -> None:
    """Call `update` now, and whenever that property changes."""
    update()
    persistence.SMProxy.GetProperty(name).AddObserver("ModifiedEvent", lambda *_: update())


def _choose_feature_threshold(persistence: Any, notes: dict[str, float]) -> None:
    """MinPersistence, or else the suggested threshold, until the user types one."""
    chosen = persistence.FeatureThreshold

    def update() -> None:
        nonlocal chosen
        if persistence.FeatureThreshold == chosen:
            suggested = notes.get(SHARE if persistence.Relative else SUGGESTION, 0)
            chosen = persistence.MinPersistence if persistence.MinPersistence > 0 else suggested
            persistence.FeatureThreshold = chosen

    for name in ("MinPersistence", "Relative"):
        _follow(persistence, name, update)


def _with_elevation(source: Any) -> Any:
    """A shape with no field gets its height along its longest axis."""
    ends = source.GetDataInformation().GetBounds()
    axis = "XYZ"[int(np.argmax(np.subtract(ends[1::2], ends[::2])))]
    return create("Calculator", Input=source, ResultArrayName="Elevation", Function=f"coords{axis}")


def _show_charts(chart: Any, curve: Any, main_view: Any) -> Any:
    curve_view, view = (simple.CreateView("XYChartView") for _ in range(2))
    if (layout := simple.GetLayout(main_view)) is not None:
        right = layout.SplitHorizontal(layout.GetViewLocation(main_view), 0.58) + 1
        top = layout.SplitVertical(right, 0.62)
        layout.AssignView(top, view)
        layout.AssignView(top + 1, curve_view)
    charts.show_curve(curve, curve_view)
    charts.show_pairs(chart, view)
    return view


def _notes(curve: Any) -> dict[str, float]:
    """The curve's field arrays, of one number each. It has none if the filter failed."""
    curve.UpdatePipeline(simple.GetTimeKeeper().Time)
    return {name: array.GetRange()[0] for name, array in curve.FieldData.items()}


def _child(persistence: Any, kind: str) -> Any:
    """The filter of that kind on its diagram, which is made if there is none."""
    for source in simple.GetSources().values():
        if source.GetXMLName() == kind and source.Input.SMProxy is persistence.SMProxy:
            return source
    return create(kind, Input=persistence)


def _view_of(source: Any) -> Any:
    views = simple.GetViews("XYChartView")
    return next((v for v in views if simple.servermanager.GetRepresentation(source, v)), None)


def _open(handover: Handover) -> tuple[Any, float | None]:
    """The source, and the time of the wanted step if ParaView has the others too."""
    name, time = os.path.basename(handover.path), None
    if handover.paraview_agrees:
        source = simple.OpenDataFile(handover.path, registrationName=name)
        if times := np.ravel(getattr(source, "TimestepValues", ())).tolist():
            scene = simple.GetAnimationScene()
            scene.UpdateAnimationUsingDataTimeSteps()
            scene.AnimationTime = time = times[handover.step]
    else:
        source = simple.TrivialProducer(registrationName=name)
        source.GetClientSideObject().SetOutput(receive(handover))
    source.UpdatePipeline(time)
    return source, time


def _persistence_filter(active: Any) -> Any:
    """The active source if it is one, or else the only one in the pipeline."""
    for candidates in ([active], simple.GetSources().values()):
        found = [s for s in candidates if s is not None and s.GetXMLName() == "DMSPersistence"]
        if len(found) == 1:
            return found[0][0]
    raise ValueError("select a DMS Persistence filter in the pipeline browser first")
