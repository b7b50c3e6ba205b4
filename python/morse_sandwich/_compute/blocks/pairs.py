"""This module turns the merged blocks into the same diagram as a call without blocks gives."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from ..._base.job import Job
from ..._base.messages import warn
from ..._base.spelling import option
from ..._base.types import Array
from ..._model.cycles import CycleTable
from ..._model.diagram import Diagram, Source
from ..._model.domain import ALL_DIMENSIONS
from ..._model.field import Field
from ..._model.geometry import GrowingLandmarks
from ..._model.options import Features, Homology
from ..._model.volume import Volume
from ..cycles import CycleChoice
from ..known_pairs import KnownPairs
from ..missing_data import warn_of_missing_data
from ..row_order import Rows, row_order
from .census import Census
from .cycles import cycles_in_boxes
from .steps import Part, Steps

# It takes the pairs, the classes, the choice, the most vertices to hold at once, and the job.
FindCycles = Callable[[Diagram, Array, CycleChoice, int, Job], "tuple[CycleTable, Array]"]


class PairsInBlocks(KnownPairs):
    """The pairs of a grid in blocks or a mesh in pieces, without those below the threshold.

    A box for a cycle has `largest_box` vertices at most.
    """

    def __init__(
        self, rows: Rows, census: Census, source: Source, find_cycles: FindCycles, largest_box: int
    ) -> None:
        # Cycles are checked against dimension 0, whether or not that is to be reported.
        self._known = pairs = Diagram(*rows, source)
        self._find_cycles, self._largest_box = find_cycles, largest_box
        is_grid = not isinstance(source.places, GrowingLandmarks)
        self._sample = census.sample if is_grid else np.empty(0)
        if not source.computed & 1:
            pairs = pairs[pairs.dimension > 0]
        super().__init__(pairs, census.span)
        warn_of_missing_data(Field(census.sample, source.name), census.nan_count, pairs)

    @classmethod
    def of_grid(
        cls, volume: Volume, steps: Steps, whole: Part, homology: Homology, largest_box: int
    ) -> PairsInBlocks:
        census, grid, rows = whole.census, volume.grid, steps.rows(whole)
        rows.death[~rows.is_finite] = census.last_value
        rows.death_vertex[~rows.is_finite] = census.last_vertex
        dimensions = homology.dimension_bits(ALL_DIMENSIONS)
        about = grid.dimension, grid.geometry, dimensions, grid.connectivity
        source = Source(volume.name, steps.superlevel, *about)
        rows = rows.take(row_order(rows, steps.superlevel))
        return cls(rows, census, source, partial(cycles_in_boxes, volume), largest_box)

    def _extract(
        self, classes: Array, pairs: Diagram, choice: CycleChoice, job: Job
    ) -> tuple[CycleTable, Array]:
        table, found = self._find_cycles(self._known, classes, choice, self._largest_box, job)
        if len(found) < len(classes):
            warn(
                f"{len(classes) - len(found):,} of {len(classes):,} cycles are left out, as each "
                f"needs a box of more than {self._largest_box:,} vertices"
            )
        return table, found

    def _grid_values(self) -> Array:
        return self._sample

    def _with_regions(self, pairs: Diagram, rows: Array, features: Features, job: Job) -> Diagram:
        warn(f"{option('regions')} needs the whole field in one place, so there are none in blocks")
        return pairs

    def _shortage(self, job: Job) -> tuple[str, str]:
        return f"making a diagram of {len(self._all):,} pairs", f"raise {option('min_persistence')}"
