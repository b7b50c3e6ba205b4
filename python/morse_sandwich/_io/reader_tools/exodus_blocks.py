"""This module converts an Exodus file's element blocks to VTK's types and order of nodes."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..._base.ragged import offsets_of, ranges
from ..._base.types import Array
from ..errors import Unreadable
from .element_types import POLYGON, POLYHEDRON, vtk_type
from .sizes import expect

# By the first three letters of an element's type.
_SHAPES = {
    **dict.fromkeys(("SPH", "CIR", "NOD", "POI", "PAR"), "vertex"),
    **dict.fromkeys(("BAR", "BEA", "EDG", "ROD", "TRU", "STR", "LIN"), "line"),
    "TRI": "triangle",
    "QUA": "quadrilateral",
    "TET": "tetrahedron",
    "PYR": "pyramid",
    "WED": "wedge",
    "HEX": "hexahedron",
}
_SHELLS = {2: "line", 3: "triangle", 6: "triangle", 7: "triangle"}
# Exodus lists the upright edges before the top ones, and a hexahedron's centre before its faces.
_WEDGE, _BRICK = [*range(9), 12, 13, 14, 9, 10, 11], [*range(12), 16, 17, 18, 19, 12, 13, 14, 15]
_ORDERS = {
    ("tetrahedron", 11): list(range(10)),
    ("wedge", 15): _WEDGE,
    ("wedge", 18): [*_WEDGE, 15, 16, 17],
    ("hexahedron", 20): _BRICK,
    ("hexahedron", 27): [*_BRICK, 23, 24, 25, 26, 21, 22, 20],
}


class Elements(NamedTuple):
    """Element i is `numbers[offsets[i]:offsets[i + 1]]`. Nodes count from 0."""

    vtk_type: int
    offsets: Array
    numbers: Array
    # A polyhedron's numbers also count its faces and their nodes.
    is_node: Array | slice = slice(None)


def elements_of(file: Any, block: int) -> Elements | None:
    """`block` counts from 1. It is None for one with no elements, or with no shape."""
    if (table := file.variables.get(f"connect{block}")) is None or not table.size:
        return _polyhedra(file, block) if f"facconn{block}" in file.variables else None
    name, nodes = str(table.getncattr("elem_type")).strip().upper(), table[...].astype(np.int64) - 1
    if name.startswith("NSI"):
        return Elements(POLYGON, _offsets(file[f"ebepecnt{block}"], len(nodes)), nodes)
    if name.startswith("SUP"):  # A superelement is a matrix.
        return None
    size = nodes.shape[1]
    shape = _SHELLS.get(size, "quadrilateral") if name[:3] == "SHE" else _SHAPES.get(name[:3])
    if shape is None:
        raise Unreadable(f"its elements of the type {name} are not supported")
    nodes = nodes[:, _ORDERS.get((shape, size), slice(None))]
    offsets = np.arange(len(nodes) + 1) * nodes.shape[1]
    return Elements(vtk_type(shape, nodes.shape[1]), offsets, nodes.reshape(-1))


def _offsets(sizes: Any, total: int) -> Array:
    sizes = np.asarray(sizes[...], np.int64)
    expect((sizes >= 0).all() and sizes.sum() == total, "the sizes of its elements do not add up")
    return offsets_of(sizes)


def _polyhedra(file: Any, block: int) -> Elements:
    """An element lists its faces, which are numbered through all the face blocks."""
    nodes, sizes = [], []
    for number in range(1, len(file.dimensions["num_fa_blk"]) + 1):
        if (table := file.variables.get(f"fbconn{number}")) is not None:
            nodes.append(table[...].astype(np.int64).reshape(-1) - 1)
            own = np.full(table.shape[0], table.shape[-1])
            sizes.append(own if table.ndim == 2 else file[f"fbepecnt{number}"][...])
    all_nodes, all_sizes = np.concatenate(nodes), np.concatenate(sizes).astype(np.int64)
    faces = file[f"facconn{block}"][...].astype(np.int64) - 1
    expect(((faces >= 0) & (faces < len(all_sizes))).all(), "an element names a face that it lacks")
    first_faces, counts = _offsets(file[f"ebepecnt{block}"], len(faces)), all_sizes[faces]
    numbers = all_nodes[ranges(_offsets(all_sizes, len(all_nodes))[faces], counts)]
    is_node, starts = np.ones(len(numbers), bool), offsets_of(counts + 1)[first_faces]
    for places, inserted in (
        (offsets_of(counts)[:-1], counts),
        (starts[:-1], np.diff(first_faces)),
    ):
        numbers, is_node = np.insert(numbers, places, inserted), np.insert(is_node, places, False)
    return Elements(POLYHEDRON, starts + np.arange(len(starts)), numbers, is_node)
