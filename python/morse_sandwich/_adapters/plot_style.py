"""This module merges a user's matplotlib keywords with a plot's default style."""

from __future__ import annotations

from typing import Any

from .._base.checks import require

# Where one colour is given for all dimensions, these tell them apart.
_MARKERS, _DASHES = "osDP", ("-", "--", ":", "-.")


class Style:
    """A plot has both dots and lines, so each gets the keywords that it can use."""

    def __init__(self, keywords: dict[str, Any]) -> None:
        require("matplotlib", "plotting")
        from matplotlib.cbook import normalize_kwargs
        from matplotlib.collections import PathCollection
        from matplotlib.lines import Line2D

        given = dict(keywords)
        size = given.pop("s", None)
        given = normalize_kwargs(given, Line2D)
        self._label = given.pop("label", None)
        self._of_lines = {k: v for k, v in given.items() if hasattr(Line2D, f"set_{k}")}
        self._of_dots = {k: v for k, v in given.items() if hasattr(PathCollection, f"set_{k}")}
        if unknown := given.keys() - self._of_lines.keys() - self._of_dots.keys():
            raise TypeError(f"matplotlib's lines and dots have no keyword {min(unknown)!r}")
        self._of_dots.pop("linestyle", None)
        for name in ("facecolor", "edgecolor"):
            if f"marker{name}" in given:
                self._of_dots[name] = given[f"marker{name}"]
        self._of_dots = normalize_kwargs(self._of_dots, PathCollection)
        if "marker" in given:
            self._of_dots["marker"] = given["marker"]
        if "markersize" in given or size is not None:
            self._of_dots["s"] = given["markersize"] ** 2 if size is None else size

    def dots(self, dimension: int | None = None, **own: Any) -> dict[str, Any]:
        """Keywords for `scatter`."""
        if dimension is not None and "color" in self._of_dots:
            own["marker"] = _MARKERS[dimension]
        has_edge = "edgecolor" in self._of_dots or self._of_dots.get("marker") in list("x+1234|_")
        return self._labelled({"linewidth": int(has_edge)} | own | self._of_dots)

    def lines(self, dimension: int | None = None, **own: Any) -> dict[str, Any]:
        """Keywords for `plot` and `step`."""
        if dimension is not None and "color" in self._of_lines:
            own["linestyle"] = _DASHES[dimension]
        return self._labelled(own | self._of_lines)

    def bars(self, dimension: int, **own: Any) -> dict[str, Any]:
        """Keywords for `hlines`, which are those that both lines and dots have."""
        look = self.lines(dimension, **own)
        shared = {*own, *self._of_dots, "linestyle"} - {"marker"}
        return {name: value for name, value in look.items() if name in shared}

    def _labelled(self, look: dict[str, Any]) -> dict[str, Any]:
        """The user's label goes in front of each entry of the legend."""
        if self._label is not None and "label" in look:
            look["label"] = ", ".join(filter(None, (str(self._label), look["label"])))
        return look
