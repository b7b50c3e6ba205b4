"""This is the base class of the filters of a scalar field. It caches what they computed."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from vtkmodules.vtkCommonDataModel import vtkDataObject

from .._adapters.vtk.blocks import CELLS, POINTS, Block, blocks_of, leaves_of
from .._adapters.vtk.choice import Choice, default_array, named_array
from .._base.messages import USER_ERRORS
from .._base.types import VTKObject
from .._model.options import PER_VERTEX, InputOptions, WeightedInputOptions
from ._base import Filter
from ._ranks import Ranks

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


def _receiver(algorithm: VTKObject, port: int) -> tuple[VTKObject, int]:
    """ParaView puts a post filter before each input, which copies it anew for every update."""
    before = algorithm.GetInputAlgorithm(port, 0)
    return (
        (before, 0) if before is not None and before.IsA("vtkPVPostFilter") else (algorithm, port)
    )


def as_produced(algorithm: VTKObject, port: int = 0) -> VTKObject:
    """Its input."""
    algorithm, port = _receiver(algorithm, port)
    return algorithm.GetInputDataObject(port, 0)


def upstream_time(algorithm: VTKObject, port: int = 0) -> int:
    """When a filter before this one was last modified. A new time step does not change it."""
    algorithm, port = _receiver(algorithm, port)
    return int(algorithm.GetInputExecutive(port, 0).GetPipelineMTime())


def stamp_of(algorithm: VTKObject, port: int = 0) -> list[float]:
    """It changes whenever the input does, as VTK's times are unique in a process.

    A simulation refills its arrays in place, and marks only their producer as modified.
    """
    parts = [data := as_produced(algorithm, port)]
    for leaf in leaves_of(data):
        # A data set's own time leaves some of these out.
        getters = (getattr(leaf.data, f"Get{name}", None) for name in _PARTS)
        parts += [leaf.data, *(get() for get in getters if get is not None)]
    time = data.GetInformation().Get(vtkDataObject.DATA_TIME_STEP())
    return [
        upstream_time(algorithm, port),
        time,
        *(part.GetMTime() for part in parts if part is not None),
    ]


def arrays_used(input_options: InputOptions) -> list[str] | None:
    """None if that is known only once the data is."""
    if input_options.scalars is None:
        return None
    scalars = (
        input_options.scalars
        if isinstance(input_options.scalars, str)
        else input_options.scalars[1]
    )
    return [
        name for name in (scalars, *(getattr(input_options, n, None) for n in PER_VERTEX)) if name
    ]


class FieldFilter(Filter):
    """Choose the field with `SetInputArrayToProcess(0, 0, 0, association, name)`."""

    def __init__(self, *output_types: str) -> None:
        super().__init__(*output_types)
        self._kept: Any = None
        self._key: object = None

    def Modified(self) -> None:
        """Also forgets what was computed, for data that changed without saying so."""
        self._key = None
        super().Modified()

    def GetLevelRange(self) -> tuple[float, float]:
        """For ParaView's sliders: the range of the field, as far as this rank has it."""
        data = as_produced(self) if self.GetNumberOfInputConnections(0) else None
        ends = []
        with suppress(*USER_ERRORS):  # The next update reports it.
            if data is not None and (choice := self._choice(data)) is not None:
                component = self._given()["component"]
                component = -1 if component == "magnitude" else component or 0
                arrays = (
                    block.attributes(choice[0]).GetArray(choice[1]) for block in blocks_of(data)
                )
                ends = [end for array in arrays if array for end in array.GetFiniteRange(component)]
        return (min(ends), max(ends)) if ends else (0.0, 1.0)

    def GetThresholdRange(self) -> tuple[float, float]:
        """For ParaView's sliders: the range that a threshold can have."""
        low, high = (0, 1) if self._given().get("relative") else self.GetLevelRange()
        return 0.0, float(high - low)

    def _choice(self, data: VTKObject) -> Choice | None:
        """The association and the name of the field. It is None if this rank can't tell."""
        scalars, blocks = self._input_options().scalars, blocks_of(data)
        if isinstance(scalars, tuple):
            return scalars
        if not blocks:
            return None
        return default_array(blocks) if scalars is None else named_array(blocks, scalars)

    def _current(
        self,
        data: VTKObject,
        ranks: Ranks,
        options: object,
        make: Callable[[list[tuple[int, Block]], InputOptions], Any],
        in_place: Callable[[InputOptions], Any] = lambda _: None,
    ) -> Any:
        """What `make` gave last, if all that it depends on is unchanged. None except on the root.

        `make` gets every block with its rank. If `in_place` gives something, which it must on all
        ranks or on none, nothing is gathered, and each rank keeps that.
        """
        input_options = self._input_options()
        old_key, self._key = self._key, (stamp_of(self), input_options, options)
        changes = ranks.gather(lambda: self._key != old_key)
        is_stale = self._kept is None or any(changes or [])
        if ranks.scatter([is_stale] * ranks.size):
            self._kept = None  # It is let go before the next is made.
            self._kept = in_place(input_options)
            if self._kept is not None:
                return self._kept
            if (gathered := ranks.gather_blocks(data, arrays_used(input_options))) is not None:
                self._kept = make(gathered, input_options)
        return self._kept

    def _input_options(self) -> InputOptions:
        chosen = self.GetInputArrayInformation(0)
        scalars: Any = chosen.Get(vtkDataObject.FIELD_NAME()) or None
        association = chosen.Get(vtkDataObject.FIELD_ASSOCIATION())
        if association == vtkDataObject.FIELD_ASSOCIATION_VERTICES:
            # pvpython takes defaults from port 0 of the input: for a cube file, from the molecule.
            scalars = None
        elif scalars and association in _ASSOCIATIONS:
            scalars = _ASSOCIATIONS[association], scalars
        kind = WeightedInputOptions if "weights" in self._declared else InputOptions
        return kind.of(self._given() | {"scalars": scalars})
