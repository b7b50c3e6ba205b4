"""This module parses the sections of a Gmsh file, in text or in binary."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

import numpy as np

from ..._base.messages import warn
from ..._base.types import Array
from ..errors import Unreadable
from .sizes import expect, numbers_in, product, require_size


def _element(vtk_type: int, count: int, *last: int) -> tuple[int, int, list[int]]:
    """`last` are the nodes that VTK has in another order, after those that it has in the same."""
    return vtk_type, count, [*range(count - len(last)), *last]


_HEXAHEDRON_EDGES, _WEDGE_EDGES = (
    (11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15),
    (9, 7, 12, 14, 13, 8, 10, 11),
)
# By Gmsh's number for it: VTK's number, its count of nodes, and their order in VTK.
ELEMENTS = {
    1: _element(3, 2),
    2: _element(5, 3),
    3: _element(9, 4),
    4: _element(10, 4),
    5: _element(12, 8),
    6: _element(13, 6),
    7: _element(14, 5),
    8: _element(21, 3),
    9: _element(22, 6),
    10: _element(28, 9),
    11: _element(24, 10, 9, 8),
    12: _element(29, 27, *_HEXAHEDRON_EDGES, 22, 23, 21, 24, 20, 25, 26),
    13: _element(32, 18, *_WEDGE_EDGES, 15, 17, 16),
    15: _element(1, 1),
    16: _element(23, 8),
    17: _element(25, 20, *_HEXAHEDRON_EDGES),
    18: _element(26, 15, *_WEDGE_EDGES),
    19: _element(27, 13, 8, 10, 6, 7, 9, 11, 12),
    # Linear cells with further nodes are reduced to their corners later, with a warning.
    14: _element(14, 14),
    **{kind: _element(3, n) for kind, n in {26: 4, 27: 5, 28: 6}.items()},
    **{kind: _element(5, n) for kind, n in {20: 9, 21: 10, 22: 12, 23: 15, 24: 15, 25: 21}.items()},
    **{kind: _element(9, n) for kind, n in {36: 16, 37: 25}.items()},
    **{kind: _element(10, n) for kind, n in {29: 20, 30: 35, 31: 56}.items()},
    **{kind: _element(12, n) for kind, n in {92: 64, 93: 125}.items()},
}
_SKIPPED = {
    "ElementNodeData": "a field needs one value for each node or element",
    "Periodic": "the nodes that it pairs stay apart",
}
_OPENING = re.compile(rb"\s*\$(\w+)[ \r]*\n")


class Elements(NamedTuple):
    kind: int
    tags: Array
    nodes: Array


class View(NamedTuple):
    """One step of a field, or a part of that."""

    name: str
    on_nodes: bool
    step: int
    tags: Array
    values: Array


class _Numbers:
    """A section's numbers in turn. In binary, each has the type that it is asked for in."""

    def __init__(self, body: bytes, order: str | None) -> None:
        self._source: Any = numbers_in(body) if order is None else body
        self._order, self._at = order, 0

    def rows(self, count: Any, *columns: tuple[str, int]) -> list[Array]:
        """For each (type, width) of the columns, an array of `count` rows."""
        codes = [("f8" if self._order is None else self._order + c, (int(n),)) for c, n in columns]
        row = np.dtype([(f"column {i}", *code) for i, code in enumerate(codes)])
        size = product([int(count), row.itemsize])
        require_size(self._at + size, memoryview(self._source).nbytes)
        table = np.frombuffer(self._source, row, int(count), self._at)
        self._at += size
        kinds = (np.float64 if code == "f8" else np.int64 for code, _ in columns)
        return [table[f"column {i}"].astype(kind) for i, kind in enumerate(kinds)]

    def take(self, code: str, count: Any) -> Array:
        return self.rows(count, (code, 1))[0][:, 0]


class Sections:
    def __init__(self, data: bytes) -> None:
        self.nodes: list[tuple[Array, Array]] = []
        self.elements: list[Elements] = []
        self.views: list[View] = []
        header = re.search(rb"\$MeshFormat\s+(\S+) +([01]) +(\d+) *\r?\n", data[:4096])
        if header is None:
            raise Unreadable("it is not a Gmsh mesh; Fluent's .msh files are not supported")
        if not (header[1] == b"4.1" or header[1].startswith(b"2")):
            raise Unreadable(f"it has version {header[1].decode()}; save it as 4.1 or 2.2")
        is_big = data[header.end() : header.end() + 1] == b"\0"
        self._order = None if header[2] == b"0" else ">" if is_big else "<"
        self._size, self._is_old = f"u{int(header[3])}", header[1] != b"4.1"

        at, seen = header.start(), set()
        while opening := _OPENING.match(data, at):
            name, end = opening[1].decode(), data.find(b"$End" + opening[1], opening.end())
            if end < 0:
                raise Unreadable(f"it is cut short within its section ${name}")
            body, at = data[opening.end() : end], end + 4 + len(name)
            seen.add(name)
            if name == "Nodes":
                self._read_nodes(body)
            elif name == "Elements":
                (self._read_old_elements if self._is_old else self._read_elements)(body)
            elif name in ("NodeData", "ElementData"):
                self._read_view(body, name == "NodeData")
            elif name in _SKIPPED:
                warn(f"its section ${name} is skipped: {_SKIPPED[name]}")
        expect(not data[at:].strip(), "it has text outside its sections")
        if "Elements" not in seen and self.nodes:
            raise Unreadable("it is cut short: it has no section $Elements")

    def _read_nodes(self, body: bytes) -> None:
        if self._is_old:
            count, _, rest = body.partition(b"\n")
            tags, points = _Numbers(rest, self._order).rows(count, ("i4", 1), ("f8", 3))
            return self.nodes.append((tags[:, 0], points))
        numbers = _Numbers(body, self._order)
        for _ in range(numbers.take(self._size, 4)[0]):
            dimension, _, is_parametric = numbers.take("i4", 3)
            (count,) = numbers.take(self._size, 1)
            tags = numbers.take(self._size, count)
            (points,) = numbers.rows(count, ("f8", 3 + dimension * is_parametric))
            self.nodes.append((tags, points[:, :3]))

    def _read_elements(self, body: bytes) -> None:
        numbers = _Numbers(body, self._order)
        for _ in range(numbers.take(self._size, 4)[0]):
            kind, (count,) = numbers.take("i4", 3)[2], numbers.take(self._size, 1)
            tags, nodes = numbers.rows(count, (self._size, 1), (self._size, _node_count(kind)))
            self.elements.append(Elements(kind, tags[:, 0], nodes))

    def _read_old_elements(self, body: bytes) -> None:
        """Each element states its kind and its number of labels, or in binary each group does."""
        count, _, rest = body.partition(b"\n")
        is_text = self._order is None
        if is_text:
            numbers = numbers_in(rest).astype(np.int64)
        else:
            numbers = np.frombuffer(rest, f"{self._order}i4", len(rest) // 4).astype(np.int64)
        at, left = 0, int(count)
        while left > 0:
            head = numbers[at : at + 3]
            kind, group, labels = (head[1], 1, head[2]) if is_text else head
            expect(group > 0 and labels >= 0, "an element has a negative size")
            width = _node_count(kind) + labels + (3 if is_text else 1 if group > 1 else 4)
            at += 3 * (group > 1)
            rows = group if group > 1 else max(1, min(left, 4096, (len(numbers) - at) // width))
            require_size(at + rows * width, len(numbers), "numbers")
            table = numbers[at : at + rows * width].reshape(rows, width)
            if group == 1:  # Take along those that follow with the same heading.
                heading = table[:, int(is_text) : 3]
                differs = (heading != heading[0]).any(axis=1)
                table = table[: differs.argmax() if differs.any() else rows]
            tags = table[:, 0 if is_text or group > 1 else 3]
            self.elements.append(Elements(kind, tags, table[:, -_node_count(kind) :]))
            at, left = at + table.size, left - len(table)

    def _read_view(self, body: bytes, on_nodes: bool) -> None:
        lists = []
        for _ in ("strings", "reals", "integers"):
            count, _, body = body.partition(b"\n")
            *lines, body = body.split(b"\n", product([count]))
            lists.append(lines)
        name = lists[0][0].strip().strip(b'"').decode(errors="replace") if lists[0] else ""
        step, components, count = lists[2][:3]
        tags, values = _Numbers(body, self._order).rows(count, ("i4", 1), ("f8", int(components)))
        self.views.append(View(name or "values", on_nodes, int(step), tags[:, 0], values))


def _node_count(kind: int) -> int:
    if kind not in ELEMENTS:
        raise Unreadable(f"its elements of type {kind} are not supported; lower the mesh's order")
    return ELEMENTS[kind][1]
