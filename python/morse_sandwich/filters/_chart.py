"""This module is the filter DMS Diagram Chart."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .._adapters.drawing import distinct, drawable, resurfacing, sharing_tiles
from .._adapters.vtk.build import add_arrays
from .._adapters.vtk.outputs import SELECTED
from .._adapters.vtk.pair_lines import VERTEX_ID
from .._base.kinds import ROWS
from .._base.options import Options, declare, options_in
from .._base.types import Array, VTKObject
from .._model.options import FEATURES
from ._base import TABLE
from ._followed import Followed, Identities
from ._of_diagram import PAIR, DiagramFilter, Lines, series_name, series_table

BIRTH, DIAGONAL, MARKED = "birth", "diagonal", "selected"


def on_top_name(dimension: int) -> str:
    return f"on top: dimension {dimension}"


@dataclass(frozen=True)
class Marks(Options):
    marked_pairs: tuple[int, ...] = declare(
        ROWS,
        (),
        "These pairs get a red cross, as the Selected Pairs do. Selecting features on the data "
        "sets it.",
        FEATURES,
        is_advanced=True,
    )


class MarkingFilter(DiagramFilter):
    """Its Marked Pairs stay with their pairs when the rows are numbered anew."""

    _OPTIONS = options_in(Marks)

    def __init__(self, *output_types: str) -> None:
        super().__init__(*output_types)
        self._marked = Followed()

    def SetMarkedPairs(self, *pairs: Any) -> None:
        self._marked = Followed()
        self._set("marked_pairs", *pairs)

    def _follow(self, lines: Lines) -> tuple[int, ...]:
        if not (marked := self.GetMarkedPairs()):
            self._marked = Followed()
            return ()
        # By PairIdentifier, which has gaps if a filter has dropped lines.
        cells = np.flatnonzero(lines[PAIR] >= 0)
        rows = lines[PAIR][cells]
        columns = np.full((4, rows.max(initial=-1) + 1), -1)
        columns[0, rows], columns[3, rows] = lines["PairType"][cells], lines["IsFinite"][cells]
        columns[1:3, rows] = lines.at_ends(VERTEX_ID, cells).T
        self._held["marked_pairs"] = self._marked.rows(marked, Identities(*columns))
        return self.GetMarkedPairs()


class DiagramChartFilter(MarkingFilter):
    """A vtkTable with a column of births, and a column of deaths for each series.

    A series has NaN in the rows of the others. Where dimensions crowd one another, the series
    "on top" repeat some dots of each.

    Example:
        >>> from vtkmodules.vtkImagingCore import vtkRTAnalyticSource
        >>> from morse_sandwich.filters import DiagramChartFilter, PersistenceFilter
        >>> wavelet, dms = vtkRTAnalyticSource(), PersistenceFilter()
        >>> last = DiagramChartFilter()
        >>> dms.SetInputConnection(wavelet.GetOutputPort())
        >>> last.SetInputConnection(dms.GetOutputPort(0))
        >>> _ = last.Update()
        >>> [last.GetOutputDataObject(0).GetColumnName(i) for i in range(3)]
        ['birth', 'diagonal', 'dimension 0']
    """

    _LABEL = "DMS Diagram Chart"

    def __init__(self) -> None:
        super().__init__(TABLE)

    def _output(self, lines: Lines) -> VTKObject:
        (birth, death), ends, cells, on_top = self._once(dots_of, lines)
        selected = lines.note(SELECTED)
        marked = [*self._follow(lines), *(() if selected is None else selected)]
        # These come last, so that a selection of the rows above stays what it was.
        cells = {**cells, MARKED: lines.cells_of(marked)}

        series = {name: (birth[rows], death[rows]) for name, rows in cells.items()}
        table = series_table(BIRTH, {DIAGONAL: (ends, ends), **series})
        pairs = np.concatenate([[-1, -1], *(lines[PAIR][rows] for rows in cells.values())])
        columns = {PAIR: pairs.astype(np.int32)}
        for name, (rows, deaths) in on_top.items():
            columns[name] = np.full(len(pairs), np.nan)
            columns[name][len(ends) + rows] = deaths
        add_arrays(table.GetRowData(), columns)
        return table


class Dots(NamedTuple):
    drawn: list[Array]  # the births and the deaths
    ends: Array  # of the diagonal
    cells: dict[str, Array]  # by series
    on_top: dict[str, tuple[Array, Array]]  # places among all those cells, and their deaths


def dots_of(lines: Lines) -> Dots:
    values = drawable(np.concatenate([lines["Birth"], lines["Death"]]))
    (birth, death), ends = (
        np.split(values, 2),
        np.array([values.min(), values.max()] if len(values) else [0.0, 1.0]),
    )
    dimension, is_finite = lines["PairType"], lines["IsFinite"] != 0
    cells: dict[tuple[int, bool], Array] = {}
    for finite in (True, False):
        for p in range(4):
            if len(rows := np.flatnonzero((dimension == p) & (is_finite == finite))):
                cells[p, finite] = rows[distinct(birth[rows], death[rows], *ends)]
    named = {series_name(*key): rows for key, rows in cells.items()}
    layers = {p: rows for (p, finite), rows in cells.items() if finite}
    again = resurfacing([(birth[rows], death[rows]) for rows in layers.values()], *ends)
    # The diamonds of infinite classes are drawn later, and are larger.
    diamonds = np.flatnonzero((dimension >= 0) & ~is_finite)
    on_top, start = {}, 0
    for (p, rows), at in zip(layers.items(), again):
        covered = sharing_tiles(
            (birth[rows], death[rows]), (birth[diamonds], death[diamonds]), *ends
        )
        if len(at := np.union1d(at, covered)):
            on_top[on_top_name(p)] = start + at, death[rows[at]]
        start += len(rows)
    return Dots([birth, death], ends, named, on_top)
