"""Hexahedra, wedges and other small cells store how they are cut, and not their simplices."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Union

from .. import _core
from .._base.job import Job
from .._base.types import Array


@dataclass(frozen=True)
class CutCells:
    """The cells' vertex ids end to end, and how each is cut. The core reads it as simplices."""

    ids: Array
    cuts: _core.Cuts

    def __len__(self) -> int:
        return len(self.cuts)

    def copy(self) -> CutCells:
        return CutCells(self.ids.copy(), self.cuts.copy())


Simplices = Union[Array, CutCells]


def written_out(group: Simplices) -> Array:
    """A row of vertex ids for each simplex. That takes 96 bytes for a hexahedron."""
    return _core.rows_of([group], None, Job()) if isinstance(group, CutCells) else group


def renumbered(group: Simplices, new_ids: Array) -> Simplices:
    """The cells stay cut as they were."""
    if isinstance(group, CutCells):
        # A cell that is left out may have any ids.
        return CutCells(new_ids.take(group.ids, mode="clip"), group.cuts)
    return new_ids[group]
