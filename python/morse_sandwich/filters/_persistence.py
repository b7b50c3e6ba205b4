"""This module is the filter DMS Persistence."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkPolyData

from .._adapters.vtk.blocks import Block
from .._adapters.vtk.build import add_arrays, vtk_texts
from .._adapters.vtk.cycles import cycles_polydata, membranes_polydata
from .._adapters.vtk.inputs import from_blocks
from .._adapters.vtk.outputs import (
    FEATURED,
    FIELD_CHOICE,
    IS_BINARY,
    RING_LEVEL,
    SELECTED,
    THRESHOLDS,
)
from .._api.pieces import MeshInPieces
from .._base.job import Job
from .._base.kinds import SLIDER, SWITCH, choice
from .._base.options import Options, declare, options_in
from .._base.types import Array, VTKObject
from .._compute.cycles import CycleChoice
from .._compute.known_pairs import KnownPairs
from .._compute.pairing import Pairing
from .._model.diagram import has_regions
from .._model.memos import remembered_by
from .._model.options import (
    COMPUTATION,
    DIAGRAM,
    LOOPS,
    Features,
    Homology,
    InputOptions,
    LineOptions,
    Threads,
    Threshold,
)
from ._base import POLYDATA
from ._distribute import left_in_place
from ._distributed_grid import DistributedGrid
from ._drawn import Drawn
from ._field import FieldFilter
from ._followed import Followed, Identities
from ._loops import LOOP_LIST, UNFILLED, Palette
from ._ranks import Ranks
from ._time import is_series


@dataclass(frozen=True)
class _Own(Options):
    embed_in_domain: bool = declare(
        SWITCH,
        False,
        "Draw each pair in the data, from its birth point to its death point.",
        DIAGRAM,
    )
    use_level: bool = declare(
        SWITCH,
        False,
        "Draw all the rings at the value Level. Only the loops that are alive at that value get a "
        "ring. In the views, the isosurface is drawn at that value too.",
        LOOPS,
    )
    level: float = declare(
        SLIDER, 0, "The value of the field at which the rings are drawn, if Use Level is on.", LOOPS
    )
    distribute: str = declare(
        choice(auto="auto", always="always", never="never"),
        "auto",
        "Under MPI, whether the data is computed on the ranks that hold it, or is gathered on one "
        "rank. Auto gathers the data if it fits in that rank's memory. The diagram is the same "
        "either way, but Regions is empty unless the data is gathered.",
        COMPUTATION,
        is_advanced=True,
    )


class PersistenceFilter(FieldFilter):
    """Port 0 is the diagram, port 1 its 1-cycles, port 2 its regions and port 3 its membranes.

    All are vtkPolyData. The pairs are kept, so a change of what is shown does not compute them
    again.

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
        InputOptions,
        Homology,
        Features,
        LineOptions,
        _Own,
        Threads,
        cycles="short",
        max_cycles=100,
        max_regions=100,
    )

    def __init__(self) -> None:
        super().__init__(POLYDATA, POLYDATA, POLYDATA, POLYDATA)
        self._selected, self._drawn = Followed(), Drawn()
        self._palette = Palette()

    def SetSelectedPairs(self, *pairs: Any) -> None:
        self._selected = Followed()
        self._set("selected_pairs", *pairs)

    def _execute(self, data: VTKObject, ranks: Ranks, job: Job) -> list[VTKObject]:
        homology, own = Homology.of(given := self._given()), _Own.of(given)

        def pair(gathered: list[tuple[int, Block]], input_options: InputOptions) -> Pairing:
            self._drawn = Drawn()
            self._palette.start_again(is_series(self))
            domain, field = from_blocks([block for _, block in gathered], input_options, job)
            expects_cycles = bool(self._features().cycles)
            return Pairing(remembered_by(self, domain), field, homology, job, expects_cycles)

        def in_place(input_options: InputOptions) -> DistributedGrid | MeshInPieces | None:
            return left_in_place(data, input_options, homology, own.distribute, ranks, job)

        def in_blocks() -> list[VTKObject]:
            return self._outputs(kept.pairs(homology, self._features()), data, job)

        kept = self._current(data, ranks, (homology, own.distribute), pair, in_place)
        if isinstance(kept, (DistributedGrid, MeshInPieces)):
            return kept.on_first_rank(in_blocks, ranks, job) or []
        return [] if kept is None else self._outputs(kept, data, job)

    def _features(self) -> Features:
        given = self._given() | {"is_series": is_series(self)}
        return Features.of(given | ({"ring_level": given["level"]} if given["use_level"] else {}))

    def _outputs(self, pairing: KnownPairs, data: VTKObject, job: Job) -> list[VTKObject]:
        given, drawn = self._given(), self._drawn
        pairs, lines = drawn.diagram(pairing, Threshold.of(given), given["embed_in_domain"], job)
        identities = Identities(*(getattr(pairs, name) for name in Identities._fields))
        self._held["selected_pairs"] = self._selected.rows(given["selected_pairs"], identities)
        features = self._features()
        diagram = pairing.diagram(features, job)
        has_membranes = features.cycles and features.membranes
        cycles = cycles_polydata(diagram, given["smooth"]) if features.cycles else vtkPolyData()
        regions = drawn.regions(pairing, diagram, job) if has_regions(diagram) else vtkPolyData()
        membranes = membranes_polydata(diagram, given["smooth"]) if has_membranes else vtkPolyData()

        notes = _notes(pairing, features)
        if features.cycles == "ring" or (features.cycles and features.overview):
            # Only in the views may a colour depend on what was shown before.
            palette = self._palette if features.overview else Palette()
            loops = palette.coloured(drawn.loops(pairing, diagram, features, job), pairs)
            loops.paint(cycles), loops.paint(membranes)
            notes[LOOP_LIST] = loops.packed()
            is_open = np.isnan(loops.areas) & pairs.is_finite[loops.rows]
            if CycleChoice.of(features).is_sweep and is_open.any():
                notes[UNFILLED] = loops.rows[is_open]
        add_arrays(lines.GetFieldData(), notes)
        if (choice := self._choice(data)) is not None:
            component = "" if given["component"] is None else str(given["component"])
            lines.GetFieldData().AddArray(vtk_texts([*choice, component], FIELD_CHOICE))
        return [lines, cycles, regions, membranes]


def _notes(pairing: KnownPairs, features: Features) -> dict[str, Array]:
    """The field arrays that say what is shown."""
    notes = {}
    if features.selected_pairs or features.of_features or features.overview or features.loops_only:
        notes[FEATURED] = pairing.featured(features)
    if features.selected_pairs:
        notes[SELECTED] = np.array(features.selected_pairs)
    if features.cycles == "ring" and features.ring_level is not None:
        notes[RING_LEVEL] = np.array([features.ring_level], np.float64)
    if pairing.is_binary:
        notes[IS_BINARY] = np.ones(1, bool)
    return notes | {THRESHOLDS: pairing.feature_thresholds(features)}
