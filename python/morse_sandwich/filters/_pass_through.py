"""Filters that give their input back, with one more array."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from vtkmodules.vtkCommonDataModel import vtkDataObject

from .._adapters.vtk.fields import with_parts
from .._base.types import Array, VTKObject
from ._base import Filter
from ._ranks import Ranks


class NewArray(NamedTuple):
    """Its part for each block, and the rank that has that block."""

    association: str
    parts: list[Array]
    ranks: list[int]


class PassThroughFilter(Filter):
    def RequestDataObject(self, request: VTKObject, inputs: VTKObject, outputs: VTKObject) -> int:
        data, output = vtkDataObject.GetData(inputs[0], 0), vtkDataObject.GetData(outputs, 0)
        if data is not None and (output is None or output.GetClassName() != data.GetClassName()):
            outputs.GetInformationObject(0).Set(vtkDataObject.DATA_OBJECT(), data.NewInstance())
        return 1

    def _passed_through(
        self, data: VTKObject, ranks: Ranks, name: str, compute: Callable[[], NewArray | None]
    ) -> list[VTKObject]:
        """Every rank calls `compute`, which gives the array on the root alone."""
        shares: list[tuple[str, list[Array]] | None] = [None] * ranks.size
        try:
            if (new := compute()) is not None:
                shares = [
                    (
                        new.association,
                        [p for owner, p in zip(new.ranks, new.parts) if owner == rank],
                    )
                    for rank in range(ranks.size)
                ]
        finally:  # The other ranks wait for this, whatever happened here.
            share = ranks.scatter(shares)
        return [] if share is None else [with_parts(data, *share, name)]
