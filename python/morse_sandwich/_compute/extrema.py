"""This module keeps a field's merge trees, and simplifies or segments it at any threshold."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple, Optional

import numpy as np

from .. import _core
from .._base.job import Job
from .._base.messages import memory_explained, warn
from .._base.ragged import offsets_of
from .._base.spelling import option
from .._base.types import Array
from .._model.conformity import warn_if_not_conforming
from .._model.diagram import Diagram, Source, source_of, top_rows
from .._model.domain import Descent, Domain, Grid, for_all_points
from .._model.field import Field, are_reached
from .._model.options import FeatureLimits, WantedFeatures
from .chosen import chosen_extrema
from .missing_data import warn_of_missing_data

# A tree, and the ordinals of the extrema that stay.
_Marked = tuple[Optional[_core.Tree], Array]
_UNCHANGED: _Marked = None, np.empty(0)


class Tree(NamedTuple):
    core: _core.Tree
    classes: Diagram  # a row for each extremum, in the tree's order


class Segmentation(NamedTuple):
    labels: Array
    classes: Diagram  # row i is the extremum of label i + 1
    rows: Array  # and these are their rows in the diagram of the extrema that stay


class Extrema:
    """It keeps its merge trees, so that a new threshold costs one pass over the vertices."""

    def __init__(self, domain: Domain, field: Field, warns: bool = True) -> None:
        """With `warns`, it tells of NaN and of likely fill values."""
        self.domain, self.field, self._warns = domain, field, warns
        self._trees: dict[tuple[bool, Descent], Tree] = {}

    def simplify(self, wanted_features: WantedFeatures, extrema: str, job: Job) -> Array:
        ways = {"both": (False, True), "minima": (False,), "maxima": (True,)}[extrema]
        wanted = [
            way for way in ways if wanted_features.keep is None or way in wanted_features.diagrams
        ]
        if not wanted:
            raise ValueError(f"{option('keep')} has no diagram of the {extrema}")
        if len(wanted) < len(ways):
            kind, other = ("superlevel", "sublevel") if wanted[0] else ("sublevel", "superlevel")
            chosen, left = ("maxima", "minima") if wanted[0] else ("minima", "maxima")
            warn(
                f"{option('keep')} has only a {kind} diagram, so all the {left} stay; give it a "
                f"{other} one too, or set {option('extrema', chosen)}"
            )
        with memory_explained(self.shortage("simplifying")):
            pits, peaks = (
                self._marked(wanted_features, way, job) if way in wanted else _UNCHANGED
                for way in (False, True)
            )
            if len(wanted) == 2 and (wanted_features.keep or self.domain.connectivity == "faces"):
                keys = self._fill_then_cut(pits, peaks, wanted_features.keep is not None, job)
            else:
                keys = _core.simplify(*pits, *peaks, job)
            field = self.field
            if field.keys is field.values:
                return for_all_points(self.domain, keys)
            # The keys count the vertices.
            return for_all_points(self.domain, field.values[np.argsort(field.keys)[keys]])

    def segment(
        self,
        wanted: WantedFeatures,
        limits: FeatureLimits,
        superlevel: bool,
        job: Job,
        needs_relief: bool = False,
    ) -> Segmentation:
        """With `needs_relief`, a part whose whole range is within the threshold gets no basin."""
        # Equal values have extrema that only vertex ids make, and no basin if plateaus are shared.
        has_ties = wanted.min_persistence < 0
        superlevel = wanted.direction(superlevel)
        for diagram in wanted.diagrams.values():
            has_ties = (
                diagram.is_finite & (diagram.dimension == 0) & (diagram.birth == diagram.death)
            ).any()
        with memory_explained(self.shortage("segmenting")):
            tree = self.tree(superlevel, Descent.STEEPEST if has_ties else Descent.SHARED, job)
            kept = self.kept(tree, wanted, superlevel)
            # Equal persistences go by the rows of the diagram, which on a line go by vertex.
            if isinstance(self.domain, Grid) and self.domain.is_line:
                kept = kept[np.argsort(tree.classes.birth_vertex[kept])]
            rows = top_rows(tree.classes[kept], len(kept), np.arange(len(kept)))
            rows = rows[self.are_left(tree.classes[kept[rows]], limits, job)]
            if needs_relief and wanted.min_persistence > 0:
                rows = rows[~np.isin(kept[rows], self._flat_parts(tree, wanted, job))]
            limit = self.field.first_after(limits.level, superlevel)
            labels = tree.core.segment(kept[rows], limit, job)
            return Segmentation(labels, tree.classes[kept[rows]], rows)

    def are_left(self, classes: Diagram, limits: FeatureLimits, job: Job) -> Array:
        """Whether each extremum is reached at the level, and has a region that is large enough."""
        superlevel = source_of(classes).superlevel
        stays = are_reached(classes.birth, limits.level, superlevel)
        if (limits.min_size or 0) > 1 and stays.any():
            # Regions end at the diagram's death vertices. A tree that shares plateaus has others.
            tree = self.tree(superlevel, Descent.ANY, job)
            by_vertex = np.argsort(tree.classes.birth_vertex)
            at = np.searchsorted(
                tree.classes.birth_vertex, classes.birth_vertex[stays], sorter=by_vertex
            )
            stays[stays] = self._sizes(tree, by_vertex[at], limits.level, job) >= limits.min_size
        return stays

    def _sizes(self, tree: Tree, ordinals: Array, level: float | None, job: Job) -> Array:
        """The number of vertices in each extremum's region, cut at the level."""
        born, superlevel = tree.classes[ordinals], source_of(tree.classes).superlevel
        has_died = born.is_finite & are_reached(born.death, level, superlevel)
        ends = np.where(has_died, born.death_vertex, self.field.first_after(level, superlevel))
        labels, stops, regions, _ = tree.core.nest(born.birth_vertex, ends, job)
        below = offsets_of(np.bincount(labels, minlength=len(stops)))
        return below[stops[regions]] - below[regions]

    def _flat_parts(self, tree: Tree, wanted: WantedFeatures, job: Job) -> Array:
        """The ordinals of the infinite classes whose parts' ranges are within the threshold."""
        ordinals = np.flatnonzero(~tree.classes.is_finite)
        parts = tree.classes[ordinals]
        if len(ordinals) > 1:
            firsts, _, _, lasts, _ = tree.core.branches(ordinals, -1, job)
            by_vertex = np.argsort(firsts)
            lasts = lasts[by_vertex[np.searchsorted(firsts, parts.birth_vertex, sorter=by_vertex)]]
            parts = replace(parts, death=self.field.at(lasts, job))
        ranges = replace(parts, is_finite=np.ones(len(parts), bool)).persistence
        return ordinals[
            ranges <= wanted.absolute(lambda: self.field.span(self.domain.used_vertices))
        ]

    def tree(self, superlevel: bool, descent: Descent, job: Job) -> Tree:
        if (superlevel, descent) not in self._trees:
            field, domain = self.field, self.domain
            core = domain.merge_tree(
                field if descent is Descent.ANY else field.with_slopes(), superlevel, descent, job
            )
            births, deaths, is_finite = core.classes()
            values = field.at(births, job), field.at(deaths, job)
            source = Source(
                field.name, superlevel, core.dimension, domain.geometry, 1, domain.connectivity
            )
            classes = Diagram(
                np.zeros(len(births), np.int8), *values, is_finite, births, deaths, source
            )
            if self._warns and not self._trees:
                warn_of_missing_data(field, core.nan_count, classes)
                warn_if_not_conforming(domain, int(np.count_nonzero(~is_finite)), job)
            self._trees[superlevel, descent] = Tree(core, classes)
        return self._trees[superlevel, descent]

    def kept(self, tree: Tree, wanted: WantedFeatures, superlevel: bool) -> Array:
        """The ordinals of the extrema that stay, in ascending order."""
        if wanted.keep is not None:
            return chosen_extrema(wanted.diagrams[superlevel], tree.classes, self.field)
        return np.flatnonzero(
            wanted.keeps(tree.classes, lambda: self.field.span(self.domain.used_vertices))
        )

    def shortage(self, task: str) -> Callable[[], tuple[str, str]]:
        return lambda: (f"{task} {len(self.field.values):,} vertices", "crop or resample the data")

    def _marked(self, wanted: WantedFeatures, superlevel: bool, job: Job) -> _Marked:
        tree = self.tree(superlevel, Descent.ANY, job)
        return tree.core, self.kept(tree, wanted, superlevel)

    def _fill_then_cut(self, pits: _Marked, peaks: _Marked, are_chosen: bool, job: Job) -> Array:
        """The tree of the peaks is made again once the pits are filled. With "faces", two pits in
        one square can be filled to different levels, and the first tree knows one of those passes.
        And a peak that was chosen may be under water by then."""
        keys = self.field.keys
        filled = Field(_core.simplify(*pits, *_UNCHANGED, job), "", self.field.keep)
        floors, summits = (
            self.tree(way, Descent.ANY, job).classes.birth_vertex[marked[1]]
            for way, marked in ((False, pits), (True, peaks))
        )
        dry = summits[filled.values[summits] == keys[summits]]
        tree = self.domain.merge_tree(filled, True, Descent.ANY, job)
        is_whole = ~tree.classes()[2]
        flattened = _core.simplify(
            *_UNCHANGED, tree, np.union1d(tree.basins(dry), np.flatnonzero(is_whole)), job
        )
        if are_chosen and (
            lost := len(summits) - len(dry) + np.count_nonzero(flattened[floors] != keys[floors])
        ):
            warn(
                f"{lost:,} of the chosen extrema are gone, as each lay in a pit or on a peak that "
                "was not chosen"
            )
        return flattened
