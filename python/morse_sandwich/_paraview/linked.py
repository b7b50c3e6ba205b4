"""Keeping a filter's views true to its data and its options, and taking them away with it."""

from __future__ import annotations

from typing import Any

from paraview import simple

from . import backdrop, charts, helpers, layouts, scene
from .axes import Axes
from .notes import data_name, field_of, notes_of
from .pointing import Pointing
from .tracing import forget_undo, untraced


class LinkedViews:
    """A look is set again only when what it depends on changes, so a user's own changes stay."""

    def __init__(self, persistence: Any, axes: Axes) -> None:
        self._persistence = persistence
        self.pointing = Pointing(persistence, self._render)
        self._axes = axes
        # By look, what it was last set for. None at first, as a state brings its own looks.
        self._made_for: dict[str, object] | None = None
        self._is_busy = self._has_new_options = False
        persistence.SMProxy.AddObserver("ModifiedEvent", self._on_new_options)

    def draw(self) -> None:
        self._made_for = {}
        self._settle(simple.GetTimeKeeper().Time)

    def before_render(self, view: Any) -> None:
        """Before ParaView updates that view, so that no picture has the last data's looks."""
        is_due = view.GetNeedsUpdate() or self._made_for is None
        if is_due and any(own is not None and own.SMProxy is view for own in self._views()):
            self._settle(view.GetProperty("ViewTime").GetElement(0))

    def remove(self) -> None:
        if helpers.is_registered(self._persistence.SMProxy):  # The deletion was undone.
            return
        forget_undo()
        with untraced():
            _, *views = self._views()
            for helper in reversed(helpers.all_of(self._persistence)):
                if not any(helpers.consumers(helper)):
                    simple.Delete(helper)
            for view in filter(None, views):
                layouts.close_if_empty(view)
            backdrop.restore(self._persistence)
            simple.RenderAllViews()

    def _views(self) -> list[Any]:
        """Those of the features, the diagram and the curve. Any may be None."""
        tables = (helpers.first(self._persistence, kind) for kind in (helpers.CHART, helpers.CURVE))
        main = helpers.view_of(self._persistence[1], "RenderView")
        return [main, *(helpers.view_of(table, "XYChartView") for table in tables)]

    def _render(self) -> None:
        with untraced():
            for view in filter(None, self._views()):
                view.StillRender()

    def _on_new_options(self, *_: Any) -> None:
        self._has_new_options |= not self.pointing.is_busy

    def _settle(self, time: float) -> None:
        if self._is_busy:
            return
        self._is_busy, is_restored = True, self._made_for is None
        made_for = self._made_for = self._made_for or {}

        def has_changed(look: str, *causes: object) -> bool:
            before, made_for[look] = made_for.get(look), causes
            return before != causes and not is_restored

        try:
            with untraced():
                self._set_looks(time, has_changed)
        finally:
            self._is_busy = False

    def _set_looks(self, time: float, has_changed: Any) -> None:
        persistence, (main, *views) = self._persistence, self._views()
        tables = [helpers.first(persistence, kind) for kind in (helpers.CHART, helpers.CURVE)]
        self._axes.look_ahead(persistence, time)
        notes = notes_of(persistence, tables[1], time) if tables[1] else None
        is_renumbered = has_changed("selection", notes and notes.numbering)
        if (is_renumbered or self._has_new_options) and not self.pointing.is_busy:
            self.pointing.drop_selections()
        self._has_new_options = False

        for table, view, restyle in zip(tables, views, (charts.style_dots, charts.style_curves)):
            if view is not None:
                table.UpdatePipeline(time)
                if has_changed(table.GetXMLName(), _columns(table)):
                    restyle(helpers.display_of(table, view))
        subject = data_name(persistence), field_of(persistence), bool(persistence.Superlevel)
        if has_changed("titles", subject):
            charts.name_views(views[0], views[1], *subject)
        if notes is None:
            return
        self._axes.fit(persistence, notes, views)
        if main is None:
            return
        if has_changed("data", notes.field, notes.dimension, persistence.Input.SMProxy):
            backdrop.show(persistence, notes, main)
        if has_changed("level", notes.level):
            backdrop.set_level(persistence, notes.level)
        persistence.UpdatePipeline(time)
        if has_changed("weights", weights := scene.weights_for(persistence, notes.dimension)):
            scene.set_weights(persistence, weights, main)


def _columns(table: Any) -> list[str]:
    rows = table.GetDataInformation().DataInformation.GetRowDataInformation()
    return [rows.GetArrayInformation(i).GetName() for i in range(rows.GetNumberOfArrays())]
