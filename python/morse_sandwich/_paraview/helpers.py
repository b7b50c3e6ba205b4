"""The filters that the views add to a DMS Persistence filter, and finding them again."""

from __future__ import annotations

import uuid
from collections.abc import Iterator
from typing import Any

from paraview import servermanager, simple

from .looks import assign, know

CHART, CURVE, POINTS = "DMSDiagramChart", "DMSPersistenceCurve", "DMSPairPoints"
# Annotations, which a .pvsm state keeps. A filter and its helpers have the same text under both.
_OWNER, _HELPER = "MorseSandwichViews", "MorseSandwichHelper"


def add(persistence: Any, kind: str, source: Any, **properties: Any) -> Any:
    """A new helper on `source`. The active source stays what it was."""
    if not has_views(persistence):
        persistence.SMProxy.SetAnnotation(_OWNER, uuid.uuid4().hex)
    know(kind)
    active, controller = simple.GetActiveSource(), servermanager.ParaViewPipelineController()
    helper = getattr(servermanager.filters, kind)(no_update=True)
    controller.PreInitializeProxy(helper)
    helper.Input = source
    controller.PostInitializeProxy(helper)
    assign(helper, **properties)
    helper.SMProxy.SetAnnotation(_HELPER, persistence.SMProxy.GetAnnotation(_OWNER))
    controller.RegisterPipelineProxy(helper)
    simple.SetActiveSource(active)
    return helper


def has_views(persistence: Any) -> bool:
    return bool(persistence.SMProxy.HasAnnotation(_OWNER))


def hide_input(proxy: Any) -> None:
    """The GUI refuses to delete a filter that feeds others, so it must not see a helper's input.

    It looks at this hint once, as the proxy is registered.
    """
    if proxy.HasAnnotation(_HELPER) and proxy.GetXMLName() in (CHART, CURVE, POINTS):
        hints, hint = servermanager.vtkPVXMLElement(), servermanager.vtkPVXMLElement()
        hints.SetName("Hints")
        hint.SetName("NoGUI")
        hints.AddNestedElement(hint)
        proxy.GetProperty("Input").SetHints(hints)


def is_registered(proxy: Any, group: str = "sources") -> bool:
    manager = proxy.GetSessionProxyManager() if proxy.GetSession() else None
    return manager is not None and bool(manager.GetProxyName(group, proxy))


def consumers(source: Any, group: str = "sources") -> Iterator[Any]:
    proxy = source.SMProxy
    found = (proxy.GetConsumerProxy(i) for i in range(proxy.GetNumberOfConsumers()))
    for consumer in dict.fromkeys(one.GetTrueParentProxy() for one in found if one is not None):
        if is_registered(consumer, group):
            yield servermanager._getPyProxy(consumer)


def on_diagram(persistence: Any, kind: str) -> list[Any]:
    return [consumer for consumer in consumers(persistence) if consumer.GetXMLName() == kind]


def first(persistence: Any, kind: str) -> Any:
    return next(iter(on_diagram(persistence, kind)), None)


def on_data(persistence: Any) -> list[Any]:
    """The helpers that draw the data, each after the one that feeds it."""
    found, mark = [persistence.Input], persistence.SMProxy.GetAnnotation(_OWNER)
    for source in found:
        found += [c for c in consumers(source) if mark and c.SMProxy.GetAnnotation(_HELPER) == mark]
    return found[1:]


def all_of(persistence: Any) -> list[Any]:
    """Not those that the user made and showed."""
    points = [p for p in on_diagram(persistence, POINTS) if p.SMProxy.HasAnnotation(_HELPER)]
    charts = on_diagram(persistence, CHART) + on_diagram(persistence, CURVE)
    return charts + points + on_data(persistence)


def display_of(source: Any, view: Any) -> Any:
    found = view.SMProxy.FindRepresentation(source.SMProxy, source.Port)
    return servermanager._getPyProxy(found)


def view_of(source: Any, kind: str) -> Any:
    """The first view of that kind in which it is visible, or else in which it has been."""
    displays = [(v, display_of(source, v)) for v in simple.GetViews(kind)] if source else []
    shown = [(not display.Visibility, view) for view, display in displays if display is not None]
    return min(shown, key=lambda item: item[0])[1] if shown else None
