"""From the merged blocks to the diagram that the plain call gives."""

from __future__ import annotations

import numpy as np

from ..._base.job import Job
from ..._base.messages import warn
from ..._base.spelling import option
from ..._base.types import Array
from ..._model.cycles import CycleTable
from ..._model.diagram import Diagram, Source
from ..._model.domain import ALL_DIMENSIONS
from ..._model.field import Field
from ..._model.options import Features, Homology
from ..._model.volume import Volume
from ..cycles import CycleChoice
from ..known_pairs import KnownPairs
from ..missing_data import warn_of_missing_data
from .cycles import cycles_in_boxes
from .steps import Part, Rows, Steps


class PairsInBlocks(KnownPairs):
    """It has no pairs below the threshold of `steps`. A box for a cycle has `largest_box` vertices
    at most."""

    def __init__(
        self, volume: Volume, steps: Steps, whole: Part, homology: Homology, largest_box: int
    ) -> None:
        census, grid = whole.census, volume.grid
        rows, dimensions = steps.rows(whole), homology.dimension_bits(ALL_DIMENSIONS)
        for column, last in (
            (rows.death, census.last_value),
            (rows.death_vertex, census.last_vertex),
        ):
            column[~rows.is_finite] = last
        order = _row_order(rows, steps.superlevel)
        about = grid.dimension, grid.geometry, dimensions, grid.connectivity
        rows = Rows(*(column[order] for column in rows))
        pairs = Diagram(*rows, Source(volume.name, steps.superlevel, *about))
        # Cycles are checked against dimension 0, whether or not that is to be reported.
        self._known, self._volume, self._largest_box = pairs, volume, largest_box
        self._sample = census.sample
        if dimensions != steps.dimensions:
            pairs = pairs[dimensions >> pairs.dimension & 1 == 1]
        super().__init__(pairs, census.span)
        warn_of_missing_data(Field(census.sample, volume.name), census.nan_count, pairs)

    def _extract(
        self, classes: Array, pairs: Diagram, choice: CycleChoice, job: Job
    ) -> tuple[CycleTable, Array]:
        table, found = cycles_in_boxes(
            self._volume, self._known, classes, choice, self._largest_box, job
        )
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


def _row_order(rows: Rows, superlevel: bool) -> Array:
    """By dimension, then by birth, and then by death with the infinite last."""
    way = -1 if superlevel else 1
    order = np.argsort(rows.birth_vertex)
    births = rows.birth_vertex[order]
    same = births[1:] == births[:-1]
    tied = np.flatnonzero(np.append(same, False) | np.append(False, same))[: len(order)]
    some = order[tied]
    never = rows.is_finite[some] == superlevel
    order[tied] = some[np.lexsort([rows.death_vertex[some], rows.death[some], never, births[tied]])]
    order = order[np.argsort(rows.birth[order], kind="stable")][::way]
    return order[np.argsort(rows.dimension[order], kind="stable")]
