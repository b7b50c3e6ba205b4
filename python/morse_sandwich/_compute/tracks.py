"""This module links the basins of each time step to those of the next."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from .. import _core
from .._base.job import Job
from .._base.messages import collected_warnings, warn
from .._base.types import Array
from .._model.diagram import source_of
from .._model.domain import Complex, Domain, Grid
from .._model.field import Field
from .._model.geometry import Points
from .._model.graph import ARC_KINDS, Columns, Graph, GraphContext
from .._model.graph_kinds import TRACKS
from .._model.options import FeatureLimits, WantedFeatures
from .._model.seams import if_periodic
from .basins import table_of
from .extrema import Extrema, Segmentation
from .measures import Measures

_CONTINUES, _MERGES, _SPLITS = range(len(ARC_KINDS))


class Tracker:
    """Of the steps so far it keeps the graph, and the labels of the last one."""

    def __init__(self, wanted: WantedFeatures, limits: FeatureLimits, superlevel: bool) -> None:
        self._wanted, self._cut, self._superlevel, self._memo = (
            wanted,
            limits,
            superlevel,
            _core.Memo(),
        )
        self._has_warned = False
        # Nothing is changed in place, so later steps leave a shallow copy as it is.
        self._nodes: tuple[Columns, ...] = ()
        self._arcs: tuple[Columns, ...] = ()
        self._labels, self._rows, self._tracks = np.empty(0, np.int32), 0, 0
        self._first: tuple[dict[str, object], GraphContext] | None = None

    @property
    def steps(self) -> int:
        return len(self._nodes)

    def add(self, domain: Domain, field: Field, cells: object, job: Job) -> None:
        """`cells` is equal for two meshes if they have the same cells."""
        signature = _domain_signature(domain, field, cells)
        for key, first in self._first[0].items() if self._first else ():
            if not _are_alike(signature.get(key), first):
                raise ValueError(f"it is not on the domain of step 0: they differ in {key}")
        extrema, found = self._segmented(domain, field, job)
        places = domain.geometry if if_periodic(domain) else Points(None)
        source = replace(source_of(found.classes), places=places)
        self._first = self._first or (
            signature,
            GraphContext(TRACKS, source, domain=if_periodic(domain)),
        )
        nodes = table_of(extrema, found, Measures(domain, field, job))
        track = np.zeros(len(found.classes), np.int64)
        if self._nodes:
            self._link(nodes["vertex"], found.labels, track)
        is_new = track == 0
        track[is_new] = self._tracks + 1 + np.arange(np.count_nonzero(is_new))
        self._tracks += int(np.count_nonzero(is_new))
        self._nodes += (nodes | {"step": np.full(len(track), self.steps), "track": track},)
        self._labels, self._rows = found.labels, self._rows + len(track)

    def basins_at(
        self, step: int, domain: Domain, field: Field, job: Job
    ) -> tuple[Extrema, Segmentation, Array]:
        """The basins of a step that was added, and the track of each."""
        extrema, found = self._segmented(domain, field, job)
        if not np.array_equal(found.classes.birth_vertex, self._nodes[step]["vertex"]):
            raise ValueError(f"step {step} has changed since it was tracked")
        return extrema, found, self._nodes[step]["track"].astype(np.int32)

    def graph(self, times: Any = None) -> Graph:
        """With no `times`, each step's time is its number."""
        if self._first is None:
            raise ValueError("there are no steps to track")
        arcs = _joined(
            [dict.fromkeys(("source", "target", "kind"), np.empty(0, np.int64)), *self._arcs]
        )
        arcs["kind"] = np.array(ARC_KINDS)[arcs["kind"]]
        nodes = _joined(self._nodes)
        times = np.arange(self.steps) if times is None else np.asarray(times)
        if times.shape != (self.steps,):
            raise ValueError(f"times has the shape {times.shape}, but there are {self.steps} steps")
        return Graph(nodes | {"time": times[nodes["step"]]}, arcs, None, self._first[1])

    def _segmented(self, domain: Domain, field: Field, job: Job) -> tuple[Extrema, Segmentation]:
        domain = replace(domain, memo=self._memo) if isinstance(domain, Complex) else domain
        extrema = Extrema(domain, field, warns=not self._has_warned)
        with collected_warnings() as said:  # What one step has, most of the others have too.
            found = extrema.segment(
                self._wanted, self._cut, self._superlevel, job, needs_relief=True
            )
        for text in said:
            self._has_warned = True
            warn(text)
        return extrema, found

    def _link(self, vertices: Array, labels: Array, track: Array) -> None:
        """Adds the arcs from the last step to this one, and writes the tracks that continue."""
        earlier = self._nodes[-1]
        forth = _leads(earlier["vertex"], self._labels, labels)
        back = _leads(vertices, labels, self._labels)
        sources, targets = np.flatnonzero(forth >= 0), np.flatnonzero(back >= 0)
        is_mutual = back[forth[sources]] == sources
        track[forth[sources[is_mutual]]] = earlier["track"][sources[is_mutual]]
        split = targets[forth[back[targets]] != targets]
        self._arcs += (
            {
                "source": np.concatenate([sources, back[split]]) + self._rows - len(forth),
                "target": np.concatenate([forth[sources], split]) + self._rows,
                "kind": np.concatenate(
                    [np.where(is_mutual, _CONTINUES, _MERGES), np.full(len(split), _SPLITS)]
                ),
            },
        )


def _leads(extrema: Array, own: Array, other: Array) -> Array:
    """For each extremum, the row of the basin that it leads to in the other step, or -1.

    That is the one that holds its vertex, or else the first of those that its own overlaps most.
    """
    leads = other[extrema].astype(np.int64) - 1
    if (leads < 0).any():
        shared = np.append(False, leads < 0)[own] & (other > 0)
        pairs, counts = np.unique(
            own[shared].astype(np.int64) << 32 | other[shared], return_counts=True
        )
        pairs = pairs[np.argsort(-counts, kind="stable")]
        rows, firsts = np.unique(pairs >> 32, return_index=True)
        leads[rows - 1] = (pairs[firsts] & 0xFFFFFFFF) - 1
    return leads


def _domain_signature(domain: Domain, field: Field, cells: object) -> dict[str, object]:
    """What all steps must share. A mesh's points may move, and so may a curvilinear grid's."""
    if not isinstance(domain, Grid):
        return {
            "kind": "mesh",
            "their numbers of vertices": len(field.values),
            "their cells": cells,
        }
    signature: dict[str, object] = {"kind": "grid", "shape": domain.size}
    if not isinstance(domain.geometry, Points) and len(field.values):
        # The vertices along the three edges that meet at the first corner place all the others.
        strides = np.cumprod([1, *domain.size[:2]])
        edges = [np.arange(n) * stride for n, stride in zip(domain.size, strides)]
        signature["spacing or origin"] = domain.geometry.positions(np.concatenate(edges))
    return signature


def _are_alike(ours: object, first: object) -> bool:
    if not isinstance(first, np.ndarray):
        return ours == first
    # Files round their coordinates.
    return isinstance(ours, np.ndarray) and np.allclose(
        ours, first, 1e-6, 1e-5 * np.ptp(first, axis=0).max()
    )


def _joined(parts: Sequence[Columns]) -> Columns:
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
