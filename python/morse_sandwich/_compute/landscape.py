"""A field's minima and maxima, from which a simplified field and basins come at any threshold."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .. import _core
from .._base.job import Job
from .._base.messages import memory_explained
from .._base.types import Array
from .._model.diagram import Diagram, Source, top_rows
from .._model.domain import Domain, Grid
from .._model.field import Field
from .threshold import Threshold, warn_of_missing_data

# For each choice, whether the pits are filled and whether the peaks are cut.
EXTREMA = {"both": (True, True), "minima": (True, False), "maxima": (False, True)}


class _Extrema(NamedTuple):
    tree: _core.Tree
    classes: Diagram  # a row for each extremum, in the tree's order


class Landscape:
    """It keeps its merge trees, so that a new threshold costs one pass over the vertices."""

    def __init__(self, domain: Domain, field: Field) -> None:
        self.domain, self.field = domain, field
        self._extrema: dict[tuple[bool, bool], _Extrema] = {}

    def simplify(self, threshold: Threshold, extrema: str, job: Job) -> Array:
        parts: list[tuple[_core.Tree | None, Array]] = []
        with memory_explained(lambda: self._shortage("simplifying")):
            for superlevel, is_wanted in zip((False, True), EXTREMA[extrema]):
                found = self._of(superlevel, False, job) if is_wanted else None
                parts.append(
                    (found.tree, self._kept(found, threshold)) if found else (None, np.empty(0))
                )
            keys, field = _core.simplify(*parts[0], *parts[1], job), self.field
            if field.keys is field.values:
                return keys
            return field.values[np.argsort(field.keys)[keys]]  # The keys are ranks.

    def segment(self, threshold: Threshold, superlevel: bool, job: Job) -> Array:
        with memory_explained(lambda: self._shortage("segmenting")):
            found = self._of(superlevel, True, job)
            kept = self._kept(found, threshold)
            # Equal persistences go by the rows of the diagram, which on a line go by vertex.
            if isinstance(self.domain, Grid) and self.domain.is_line:
                kept = kept[np.argsort(found.classes.birth_vertex[kept])]
            return found.tree.segment(top_rows(found.classes, len(kept), kept), job)

    def _shortage(self, task: str) -> tuple[str, str]:
        return f"{task} {len(self.field.values):,} vertices", "crop or resample the data"

    def _kept(self, found: _Extrema, threshold: Threshold) -> Array:
        return np.flatnonzero(threshold.keeps(found.classes, self.domain, self.field))

    def _of(self, superlevel: bool, steepest: bool, job: Job) -> _Extrema:
        if (superlevel, steepest) not in self._extrema:
            field = self.field
            tree = self.domain.merge_tree(field, superlevel, steepest, job)
            births, deaths, is_finite = tree.classes()
            values = field.at(births, job), field.at(deaths, job)
            source = Source(field.name, superlevel, 0, self.domain.geometry)
            classes = Diagram(
                np.zeros(len(births), np.int8), *values, is_finite, births, deaths, source
            )
            if not self._extrema:
                warn_of_missing_data(field, tree.nan_count, classes)
            self._extrema[superlevel, steepest] = _Extrema(tree, classes)
        return self._extrema[superlevel, steepest]
