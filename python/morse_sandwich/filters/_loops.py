"""This module lists the loops for the views, with their sizes and a lasting colour for each."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._adapters.drawing import RING_COLOURS, as_bytes
from .._adapters.vtk.blocks import to_numpy
from .._adapters.vtk.build import add_arrays
from .._base.types import Array, VTKObject
from .._model.diagram import Diagram
from ._of_diagram import PAIR

# The field array that carries them in the output Diagram, and the array of each cell's colour.
LOOP_LIST, COLOUR = "Loops", "Colour"
# The field array of the loops that get their membranes only once they are selected.
UNFILLED = "UnfilledPairs"


class Loops(NamedTuple):
    """Columns with an entry for each loop that has a cycle, the most persistent first."""

    rows: Array  # in the diagram
    colours: Array  # places in RING_COLOURS
    levels: Array
    perimeters: Array
    areas: Array
    centres: Array

    @classmethod
    def of(cls, diagram: Diagram) -> Loops:
        """They have no colours yet."""
        table = diagram.cycle_table()
        sizes = table["level"], table["perimeter"], table["area"]
        centres = np.column_stack([table[f"centre_{axis}"] for axis in "xyz"])
        return cls(table["row"], np.zeros_like(table["row"]), *sizes, centres)

    @classmethod
    def unpacked(cls, array: Array | None) -> Loops:
        array = np.empty((0, 8)) if array is None else array.reshape(-1, 8)
        rows, colours = array[:, :2].T.astype(np.int64)
        return cls(rows, colours, array[:, 2], array[:, 3], array[:, 4], array[:, 5:])

    def packed(self) -> Array:
        return np.column_stack(self).astype(np.float64)

    def take(self, chosen: Array) -> Loops:
        return Loops(*(column[chosen] for column in self))

    def followed_by(self, more: Loops) -> Loops:
        """The loops of `more` that are not among these come last. The others take its areas."""
        areas = self.areas.copy()
        _, here, there = np.intersect1d(self.rows, more.rows, return_indices=True)
        areas[here] = more.areas[there]
        new = more.take(~np.isin(more.rows, self.rows))
        return Loops(*map(np.concatenate, zip(self._replace(areas=areas), new)))

    def paint(self, polydata: VTKObject) -> None:
        """Gives each cell of these loops' cycles or membranes its loop's colour."""
        if (pairs := polydata.GetCellData().GetArray(PAIR)) is not None:
            order = np.argsort(self.rows)
            loops = order[np.searchsorted(self.rows, to_numpy(pairs), sorter=order)]
            colours = as_bytes(RING_COLOURS)[self.colours[loops]]
            add_arrays(polydata.GetCellData(), {COLOUR: colours})


class Palette:
    """A loop keeps its colour as the options change, and hands it on to the next time step."""

    def __init__(self) -> None:
        self._known: dict[tuple[int, int], int] = {}
        self._last = self._of_last_step = Loops.unpacked(None)

    def start_again(self, is_next_step: bool) -> None:
        self._known = {}
        self._of_last_step = self._last if is_next_step else Loops.unpacked(None)

    def coloured(self, loops: Loops, diagram: Diagram) -> Loops:
        ends = diagram.birth_vertex[loops.rows].tolist(), diagram.death_vertex[loops.rows].tolist()
        keys, heirs = list(zip(*ends)), self._inherited(loops)
        colours = np.array([self._known.get(*each) for each in zip(keys, heirs)], np.int64)
        uses = np.bincount(colours[colours >= 0], minlength=len(RING_COLOURS))
        for i in np.flatnonzero(colours < 0):
            colours[i] = uses.argmin()
            uses[colours[i]] += 1
        self._known.update(zip(keys, colours.tolist()))
        self._last = loops._replace(colours=colours)
        return self._last

    def _inherited(self, loops: Loops) -> list[int]:
        """The colour of the nearest loop of the last step, if the two overlap, or else -1."""
        last, colours = self._of_last_step, [-1] * len(loops.rows)
        is_free = np.ones(len(last.rows), bool)
        for i in range(min(len(colours), 10 * len(RING_COLOURS)) if len(last.rows) else 0):
            distances = np.linalg.norm(last.centres - loops.centres[i], axis=1)
            reaches = (last.perimeters + loops.perimeters[i]) / (2 * np.pi)
            if len(near := np.flatnonzero(is_free & (distances < reaches))):
                nearest = near[distances[near].argmin()]
                colours[i], is_free[nearest] = int(last.colours[nearest]), False
        return colours
