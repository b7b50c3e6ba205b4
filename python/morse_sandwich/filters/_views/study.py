"""This module reads what the views must show from the output Diagram of DMS Persistence."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..._adapters.drawing import drawable
from ..._adapters.vtk.outputs import FIELD_CHOICE, IS_BINARY, RING_LEVEL, SELECTED
from ..._base.types import Array
from .._loops import LOOP_LIST, Loops
from .._of_diagram import Lines

# A selected ring gets the isosurface within so many perimeters of its centre.
_NEIGHBOURHOOD = 0.55


class FieldChoice(NamedTuple):
    """The array that the diagram is of. The component is a number, "magnitude" or empty."""

    association: str
    name: str
    component: str

    def __str__(self) -> str:
        return f"{self.name} ({self.component})" if self.component else self.name


class Setting(NamedTuple):
    """What every rank needs in order to draw its own piece of the data."""

    field: FieldChoice
    dimension: int
    values: tuple[float, float]
    level: float
    # The centre and the half-width of the part of the isosurface that is wanted, or None for all.
    focus: tuple[tuple[float, ...], float] | None


class Study:
    def __init__(self, lines: Lines, marked: tuple[int, ...]) -> None:
        self.lines, self.loops = lines, Loops.unpacked(lines.note(LOOP_LIST))
        self.is_superlevel = lines.description.get("superlevel") == "1"
        self.dimension = int(lines.description.get("domain_dimension", 3))
        self.is_binary = lines.note(IS_BINARY) is not None
        self.field = FieldChoice(*lines.texts(FIELD_CHOICE) or ("", "", ""))
        level, selected = lines.note(RING_LEVEL), lines.note(SELECTED)
        self.swept_level = None if level is None else float(level[0])
        self.selected = lines.cells_of(() if selected is None else selected)
        # The user picked the marked pairs in the render view. They take priority over a selection.
        self.pointed_at = lines.cells_of(marked) if marked else self.selected
        self.shown = self.loops.take(np.isin(self.loops.rows, lines.pairs(lines.featured())))

    def loop_of(self, cells: Array) -> Loops:
        return self.shown.take(np.isin(self.shown.rows, self.lines.pairs(cells)))

    def level(self) -> float:
        """The value of the isosurface."""
        if self.swept_level is not None:
            return self.swept_level
        lines, cells = self.lines, self.lines.featured()
        is_finite = lines["IsFinite"][lines.cells_of(self.shown.rows, in_order=True)] != 0
        if is_finite.any():
            return float(np.median(drawable(self.shown.levels[is_finite])))
        if (lines["IsFinite"][cells] != 0).any():
            cells = cells[lines["IsFinite"][cells] != 0]
        birth, death = (drawable(lines[name][cells]) for name in ("Birth", "Death"))
        return float(np.median(birth / 2 + death / 2)) if len(cells) else 0.0

    def setting(self, values: tuple[float, float]) -> Setting:
        loop, focus = self.loop_of(self.selected), None
        if len(self.selected) == len(loop.rows) == 1:
            focus = tuple(loop.centres[0].tolist()), _NEIGHBOURHOOD * float(loop.perimeters[0])
        return Setting(self.field, self.dimension, values, self.level(), focus)
