"""Arranging ParaView's views. This runs inside ParaView."""

from __future__ import annotations

import os
from contextlib import AbstractContextManager, suppress
from typing import Any

import numpy as np
from paraview import simple

from .._adapters.drawing import COLOURS
from ..filters._chart import BIRTH, DIAGONAL, series_name
from .handover import Handover, receive

_CIRCLE, _DIAMOND = 4, 5


def show_diagram(source: Any = None) -> Any:
    """Open a side view with the diagram of a DMS Persistence filter, and give that view."""
    persistence = _persistence_filter(source or simple.GetActiveSource())
    main_view = simple.GetActiveViewOrCreate("RenderView")
    if main_view.GetXMLName() == "RenderView":
        _show_cycles(persistence[1], main_view)
    chart = _create("DMSDiagramChart", Input=persistence)
    view = simple.CreateView("XYChartView")
    layout = simple.GetLayout(main_view)
    if layout is not None:
        cell = layout.SplitHorizontal(layout.GetViewLocation(main_view), 0.55)
        layout.AssignView(cell + 1, view)
    _style(view, ChartTitle="Persistence diagram", BottomAxisTitle="birth", LeftAxisTitle="death")
    _style(view, LegendLocation="TopLeft" if persistence.Superlevel else "BottomRight")

    styles = {DIAGONAL: ("#808080", 1, 0, 1)}
    for p, colour in enumerate(COLOURS):
        styles[series_name(p, True)] = colour, 0, _CIRCLE, 6
        styles[series_name(p, False)] = colour, 0, _DIAMOND, 16
    display = simple.Show(chart, view)
    display.UseIndexForXAxis, display.XArrayName = 0, BIRTH
    display.SeriesVisibility = list(styles)
    colours = [
        text
        for name, (colour, *_) in styles.items()
        for text in (name, *(str(level / 255) for level in bytes.fromhex(colour[1:])))
    ]
    _style(display, SeriesColor=colours)
    for i, setting in enumerate(("SeriesLineStyle", "SeriesMarkerStyle", "SeriesMarkerSize"), 1):
        texts = [text for name, style in styles.items() for text in (name, str(style[i]))]
        _style(display, **{setting: texts})
    simple.Render(view)
    simple.SetActiveView(main_view)
    simple.SetActiveSource(persistence)
    return view


def open_file(handed: list[Any], properties: dict[str, Any]) -> Any:
    """Show the data, its cycles and its diagram, and give the filter."""
    handover = Handover(*handed)
    source, time = _open(handover)
    scalars = properties.pop("ScalarField", None)
    persistence = _create("DMSPersistence", Input=source, **properties)
    if scalars is not None:
        persistence.ScalarField = ["CELLS" if scalars in source.CellData else "POINTS", scalars]
    persistence.UpdatePipeline(time)

    view = simple.GetActiveViewOrCreate("RenderView")
    _show_data(source, view)
    show_diagram(persistence)
    if handover.is_picture and source.GetDataInformation().GetExtent()[5] == 0:
        view.CameraPosition, view.CameraFocalPoint, view.CameraViewUp = (
            (0, 0, -1),
            (0, 0, 0),
            (0, -1, 0),
        )
    simple.ResetCamera(view)
    simple.Render(view)
    return persistence


def _show_data(source: Any, view: Any) -> None:
    display, data = simple.Show(source, view), source.GetClientSideObject().GetOutputDataObject(0)
    if data.IsA("vtkImageData") and not data.GetDirectionMatrix().IsIdentity():
        # Outline and Slice draw a turned image as if it were not.
        _style(display, Representation="Surface" if 1 in data.GetDimensions() else "Feature Edges")
    elif display.Representation not in ("Outline", "Slice"):
        _style(display, Opacity=0.4, ColorArrayName=["POINTS", ""])


def _show_cycles(cycles: Any, view: Any) -> None:
    display = simple.Show(cycles, view)
    _style(display, LineWidth=4, RenderLinesAsTubes=1)
    if cycles.GetDataInformation().GetNumberOfCells():
        simple.ColorBy(display, ("CELLS", "Persistence"))
        with _cosmetic():
            _apply_preset(simple.GetColorTransferFunction("Persistence"), "Plasma")
        with _cosmetic():
            display.RescaleTransferFunctionToDataRange()
            display.SetScalarBarVisibility(view, True)


def _cosmetic() -> AbstractContextManager[None]:
    """Versions rename presets and properties. A look that fails must not hide the result."""
    return suppress(Exception)


def _style(proxy: Any, **looks: Any) -> None:
    for name, value in looks.items():
        with _cosmetic():
            setattr(proxy, name, value)


def _apply_preset(colours: Any, name: str) -> None:
    presets = simple.servermanager.vtkSMTransferFunctionPresets.GetInstance()
    colours.ApplyPreset(name if presets.HasPreset(name) else f"{name} (matplotlib)")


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


def _create(proxy: str, **properties: Any) -> Any:
    # A plugin that the GUI loaded has no functions in `simple` until they are asked for.
    if not hasattr(simple, proxy):
        simple._add_functions(vars(simple))
    return getattr(simple, proxy)(**properties)


def _persistence_filter(active: Any) -> Any:
    """The active source if it is one, or else the only one in the pipeline."""
    for candidates in ([active], simple.GetSources().values()):
        found = [s for s in candidates if s is not None and s.GetXMLName() == "DMSPersistence"]
        if len(found) == 1:
            return found[0][0]
    raise ValueError("select a DMS Persistence filter in the pipeline browser first")
