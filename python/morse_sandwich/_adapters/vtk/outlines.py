"""Each piece of a mesh sends rank 0 a short description, from which it plans the run."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..._base.spelling import option
from ..._base.types import Array
from ..._model.options import InputOptions
from ..._model.volume import NotInBlocks
from .blocks import CELLS, POINTS, RIPS_DIAMETER, Block
from .cells import as_explicit, cell_lists, positions_of
from .choice import default_array, is_name, named_array
from .joined_mesh import NO_CELLS
from .joining import global_ids_of


@dataclass(frozen=True)
class Outline:
    """It stands in for its block where an array is chosen."""

    index: int
    point_count: int
    cell_count: int
    # The lowest and the highest finite coordinates.
    bounds: Array
    point_type: str
    # By association and name, the number of components; 0 for text.
    arrays: dict[str, dict[str, int]]
    active_arrays: dict[str, str | None]
    has_global_ids: bool
    has_high_order: bool
    is_rips: bool

    @classmethod
    def of(cls, block: Block) -> Outline:
        points, both = positions_of(block), (POINTS, CELLS)
        ends = [(np.inf, -np.inf)] * 3
        for axis, along in enumerate(points.T):
            ends[axis] = along.min(), along.max()
            if not np.isfinite(ends[axis]).all():
                along = along[np.isfinite(along)]
                ends[axis] = along.min(initial=np.inf), along.max(initial=-np.inf)
        return cls(
            block.index,
            len(points),
            block.count(CELLS),
            np.array(ends, np.float64).T,
            points.dtype.name,
            {a: {name: block.components(a, name) for name in block.names(a)} for a in both},
            {a: block.active(a) for a in both},
            global_ids_of(block) is not None,
            any(cells.has_high_order() for cells in cell_lists(as_explicit(block.data))),
            bool(block.data.GetFieldData().HasArray(RIPS_DIAMETER)),
        )

    def names(self, association: str) -> list[str]:
        return list(self.arrays[association])

    def active(self, association: str) -> str | None:
        return self.active_arrays[association]

    def components(self, association: str, name: str) -> int:
        return self.arrays[association].get(name, 0)


class Plan(NamedTuple):
    """What all the pieces must do alike."""

    input_options: InputOptions  # Its arrays are named, each with its association.
    bounds: Array
    point_type: str
    has_global_ids: bool
    corners_only: bool

    @classmethod
    def of(cls, outlines: list[Outline], input_options: InputOptions) -> Plan:
        """`outlines` are in the order of their blocks."""
        if not any(outline.cell_count for outline in outlines):
            raise ValueError(NO_CELLS)
        input_options.refuse_grid_options()
        wanted = default_array(outlines) if input_options.scalars is None else input_options.scalars
        association, name = scalars = named_array(outlines, wanted)
        if not all(name in outline.names(association) for outline in outlines):
            raise NotInBlocks(f"a field that only some blocks have, as {name!r} is,")
        mask = None if input_options.mask is None else named_array(outlines, input_options.mask)
        bounds = np.array([outline.bounds for outline in outlines])
        return cls(
            replace(input_options, scalars=scalars, mask=mask),
            np.array([bounds[:, 0].min(axis=0), bounds[:, 1].max(axis=0)]),
            np.result_type(*{outline.point_type for outline in outlines}).name,
            # A mesh in one piece keeps its own numbers.
            len(outlines) > 1 and all(outline.has_global_ids for outline in outlines),
            any(outline.has_high_order for outline in outlines),
        )

    @property
    def scale(self) -> float:
        """The largest finite coordinate, by which rounding is judged."""
        return float(abs(self.bounds[np.isfinite(self.bounds)]).max(initial=0))


def check_input_options(input_options: InputOptions) -> None:
    """It refuses what needs the whole mesh, as far as that is known before any piece is read."""
    if input_options.stitch:
        raise NotInBlocks(option("stitch"))
    for name in ("scalars", "mask"):
        if (given := getattr(input_options, name)) is not None and not is_name(given):
            raise NotInBlocks(f"on a mesh, {option(name)} that is not one of its own arrays")
