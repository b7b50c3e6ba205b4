"""This module finds the array that the user named, or chooses a default one."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Protocol

import numpy as np

from ..._base.types import Array
from .blocks import ALPHA, CELLS, GHOSTS, POINTS, VALID_POINTS, Block

Choice = tuple[str, str]  # the association and the name

# What readers and filters add to number things. None is a field, unless it is asked for by name.
BOOKKEEPING = {
    GHOSTS,
    VALID_POINTS,
    *("vtkOriginalPointIds", "vtkOriginalCellIds", "vtkBlockColors", "vtkCompositeIndex"),
    *("GroupIds", "MaterialIds", "STLSolidLabeling", "gmsh:physical", "gmsh:geometrical"),
    *("ObjectId", "GlobalNodeId", "PedigreeNodeId", "GlobalElementId", "PedigreeElementId"),
}


class HasArrays(Protocol):
    def names(self, association: str) -> list[str]: ...
    def active(self, association: str) -> str | None: ...
    def components(self, association: str, name: str) -> int: ...


def is_name(value: Any) -> bool:
    if isinstance(value, (tuple, list)) and len(value) == 2:
        return all(isinstance(part, str) for part in value)
    return isinstance(value, str)


def named_array(blocks: Sequence[HasArrays], wanted: Any, prefer: str = POINTS) -> Choice:
    """`wanted` is a name, or an association and a name."""
    if isinstance(wanted, str):
        candidates = [(prefer, wanted), (POINTS, wanted), (CELLS, wanted)]
    else:
        candidates = [(wanted[0].upper(), wanted[1])]
    present = _present(blocks)
    for candidate in candidates:
        if candidate in present:
            return candidate
    what = repr(wanted) if isinstance(wanted, str) else f"{wanted[1]!r} on its {wanted[0].lower()}"
    raise ValueError(f"the data has no array {what}; {_listing(present)}")


def default_array(blocks: Sequence[HasArrays]) -> Choice:
    """The active scalars, or else the only array, or else the only array of one component."""
    # A bare mesh may come before the blocks that have fields.
    first = next(
        (b for b in blocks if any(c[1] not in BOOKKEEPING for c in _present([b]))), blocks[0]
    )
    for association in (POINTS, CELLS):
        name = first.active(association)
        if name is not None and name not in BOOKKEEPING:
            return association, name
    present = [choice for choice in _present(blocks) if choice[1] not in BOOKKEEPING]
    scalars = [choice for choice in present if any(b.components(*choice) == 1 for b in blocks)]
    for candidates in (present, scalars):
        if len(candidates) == 1:
            return candidates[0]
    if not present:
        raise ValueError(
            "choose the scalars: the data has no field of its own, so give it one, such as an "
            f"elevation or an eigenfunction; {_listing(_present(blocks))}"
        )
    raise ValueError(f"choose the scalars, by name or as one value per vertex; {_listing(present)}")


def is_grey(block: Block, choice: Choice, vectors: Array) -> bool:
    """Whether these are the pixels of a picture whose colours are all alike, less any alpha."""
    count, array = vectors.shape[1], block.attributes(choice[0]).GetArray(choice[1])
    if count == 1 or array is None:
        return False
    # VTK's reader of PNG names the array, but not its components.
    if array.GetComponentName(count - 1) == ALPHA or (choice[1] == "PNGImage" and count % 2 == 0):
        vectors = vectors[:, :-1]
    elif count != 3 or vectors.dtype.kind != "u":
        return False
    return all(np.array_equal(colour, vectors[:, 0]) for colour in vectors.T[1:])


def _present(blocks: Sequence[HasArrays]) -> list[Choice]:
    found = ((a, name) for a in (POINTS, CELLS) for block in blocks for name in block.names(a))
    return list(dict.fromkeys(found))


def _listing(present: list[Choice]) -> str:
    parts = [
        f"its {kind} arrays are {', '.join(names)}"
        for kind, association in (("point", POINTS), ("cell", CELLS))
        if (names := [repr(name) for a, name in present if a == association])
    ]
    return " and ".join(parts) or "it has no arrays"
