"""This module plots a diagram with matplotlib.

A plot draws only as many dots as the picture can show, so a large diagram is quick too.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from .._base.checks import require
from .._base.types import Array
from .._model.diagram import (
    Diagram,
    rows_of,
    source_of,
    top_rows,
)
from .drawing import COLOURS, RESOLUTION, distinct, drawable
from .plot_style import Style

_MAX_BARS = 150


def plot_diagram(diagram: Diagram, ax: Any, keywords: dict[str, Any]) -> Any:
    style = Style(keywords)
    ax = axes_for(ax, (5.5, 5.5))
    birth, death, low, high, infinity = _extent(diagram)
    ax.plot([low, high], [low, high], color="0.4", linewidth=1, zorder=1)

    size = 16 if len(diagram) < 2000 else 5
    # The most numerous go underneath.
    counts = np.bincount(diagram.dimension)
    for p, rows in _by_dimension(diagram):
        finite, infinite = rows[diagram.is_finite[rows]], rows[~diagram.is_finite[rows]]
        finite = finite[distinct(birth[finite], death[finite], low, high)]
        own = {"color": COLOURS[p], "zorder": 3 - counts[p] / len(diagram)}
        label = f"dimension {p} ({len(rows):,})"
        ax.scatter(
            birth[finite], death[finite], **style.dots(p, s=size, alpha=0.75, label=label, **own)
        )
        at = birth[infinite][distinct(birth[infinite], death[infinite], low, high)]
        ax.scatter(at, np.full(len(at), infinity), **style.dots(s=50, **own) | {"marker": "^"})
    if not diagram.is_finite.all():
        ax.axhline(infinity, color="0.6", linewidth=0.8, linestyle="--", zorder=1)
        ax.text(1.01, infinity, "∞", va="center", transform=ax.get_yaxis_transform())

    name = literal(source_of(diagram).name)
    ax.set(xlabel=f"birth ({name})", ylabel=f"death ({name})")
    _legend(ax, diagram, loc="upper left" if source_of(diagram).superlevel else "lower right")
    return ax


def plot_barcode(diagram: Diagram, ax: Any, keywords: dict[str, Any]) -> Any:
    style = Style(keywords)
    ax = axes_for(ax, (7, 5))
    birth, death, _, _, infinity = _extent(diagram)
    first = round(max(ax.get_ylim())) if ax.has_data() else 0  # A second barcode goes below.
    for p, rows in _by_dimension(diagram):
        shown = top_rows(diagram, _MAX_BARS, rows)
        y, finite = first + np.arange(len(shown)), diagram.is_finite[shown]
        count = (
            f"{len(rows):,}"
            if len(shown) == len(rows)
            else f"longest {len(shown)} of {len(rows):,}"
        )
        ends = np.where(finite, death[shown], infinity)
        width = 2 if len(diagram) < 100 else 0.6
        look = style.bars(p, color=COLOURS[p], linewidth=width, label=f"dimension {p} ({count})")
        ax.hlines(y, birth[shown], ends, **look)
        marker = "<" if source_of(diagram).superlevel else ">"
        ax.scatter(
            ends[~finite], y[~finite], **style.dots(color=COLOURS[p], s=20) | {"marker": marker}
        )
        first += len(shown) + 2
    ax.set(xlabel=literal(source_of(diagram).name), yticks=[], ylim=(first, -3))
    _legend(ax, diagram, loc="lower right" if source_of(diagram).superlevel else "lower left")
    return ax


def plot_curve(diagram: Diagram, ax: Any, keywords: dict[str, Any]) -> Any:
    style = Style(keywords)
    ax = axes_for(ax, (7, 5))
    drawn = diagram.persistence[(diagram.persistence > 0) & np.isfinite(diagram.persistence)]
    low, high = (drawn.min(), drawn.max()) if len(drawn) else (1, 1)
    thresholds = np.geomspace(max(low / 1.2, high * 1e-8), high * 1.05, RESOLUTION)
    for p, rows in _by_dimension(diagram):
        finite = np.sort(diagram.persistence[rows[diagram.is_finite[rows]]])
        counts = len(rows) - np.searchsorted(finite, thresholds, side="right")
        look = style.lines(p, color=COLOURS[p], label=f"dimension {p}")
        ax.step(thresholds, counts, where="post", **look)
    ax.set_ylim(0.7, max(1.5 * max(len(diagram), 1), ax.get_ylim()[1]))
    ax.set(xscale="log", yscale="log", xlabel="min_persistence", ylabel="pairs kept")
    _legend(ax, diagram, loc="lower left")
    return ax


def plot_betti(diagram: Diagram, ax: Any, keywords: dict[str, Any]) -> Any:
    style = Style(keywords)
    ax = axes_for(ax, (7, 5))
    _, _, low, high, _ = _extent(diagram)
    levels = np.linspace(low - (high - low) / 50, high + (high - low) / 50, 4 * RESOLUTION)
    counts = diagram.betti(levels)
    for p, _ in _by_dimension(diagram):
        look = style.lines(p, color=COLOURS[p], label=f"dimension {p}")
        ax.step(levels, counts[:, p], where="mid", **look)
    top = max(1.05 * counts.max(), ax.get_ylim()[1])
    ax.set(xlabel=literal(source_of(diagram).name), ylabel="classes alive", ylim=(0, top))
    ax.yaxis.get_major_locator().set_params(integer=True)
    _legend(ax, diagram, loc="best")
    return ax


def axes_for(ax: Any, size: tuple[float, float]) -> Any:
    if ax is None:
        pyplot = require("matplotlib.pyplot", "plotting")
        ax = pyplot.subplots(figsize=size, layout="constrained")[1]
    return ax


def _extent(diagram: Diagram) -> tuple[Array, Array, float, float, float]:
    """The births and deaths to draw, their range, and where to draw an infinite death."""
    both = drawable(np.concatenate([diagram.birth, diagram.death]))
    low, high = (both.min(), both.max()) if len(both) else (0, 1)
    margin = (high / 16 - low / 16) or 1
    infinity = low - margin if source_of(diagram).superlevel else high + margin
    return both[: len(diagram)], both[len(diagram) :], low, high, infinity


def _by_dimension(diagram: Diagram) -> Iterator[tuple[int, Array]]:
    for p in np.flatnonzero(np.bincount(diagram.dimension)):
        yield int(p), rows_of(diagram, int(p))


def literal(text: str) -> str:
    return text.replace("$", r"\$")


def _legend(ax: Any, diagram: Diagram, loc: str) -> None:
    if len(diagram):
        ax.legend(loc=loc)
    else:
        ax.text(0.5, 0.6, "no pairs", ha="center", transform=ax.transAxes)
