"""DMS Persistence."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkPolyData

from .._adapters.vtk.blocks import Block
from .._adapters.vtk.build import add_arrays
from .._adapters.vtk.inputs import from_blocks
from .._adapters.vtk.outputs import FEATURED, SELECTED, THRESHOLDS, cycles_polydata
from .._base.job import Job
from .._base.kinds import SWITCH, choice
from .._base.options import Options, declare, options_in
from .._base.types import VTKObject
from .._compute.known_pairs import KnownPairs
from .._compute.pairing import Pairing
from .._model.diagram import has_regions
from .._model.memos import remembered_by
from .._model.options import (
    COMPUTATION,
    THRESHOLD,
    Features,
    Homology,
    Lines,
    Selection,
    Threads,
    Threshold,
)
from ._base import POLYDATA
from ._distribute import distributed_grid_of
from ._distributed_grid import DistributedGrid
from ._drawn import Drawn
from ._field import FieldFilter
from ._followed import Followed, Identities
from ._ranks import Ranks


@dataclass(frozen=True)
class _Own(Options):
    embed_in_domain: bool = declare(
        SWITCH,
        False,
        "Draw each pair in the data, from its birth point to its death point.",
        THRESHOLD,
    )
    distribute: str = declare(
        choice(auto="auto", always="always", never="never"),
        "auto",
        "Whether a grid is computed in blocks, on the ranks that hold it. Auto gathers it on one "
        "rank if it fits there. The diagram is the same either way, but blocks give no regions.",
        COMPUTATION,
        is_advanced=True,
    )


class PersistenceFilter(FieldFilter):
    """Port 0 is the diagram, port 1 its 1-cycles and port 2 its regions, as vtkPolyData.

    The pairs are kept, so a change of what is shown does not compute them again.

    Example:
        >>> from vtkmodules.vtkImagingCore import vtkRTAnalyticSource
        >>> from morse_sandwich.filters import PersistenceFilter
        >>> wavelet, dms = vtkRTAnalyticSource(), PersistenceFilter()
        >>> dms.SetInputConnection(wavelet.GetOutputPort())
        >>> dms.SetMinPersistence(40)
        >>> _ = dms.Update()
        >>> dms.GetOutputDataObject(0).GetCellData().GetArray("Persistence").GetRange()[0] > 40
        True
    """

    _LABEL = "DMS Persistence"
    _OPTIONS = options_in(
        Selection,
        Homology,
        Features,
        Lines,
        _Own,
        Threads,
        cycles="short",
        max_cycles=100,
        max_regions=100,
    )

    def __init__(self) -> None:
        super().__init__(POLYDATA, POLYDATA, POLYDATA)
        self._selected, self._drawn = Followed(), Drawn()

    def SetSelectedPairs(self, *pairs: Any) -> None:
        self._selected = Followed()
        self._set("selected_pairs", *pairs)

    def _execute(self, data: VTKObject, ranks: Ranks, job: Job) -> list[VTKObject]:
        homology, own = Homology.of(given := self._given()), _Own.of(given)

        def pair(gathered: list[tuple[int, Block]], selection: Selection) -> Pairing:
            self._drawn = Drawn()
            domain, field = from_blocks([block for _, block in gathered], selection, job)
            return Pairing(remembered_by(self, domain), field, homology, job)

        def in_place(selection: Selection) -> DistributedGrid | None:
            return distributed_grid_of(data, selection, homology, own.distribute, ranks, job)

        def in_blocks() -> list[VTKObject]:
            return self._outputs(kept.pairs(homology, Features.of(given)), job)

        kept = self._current(data, ranks, (homology, own.distribute), pair, in_place)
        if isinstance(kept, DistributedGrid):
            return kept.on_first_rank(in_blocks, ranks, job) or []
        return [] if kept is None else self._outputs(kept, job)

    def _outputs(self, pairing: KnownPairs, job: Job) -> list[VTKObject]:
        given, drawn = self._given(), self._drawn
        pairs, lines = drawn.diagram(pairing, Threshold.of(given), given["embed_in_domain"], job)
        identities = Identities(*(getattr(pairs, name) for name in Identities._fields))
        self._held["selected_pairs"] = self._selected.rows(given["selected_pairs"], identities)
        features = Features.of(self._given())
        diagram = pairing.diagram(features, job)
        if features.selected_pairs or features.of_features or features.overview:
            add_arrays(lines.GetFieldData(), {FEATURED: pairing.featured(features)})
        if features.selected_pairs:
            add_arrays(lines.GetFieldData(), {SELECTED: np.array(features.selected_pairs)})
        add_arrays(lines.GetFieldData(), {THRESHOLDS: pairing.feature_thresholds(features)})
        return [
            lines,
            cycles_polydata(diagram, given["smooth"]) if features.cycles else vtkPolyData(),
            drawn.regions(pairing, diagram, job) if has_regions(diagram) else vtkPolyData(),
        ]
