"""This module builds the graph of the ridges or valleys above the persistence threshold."""

from __future__ import annotations

import numpy as np

from .._base.job import Job
from .._base.messages import memory_explained
from .._base.types import Array
from .._model.diagram import Diagram, rows_of, source_of, top_rows
from .._model.domain import Complex, Domain
from .._model.field import Field, are_reached
from .._model.graph import (
    EXTREMUM,
    JUNCTION,
    NODE_KINDS,
    SADDLE,
    Graph,
    GraphContext,
    Paths,
    nodes_at,
)
from .._model.graph_kinds import SKELETON
from .._model.options import FeatureLimits, Homology, WantedFeatures
from .._model.smoothing import smoothed_paths
from .chosen import chosen_extrema, chosen_loops
from .extrema import Extrema
from .pairing import Pairing


class Separatrices(Pairing):
    """It keeps its pairs, so that a new threshold costs only the lines."""

    def __init__(self, domain: Domain, field: Field, superlevel: bool, job: Job) -> None:
        super().__init__(domain, field, Homology(superlevel=superlevel, dimensions=(0, 1)), job)
        self._extrema = Extrema(domain, field, warns=False)

    def skeleton(self, wanted: WantedFeatures, limits: FeatureLimits, job: Job) -> Graph:
        with memory_explained(lambda: self._shortage(job)):
            return self._skeleton(wanted, limits, job)

    def suggested_threshold(self) -> float:
        return self._all.suggest_threshold()

    def _are_kept(self, wanted: WantedFeatures) -> Array:
        pairs = self._all
        if wanted.keep is None:
            return wanted.keeps(pairs, self._span)
        chosen, is_kept = wanted.diagrams[self._source.superlevel], np.zeros(len(pairs), bool)
        components, loops = (rows_of(pairs, p) for p in (0, 1))
        is_kept[components[chosen_extrema(chosen, pairs[components], self._field)]] = True
        is_kept[loops[chosen_loops(chosen, pairs[loops])]] = True
        return is_kept

    def _skeleton(self, wanted_features: WantedFeatures, limits: FeatureLimits, job: Job) -> Graph:
        pairs, superlevel = self._all, self._source.superlevel
        is_component = pairs.dimension == 0
        is_kept = self._are_kept(wanted_features) & are_reached(
            pairs.birth, limits.level, superlevel
        )
        stays, is_loop = is_component & is_kept, ~is_component & is_kept
        stays[stays] = self._extrema.are_left(pairs[stays], limits, job)
        # What merges only after the level is not joined to its elder, so no line crosses that.
        dies = is_component & pairs.is_finite & are_reached(pairs.death, limits.level, superlevel)
        # A threshold keeps the elder of each class that it keeps, so those that it drops can
        # go first. With chosen classes, the components must merge in their true order.
        deaths = np.concatenate([np.flatnonzero(dies & ~stays), np.flatnonzero(dies & stays)])
        if wanted_features.keep is not None:
            saddles = pairs.death_vertex[deaths]
            order = np.lexsort([saddles, self._field.keys[saddles]])
            deaths = deaths[order[::-1] if superlevel else order]
        wanted = (
            pairs.birth_vertex[stays],
            pairs.birth_vertex[deaths],
            pairs.birth_vertex[is_component & ~dies],
            np.flatnonzero(is_loop[~is_component]),
        )
        offsets, vertices, length, shortest, merging = self._core.skeleton(
            wanted, self._domain.metric(), job
        )
        merges, loops = pairs[deaths[merging]], pairs[is_loop]

        ends = vertices[offsets[:-1]], vertices[offsets[1:] - 1]
        extrema = pairs[top_rows(pairs, len(pairs), np.flatnonzero(stays))]
        (source, target), nodes = self._nodes(extrema, merges, loops, ends, job)
        values, crosses_seam = self._field.at(vertices, job), np.zeros(len(vertices), bool)
        if any(getattr(self._domain, "periodic", ())):
            crosses_seam[:-1] = self._domain.crosses_seam(
                np.column_stack([vertices[:-1], vertices[1:]])
            )
            crosses_seam[offsets[1:] - 1] = False
        paths = Paths(offsets, vertices, values, crosses_seam, shortest)
        arcs = {"source": source, "target": target, "length": self._smoothed_lengths(paths, length)}
        for name, extreme in (("lowest", np.minimum), ("highest", np.maximum)):
            arcs[name] = extreme.reduceat(values, offsets[:-1])
        return Graph(nodes, arcs, None, GraphContext(SKELETON, source_of(pairs), paths))

    def _smoothed_lengths(self, paths: Paths, lengths: Array) -> Array:
        """A mesh of edges alone has no steps to round off. An edge across a seam stays as it is."""
        places = self._source.places
        is_bare = self._source.dimension == 1 and isinstance(self._domain, Complex)
        if is_bare or getattr(places, "points", ()) is None or not len(lengths):
            return lengths
        before, after = (
            np.linalg.norm(np.diff(points, axis=0, append=points[-1:]), axis=1)
            for points in (places.positions(paths.vertices), smoothed_paths(paths, places))
        )
        savings = np.where(paths.crosses_seam, 0, before - after)
        savings[paths.offsets[1:] - 1] = 0
        return lengths - np.add.reduceat(savings, paths.offsets[:-1])

    def _nodes(
        self, extrema: Diagram, merges: Diagram, loops: Diagram, ends: tuple[Array, Array], job: Job
    ) -> tuple[list[Array], dict[str, Array]]:
        """The row of each end, and the nodes: extrema by persistence, saddles and junctions."""
        saddles = np.concatenate([merges.death_vertex, loops.birth_vertex])
        listed = np.concatenate([extrema.birth_vertex, saddles, *ends])
        distinct, first, inverse = np.unique(listed, return_index=True, return_inverse=True)
        order = np.argsort(first)
        row = np.empty(len(order), np.int64)
        row[order] = np.arange(len(order))
        rows, classes = row[inverse], len(extrema) + len(saddles)
        kinds = np.array([NODE_KINDS.index(kind) for kind in (EXTREMUM, SADDLE, JUNCTION)])
        kinds = kinds[np.searchsorted([len(extrema), classes], first[order], side="right")]
        persistence = np.zeros(len(order))
        lives = np.concatenate([part.persistence for part in (extrema, merges, loops)])
        np.maximum.at(persistence, rows[:classes], lives)
        vertices = distinct[order]
        return np.split(rows[classes:], 2), nodes_at(
            vertices, self._field.at(vertices, job), kinds, persistence, extrema
        )
