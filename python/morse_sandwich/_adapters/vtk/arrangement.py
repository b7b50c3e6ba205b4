"""This module finds where each structured piece lies in the whole grid.

ParaView's readers say so by the pieces' extents. Catalyst starts every extent at 0, and then only
the coordinates tell.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import permutations, product
from typing import NamedTuple

import numpy as np

from ..._base.types import Array
from ..._model.geometry import Rectilinear
from . import structured
from .blocks import Block

Point = tuple[float, ...]
Index = tuple[int, ...]

# Coordinates are the same if they differ by less than this share of the shortest step.
_TOLERANCE = 1e-4


class Outline(NamedTuple):
    """All that decides a piece's place. Indices go along x, y and z."""

    first: Array  # the start of its extent
    size: Index
    lattice: Rectilinear | None  # None for a curvilinear piece
    # For a curvilinear piece: its own indices of the corners of all the pieces.
    contacts: dict[Point, set[Index]]

    @classmethod
    def of(cls, block: Block, corners: set[Point]) -> Outline:
        """`corners` are those of all the pieces."""
        first, size = structured.extent_of(block)[:, 0], structured.size_of(block)
        if isinstance(geometry := structured.geometry_of(block), Rectilinear):
            return cls(first, size, geometry, {})
        points, contacts = block.points(), defaultdict(set)
        near = np.arange(len(points))
        for axis, along in enumerate(zip(*corners)):
            near = near[np.isin(points[near, axis], along)]
        indices = np.transpose(np.unravel_index(near, size, order="F")).tolist()
        for point, index in zip(map(tuple, points[near].tolist()), indices):
            if point in corners:
                contacts[point].add(tuple(index))
        return cls(first, size, None, dict(contacts))


def corners_of(blocks: list[Block]) -> set[Point]:
    """Those of the curvilinear blocks."""
    found: set[Point] = set()
    for block in blocks:
        if structured.kind_of(block) == "vtkStructuredGrid":
            size, points = structured.size_of(block), structured.geometry_of(block)
            ids = np.ravel_multi_index(tuple(zip(*_corner_indices(size))), size, order="F")
            found.update(map(tuple, points.positions(ids).tolist()))
    return found


def arrangements(outlines: Sequence[Outline]) -> Iterator[tuple[Array, Rectilinear | None]]:
    """The ways in which the pieces agree where they meet, by their extents first.

    Each is a row of indices for each piece's start, and the lattice of the whole if it has one.
    The pieces may still leave gaps.
    """
    lattices = [outline.lattice for outline in outlines if outline.lattice is not None]
    if 0 < len(lattices) < len(outlines):
        return
    sizes = np.array([outline.size for outline in outlines])

    def candidates() -> Iterator[Array | None]:
        yield np.array([outline.first for outline in outlines])
        yield _by_coordinates(lattices) if lattices else _by_contacts(outlines)

    for starts in candidates():
        if starts is None:
            continue
        starts = starts - starts.min(axis=0)
        if ((starts + sizes).max(axis=0) > sizes.sum(axis=0)).any():
            continue
        if not lattices and _corners_agree(outlines, starts):
            yield starts, None
        elif lattices and (whole := _joined(lattices, starts, sizes)) is not None:
            yield starts, whole


def fill(starts: Array, stops: Array, size: Sequence[int]) -> bool:
    """Whether these boxes, one to a row, cover all the indices below `size`."""
    if math.prod(size) > sum(map(math.prod, (stops - starts).tolist())):
        return False
    planes = [np.unique([0, n, *starts[:, i], *stops[:, i]]) for i, n in enumerate(size)]
    covered = np.zeros([len(along) - 1 for along in planes], bool)
    for box in np.stack([starts, stops], axis=-1):
        covered[tuple(slice(*np.searchsorted(p, ends)) for p, ends in zip(planes, box))] = True
    return bool(covered.all())


def _corner_indices(size: Index) -> list[Index]:
    return list(product(*({0, n - 1} for n in size)))


def _axes_of(lattices: list[Rectilinear]) -> list[list[Array]]:
    """By axis, each piece's coordinates as counted from the first piece's origin."""
    first = lattices[0]
    origins = np.transpose([lattice.origin - first.origin for lattice in lattices])
    shifts = np.linalg.lstsq(first.direction, origins, rcond=None)[0]
    return [[each.axes[i] + s for each, s in zip(lattices, shifts[i])] for i in range(3)]


def _by_coordinates(lattices: list[Rectilinear]) -> Array:
    starts = []
    for parts in _axes_of(lattices):
        steps = np.concatenate([np.diff(part) for part in parts])
        if not len(steps):
            starts.append([0] * len(parts))
            continue
        sign = np.sign(steps[0])
        ordered = np.sort(sign * np.concatenate(parts))
        places = np.append(0, np.cumsum(np.diff(ordered) > _TOLERANCE * abs(steps).min()))
        firsts = np.searchsorted(ordered, [sign * part[0] for part in parts])
        starts.append(places[firsts].tolist())
    return np.transpose(starts)


def _joined(lattices: list[Rectilinear], starts: Array, sizes: Array) -> Rectilinear | None:
    """None unless the pieces put each point that they share in the same place."""
    first, axes = lattices[0], [np.full(n, np.nan) for n in (starts + sizes).max(axis=0)]
    if not all(np.array_equal(lattice.direction, first.direction) for lattice in lattices):
        return None
    for axis, parts, places in zip(axes, _axes_of(lattices), starts.T):
        for part, at in zip(parts, places):
            axis[at : at + len(part)] = part
        step = abs(np.diff(axis)).min() if len(axis) > 1 else abs(axis[0])
        for part, at in zip(parts, places):
            if not abs(axis[at : at + len(part)] - part).max() <= _TOLERANCE * step:
                return None
    return Rectilinear(axes, first.origin, first.direction)


def _by_contacts(outlines: Sequence[Outline]) -> Array | None:
    """None if the pieces fall apart, or if two of them meet in ways that no one shift explains."""
    holders = defaultdict(list)
    for piece, outline in enumerate(outlines):
        for point, indices in outline.contacts.items():
            holders[point].append((piece, indices))
    # By two pieces: where the second may start, as counted from the first.
    shifts: list[dict[int, set[Index]]] = [{} for _ in outlines]
    for meeting in holders.values():
        for (a, here), (b, there) in permutations(meeting, 2):
            possible = {tuple(i - j for i, j in zip(p, q)) for p, q in product(here, there)}
            shifts[a][b] = shifts[a].get(b, possible) & possible
    starts, waiting = {0: np.zeros(3, np.int64)}, [0]
    for a in waiting:
        for b, possible in shifts[a].items():
            if not possible:
                return None
            # A piece that closes on itself has two indices for each point of its seam.
            start = starts[a] + min(possible, key=lambda shift: sum(map(abs, shift)))
            if b not in starts:
                waiting.append(b)
            if (starts.setdefault(b, start) != start).any():
                return None
    return np.array([starts[i] for i in sorted(starts)]) if len(starts) == len(outlines) else None


def _corners_agree(outlines: Sequence[Outline], starts: Array) -> bool:
    """Whether each piece that has the index of another's corner has that corner there."""
    stops = starts + [outline.size for outline in outlines]
    at = [{i: point for point, some in o.contacts.items() for i in some} for o in outlines]
    for piece, outline in enumerate(outlines):
        for corner in _corner_indices(outline.size):
            index = starts[piece] + corner
            for other in np.flatnonzero(((starts <= index) & (index < stops)).all(axis=1)):
                if at[other].get(tuple((index - starts[other]).tolist())) != at[piece].get(corner):
                    return False
    return True
