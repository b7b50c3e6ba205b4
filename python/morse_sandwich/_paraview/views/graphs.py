"""This module styles skeletons, merge trees, basins and tracks, and opens their side views."""

from __future__ import annotations

from functools import partial
from typing import Any

from paraview import simple

from ..._adapters.drawing import COLOURS, LABEL_COLOURS
from ..._model.graph_kinds import BASIN, SEGMENT, TRACK
from ..internals import wrapped
from . import layouts, pipeline, plain_apply
from .event_loop import later
from .looks import as_categories, balls_on, colour_by, lines_on, rgb, solid, style
from .pipeline import field_of, is_flat
from .summaries import range_of, summary_of
from .tracing import undo_step, untraced

FILTERS = SKELETON, TREE, TRACKS, BASINS = "DMSSkeleton", "DMSMergeTree", "DMSTrack", "DMSSegment"
PAIR_TABLE = "DMSPairTable"
# By filter, the port that gets a view of its own once it has data, and the kind of that view.
_SIDE_VIEWS = {
    TREE: (1, "RenderView"),
    BASINS: (1, "SpreadSheetView"),
    PAIR_TABLE: (0, "SpreadSheetView"),
}
# The array that numbers a filter's parts. Its port 0 has them all.
_LABELS = {TREE: SEGMENT, TRACKS: TRACK, BASINS: BASIN}
_LABELLED = (TREE, 2), (TRACKS, 2), (BASINS, 0)
# ParaView is slow with more categories.
_MOST_LABELS = 2000
_YELLOW, _PURPLE = "#FFD23F", "#4B1D7A"  # The default colour map of the data has neither.
_CRITICAL_TYPES = {0: "minimum", 1: "1-saddle", 2: "2-saddle", 3: "maximum"}

_side_views: dict[Any, Any] = {}


def watch(proxy: Any, is_restored: bool) -> None:
    proxy.had_side_view = is_restored
    proxy.AddObserver(
        "UpdateDataEvent", lambda each, _: later(partial(_follow, each), only_in_gui=True)
    )


def close_side_views() -> None:
    """Those of the filters that have gone."""
    for proxy in [proxy for proxy in _side_views if not pipeline.is_registered(proxy)]:
        later(partial(_close, _side_views.pop(proxy)), only_in_gui=True)


def _close(view: Any) -> None:
    with untraced():
        layouts.close_if_empty(view)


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
        style(display, LineWidth=4, **lines_on(source.Input))
        solid(display, _YELLOW)
        plain_apply.see_into(source.Input)
    elif (kind, port) == (SKELETON, 1):
        style(display, PointSize=8, **balls_on(source.Input))
        shades = [COLOURS[0], COLOURS[2], COLOURS[2], _PURPLE]
        as_categories(colour_by(display, "POINTS", "CriticalType"), _CRITICAL_TYPES, shades)
    elif (kind, port) == (BASINS, 2):
        solid(display, "#F2F2F2")
        style(display, LineWidth=2)
    elif (kind, port) in ((BASINS, 3), (TRACKS, 3)):
        if is_flat(source.Input):  # It has no surfaces, and ParaView would warn of their range.
            return
        colour_by(display, "CELLS", _LABELS[kind])
        _colour_labels(source)
        # The tracks run inside their features.
        style(display, Opacity=0.35 if kind == TRACKS else 1, Ambient=0.2, Diffuse=0.8)
        if kind == BASINS and summary_of(source).cells:  # A mesh would hide them.
            plain_apply.see_into(source[0])
    elif (kind, port) == (TRACKS, 4):
        style(display, PointSize=12, **balls_on(source.Input))
        solid(display, "#FFFFFF" if is_flat(source.Input) else _YELLOW)
    elif (kind, port) in _LABELLED:
        style(display, InterpolateScalarsBeforeMapping=0)
        _colour_labels(source)
        if kind != BASINS:
            style(display, Ambient=0.1, Diffuse=0.55)
            plain_apply.see_into(source)
        plain_apply.keep_in_plane(display)
    else:
        style(display, LineWidth=4, **lines_on(source.Input))
        _colour_labels(source)
        if port == 0 and is_flat(source.Input):  # They lie on labels of their colour.
            solid(display, "#FFFFFF")


def _colour_labels(source: Any) -> None:
    """Each number keeps its colour, whichever others are in view."""
    name = _LABELS[source.GetXMLName()]
    ranges = [range_of(each, name) for each in (source[0].PointData, source[0].CellData)]
    count = max((int(ends[1]) for ends in ranges if ends is not None), default=0)
    colours = simple.GetColorTransferFunction(name)
    if count > _MOST_LABELS:
        style(colours, InterpretValuesAsCategories=0)
    elif 2 * count > len(colours.Annotations) or not colours.InterpretValuesAsCategories:
        as_categories(colours, {i: str(i) for i in range(1, count + 1)}, LABEL_COLOURS)
        style(colours, NanColor=rgb("#B4B9C2"))
    for legend in pipeline.consumers(colours, "scalar_bars") if count > len(LABEL_COLOURS) else ():
        style(legend, Visibility=0)


def _follow(proxy: Any) -> None:
    """In the GUI, after an update."""
    if not pipeline.is_registered(proxy):
        return
    source, kind = wrapped(proxy), proxy.GetXMLName()
    with untraced():
        if kind in _LABELS:
            _colour_labels(source)
            simple.RenderAllViews()
    if kind in _SIDE_VIEWS and not proxy.had_side_view:
        port, view_kind = _SIDE_VIEWS[kind]
        if (about := summary_of(source[port])).points or about.rows:
            proxy.had_side_view = True
            _open_side_view(source[port], view_kind)


def _open_side_view(output: Any, kind: str) -> None:
    """A table of pairs takes the place of the table of loops, if there is one.

    Undo takes the output out of the view. The view itself is no step of Undo, as ParaView may crash
    when it undoes a spreadsheet view. It closes once its filter has gone.
    """
    source, is_pairs = output[0], output.GetXMLName() == PAIR_TABLE
    has_rings = is_pairs and source.Input.GetXMLName() == pipeline.PERSISTENCE
    beside = source.Input[pipeline.CYCLES] if has_rings else source
    main = pipeline.view_of(beside, "RenderView") or simple.GetActiveView()
    if main is None or pipeline.view_of(output, kind) or (layout := simple.GetLayout(main)) is None:
        return
    tables = [v for v in simple.GetViewsInLayout(layout) if is_pairs and v.GetXMLName() == kind]
    with untraced():
        view = tables[0] if tables else simple.CreateView(kind)
        if not tables:
            layout.AssignView(layout.SplitHorizontal(layout.GetViewLocation(main), 0.55) + 1, view)
            _side_views[output.SMProxy] = view
    with undo_step("Show"):
        simple.Show(output, view)
    with untraced():
        if kind == "RenderView":
            _frame_flat_tree(view, field_of(source)[1])
        view.StillRender()
        simple.SetActiveView(main)
        simple.SetActiveSource(source)


def _frame_flat_tree(view: Any, name: str) -> None:
    style(view, InteractionMode="2D", OrientationAxesVisibility=0)
    style(view, UseColorPaletteForBackground=0, Background=[1, 1, 1])
    black = [0, 0, 0]
    style(view.AxesGrid, Visibility=1, AxesToLabel=1, ShowTicks=0, GridColor=rgb("#E4E6EA"))
    style(view.AxesGrid, XTitle="", YTitle=name, YTitleColor=black, YLabelColor=black)
    view.StillRender()
    view.ResetCamera()
    view.CameraParallelScale *= 1.25  # Room for the title.
