"""These modules build the views of a DMS Persistence filter. They run inside ParaView.

Everything that depends on the data is an output of that filter or of DMS Views, so ParaView's
pipeline keeps it up to date. The client builds the views once, and then only passes selections on.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from paraview import servermanager, simple

from ...filters import _views as ports
from ..internals import know
from . import camera, charts, layouts, pipeline, scene, session
from .looks import assign, create
from .pipeline import PERSISTENCE, VIEWS, view_of
from .summaries import from_each_rank, range_of, summary_of
from .tracing import forget_undo, trace_show_diagram, untraced

# To find a series' range, read at most this many values ahead, but two steps at least.
_VALUES_AHEAD = 2**25
# With more loops than this, the first view of the command shows the loops alone.
_FEW_LOOPS = 4


def show_diagram(source: Any = None) -> Any:
    """Show a DMS Persistence filter's features on its data, with its diagram, curve and loops.

    It turns `Overview`, `Membranes`, `Regions` and `Smooth` on, which shows just the features that
    stand out, and draws rings in place of short cycles. From then on, a selection of dots in the
    diagram or of rows in the table shows their features, and the other way round.

    Args:
        source: The filter. The default is the active filter, or else the filter of the active data.
            If that data has no filter, a new one is applied.

    Returns:
        The view of the diagram.

    Example:
        >>> from paraview.simple import Wavelet  # After LoadPlugin(PLUGIN, ns=globals()).
        >>> from morse_sandwich.views import show_diagram
        >>> show_diagram(DMSPersistence(Input=Wavelet())).BottomAxisTitle.strip()
        'birth'
    """
    persistence = persistence_filter(source) or _new_filter(source or simple.GetActiveSource())
    trace_show_diagram(persistence)
    return open_views(persistence)


def persistence_filter(source: Any = None) -> Any:
    """The DMS Persistence filter that belongs with this source, or None.

    With no source, it takes the active one, and falls back on the only filter of the same file.
    """
    active = source or simple.GetActiveSource()
    candidates = [[active], [active.Input] if active and active.GetXMLName() == VIEWS else []]
    candidates.append(list(pipeline.consumers(active)) if active else [])
    head = active and pipeline.upstream(active)[-1]
    others = [] if source else simple.GetSources().values()
    candidates.append([s for s in others if head in (None, pipeline.upstream(s)[-1])])
    for some in candidates:
        found = [s for s in some if s is not None and s.GetXMLName() == PERSISTENCE]
        if len(found) == 1:
            return found[0][0]
    return None


def _new_filter(data: Any) -> Any:
    if data is None:
        raise ValueError("open a file first, or select its data in the pipeline browser")
    data.UpdatePipeline(pipeline.now())
    if not any(from_each_rank(len(data.PointData) + len(data.CellData))):
        raise ValueError(
            "the selected data has no field; apply a filter that gives it one, such as Elevation, "
            "DMS Eigenfunction or DMS Signed Distance"
        )
    return create(PERSISTENCE, Input=data, ScalarField=list(pipeline.default_field(data)))


def open_views(persistence: Any, is_picture: bool | None = None, may_choose: bool = False) -> Any:
    """With `is_picture`, or in a new render view, the camera is aimed too.

    With `may_choose`, data that has many loops shows just those.
    """
    is_new = False
    with untraced(), session.building():
        assign(persistence, Overview=1, Regions=1, Smooth=1, Membranes=1)
        if persistence.Cycles == "short":
            persistence.Cycles = "ring"
        session.remove_old_helpers(persistence)
        helper = pipeline.helper_of(persistence) or _new_helper(persistence)
        helper.UpdatePipeline(pipeline.now())
        if may_choose and summary_of(helper[ports.TABLE_OF_LOOPS]).rows > _FEW_LOOPS:
            persistence.LoopsOnly = 1
            helper.UpdatePipeline(pipeline.now())
        # The layout comes first, as ParaView draws the scene again each time that it is split.
        if lacks_scene := (main := view_of(helper[ports.CAPTION], "RenderView")) is None:
            main, is_new = layouts.main_view_for(persistence)
        if (diagram := view_of(helper[ports.DIAGRAM], "XYChartView")) is None:
            diagram, curve = layouts.add_chart_views(main)
            charts.show(helper, diagram, curve)
        if view_of(helper[ports.TABLE_OF_LOOPS], "SpreadSheetView") is None:
            charts.show_table(helper, layouts.add_table_view(main))
        if lacks_scene:
            scene.show(persistence, helper, main)
        simple.SetActiveView(main)
        pipeline.activate(persistence[pipeline.CYCLES])
    if is_new or is_picture is not None:
        camera.aim(persistence, helper, bool(is_picture), main)
    layouts.render(helper)
    forget_undo()
    return diagram


def _new_helper(persistence: Any) -> Any:
    know(VIEWS)
    controller = servermanager.ParaViewPipelineController()
    helper = getattr(servermanager.filters, VIEWS)(no_update=True)
    controller.PreInitializeProxy(helper)
    assign(helper, Input=persistence[0], Data=persistence.Input)
    controller.PostInitializeProxy(helper)
    assign(helper, **_series_range(persistence))
    controller.RegisterPipelineProxy(helper, f"Views of {pipeline.data_name(persistence)}")
    return helper


def _series_range(persistence: Any) -> dict[str, Any]:
    """With values left out, an array's range would say nothing of the diagram's.

    In situ, the earlier steps can't be read again.
    """
    source = persistence.Input
    source.UpdatePipeline(pipeline.now())
    times, (association, name) = pipeline.times_of(source), pipeline.field_of(persistence)
    is_live = any("TrivialProducer" in p.GetXMLName() for p in pipeline.upstream(source))
    if (
        len(times) < 2
        or is_live
        or list(persistence.NoData)
        or persistence.Mask not in ("None", "")
    ):
        return {}
    count = max(2, _VALUES_AHEAD // max(1, summary_of(source).points))
    ends: list[float] = []
    for step in np.unique(np.linspace(0, len(times) - 1, min(count, len(times))).round()):
        source.UpdatePipeline(times[int(step)])
        ends += (
            range_of(source.PointData if association == "POINTS" else source.CellData, name) or ()
        )
    source.UpdatePipeline(pipeline.now())
    return {"SeriesField": name, "SeriesRange": [min(ends), max(ends)]} if ends else {}
