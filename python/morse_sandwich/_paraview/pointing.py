"""Linking ParaView's selection in the diagram with the features. This runs inside ParaView."""

from __future__ import annotations

from typing import Any

from paraview import servermanager, simple

from .._adapters.vtk.blocks import leaves_of, to_numpy
from ..filters._chart import PAIR
from .scene import refresh

_EVENT = "SelectionChangedEvent"


def link(persistence: Any, chart: Any, points: Any) -> None:
    """Dots that are selected become the only features. Features that are selected mark their dots.

    The GUI holds one selection at a time, so a dot is marked, and not selected too.
    """
    features = [persistence[1], persistence[2], points]
    is_busy = False

    def follow(changed: Any, _: str) -> None:
        nonlocal is_busy
        if is_busy or not all(map(_is_in_pipeline, (persistence, chart, points))):
            return
        is_busy = True
        try:
            dots = _selected_pairs(chart)
            on_data = sorted({pair for port in features for pair in _selected_pairs(port)})
            if on_data and not (dots and changed is chart.SMProxy):
                # The features stay as they are, as the selection names their cells by number.
                changes = _set(chart, "MarkedPairs", on_data)
            else:
                changes = _set(chart, "MarkedPairs", []) | _set(persistence, "SelectedPairs", dots)
            if changes:
                refresh(persistence)
        finally:
            is_busy = False

    for proxy in (persistence, chart, points):
        proxy.SMProxy.AddObserver(_EVENT, follow)


def _is_in_pipeline(source: Any) -> bool:
    return bool(source.SMProxy.GetSessionProxyManager().GetProxyName("sources", source.SMProxy))


def _set(proxy: Any, name: str, pairs: list[int]) -> bool:
    """Whether that is a change."""
    values = proxy.SMProxy.GetProperty(name)
    if [values.GetElement(i) for i in range(values.GetNumberOfElements())] == pairs:
        return False
    setattr(proxy, name, pairs)
    return True


def _selected_pairs(source: Any) -> list[int]:
    """It asks the server, so it works for any kind of selection, and for a remote one."""
    selection = source.SMProxy.GetSelectionInput(source.Port)
    if selection is None:
        return []
    extract = servermanager.filters.ExtractSelection(Input=source)
    extract.SMProxy.GetProperty("Selection").SetInputConnection(0, selection, 0)
    extract.SMProxy.UpdateVTKObjects()
    extract.UpdatePipeline(simple.GetTimeKeeper().Time)
    pairs: set[int] = set()
    for leaf in leaves_of(servermanager.Fetch(extract)):
        arrays = leaf.data.GetRowData() if leaf.data.IsA("vtkTable") else leaf.data.GetCellData()
        if (array := arrays.GetArray(PAIR)) is not None:
            pairs.update(to_numpy(array).tolist())
    return sorted(pairs - {-1})
