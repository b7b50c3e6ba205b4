"""This module passes the user's selections in the views on to the filters."""

from __future__ import annotations

from typing import Any

from paraview import servermanager, simple

from ..._adapters.vtk.blocks import leaves_of, to_numpy
from ...filters import _views as ports
from ...filters._curve import NUMBERING
from ...filters._of_diagram import PAIR
from . import camera, layouts, pipeline
from .event_loop import in_gui, later
from .graphs import PAIR_TABLE
from .pipeline import CYCLES, OLD_CHART, OLD_POINTS, VIEWS
from .summaries import from_each_rank, range_of
from .tracing import traced_changes, untraced


class Relay:
    """Dots or rows that are selected become the only features. Selected features mark their dots.

    The GUI holds one selection at a time, so a dot is marked, and not selected too.
    """

    def __init__(self, persistence: Any) -> None:
        self._persistence = persistence
        self._observers: dict[Any, list[int]] = {}
        # By port, the pairs that were relayed last.
        self._relayed: dict[tuple[Any, int], list[int]] = {}
        self._numbering: float | None = None
        self._overview: camera.Stand | None = None
        self._is_busy = False

    def watch(self) -> None:
        if self._chart() is None:
            return
        for proxy in {port.SMProxy for port in self._ports()} - set(self._observers):
            events = {"SelectionChangedEvent": self._follow}
            if proxy.GetXMLName() == VIEWS:
                events["UpdateDataEvent"] = self._drop_stale_selections
            self._observers[proxy] = [
                proxy.AddObserver(event, lambda *_, task=task: self._soon(task))
                for event, task in events.items()
            ]

    def stop(self) -> None:
        for proxy, observers in self._observers.items():
            for observer in observers:
                proxy.RemoveObserver(observer)
        self._observers = {}

    def _chart(self) -> Any:
        return next(iter(pipeline.fed_by(self._persistence, VIEWS, OLD_CHART)), None)

    def _lists(self) -> list[Any]:
        found = pipeline.fed_by(self._persistence, VIEWS, OLD_CHART, PAIR_TABLE)
        for helper in pipeline.fed_by(self._persistence, VIEWS):
            found += [helper[ports.TABLE_OF_LOOPS], helper[ports.TITLE]]
        return found

    def _features(self) -> list[Any]:
        found = [self._persistence[port] for port in pipeline.FEATURES]
        for helper in pipeline.fed_by(self._persistence, VIEWS):
            found += [helper[ports.BIRTHS], helper[ports.DEATHS]]
        return found + pipeline.fed_by(self._persistence, OLD_POINTS)

    def _ports(self) -> list[Any]:
        return self._features() + self._lists()

    def _soon(self, task: Any) -> None:
        """Runs the task once the GUI has cleared its other selections, unless we caused it."""

        def run() -> None:
            if not self._is_busy and self._observers and self._chart() is not None:
                self._is_busy = True
                try:
                    task()
                finally:
                    self._is_busy = False

        if not self._is_busy:
            later(run)

    def _drop_stale_selections(self) -> None:
        """ParaView's selections name rows and cells by number. The pairs stay chosen and marked."""
        before, self._numbering = self._numbering, _numbering_of(self._chart())
        if before not in (None, self._numbering):
            self._relayed = {}
            for port in filter(_selection_of, self._ports()):
                port.SMProxy.CleanSelectionInputs(port.Port)

    def _follow(self) -> None:
        with untraced():
            selected = {
                _key(port): _selected_pairs(port) for port in self._ports() if _selection_of(port)
            }
        before, self._relayed = self._relayed, selected
        new = {key: pairs for key, pairs in selected.items() if before.get(key) != pairs}

        def pairs_in(some: list[Any]) -> list[int]:
            """Just the newest selection counts, where a script has left several."""
            return sorted({pair for port in some for pair in (new or selected).get(_key(port), ())})

        listed, on_data = pairs_in(self._lists()), pairs_in(self._features())
        chart, persistence = self._chart(), self._persistence
        # The features stay as they are while they hold the selection, which names their cells.
        has_changed = _set(chart, "MarkedPairs", [] if listed else on_data)
        is_chosen = bool(listed or not on_data) and _set(persistence, "SelectedPairs", listed)
        with untraced():
            if has_changed or is_chosen:
                chart.UpdatePipeline(pipeline.now())
                self._numbering = _numbering_of(chart)
                if is_chosen:
                    self._frame(len(listed) == 1)
                layouts.render(chart, persistence)
            # The GUI makes whatever is selected the active source.
            if (
                in_gui()
                and (active := simple.GetActiveSource())
                and active.SMProxy is chart.SMProxy
            ):
                pipeline.activate(persistence[CYCLES])

    def _frame(self, is_one: bool) -> None:
        """The camera goes to a single ring, and comes back to the overview after it."""
        if (view := pipeline.view_of(self._persistence[CYCLES], "RenderView")) is None:
            return
        overview, self._overview = self._overview or camera.stand_of(view), None
        camera.move_to(overview, view)
        if is_one and camera.frame_ring(self._persistence, view):
            self._overview = overview


def _set(proxy: Any, name: str, pairs: list[int]) -> bool:
    """Whether that is a change."""
    if pipeline.elements(rows := proxy.SMProxy.GetProperty(name)) == pairs:
        return False
    with traced_changes(proxy):
        pipeline.set_rows(rows, pairs)
        proxy.SMProxy.UpdateVTKObjects()
    return True


def _numbering_of(chart: Any) -> float | None:
    ends = range_of(chart.FieldData, NUMBERING)
    return None if ends is None else ends[0]


def _key(port: Any) -> tuple[Any, int]:
    return port.SMProxy, port.Port


def _selection_of(source: Any) -> Any:
    return source.SMProxy.GetSelectionInput(source.Port)


def _selected_pairs(source: Any) -> list[int]:
    """It asks the server, so it works for any kind of selection, and for a remote one."""
    if (selection := _selection_of(source)) is None:
        return []
    # A chart gives its selection to any one of its displays, which may be the title.
    if source.GetXMLName() == VIEWS and source.Port == ports.TITLE:
        source = source[ports.DIAGRAM]
    extract = servermanager.filters.ExtractSelection(Input=source)
    extract.SMProxy.GetProperty("Selection").SetInputConnection(0, selection, 0)
    extract.SMProxy.UpdateVTKObjects()
    pairs: set[int] = set()
    for leaf in leaves_of(pipeline.fetched(extract)):
        arrays = leaf.data.GetRowData() if leaf.data.IsA("vtkTable") else leaf.data.GetCellData()
        if (array := arrays.GetArray(PAIR)) is not None:
            pairs.update(to_numpy(array).tolist())
    return sorted(set().union(*from_each_rank(pairs)) - {-1})
