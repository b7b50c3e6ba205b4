"""These helpers are shared by the plots of a diagram in matplotlib and in ParaView."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .._base.types import Array

# By dimension, from Okabe and Ito's palette for colour-blind readers.
COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7")
# For numbered parts, in turn: Paul Tol's muted scheme, and three of Okabe and Ito's.
LABEL_COLOURS = (
    "#0072B2", "#E69F00", "#117733", "#CC6677", "#88CCEE", "#882255",
    "#DDCC77", "#44AA99", "#AA4499", "#999933", "#332288", "#D55E00",
)  # fmt: skip
# For the rings in the views, in turn. Each can be told from the colours of the dimensions.
RING_COLOURS = (
    "#E8590C", "#9C36B5", "#15AABF", "#D6336C", "#82C91E",
    "#8B4513", "#F783AC", "#5F3DC4", "#A61E22", "#FFE14D",
)  # fmt: skip
# For the birth and the death of a selected pair.
MARK_COLOURS = "#202020", "#D00000"
# Points closer than one part in this many are drawn once.
RESOLUTION = 400
# A dot is about one part in this many wide, and so many dots in that space hide what is below.
_TILES, _CROWD = 64, 4


def as_bytes(colours: Sequence[str]) -> Array:
    """A row of red, green and blue for each."""
    return np.array([list(bytes.fromhex(colour[1:])) for colour in colours], np.uint8)


def drawable(values: Array) -> Array:
    """The values as float64, with ±inf just outside the range of the others."""
    values = values.astype(np.float64)
    finite = np.isfinite(values)
    if finite.all():
        return values
    low, high = (values[finite].min(), values[finite].max()) if finite.any() else (0.0, 0.0)
    margin, limit = float(high / 10 - low / 10) or 1.0, np.finfo(np.float64).max
    return np.clip(values, max(float(low) - margin, -limit), min(float(high) + margin, limit))


def distinct(x: Array, y: Array, low: float, high: float) -> Array:
    """Indices of points that a picture of the square from `low` to `high` can tell apart."""
    if len(x) <= 10 * RESOLUTION:
        return np.arange(len(x))
    occupant = np.full((RESOLUTION + 1) ** 2, -1)
    occupant[_tiles(x, y, low, high, RESOLUTION)] = np.arange(len(x))
    return occupant[occupant >= 0]


def resurfacing(layers: list[tuple[Array, Array]], low: float, high: float) -> list[Array]:
    """For each layer of points, the indices of some to draw again on top of all.

    Where layers crowd one another, they take turns from place to place, so that each shows.
    """
    size = (_TILES + 1) ** 2
    occupants, crowd = np.full((len(layers), size), -1), np.zeros(size, np.int64)
    for occupant, (x, y) in zip(occupants, layers):
        tiles = _tiles(x, y, low, high, _TILES)
        occupant[tiles] = np.arange(len(x))
        crowd += np.bincount(tiles, minlength=size)
    is_there = occupants >= 0
    rivals = is_there.sum(axis=0)
    # A regular pattern would look like structure in the data.
    turns = np.random.default_rng(0).integers(np.maximum(rivals, 1))
    has_turn = is_there & (is_there.cumsum(axis=0) - 1 == turns)
    return [o[turn & (rivals > 1) & (crowd > _CROWD)] for o, turn in zip(occupants, has_turn)]


def sharing_tiles(
    points: tuple[Array, Array], others: tuple[Array, Array], low: float, high: float
) -> Array:
    """The indices of the points that lie within about a dot's width of the others."""
    ours, theirs = (_tiles(*xy, low, high, _TILES) for xy in (points, others))
    return np.flatnonzero(np.isin(ours, theirs))


def _tiles(x: Array, y: Array, low: float, high: float, across: int) -> Array:
    scale = across / ((high / 2 - low / 2) or 1)
    column, row = (np.nan_to_num((a / 2 - low / 2) * scale).astype(np.intp) for a in (x, y))
    return row.clip(0, across) * (across + 1) + column.clip(0, across)
