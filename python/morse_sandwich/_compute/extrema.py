"""A field's minima and maxima, from which a simplified field and basins come at any threshold."""

from __future__ import annotations

from typing import NamedTuple, Optional

import numpy as np

from .. import _core
from .._base.job import Job
from .._base.messages import memory_explained
from .._base.types import Array
from .._model.diagram import Diagram, Source, top_rows
from .._model.domain import Descent, Domain, Grid
from .._model.field import Field
from .._model.options import Threshold
from .missing_data import warn_of_missing_data

# A tree, and the ordinals of the extrema that stay.
_Marked = tuple[Optional[_core.Tree], Array]
_UNCHANGED: _Marked = None, np.empty(0)


class Tree(NamedTuple):
    tree: _core.Tree
    classes: Diagram  # a row for each extremum, in the tree's order


class Extrema:
    """It keeps its merge trees, so that a new threshold costs one pass over the vertices."""

    def __init__(self, domain: Domain, field: Field) -> None:
        self.domain, self.field = domain, field
        self._trees: dict[tuple[bool, Descent], Tree] = {}

    def simplify(self, threshold: Threshold, extrema: str, job: Job) -> Array:
        parts: list[_Marked] = []
        with memory_explained(lambda: self._shortage("simplifying")):
            for superlevel, is_wanted in (
                (False, extrema != "maxima"),
                (True, extrema != "minima"),
            ):
                found = self._of(superlevel, Descent.ANY, job) if is_wanted else None
                parts.append((found.tree, self._kept(found, threshold)) if found else _UNCHANGED)
            if extrema == "both" and self.domain.connectivity == "faces":
                keys = self._fill_then_cut(parts[0], parts[1], job)
            else:
                keys = _core.simplify(*parts[0], *parts[1], job)
            field = self.field
            if field.keys is field.values:
                return keys
            return field.values[np.argsort(field.keys)[keys]]  # The keys count the vertices.

    def _fill_then_cut(self, pits: _Marked, peaks: _Marked, job: Job) -> Array:
        """Two pits can lie corner to corner in one square, and be filled to different levels. The
        tree of the peaks knows only one of those passes, so it is made again."""
        filled = Field(_core.simplify(*pits, *_UNCHANGED, job), "", self.field.keep)
        tree = self.domain.merge_tree(filled, True, Descent.ANY, job)
        summits = self._of(True, Descent.ANY, job).classes.birth_vertex[peaks[1]]
        return _core.simplify(*_UNCHANGED, tree, tree.basins(summits), job)

    def segment(self, threshold: Threshold, superlevel: bool, job: Job) -> Array:
        with memory_explained(lambda: self._shortage("segmenting")):
            # A negative threshold gives basins to the extrema that only vertex ids make.
            descent = Descent.STEEPEST if threshold.min_persistence < 0 else Descent.SHARED
            found = self._of(superlevel, descent, job)
            kept = self._kept(found, threshold)
            # Equal persistences go by the rows of the diagram, which on a line go by vertex.
            if isinstance(self.domain, Grid) and self.domain.is_line:
                kept = kept[np.argsort(found.classes.birth_vertex[kept])]
            return found.tree.segment(top_rows(found.classes, len(kept), kept), job)

    def _shortage(self, task: str) -> tuple[str, str]:
        return f"{task} {len(self.field.values):,} vertices", "crop or resample the data"

    def _kept(self, found: Tree, threshold: Threshold) -> Array:
        return np.flatnonzero(
            threshold.keeps(found.classes, lambda: self.field.span(self.domain.used_vertices))
        )

    def _of(self, superlevel: bool, descent: Descent, job: Job) -> Tree:
        if (superlevel, descent) not in self._trees:
            field = self.field
            tree = self.domain.merge_tree(field, superlevel, descent, job)
            births, deaths, is_finite = tree.classes()
            values = field.at(births, job), field.at(deaths, job)
            source = Source(field.name, superlevel, 0, self.domain.geometry)
            classes = Diagram(
                np.zeros(len(births), np.int8), *values, is_finite, births, deaths, source
            )
            if not self._trees:
                warn_of_missing_data(field, tree.nan_count, classes)
            self._trees[superlevel, descent] = Tree(tree, classes)
        return self._trees[superlevel, descent]
