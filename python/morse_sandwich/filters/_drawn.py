"""This module caches the polydata of DMS Persistence that its next update may reuse."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from .._adapters.vtk.blocks import shallow_copy, to_numpy
from .._adapters.vtk.build import add_arrays
from .._adapters.vtk.outputs import diagram_polydata
from .._adapters.vtk.regions import drawn_rows, regions_polydata
from .._base.job import Job
from .._base.types import Array, VTKObject
from .._compute.known_pairs import KnownPairs
from .._model.diagram import Diagram
from .._model.options import Features, Threshold
from ._loops import Loops


class Drawn:
    def __init__(self) -> None:
        self._diagram: tuple[object, Diagram, VTKObject] | None = None
        self._regions: tuple[object, Array, VTKObject] | None = None
        self._loops: tuple[object, Loops] | None = None

    def diagram(
        self, pairing: KnownPairs, threshold: Threshold, embed_in_domain: bool, job: Job
    ) -> tuple[Diagram, VTKObject]:
        """The pairs with no features, and their lines."""
        key = pairing, threshold, embed_in_domain
        if self._diagram is None or self._diagram[0] != key:
            self._diagram = None  # It is let go before the next is made.
            pairs = pairing.diagram(Features.of(vars(threshold)), job)
            self._diagram = key, pairs, diagram_polydata(pairs, job, embed_in_domain)
        return self._diagram[1], shallow_copy(self._diagram[2])

    def loops(self, pairing: KnownPairs, diagram: Diagram, features: Features, job: Job) -> Loops:
        """The loops of `diagram`. An overview lists its own first, whatever is selected."""
        key = pairing, replace(features, selected_pairs=(), regions=False)
        if not features.selected_pairs:
            self._loops = key, Loops.of(diagram)
        elif not features.overview:
            return Loops.of(diagram)
        elif self._loops is None or self._loops[0] != key:
            self._loops = key, Loops.of(pairing.diagram(key[1], job))
        listed = self._loops[1]
        return listed.followed_by(Loops.of(diagram)) if features.selected_pairs else listed

    def regions(self, pairing: KnownPairs, diagram: Diagram, job: Job) -> VTKObject:
        rows = drawn_rows(diagram)
        columns = diagram.dimension, diagram.birth_vertex, diagram.death_vertex
        key = pairing, [column[rows].tolist() for column in columns]
        if self._regions is None or self._regions[0] != key:
            self._regions = None
            surfaces = regions_polydata(diagram, job)
        else:
            surfaces = self._regions[2]
            if not np.array_equal(rows, self._regions[1]):
                surfaces = shallow_copy(surfaces)
                numbers = to_numpy(surfaces.GetCellData().GetArray("CycleId"))
                add_arrays(surfaces.GetCellData(), {"PairIdentifier": rows.astype("i4")[numbers]})
        self._regions = key, rows, surfaces
        return surfaces
