"""These helpers find proxies in ParaView's pipeline, on a built-in or a remote server."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from paraview import servermanager, simple

from ..._adapters.vtk.choice import BOOKKEEPING
from ...filters._views import DIMENSION
from ..internals import wrapped
from .summaries import from_each_rank, is_symmetric, range_of, summary_of

PERSISTENCE, VIEWS, COMPARE = "DMSPersistence", "DMSViews", "DMSCompare"
# The views of a state that version 0.2 saved have these in place of DMS Views.
OLD_CHART, OLD_CURVE, OLD_POINTS = "DMSDiagramChart", "DMSPersistenceCurve", "DMSPairPoints"
CYCLES, REGIONS, MEMBRANES = FEATURES = 1, 2, 3


def is_registered(proxy: Any, group: str = "sources") -> bool:
    manager = proxy.GetSessionProxyManager() if proxy.GetSession() else None
    return manager is not None and bool(manager.GetProxyName(group, proxy))


def consumers(source: Any, group: str = "sources") -> Iterator[Any]:
    return map(wrapped, bare_consumers(source.SMProxy, group))


def bare_consumers(proxy: Any, group: str) -> Iterator[Any]:
    """The same without their Python objects, which are slow to make for a display."""
    found = (proxy.GetConsumerProxy(i) for i in range(proxy.GetNumberOfConsumers()))
    for consumer in dict.fromkeys(one.GetTrueParentProxy() for one in found if one is not None):
        if is_registered(consumer, group):
            yield consumer


def fed_by(source: Any, *kinds: str) -> list[Any]:
    return [consumer for consumer in consumers(source) if consumer.GetXMLName() in kinds]


def helper_of(persistence: Any) -> Any:
    """Its DMS Views filter, or None."""
    return next(iter(fed_by(persistence, VIEWS)), None)


def display_of(source: Any, view: Any) -> Any:
    return wrapped(view.SMProxy.FindRepresentation(source.SMProxy, source.Port))


def view_of(source: Any, kind: str) -> Any:
    """The first view of that kind in which it is visible, or else in which it has been."""
    displays = [(v, display_of(source, v)) for v in simple.GetViews(kind)] if source else []
    shown = [(not display.Visibility, view) for view, display in displays if display is not None]
    return min(shown, key=lambda item: item[0])[1] if shown else None


def activate(output: Any) -> None:
    """SetActiveSource would choose the first port."""
    model = output.SMProxy.GetSessionProxyManager().GetSelectionModel("ActiveSources")
    model.SetCurrentProxy(output.SMProxy.GetOutputPort(output.Port), model.CLEAR_AND_SELECT)


def now() -> float:
    return float(simple.GetTimeKeeper().Time)


def fetched(source: Any) -> Any:
    """In symmetric mode, just this rank's piece."""
    source.UpdatePipeline(now())
    if is_symmetric():
        return source.GetClientSideObject().GetOutputDataObject(source.Port)
    return servermanager.Fetch(source, idx=source.Port)


def set_rows(rows: Any, pairs: list[int]) -> None:
    """`rows` is a property that lists pairs.

    The Properties panel misses a change to an empty list, and would bring the old pairs back at the
    next Apply. So it first gets -1, which names no pair.
    """
    if not pairs and not rows.GetNumberOfElements():
        return
    for values in [pairs] if pairs else [[-1], []]:
        rows.SetNumberOfElements(len(values))
        for place, value in enumerate(values):
            rows.SetElement(place, value)


def elements(values: Any) -> list[Any]:
    return [values.GetElement(i) for i in range(values.GetNumberOfElements())]


def is_flat(source: Any) -> bool:
    return summary_of(source).is_flat


def is_volume(helper: Any) -> bool:
    return range_of(helper.FieldData, DIMENSION) in (None, (3, 3))


def field_of(source: Any) -> tuple[str, str]:
    """The association and the name. A script may have left the choice to the filter."""
    association, name = list(source.ScalarField)[-2:]
    is_chosen = name and association in ("POINTS", "CELLS")
    return (association, name) if is_chosen else default_field(source.Input)


def default_field(data: Any) -> tuple[str, str]:
    """The active scalars, or else the first array of one component, or else the first of all."""
    found = []
    for association, arrays in (("POINTS", data.PointData), ("CELLS", data.CellData)):
        active = arrays.GetFieldData().GetAttributeInformation(0)
        for name, array in arrays.items():
            is_active = active is not None and active.GetName() == name
            rank = name in BOOKKEEPING, not is_active, array.GetNumberOfComponents() > 1
            found.append((rank, (association, name)))
    found = [each for some in from_each_rank(found) for each in some]
    return min(found, key=lambda each: each[0])[1] if found else ("POINTS", "")


def upstream(source: Any) -> list[Any]:
    """The proxies from this one up to the head of its pipeline."""
    found = [source.SMProxy]
    while (inputs := found[-1].GetProperty("Input")) and inputs.GetNumberOfProxies():
        found.append(inputs.GetProxy(0))
    return found


def data_name(source: Any) -> str:
    """That of the file or the source at the head of the pipeline."""
    head = upstream(source)[-1]
    return head.GetSessionProxyManager().GetProxyName("sources", head) or ""


def times_of(source: Any) -> list[float]:
    """The session's time steps, if this source changes with time."""
    if not summary_of(source).has_time:
        return []
    return elements(simple.GetTimeKeeper().SMProxy.GetProperty("TimestepValues"))
