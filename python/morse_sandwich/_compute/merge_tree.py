"""This module builds the merge tree of the extrema above the persistence threshold."""

from __future__ import annotations

import numpy as np

from .._base.job import Job
from .._base.messages import memory_explained
from .._model.diagram import source_of
from .._model.domain import Descent, for_all_points
from .._model.graph import EXTREMUM, NODE_KINDS, ROOT, SADDLE, Graph, GraphContext, nodes_at
from .._model.graph_kinds import MERGE_TREE
from .._model.options import FeatureLimits, WantedFeatures
from .._model.seams import if_periodic
from .extrema import Extrema
from .measures import Measures


def merge_tree_of(
    extrema: Extrema, wanted: WantedFeatures, limits: FeatureLimits, superlevel: bool, job: Job
) -> Graph:
    """Node i is the source of arc i, and the roots come last."""
    superlevel = wanted.direction(superlevel)
    with memory_explained(extrema.shortage("making the merge tree of")):
        tree, field = extrema.tree(superlevel, Descent.ANY, job), extrema.field
        kept = extrema.kept(tree, wanted, superlevel)
        kept = kept[extrema.are_left(tree.classes[kept], limits, job)]
        limit = field.first_after(limits.level, superlevel)
        sources, targets, sizes, roots, labels = tree.core.branches(kept, limit, job)
        is_last = targets < 0
        targets[is_last] = len(sources) + np.arange(len(roots))
        kinds = np.full(len(sources) + len(roots), NODE_KINDS.index(EXTREMUM))
        kinds[targets] = np.where(is_last, NODE_KINDS.index(ROOT), NODE_KINDS.index(SADDLE))

        # An extremum's arc holds it, and a saddle's too. A root has its part's infinite class.
        classes, persistence = tree.classes[kept], np.zeros(len(kinds))
        persistence[labels[classes.birth_vertex] - 1] = classes.persistence
        # A class ends at no node if it dies after the level, or if its elder was not chosen.
        finite = classes[classes.is_finite & np.isin(classes.death_vertex, sources)]
        np.maximum.at(persistence, labels[finite.death_vertex] - 1, finite.persistence)
        leaves = np.flatnonzero(kinds == NODE_KINDS.index(EXTREMUM))
        persistence[len(sources) :] = persistence[
            leaves[np.searchsorted(leaves, np.flatnonzero(is_last))]
        ]

        vertices = np.concatenate([sources, roots])
        nodes = nodes_at(vertices, field.at(vertices, job), kinds, persistence, classes)
        sums = Measures(extrema.domain, field, job).sums(labels, len(sources))
        arcs = {"source": np.arange(len(sources)), "target": targets, "size": sizes}
        arcs |= {"measure": sums.measure, "integral": sums.integral}
        return Graph(
            nodes,
            arcs,
            for_all_points(extrema.domain, labels).reshape(field.shape),
            GraphContext(MERGE_TREE, source_of(classes), domain=if_periodic(extrema.domain)),
        )
