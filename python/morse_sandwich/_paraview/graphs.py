"""The looks and the side views of skeletons, merge trees, basins and tracks."""

from __future__ import annotations

from functools import partial
from typing import Any

from paraview import servermanager, simple

from .._adapters.drawing import COLOURS, LABEL_COLOURS
from .._adapters.vtk.graphs import BASIN, SEGMENT, TRACK
from . import helpers, scene
from .event_loop import in_gui, later
from .looks import colour_by, rgb, solid, style
from .notes import field_of, is_flat
from .tracing import forget_undo, untraced

FILTERS = SKELETON, TREE, TRACKS, BASINS = "DMSSkeleton", "DMSMergeTree", "DMSTrack", "DMSSegment"
# The array that numbers a filter's parts. Its port 0 has them all.
_LABELS = {TREE: SEGMENT, TRACKS: TRACK, BASINS: BASIN}
_LABELLED = (TREE, 2), (TRACKS, 2), (BASINS, 0)
# ParaView is slow with more categories.
_MOST_LABELS = 2000
_YELLOW, _PURPLE = "#FFD23F", "#4B1D7A"  # The default colour map of the data has neither.
_CRITICAL_TYPES = {0: "minimum", 1: "saddle", 2: "saddle", 3: "maximum"}


def watch(proxy: Any, is_restored: bool) -> None:
    proxy.had_side_view = is_restored
    proxy.AddObserver(
        "UpdateDataEvent", lambda each, _: later(partial(_follow, each)) if in_gui() else None
    )


def style_display(display: Any) -> None:
    """For any new display of such a filter."""
    source = display.Input
    kind, port = source.GetXMLName(), source.Port
    if (kind, port) == (TRACKS, 1) and display.SMProxy.GetProperty("XArrayName") is not None:
        style(
            display,
            UseIndexForXAxis=0,
            XArrayName="Time",
            SeriesVisibility=["Basins", "Merges", "Splits"],
        )
    if display.SMProxy.GetProperty("RenderLinesAsTubes") is None:
        return
    if (kind, port) == (SKELETON, 0):
        style(display, LineWidth=4, **scene.lines_on(source.Input))
        solid(display, _YELLOW)
        scene.see_into(source.Input)
    elif (kind, port) == (SKELETON, 1):
        style(display, PointSize=8, **scene.balls_on(source.Input))
        shades = [COLOURS[0], COLOURS[2], COLOURS[2], _PURPLE]
        _as_categories(colour_by(display, "POINTS", "CriticalType"), _CRITICAL_TYPES, shades)
    elif (kind, port) == (BASINS, 2):
        solid(display, "#F2F2F2")
        style(display, LineWidth=2)
    elif (kind, port) in _LABELLED:
        style(display, InterpolateScalarsBeforeMapping=0)
        _colour_labels(source)
        if kind != BASINS:
            style(display, Ambient=0.1, Diffuse=0.55)
            scene.see_into(source)
        scene.keep_in_plane(display)
    else:
        style(display, LineWidth=4, **scene.lines_on(source.Input))
        _colour_labels(source)
        if port == 0 and is_flat(source.Input):  # They lie on labels of their colour.
            solid(display, "#FFFFFF")


def _as_categories(colours: Any, names: dict[int, str], shades: Any) -> None:
    style(colours, InterpretValuesAsCategories=1, AnnotationsInitialized=1)
    style(
        colours, Annotations=[text for value, name in names.items() for text in (str(value), name)]
    )
    style(
        colours,
        IndexedColors=[level for i in range(len(names)) for level in rgb(shades[i % len(shades)])],
    )


def _colour_labels(source: Any) -> None:
    """Each number keeps its colour, whichever others are in view."""
    name = _LABELS[source.GetXMLName()]
    arrays = (each.GetArray(name) for each in (source[0].PointData, source[0].CellData))
    count = max((int(array.GetRange()[1]) for array in arrays if array is not None), default=0)
    colours = simple.GetColorTransferFunction(name)
    if count > _MOST_LABELS:
        style(colours, InterpretValuesAsCategories=0)
    elif 2 * count > len(colours.Annotations) or not colours.InterpretValuesAsCategories:
        _as_categories(colours, {i: str(i) for i in range(1, count + 1)}, LABEL_COLOURS)
        style(colours, NanColor=rgb("#B4B9C2"))
    for legend in helpers.consumers(colours, "scalar_bars") if count > len(LABEL_COLOURS) else ():
        style(legend, Visibility=0)


def _follow(proxy: Any) -> None:
    """In the GUI, after an update."""
    if not helpers.is_registered(proxy):
        return
    source, kind = servermanager._getPyProxy(proxy), proxy.GetXMLName()
    with untraced():
        if kind in _LABELS:
            _colour_labels(source)
            simple.RenderAllViews()
        if (
            kind in (TREE, BASINS)
            and not proxy.had_side_view
            and source[1].GetDataInformation().GetNumberOfPoints()
        ):
            proxy.had_side_view = True
            _open_side_view(source, "RenderView" if kind == TREE else "SpreadSheetView")


def _open_side_view(source: Any, kind: str) -> None:
    main = helpers.view_of(source[0], "RenderView") or simple.GetActiveView()
    if (
        main is None
        or helpers.view_of(source[1], kind)
        or (layout := simple.GetLayout(main)) is None
    ):
        return
    view = simple.CreateView(kind)
    layout.AssignView(layout.SplitHorizontal(layout.GetViewLocation(main), 0.55) + 1, view)
    simple.Show(source[1], view)
    if kind == "RenderView":
        _frame_flat_tree(view, field_of(source).name)
    view.StillRender()
    simple.SetActiveView(main)
    simple.SetActiveSource(source)
    forget_undo()


def _frame_flat_tree(view: Any, name: str) -> None:
    style(view, InteractionMode="2D", OrientationAxesVisibility=0)
    style(view, UseColorPaletteForBackground=0, Background=[1, 1, 1])
    black = [0, 0, 0]
    style(view.AxesGrid, Visibility=1, AxesToLabel=1, ShowTicks=0, GridColor=rgb("#E4E6EA"))
    style(view.AxesGrid, XTitle="", YTitle=name, YTitleColor=black, YLabelColor=black)
    view.StillRender()
    view.ResetCamera()
    view.CameraParallelScale *= 1.25  # Room for the title.
