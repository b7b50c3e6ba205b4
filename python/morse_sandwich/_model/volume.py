"""A volume is a field on a grid that is read one window at a time, and never held whole."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from .._base.spelling import option
from .._base.types import Array
from .domain import Grid
from .field import Field
from .placement import Placement

# Slices along z, y and x. A box is a window that may reach past the grid's sides.
Window = tuple[slice, ...]


class NotInBlocks(ValueError):
    def __init__(self, what: str) -> None:
        super().__init__(f"{what} does not work in blocks; leave out {option('blocks')}")
        self.what = what


class Samples(NamedTuple):
    """Both are (z, y, x). With no `keep`, all are kept."""

    values: Array
    keep: Array | None

    @classmethod
    def of(cls, field: Field, grid: Grid) -> Samples:
        shape = grid.size[::-1]
        return cls(
            field.values.reshape(shape), None if field.keep is None else field.keep.reshape(shape)
        )

    def within(self, window: Window) -> Samples:
        return Samples(self.values[window], None if self.keep is None else self.keep[window])


@dataclass(frozen=True)
class Volume:
    grid: Grid
    name: str
    dtype: np.dtype[Any]
    read: Callable[[Window], Samples]

    def box(self, box: Window) -> Samples:
        return assemble(box, [(to, self.read(at)) for at, to in windows_of(box, self.grid)])


@dataclass(frozen=True)
class Stored:
    """An array in a file, as a reader gives it when asked not to load it. It is sliced by a slice
    for each of its axes, and gives a masked array where the file declares no data."""

    shape: tuple[int, ...]
    read: Callable[[tuple[slice, ...]], Array]
    field_name: str = "values"
    placement: Placement | None = None

    def __getitem__(self, window: tuple[slice, ...]) -> Array:
        return self.read(window)


def shape_of(window: Window) -> tuple[int, ...]:
    return tuple(part.stop - part.start for part in window)


def size_of(window: Window) -> int:
    return math.prod(shape_of(window))


def whole(shape: Sequence[int]) -> Window:
    return tuple(slice(0, n) for n in shape)


def overlap(a: Window, b: Window) -> Window | None:
    both = tuple(slice(max(s.start, t.start), min(s.stop, t.stop)) for s, t in zip(a, b))
    return both if min(shape_of(both)) > 0 else None


def inside(window: Window, outer: Window, at: Window | None = None) -> Window:
    """Where `window` is in an array that holds `outer`, from its start or else at `at`."""
    shifts = [(at[i].start if at else 0) - part.start for i, part in enumerate(outer)]
    return tuple(slice(part.start + by, part.stop + by) for part, by in zip(window, shifts))


def windows_of(box: Window, grid: Grid) -> Iterator[tuple[Window, Window]]:
    """The parts of the grid that a box shows, across periodic seams too, and where in the box."""
    sizes, periodic = grid.size[::-1], grid.periodic[::-1]
    for shifts in product(*((-n, 0, n) if wraps else (0,) for n, wraps in zip(sizes, periodic))):
        copy = tuple(slice(shift, shift + n) for shift, n in zip(shifts, sizes))
        if (shown := overlap(box, copy)) is not None:
            yield inside(shown, copy), inside(shown, box)


def assemble(box: Window, parts: Sequence[tuple[Window, Samples]]) -> Samples:
    """A later part covers an earlier one, and what no part covers is removed."""
    shape, last = shape_of(box), parts[-1][1]
    if last.values.shape == shape:
        return last
    values, keep = np.zeros(shape, last.values.dtype), np.zeros(shape, bool)
    for at, part in parts:
        values[at], keep[at] = part.values, True if part.keep is None else part.keep
    return Samples(values, None if keep.all() else keep)
