"""This module makes a filter that keeps only the features whose dots are selected."""

from __future__ import annotations

from typing import Any

from paraview import simple

from .._base.options import options_in
from .._base.spelling import as_property
from .._model.graph_kinds import BASIN
from .._model.options import InputOptions
from ..filters import _views as ports
from .views import graphs, persistence_filter, pipeline
from .views.looks import colour_by, create


def keep_selected(kind: str) -> Any:
    """A DMS Segment or DMS Simplify filter on the same field, which follows the selection."""
    persistence = persistence_filter()
    if persistence is None or not list(persistence.SelectedPairs):
        raise ValueError("select some dots of dimension 0 in the diagram first")
    made = create(kind, Input=persistence.Input, Keep=persistence[0])
    for option in options_in(InputOptions, without="order"):
        if option.kind.element is not None:
            name = as_property(option.name, None)
            made.SMProxy.GetProperty(name).Copy(persistence.SMProxy.GetProperty(name))
    made.SMProxy.UpdateVTKObjects()
    if kind == graphs.BASINS:
        made.Superlevel = persistence.Superlevel
    else:
        made.Extrema = "maxima" if persistence.Superlevel else "minima"
    view = pipeline.view_of(persistence[1], "RenderView") or simple.GetActiveViewOrCreate(
        "RenderView"
    )
    made.UpdatePipeline(view.ViewTime)
    display = simple.Show(made, view)
    name = BASIN if kind == graphs.BASINS else "Simplified"
    if name in made.PointData or name in made.CellData:
        colour_by(display, "POINTS" if name in made.PointData else "CELLS", name)
        helper = pipeline.helper_of(persistence)
        backdrop = [helper[ports.PICTURE], helper[ports.SURFACE]] if helper else []
        for hidden in [persistence.Input, *backdrop]:
            simple.Hide(hidden, view)
    simple.SetActiveView(view)
    simple.SetActiveSource(made)
    view.StillRender()
    return made
