"""Pictures of a diagram. Each draws only as much as a picture can show, so size costs little."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from ._checks import require
from ._diagram import Diagram
from ._drawing import COLOURS, drawable
from ._types import Array

# Points closer than one part in this many are drawn once.
_RESOLUTION = 400


def plot_diagram(diagram: Diagram, ax: Any) -> Any:
    ax = _axes(ax, (5.5, 5.5))
    birth, death = _ends(diagram)
    low, high = (
        (min(birth.min(), death.min()), max(birth.max(), death.max())) if len(birth) else (0, 1)
    )
    span = (high - low) or 1
    infinity = low - span / 16 if diagram._origin.superlevel else high + span / 16
    ax.plot([low, high], [low, high], color="0.4", linewidth=1, zorder=1)

    size = 16 if len(diagram) < 2000 else 5
    # The most numerous go underneath.
    counts = np.bincount(diagram.dimension)
    for p, rows in _by_dimension(diagram):
        finite, infinite = rows[diagram.is_finite[rows]], rows[~diagram.is_finite[rows]]
        finite = finite[_distinct((birth[finite] - low) / span, (death[finite] - low) / span)]
        style = {"color": COLOURS[p], "linewidths": 0, "zorder": 3 - counts[p] / len(diagram)}
        label = f"dimension {p} ({len(rows):,})"
        ax.scatter(birth[finite], death[finite], s=size, alpha=0.75, label=label, **style)
        at = np.unique(birth[infinite])
        ax.scatter(at, np.full(len(at), infinity), s=50, marker="^", **style)
    if not diagram.is_finite.all():
        ax.axhline(infinity, color="0.6", linewidth=0.8, linestyle="--", zorder=1)
        ax.text(1.01, infinity, "∞", va="center", transform=ax.get_yaxis_transform())

    name = _literal(diagram._origin.name)
    ax.set(xlabel=f"birth ({name})", ylabel=f"death ({name})")
    _legend(ax, diagram, loc="upper left" if diagram._origin.superlevel else "lower right")
    return ax


def _axes(ax: Any, size: tuple[float, float]) -> Any:
    if ax is None:
        pyplot = require("matplotlib.pyplot", "plotting")
        ax = pyplot.subplots(figsize=size, layout="constrained")[1]
    return ax


def _ends(diagram: Diagram) -> tuple[Array, Array]:
    both = drawable(np.concatenate([diagram.birth, diagram.death]))
    return both[: len(diagram)], both[len(diagram) :]


def _by_dimension(diagram: Diagram) -> Iterator[tuple[int, Array]]:
    for p in np.flatnonzero(np.bincount(diagram.dimension)):
        yield int(p), diagram._rows(int(p))


def _distinct(x: Array, y: Array) -> Array:
    """One index for each occupied cell of a fine grid on the unit square."""
    if len(x) <= 10 * _RESOLUTION:
        return np.arange(len(x))
    column, row = (np.nan_to_num(a * _RESOLUTION).astype(np.intp) for a in (x, y))
    occupant = np.full((_RESOLUTION + 1, _RESOLUTION + 1), -1)
    occupant[row, column] = np.arange(len(x))
    return occupant[occupant >= 0]


def _literal(text: str) -> str:
    return text.replace("$", r"\$")


def _legend(ax: Any, diagram: Diagram, loc: str) -> None:
    if len(diagram):
        ax.legend(loc=loc)
    else:
        ax.text(0.5, 0.6, "no pairs", ha="center", transform=ax.transAxes)
