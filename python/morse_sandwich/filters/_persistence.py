"""DMS Persistence."""

from __future__ import annotations

from typing import Any, ClassVar

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkPolyData

from .._adapters.vtk.blocks import Block
from .._adapters.vtk.build import add_arrays
from .._adapters.vtk.inputs import from_blocks
from .._adapters.vtk.outputs import FEATURED, SELECTED, THRESHOLDS, cycles_polydata
from .._base.job import Job
from .._base.types import VTKObject
from .._compute.pairing import Pairing, dimension_bits
from .._compute.report import Report, Reporter
from .._compute.threshold import Threshold
from .._model.diagram import has_regions
from .._model.domain import ALL_DIMENSIONS
from .._model.memos import remembered_by
from .._model.selection import Selection
from ._base import accessors
from ._distribute import CHOICES, spread_of
from ._drawn import Drawn
from ._field import FieldFilter, array_name, numbers
from ._followed import Followed, Identities
from ._ranks import Ranks
from ._spread import Spread

_CYCLES = (False, True, "short")
_ALL_DIMENSIONS = (0, 1, 2, 3)


def _cycles(value: bool | int | str) -> int:
    if value not in (0, 1, 2, "short"):
        raise ValueError(f"Cycles must be 0 (none), 1 (raw), 2 or 'short', not {value!r}")
    return 2 if value == "short" else int(value)


def _distribute(value: int | str) -> int:
    if value not in (*CHOICES, 0, 1, 2):
        raise ValueError(
            f"Distribute must be 'auto' (0), 'always' (1) or 'never' (2), not {value!r}"
        )
    return CHOICES.index(value) if isinstance(value, str) else value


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
    _DEFAULTS: ClassVar[dict[str, Any]] = {
        **FieldFilter._DEFAULTS,  # noqa: SLF001
        "Superlevel": False,
        "Dimensions": _ALL_DIMENSIONS,
        "EmbedInDomain": False,
        "Cycles": 2,
        "MaxCycles": 100,
        "Smooth": False,
        "Regions": False,
        "MaxRegions": 100,
        "FeatureThreshold": 0.0,
        "Overview": False,
        "SelectedPairs": (),
        "IgnoreBoundary": False,
        "Order": "",
        "Distribute": 0,
    }

    SetSuperlevel, GetSuperlevel = accessors("Superlevel", bool)
    SetDimensions, GetDimensions = accessors("Dimensions", numbers)
    SetEmbedInDomain, GetEmbedInDomain = accessors("EmbedInDomain", bool)
    SetCycles, GetCycles = accessors("Cycles", _cycles)
    SetMaxCycles, GetMaxCycles = accessors("MaxCycles", int)
    SetSmooth, GetSmooth = accessors("Smooth", bool)
    SetRegions, GetRegions = accessors("Regions", bool)
    SetMaxRegions, GetMaxRegions = accessors("MaxRegions", int)
    SetFeatureThreshold, GetFeatureThreshold = accessors("FeatureThreshold", float)
    SetOverview, GetOverview = accessors("Overview", bool)
    _set_selected, GetSelectedPairs = accessors("SelectedPairs", numbers)
    SetIgnoreBoundary, GetIgnoreBoundary = accessors("IgnoreBoundary", bool)
    SetOrder, GetOrder = accessors("Order", array_name)
    SetDistribute, GetDistribute = accessors("Distribute", _distribute)

    def __init__(self) -> None:
        super().__init__(outputs=3, output_type="vtkPolyData")
        self._selected, self._drawn = Followed(), Drawn()

    def ClearDimensions(self) -> None:
        self.SetDimensions(())

    def AddDimension(self, dimension: int) -> None:
        self.SetDimensions((*self.GetDimensions(), dimension))

    def SetSelectedPairs(self, *pairs: Any) -> None:
        self._selected = Followed()
        self._set_selected(*pairs)

    def ClearSelectedPairs(self) -> None:
        self._set_selected(())

    def AddSelectedPair(self, pair: int) -> None:
        self._set_selected((*self.GetSelectedPairs(), pair))

    def _execute(self, data: VTKObject, ranks: Ranks, job: Job) -> list[VTKObject]:
        p = self._properties
        dimensions = None if set(p["Dimensions"]) == set(_ALL_DIMENSIONS) else p["Dimensions"]
        options = dimension_bits(dimensions), p["Superlevel"], p["IgnoreBoundary"]

        def pair(gathered: list[tuple[int, Block]], selection: Selection) -> Pairing:
            self._drawn = Drawn()
            domain, field = from_blocks([block for _, block in gathered], selection, job)
            return Pairing(remembered_by(self, domain), field, *options, job)

        def spread(selection: Selection) -> Spread | None:
            return spread_of(data, selection, options[2], CHOICES[p["Distribute"]], ranks, job)

        def in_blocks() -> list[VTKObject]:
            wanted = ALL_DIMENSIONS if options[0] is None else options[0]
            return self._outputs(kept.pairs(wanted, options[1], self._report()), job)

        kept = self._current(data, ranks, (options, p["Distribute"]), pair, spread)
        if isinstance(kept, Spread):
            return kept.led(ranks, job, in_blocks) or []
        return [] if kept is None else self._outputs(kept, job)

    def _outputs(self, pairing: Reporter, job: Job) -> list[VTKObject]:
        p, drawn = self._properties, self._drawn
        pairs, lines = drawn.diagram(pairing, self._threshold(), p["EmbedInDomain"], job)
        identities = Identities(*(getattr(pairs, name) for name in Identities._fields))
        p["SelectedPairs"] = self._selected.rows(p["SelectedPairs"], identities)
        report = self._report()
        diagram = pairing.diagram(report, job)
        if report.selected or report.features or report.is_overview:
            add_arrays(lines.GetFieldData(), {FEATURED: pairing.featured(report)})
        if report.selected:
            add_arrays(lines.GetFieldData(), {SELECTED: np.array(report.selected)})
        add_arrays(lines.GetFieldData(), {THRESHOLDS: pairing.feature_thresholds(report)})
        return [
            lines,
            cycles_polydata(diagram, p["Smooth"]) if report.cycles else vtkPolyData(),
            drawn.regions(pairing, diagram, job) if has_regions(diagram) else vtkPolyData(),
        ]

    def _report(self) -> Report:
        p = self._properties
        cycles = _CYCLES[p["Cycles"]], p["MaxCycles"] or None
        regions = p["Regions"], p["MaxRegions"] or None
        features = (
            Threshold(p["FeatureThreshold"], p["Relative"]) if p["FeatureThreshold"] > 0 else None
        )
        return Report(
            self._threshold(), *cycles, *regions, features, p["SelectedPairs"], p["Overview"]
        )
