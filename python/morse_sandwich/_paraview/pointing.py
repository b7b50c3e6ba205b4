"""Linking ParaView's selection in the diagram with the features. This runs inside ParaView."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from paraview import servermanager, simple

from .._adapters.vtk.blocks import leaves_of, to_numpy
from ..filters._of_diagram import PAIR
from . import helpers
from .event_loop import in_gui, later
from .tracing import traced_changes, untraced


class Pointing:
    """Dots that are selected become the only features. Features that are selected mark their dots.

    The GUI holds one selection at a time, so a dot is marked, and not selected too.
    """

    def __init__(self, persistence: Any, show: Callable[[], None]) -> None:
        self._persistence, self._show = persistence, show
        self._observers: dict[Any, int] = {}
        self._selections: list[Any] = []
        self.is_busy = False

    def watch(self) -> None:
        for proxy in {port.SMProxy for port in self._ports()} - set(self._observers):
            self._observers[proxy] = proxy.AddObserver("SelectionChangedEvent", self._on_change)

    def stop(self) -> None:
        for proxy, observer in self._observers.items():
            proxy.RemoveObserver(observer)
        self._observers = {}

    def drop_selections(self) -> None:
        """ParaView's selections name rows and cells by number. The pairs stay chosen and marked."""
        self.is_busy, self._selections = True, []
        try:
            for port in filter(_selection_of, self._ports()):
                port.SMProxy.CleanSelectionInputs(port.Port)
        finally:
            self.is_busy = False

    def _features(self) -> list[Any]:
        points = helpers.on_diagram(self._persistence, helpers.POINTS)
        return [self._persistence[1], self._persistence[2], *points]

    def _ports(self) -> list[Any]:
        return self._features() + helpers.on_diagram(self._persistence, helpers.CHART)

    def _on_change(self, changed: Any, _: str) -> None:
        chart = helpers.first(self._persistence, helpers.CHART)
        if self.is_busy or chart is None:
            return
        before, self._selections = (
            self._selections,
            list(filter(None, map(_selection_of, self._ports()))),
        )
        if changed is self._persistence.SMProxy and before == self._selections:
            return  # It was on the port Diagram.
        self.is_busy = True
        try:
            self._follow(chart, changed is chart.SMProxy)
        finally:
            self.is_busy = False
        if in_gui() and changed is not self._persistence.SMProxy:
            later(partial(self._keep_panel, changed))

    def _follow(self, chart: Any, is_in_chart: bool) -> None:
        with untraced():
            dots = _selected_pairs(chart)
            on_data = sorted({pair for port in self._features() for pair in _selected_pairs(port)})
        if on_data and not (dots and is_in_chart):
            # The features stay as they are, as the selection names their cells by number.
            changes = _set(chart, "MarkedPairs", on_data)
        else:
            changes = _set(chart, "MarkedPairs", []) | _set(
                self._persistence, "SelectedPairs", dots
            )
        if changes:
            self._show()

    def _keep_panel(self, helper: Any) -> None:
        """The GUI makes whatever is selected the active source."""
        active = simple.GetActiveSource()
        if self._observers and active is not None and active.SMProxy is helper:
            simple.SetActiveSource(self._persistence)


def _set(proxy: Any, name: str, pairs: list[int]) -> bool:
    """Whether that is a change."""
    values = proxy.SMProxy.GetProperty(name)
    if [values.GetElement(i) for i in range(values.GetNumberOfElements())] == pairs:
        return False
    with traced_changes(proxy):
        setattr(proxy, name, pairs)
    return True


def _selection_of(source: Any) -> Any:
    return source.SMProxy.GetSelectionInput(source.Port)


def _selected_pairs(source: Any) -> list[int]:
    """It asks the server, so it works for any kind of selection, and for a remote one."""
    if (selection := _selection_of(source)) is None:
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
