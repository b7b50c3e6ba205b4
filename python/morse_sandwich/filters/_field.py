"""What the filters of a scalar field share: its properties, and keeping what was computed."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, ClassVar

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkDataObject

from .._adapters.vtk.blocks import CELLS, POINTS, Block, leaves_of
from .._base.types import VTKObject
from .._compute.threshold import Threshold
from .._model.domain import CONNECTIVITIES
from .._model.nodata import nodata_values
from .._model.selection import Selection
from ._base import Filter, accessors
from ._ranks import Ranks

_NO_COMPONENT, _MAGNITUDE = -2, -1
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


def _component(value: int | str | None) -> int:
    if value is None:
        return _NO_COMPONENT
    return _MAGNITUDE if str(value).lower() == "magnitude" else int(value)


def numbers(*values: Any) -> tuple[int, ...]:
    """VTK's vector setters take the numbers one by one or as a sequence."""
    return tuple(int(value) for value in np.ravel(values))


def _periodic(*values: Any) -> tuple[int, ...]:
    flags = numbers(*values)
    return flags * 3 if len(flags) == 1 else flags


def _connectivity(value: int | str | None) -> int:
    value = None if value == "triangulation" else value
    if value not in (*CONNECTIVITIES, 0, 1, 2):
        raise ValueError(
            f"Connectivity must be 'triangulation' (0), 'faces' (1) or 'corners' (2), not {value!r}"
        )
    return CONNECTIVITIES.index(value) if value in CONNECTIVITIES else int(value or 0)


def _nodata(*values: Any) -> tuple[float, ...]:
    return nodata_values(values[0] if len(values) == 1 else values)


def array_name(name: str | None) -> str:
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


class FieldFilter(Filter):
    """Choose the field with `SetInputArrayToProcess(0, 0, 0, association, name)`."""

    _DEFAULTS: ClassVar[dict[str, Any]] = {
        "Component": _NO_COMPONENT,
        "MinPersistence": 0.0,
        "Relative": False,
        "Mask": "",
        "NoData": (),
        "Periodic": (0, 0, 0),
        "Connectivity": 0,
        "Threads": 0,
    }

    SetComponent, GetComponent = accessors("Component", _component)
    SetMinPersistence, GetMinPersistence = accessors("MinPersistence", float)
    SetRelative, GetRelative = accessors("Relative", bool)
    SetMask, GetMask = accessors("Mask", array_name)
    SetNoData, GetNoData = accessors("NoData", _nodata)
    SetPeriodic, GetPeriodic = accessors("Periodic", _periodic)
    SetConnectivity, GetConnectivity = accessors("Connectivity", _connectivity)
    SetThreads, GetThreads = accessors("Threads", int)

    def __init__(self, outputs: int, output_type: str) -> None:
        super().__init__(outputs, output_type)
        self._kept: Any = None
        self._key: object = None

    def ClearNoData(self) -> None:
        self.SetNoData(())

    def AddNoData(self, value: float) -> None:
        self.SetNoData((*self.GetNoData(), value))

    def Modified(self) -> None:
        """Also forgets what was computed, for data that changed without saying so."""
        self._key = None
        super().Modified()

    def _threshold(self) -> Threshold:
        return Threshold(self.GetMinPersistence(), self.GetRelative())

    def _current(
        self,
        data: VTKObject,
        ranks: Ranks,
        options: object,
        make: Callable[[list[tuple[int, Block]], Selection], Any],
        in_place: Callable[[Selection], Any] = lambda _: None,
    ) -> Any:
        """What `make` gave last, if all that it depends on is unchanged. None except on the root.

        `make` gets every block with its rank. If `in_place` gives something, which it must on all
        ranks or on none, nothing is gathered, and each rank keeps that.
        """
        selection = self._selection()
        old_key, self._key = self._key, (_stamp(self._as_produced(data)), selection, options)
        changes = ranks.gather(lambda: self._key != old_key)
        is_stale = self._kept is None or any(changes or [])
        if ranks.scatter([is_stale] * ranks.size):
            self._kept = None  # It is let go before the next is made.
            self._kept = in_place(selection)
            if self._kept is not None:
                return self._kept
            if (gathered := ranks.gather_blocks(data, _arrays_used(selection))) is not None:
                self._kept = make(gathered, selection)
        return self._kept

    def _as_produced(self, data: VTKObject) -> VTKObject:
        """ParaView's post filter copies the input anew for every update, changed or not."""
        before = self.GetInputAlgorithm()
        is_copy = before is not None and before.IsA("vtkPVPostFilter")
        return before.GetInputDataObject(0, 0) if is_copy else data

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
        mask, order = p["Mask"] or None, p.get("Order") or None
        joined = CONNECTIVITIES[p["Connectivity"]]
        return Selection(
            scalars, component, mask, order, p["Periodic"], p["NoData"], connectivity=joined
        )
