"""This module makes the tables that the diagram, the curve and the list of loops display.

A chart's table always has the same columns, so its display is styled just once. Its axes fit the
series FRAME by themselves.
"""

from __future__ import annotations

import numpy as np

from ..._adapters.drawing import RING_COLOURS
from ..._adapters.vtk.build import add_arrays, vtk_texts
from ..._adapters.vtk.outputs import THRESHOLDS
from ..._base.types import Array, VTKObject
from .._chart import BIRTH, DIAGONAL, MARKED, Dots, on_top_name
from .._curve import CURVE_SPAN, THRESHOLD, in_use_name
from .._of_diagram import PAIR, series_name, series_table, table_of
from .study import Study

Range = tuple[float, float]
Series = dict[str, tuple[Array, Array]]

FRAME, ALIVE = "frame", "alive"
DIMENSIONS = range(4)
# As shares of the values' range: the margin round the dots, and the room for the title above them.
_MARGIN, _TITLE = 0.02, 0.1
_LIFE = "Birth", "Death", "Persistence"
_NOTHING = np.empty(0, np.int64)


class Frame:
    """The ranges of a series' charts. They only grow, so the axes stand still while it plays."""

    def __init__(self, values: tuple[float, ...]) -> None:
        self._values, self._count = values, 10

    def holding(self, values: Range, count: int) -> tuple[Range, int]:
        """The range of the values, and a round number of pairs with room for more."""
        ends = *self._values, *values
        self._values = held = min(ends), max(ends)
        self._count = max(self._count, 10 ** len(str(3 * count)))
        return held, self._count


def ring_name(colour: int) -> str:
    return f"ring colour {colour}"


def diagram_table(study: Study, dots: Dots, values: Range) -> VTKObject:
    (birth, death), (low, high), loops = dots.drawn, values, study.shown
    names = (series_name(p, is_finite) for is_finite in (True, False) for p in DIMENSIONS)
    cells = {name: dots.cells.get(name, _NOTHING) for name in names}
    # The rows that a selection changes come last, so those above keep their numbers.
    listed = study.loops if len(study.selected) else loops
    for colour in range(len(RING_COLOURS)):
        cells[ring_name(colour)] = study.lines.cells_of(listed.rows[listed.colours == colour])
    cells[MARKED] = study.pointed_at
    pairs = np.concatenate([study.lines.pairs(rows) for rows in cells.values()])

    span = (high - low) or abs(low) or 1
    ends = np.array([low - _MARGIN * span, high + _MARGIN * span])
    series: Series = {name: (birth[rows], death[rows]) for name, rows in cells.items()}
    series[DIAGONAL] = ends, ends
    series[FRAME] = ends, ends + np.array([0, _TITLE * span])
    series[ALIVE] = _corner(study.swept_level, ends[::-1] if study.is_superlevel else ends)
    table = series_table(BIRTH, series)
    count = table.GetNumberOfRows()
    columns = {PAIR: np.pad(pairs, (0, count - len(pairs)), constant_values=-1).astype(np.int32)}
    for name in map(on_top_name, DIMENSIONS):
        rows, deaths = dots.on_top.get(name, (_NOTHING, _NOTHING))
        columns[name] = np.full(count, np.nan)
        columns[name][rows] = deaths
    add_arrays(table.GetRowData(), columns)
    return table


def _corner(level: float | None, ends: Array) -> tuple[Array, Array]:
    """The border of the dots that are alive. `ends` are in the order of the sweep."""
    if level is None or not ends.min() <= level <= ends.max():
        return _NOTHING, _NOTHING
    return np.array([ends[0], level, level]), np.array([level, level, ends[1]])


def curve_table(study: Study, curves: Series, longest: float, count: int) -> VTKObject:
    """`longest` is the largest persistence, and `count` the number of pairs, that it must hold."""
    frame = longest * np.array(CURVE_SPAN), np.array([0.8, max(10, count)])
    # With logarithmic axes, a series with no point blanks the chart. One point draws no line.
    blank = frame[0][:1], np.ones(1)
    series, thresholds = {FRAME: frame}, study.lines.note(THRESHOLDS)
    for p in DIMENSIONS:
        name, least = series_name(p, True), 0 if thresholds is None else thresholds[p]
        is_marked = name in curves and frame[0][0] <= least <= frame[0][1]
        series[name] = curves.get(name, blank)
        series[in_use_name(p)] = (np.full(2, least), frame[1]) if is_marked else blank
    return series_table(THRESHOLD, series)


def loop_table(study: Study) -> VTKObject:
    lines, loops = study.lines, study.loops
    cells = lines.cells_of(loops.rows, in_order=True)
    birth, death, life = (lines[name][cells].astype("f8") for name in _LIFE)
    is_finite = lines["IsFinite"][cells] != 0
    never = -np.inf if study.is_superlevel else np.inf
    columns = {
        "#": np.arange(1, len(cells) + 1, dtype=np.int32),
        **dict(
            zip(
                _LIFE, (birth, np.where(is_finite, death, never), np.where(is_finite, life, np.inf))
            )
        ),
        "Level": loops.levels,
        "Perimeter": loops.perimeters,
        "Area": loops.areas,
        PAIR: loops.rows.astype(np.int32),
    }
    table = table_of(columns)
    marks = np.where(np.isin(cells, study.pointed_at), "selected", "")
    table.AddColumn(vtk_texts(marks.tolist(), "Selected"))
    return table
