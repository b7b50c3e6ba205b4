"""DMS Persistence."""

from __future__ import annotations

from typing import Any, ClassVar

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkDataObject, vtkPolyData

from .._adapters.vtk.blocks import CELLS, POINTS, leaves_of
from .._adapters.vtk.inputs import from_blocks
from .._adapters.vtk.outputs import cycles_polydata, diagram_polydata
from .._base.job import Job
from .._base.types import VTKObject
from .._compute.pairing import Pairing, Report, dimension_bits
from .._model.nodata import nodata_values
from .._model.selection import Selection
from ._base import Filter, accessors
from ._ranks import Ranks

_CYCLES = (False, True, "short")
_NO_COMPONENT, _MAGNITUDE = -2, -1
_ALL_DIMENSIONS = (0, 1, 2, 3)
_PARTS = (
    "XCoordinates",
    "YCoordinates",
    "ZCoordinates",
    "Cells",
    "Verts",
    "Lines",
    "Polys",
    "Strips",
)
_ASSOCIATIONS = {
    vtkDataObject.FIELD_ASSOCIATION_POINTS: POINTS,
    vtkDataObject.FIELD_ASSOCIATION_CELLS: CELLS,
}


def _cycles(value: bool | int | str) -> int:
    if value not in (0, 1, 2, "short"):
        raise ValueError(f"Cycles must be 0 (none), 1 (raw), 2 or 'short', not {value!r}")
    return 2 if value == "short" else int(value)


def _component(value: int | str | None) -> int:
    if value is None:
        return _NO_COMPONENT
    return _MAGNITUDE if str(value).lower() == "magnitude" else int(value)


def _numbers(*values: Any) -> tuple[int, ...]:
    """VTK's vector setters take the numbers one by one or as a sequence."""
    return tuple(int(value) for value in np.ravel(values))


def _periodic(*values: Any) -> tuple[int, ...]:
    flags = _numbers(*values)
    return flags * 3 if len(flags) == 1 else flags


def _nodata(*values: Any) -> tuple[float, ...]:
    return nodata_values(values[0] if len(values) == 1 else values)


def _array_name(name: str | None) -> str:
    return "" if name in (None, "None") else str(name)


def _stamp(data: VTKObject) -> list[int]:
    """VTK's times are unique in a process, so any change or exchange of a part shows in them."""
    parts = [data]
    for leaf in leaves_of(data):
        # A data set's own time leaves some of these out.
        getters = (getattr(leaf.data, f"Get{name}", None) for name in _PARTS)
        parts += [leaf.data, *(get() for get in getters if get is not None)]
    return [part.GetMTime() for part in parts if part is not None]


def _arrays_used(selection: Selection) -> list[str] | None:
    """None if that is known only once the data is."""
    if selection.scalars is None:
        return None
    scalars = selection.scalars if isinstance(selection.scalars, str) else selection.scalars[1]
    return [name for name in (scalars, selection.mask, selection.order) if name]


class PersistenceFilter(Filter):
    """Port 0 is the persistence diagram and port 1 its 1-cycles, both as vtkPolyData.

    Choose the field with `SetInputArrayToProcess(0, 0, 0, association, name)`. The properties are
    the options of `morse_sandwich.persistence` in CamelCase, and `EmbedInDomain`. By default, the
    100 most persistent cycles are given, tightened. The pairing is kept, so a change of
    MinPersistence, Cycles, MaxCycles or EmbedInDomain does not compute it again.
    """

    _LABEL = "DMS Persistence"
    _DEFAULTS: ClassVar[dict[str, Any]] = {
        "Component": _NO_COMPONENT,
        "Superlevel": False,
        "MinPersistence": 0.0,
        "Dimensions": _ALL_DIMENSIONS,
        "EmbedInDomain": False,
        "Cycles": 2,
        "MaxCycles": 100,
        "Mask": "",
        "NoData": (),
        "Periodic": (0, 0, 0),
        "IgnoreBoundary": False,
        "Order": "",
        "Threads": 0,
    }

    SetComponent, GetComponent = accessors("Component", _component)
    SetSuperlevel, GetSuperlevel = accessors("Superlevel", bool)
    SetMinPersistence, GetMinPersistence = accessors("MinPersistence", float)
    SetDimensions, GetDimensions = accessors("Dimensions", _numbers)
    SetEmbedInDomain, GetEmbedInDomain = accessors("EmbedInDomain", bool)
    SetCycles, GetCycles = accessors("Cycles", _cycles)
    SetMaxCycles, GetMaxCycles = accessors("MaxCycles", int)
    SetMask, GetMask = accessors("Mask", _array_name)
    SetNoData, GetNoData = accessors("NoData", _nodata)
    SetPeriodic, GetPeriodic = accessors("Periodic", _periodic)
    SetIgnoreBoundary, GetIgnoreBoundary = accessors("IgnoreBoundary", bool)
    SetOrder, GetOrder = accessors("Order", _array_name)
    SetThreads, GetThreads = accessors("Threads", int)

    def __init__(self) -> None:
        super().__init__(outputs=2, output_type="vtkPolyData")
        self._pairing: Pairing | None = None
        self._key: object = None

    def ClearDimensions(self) -> None:
        self.SetDimensions(())

    def AddDimension(self, dimension: int) -> None:
        self.SetDimensions((*self.GetDimensions(), dimension))

    def ClearNoData(self) -> None:
        self.SetNoData(())

    def AddNoData(self, value: float) -> None:
        self.SetNoData((*self.GetNoData(), value))

    def Modified(self) -> None:
        """Also forgets the pairing, for data that changed without saying so."""
        self._key = None
        super().Modified()

    def _execute(self, data: VTKObject, ranks: Ranks, job: Job) -> list[VTKObject]:
        p = self._properties
        pairing = self._current_pairing(data, ranks, job)
        if pairing is None:
            return []
        report = Report(p["MinPersistence"], _CYCLES[p["Cycles"]], p["MaxCycles"] or None)
        diagram = pairing.diagram(report, job)
        cycles = cycles_polydata(diagram) if report.cycles else vtkPolyData()
        return [diagram_polydata(diagram, p["EmbedInDomain"]), cycles]

    def _current_pairing(self, data: VTKObject, ranks: Ranks, job: Job) -> Pairing | None:
        """The last one if all that it depends on is unchanged. None except on the root."""
        p, selection = self._properties, self._selection()
        options = p["Dimensions"], p["Superlevel"], p["IgnoreBoundary"]
        old_key, self._key = self._key, (_stamp(data), selection, options)
        changes = ranks.gather(lambda: self._key != old_key)
        is_stale = self._pairing is None or any(changes or [])
        if not ranks.scatter([is_stale] * ranks.size):
            return self._pairing

        self._pairing = None
        gathered = ranks.gather_blocks(data, _arrays_used(selection))
        if gathered is not None:
            domain, field = from_blocks([block for _, block in gathered], selection, job)
            dimensions = None if set(options[0]) == set(_ALL_DIMENSIONS) else options[0]
            self._pairing = Pairing(domain, field, dimension_bits(dimensions), *options[1:], job)
        return self._pairing

    def _selection(self) -> Selection:
        p, chosen = self._properties, self.GetInputArrayInformation(0)
        scalars: Any = chosen.Get(vtkDataObject.FIELD_NAME()) or None
        association = chosen.Get(vtkDataObject.FIELD_ASSOCIATION())
        if association == vtkDataObject.FIELD_ASSOCIATION_VERTICES:
            # pvpython takes defaults from port 0 of the input: for a cube file, from the molecule.
            scalars = None
        elif scalars and association in _ASSOCIATIONS:
            scalars = _ASSOCIATIONS[association], scalars
        component = {_NO_COMPONENT: None, _MAGNITUDE: "magnitude"}.get(
            p["Component"], p["Component"]
        )
        mask, order = p["Mask"] or None, p["Order"] or None
        return Selection(scalars, component, mask, order, p["Periodic"], p["NoData"])
