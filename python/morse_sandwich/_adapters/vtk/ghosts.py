"""This module decides which block owns a point or a cell that several blocks have.

ParaView marks a ghost as a duplicate. Catalyst marks it as hidden, but that mark also means
blanked. So an element counts as a ghost if one block hides it and another block shows it.
"""

from __future__ import annotations

import numpy as np

from ..._base.types import Array
from . import structured
from .blocks import CELLS, POINTS, Block
from .cells import as_explicit, cell_lists

# The claims on a value, from the strongest. A ghost's value may be out of date.
OWNED, IN_GHOST_CELLS, HIDDEN, DUPLICATE = range(4)
_RUN = 1 << 14


def claims(block: Block, association: str) -> Array | None:
    """The block's claim on each of its points or cells. None if it owns them all."""
    marks = {HIDDEN: block.hidden(association), DUPLICATE: block.duplicates(association)}
    if association == POINTS and (of_cells := claims(block, CELLS)) is not None:
        marks = {IN_GHOST_CELLS: ~are_corners(block, of_cells == OWNED), **marks}
    if all(flags is None for flags in marks.values()):
        return None
    found = np.full(block.count(association), OWNED, np.uint8)
    for claim, flags in marks.items():
        if flags is not None:
            found[flags] = claim
    return found


def are_corners(block: Block, cells: Array) -> Array:
    """For each point, whether one of the flagged cells has it."""
    if structured.kind_of(block):
        return structured.are_corners(structured.size_of(block), cells)
    found, first = np.zeros(block.count(POINTS), bool), 0
    for some in cell_lists(as_explicit(block.data)):
        for start in range(0, len(some), _RUN):  # A list of all their points would be large.
            at = start + np.flatnonzero(cells[first : first + len(some)][start : start + _RUN])
            # An id that is out of range is reported when the cells are read.
            found[some[at].points().clip(0, len(found) - 1)] = True
        first += len(some)
    return found
