"""This module watches proxies being made and deleted, by the menu, a script or a state."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from paraview import servermanager, simple

from ..internals import wrapped
from . import by_hand, camera, comparison, graphs, layouts, pipeline, plain_apply, scene
from .event_loop import later
from .pipeline import COMPARE, OLD_CHART, OLD_CURVE, OLD_POINTS, PERSISTENCE, VIEWS
from .relay import Relay
from .summaries import from_each_rank
from .tracing import forget_undo, untraced

# The filters whose input must be the output Diagram.
_OF_DIAGRAM = OLD_CHART, OLD_CURVE, OLD_POINTS, graphs.PAIR_TABLE, COMPARE
# The annotation that marks the helpers in a state of version 0.2.
_OLD_HELPER = "MorseSandwichHelper"

_relays: dict[Any, Relay] = {}
_is_building = False


def watch() -> None:
    manager = servermanager.vtkSMProxyManager.GetProxyManager().GetActiveSessionProxyManager()
    if manager is not None and _is_new(manager):
        manager.AddObserver("RegisterEvent", _meet_new_proxies)
        manager.AddObserver("LoadStateEvent", partial(_meet_new_proxies, is_restored=True))
        manager.AddObserver("UnRegisterEvent", _drop_relays)
        _meet_new_proxies(manager, is_restored=True)


@contextmanager
def building() -> Iterator[None]:
    """The displays that are made meanwhile don't get the looks of a plain Apply."""
    global _is_building
    watch()
    _is_building = True
    try:
        yield
    finally:
        _is_building = False
        _watch_selections()


def remove_old_helpers(persistence: Any) -> None:
    found = [*pipeline.consumers(persistence), *pipeline.consumers(persistence.Input)]
    mark = persistence.SMProxy.GetAnnotation("MorseSandwichViews")
    charts = pipeline.fed_by(persistence, OLD_CHART, OLD_CURVE) if persistence.Overview else []
    _delete(charts + [h for h in found if mark and h.SMProxy.GetAnnotation(_OLD_HELPER) == mark])


def _delete(helpers: list[Any]) -> list[Any]:
    """Also closes the charts and the tables left empty. Gives the helpers' render views."""
    views = [view for helper in helpers for view in layouts.views_of(helper)]
    for helper in helpers:
        if pipeline.is_registered(helper.SMProxy) and not any(pipeline.consumers(helper)):
            simple.Delete(helper)
    render_views = [view for view in views if view.GetXMLName() == "RenderView"]
    for view in views:
        if view not in render_views:
            layouts.close_if_empty(view)
    return render_views


def _proxies(manager: Any, group: str) -> list[Any]:
    walk, found = servermanager.vtkSMProxyIterator(), []
    walk.SetSessionProxyManager(manager)
    walk.SetModeToOneGroup()
    walk.Begin(group)
    while not walk.IsAtEnd():
        found.append(walk.GetProxy())
        walk.Next()
    return found


def _is_new(proxy: Any) -> bool:
    """True once. VTK keeps a Python attribute for as long as the object lives."""
    is_new, proxy.is_known_to_dms = not hasattr(proxy, "is_known_to_dms"), True
    return is_new


def _meet_new_proxies(manager: Any, *_: Any, is_restored: bool = False) -> None:
    is_restored = is_restored or bool(manager.GetInLoadXMLState())
    for proxy in _proxies(manager, "sources"):
        if not (kind := proxy.GetXMLName()).startswith("DMS"):
            continue
        if _is_new(proxy):
            _meet_filter(proxy, is_restored)
        for display in pipeline.bare_consumers(proxy, "representations"):
            if _is_new(display) and not (is_restored or _is_building):
                if kind == PERSISTENCE:
                    plain_apply.style_display(wrapped(display))
                elif kind in graphs.FILTERS:
                    graphs.style_display(wrapped(display))
                elif kind == COMPARE:
                    comparison.style_display(wrapped(display))
    if not _is_building:
        _watch_selections()


def _watch_selections() -> None:
    for relay in list(_relays.values()):
        relay.watch()


def _meet_filter(proxy: Any, is_restored: bool) -> None:
    kind = proxy.GetXMLName()
    proxy.AddObserver("UpdateDataEvent", _read_back)
    if kind == PERSISTENCE:
        _relays[proxy] = Relay(wrapped(proxy))
        proxy.GetProperty("Input").AddObserver("ModifiedEvent", lambda *_: _follow_input(proxy))
    if kind in _OF_DIAGRAM and not is_restored:
        # The active output of DMS Persistence is Cycles, which these have no use for.
        for source in filter(None, map(proxy.GetProperty, ("Input", "Other"))):
            if source.GetNumberOfProxies() and source.GetProxy(0).GetXMLName() == PERSISTENCE:
                source.SetInputConnection(0, source.GetProxy(0), 0)
                proxy.UpdateVTKObjects()
    if not is_restored:
        by_hand.preset(proxy)
    if kind in (*graphs.FILTERS, graphs.PAIR_TABLE):
        graphs.watch(proxy, is_restored)


def _read_back(proxy: Any, _: str) -> None:
    """Takes the rows that the filter has numbered anew, and the ends of its sliders.

    Nothing is pushed back now: an update is ending, and would lose that change.
    """
    if (suggested := proxy.GetProperty("SuggestedThreshold")) is not None:
        proxy.UpdatePropertyInformation(suggested)
    for name in ("SelectedPairs", "MarkedPairs", "LevelRange", "ThresholdRange"):
        if (current := proxy.GetProperty(f"{name}Info")) is None:
            continue
        if (rows := proxy.GetProperty(name)) is not None:
            current.SetNumberOfElements(0)  # An empty answer would leave the last one in place.
        proxy.UpdatePropertyInformation(current)
        if rows is None:
            continue
        # Only the first rank has the pairs, and so knows their new numbers.
        if (pairs := from_each_rank(pipeline.elements(current))[0]) != pipeline.elements(rows):
            with untraced():
                pipeline.set_rows(rows, pairs)


def _follow_input(proxy: Any) -> None:
    """After Change Input, the views show the new data."""
    source = proxy.GetProperty("Input")
    if not (pipeline.is_registered(proxy) and source.GetNumberOfProxies()):
        return
    if (helper := pipeline.helper_of(persistence := wrapped(proxy))) is None:
        return
    old = helper.Data
    with untraced():
        helper.SMProxy.GetProperty("Data").Copy(source)
        helper.SeriesField = ""

    def show() -> None:
        with untraced():
            helper.UpdatePipeline(pipeline.now())
            if (view := pipeline.view_of(persistence[pipeline.CYCLES], "RenderView")) is not None:
                scene.show(persistence, helper, view)
                camera.aim(persistence, helper, False, view)
            layouts.render(helper)

    if old.SMProxy is not source.GetProxy(0):
        later(show, only_in_gui=True)


def _drop_relays(manager: Any, *_: Any) -> None:
    graphs.close_side_views()
    for proxy in [proxy for proxy in _relays if not pipeline.is_registered(proxy)]:
        _relays.pop(proxy).stop()
        del proxy.is_known_to_dms  # Undo may bring it back.
        if _was_deleted(manager, proxy):
            later(partial(_remove_views, wrapped(proxy), wrapped(proxy).Input))


def _remove_views(persistence: Any, data: Any) -> None:
    helpers = pipeline.fed_by(persistence, VIEWS, OLD_CHART, OLD_CURVE, OLD_POINTS)
    if pipeline.is_registered(persistence.SMProxy) or not helpers:
        return
    forget_undo()
    with untraced():
        for view in _delete(helpers):
            if data is not None and pipeline.is_registered(data.SMProxy):
                simple.Show(data, view)
        simple.RenderAllViews()


def _was_deleted(manager: Any, proxy: Any) -> bool:
    """A session that ends drops its proxies in any order, and does not tell its timekeeper."""
    for keeper in _proxies(manager, "timekeeper"):
        return not keeper.GetProperty("TimeSources").IsProxyAdded(proxy)
    return False
