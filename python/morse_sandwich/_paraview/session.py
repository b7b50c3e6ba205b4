"""Watching ParaView's proxies, so that our filters behave however they were made."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from paraview import servermanager, simple

from . import graphs, helpers, scene
from .axes import Axes
from .event_loop import later
from .linked import LinkedViews

# The properties that name rows of a diagram, which the filters keep up to date.
_ROWS = {"DMSPersistence": "SelectedPairs", helpers.CHART: "MarkedPairs"}

_links: dict[Any, LinkedViews] = {}
_is_building = False


def watch() -> None:
    if (manager := _manager()) is not None and _is_new(manager):
        manager.AddObserver("RegisterEvent", _hide_inputs, 2)  # The GUI's own priority is 1.
        manager.AddObserver("RegisterEvent", _meet_new_proxies)
        manager.AddObserver("LoadStateEvent", _meet_new_proxies)
        manager.AddObserver("UnRegisterEvent", _drop_links)
        _meet_new_proxies(manager, is_restored=True)


@contextmanager
def building(persistence: Any) -> Iterator[None]:
    """While its views are made. Then they are linked, and get their looks."""
    global _is_building
    watch()
    axes = Axes()
    if persistence.SMProxy not in _links:
        persistence.Input.UpdatePipeline(now := simple.GetTimeKeeper().Time)
        axes.look_ahead(persistence, now)
    _is_building = True
    try:
        yield
    finally:
        _is_building = False
    if persistence.SMProxy not in _links:
        _links[persistence.SMProxy] = LinkedViews(persistence, axes)
    _links[persistence.SMProxy].pointing.watch()
    _links[persistence.SMProxy].draw()


def _manager() -> Any:
    return servermanager.vtkSMProxyManager.GetProxyManager().GetActiveSessionProxyManager()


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


def _hide_inputs(manager: Any, *_: Any) -> None:
    for proxy in _proxies(manager, "sources"):
        if not hasattr(proxy, "is_known_to_dms"):
            helpers.hide_input(proxy)


def _meet_new_proxies(manager: Any, *_: Any, is_restored: bool = False) -> None:
    is_restored = is_restored or bool(manager.GetInLoadXMLState())
    for view in filter(_is_new, _proxies(manager, "views")):
        view.AddObserver("StartEvent", _before_render)
    for proxy in _proxies(manager, "sources"):
        kind, is_new = proxy.GetXMLName(), _is_new(proxy)
        if is_new and kind in _ROWS:
            proxy.AddObserver("UpdateDataEvent", _take_rows)
        if kind == "DMSPersistence":
            _meet_consumers(servermanager._getPyProxy(proxy), is_restored)
        elif kind in graphs.FILTERS:
            if is_new:
                graphs.watch(proxy, is_restored)
            for display in helpers.consumers(servermanager._getPyProxy(proxy), "representations"):
                if _is_new(display.SMProxy) and not is_restored:
                    graphs.style_display(display)


def _meet_consumers(persistence: Any, is_restored: bool) -> None:
    for display in helpers.consumers(persistence, "representations"):
        if _is_new(display.SMProxy) and not (is_restored or _is_building):
            scene.style_plain_apply(persistence, display)
    # A look at a proxy can register others, which leads back here. So the links are asked last.
    if not _is_building and _had_views(persistence) and persistence.SMProxy not in _links:
        _links[persistence.SMProxy] = LinkedViews(persistence, Axes())
    if persistence.SMProxy in _links:
        _links[persistence.SMProxy].pointing.watch()


def _had_views(persistence: Any) -> bool:
    """As after a state is loaded. One in Python keeps no annotations."""
    is_marked = helpers.has_views(persistence) or persistence.Overview
    return is_marked and helpers.first(persistence, helpers.CHART) is not None


def _take_rows(proxy: Any, _: str) -> None:
    """It is not pushed back now: an update is ending, and would lose that change."""
    name = _ROWS[proxy.GetXMLName()]
    current = proxy.GetProperty(f"{name}Info")
    current.SetNumberOfElements(0)  # An empty answer would leave the last one in place.
    proxy.UpdatePropertyInformation(current)
    proxy.GetProperty(name).Copy(current)


def _before_render(view: Any, _: str) -> None:
    for link in list(_links.values()):
        link.before_render(view)


def _drop_links(manager: Any, *_: Any) -> None:
    for proxy in [proxy for proxy in _links if not helpers.is_registered(proxy)]:
        link = _links.pop(proxy)
        link.pointing.stop()
        if _was_deleted(manager, proxy):
            later(link.remove)


def _was_deleted(manager: Any, proxy: Any) -> bool:
    """A session that ends drops its proxies in any order, and does not tell its timekeeper."""
    for keeper in _proxies(manager, "timekeeper"):
        return not keeper.GetProperty("TimeSources").IsProxyAdded(proxy)
    return False
