"""This module summarises an output's data over all of ParaView's ranks.

In symmetric mode, as in situ, every rank runs the script and sees only its own piece. If the ranks
took different branches because of that, they would wait for each other for ever.
"""

from __future__ import annotations

from typing import Any, NamedTuple, TypeVar

import numpy as np
from paraview.modules.vtkRemotingCore import vtkProcessModule

from ..._base.types import Array
from ...filters._ranks import Ranks

T = TypeVar("T")


def is_symmetric() -> bool:
    return bool(vtkProcessModule.GetSymmetricMPIMode())


def from_each_rank(value: T) -> list[T]:
    """In symmetric mode every rank must call it. Otherwise the list has just this value."""
    size = vtkProcessModule.GetProcessModule().GetNumberOfLocalPartitions()
    return Ranks(size if is_symmetric() else 1).agree(lambda: value, list)


class Summary(NamedTuple):
    points: int
    cells: int
    rows: int
    # Both have a row for each axis, with its lowest and highest end.
    bounds: Array
    indices: Array
    is_structured: bool
    has_time: bool

    @property
    def widths(self) -> Array:
        return np.diff(self.bounds)[:, 0]

    @property
    def is_flat(self) -> bool:
        """It lies in a plane of the axes, or is a grid of one layer, however it is turned."""
        return not (self.widths.all() and np.diff(self.indices).all())


def summary_of(source: Any) -> Summary:
    about = source.GetDataInformation().DataInformation

    def total(question: str) -> int:
        return sum(from_each_rank(getattr(about, question)()))

    def hull(question: str) -> Array:
        ends = np.reshape(from_each_rank(getattr(about, question)()), (-1, 3, 2)).astype(float)
        return np.column_stack([ends[..., 0].min(axis=0), ends[..., 1].max(axis=0)])

    return Summary(
        total("GetNumberOfPoints"),
        total("GetNumberOfCells"),
        total("GetNumberOfRows"),
        hull("GetBounds"),
        hull("GetExtent"),
        total("IsDataStructured") > 0,
        total("GetHasTime") > 0,
    )


def range_of(arrays: Any, name: str) -> tuple[float, float] | None:
    """The finite range of the first component. `arrays` is a source's PointData, for one."""
    array = arrays.GetArray(name)
    own = None if array is None else array.GetComponentFiniteRange(0)
    ranges = [ends for ends in from_each_rank(own) if ends is not None and ends[0] <= ends[1]]
    return (min(low for low, _ in ranges), max(high for _, high in ranges)) if ranges else None
