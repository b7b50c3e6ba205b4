"""This module decides where a grid is cut, and the tree in which its blocks are merged."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from itertools import product

import numpy as np

from ..._base.types import Array
from ..._model.domain import Grid
from ..._model.volume import Window

# Along z, y and x, the numbers of the two cuts that it lies between. A leaf is one block.
Node = tuple[tuple[int, int], ...]


class Layout:
    """A block runs from one cut to the next, and holds the layers of both.

    A periodic axis has a further block of two layers, across its seam. "corners" is computed as its
    dual, which needs a removed layer all round, so it has such a block at each other side.
    """

    def __init__(self, grid: Grid, cuts: Iterable[Iterable[int]]) -> None:
        """`cuts` has indices along z, y and x."""
        self.grid, self.shape = grid, grid.size[::-1]
        self._wraps = [n > 1 and wraps for n, wraps in zip(self.shape, grid.periodic[::-1])]
        self._pads = [
            int(grid.connectivity == "corners" and n > 1 and not wraps)
            for n, wraps in zip(self.shape, self._wraps)
        ]
        self.cuts = [
            sorted({*(int(at) for at in given if at < n), 0, n - 1, -pad, n - 1 + pad + wraps})
            if n > 1
            else [0, 0]
            for given, n, pad, wraps in zip(cuts, self.shape, self._pads, self._wraps)
        ]
        self.root: Node = tuple((0, len(along) - 1) for along in self.cuts)

    @classmethod
    def even(cls, grid: Grid, sizes: Sequence[int]) -> Layout:
        return cls(grid, [range(0, n, step) for n, step in zip(grid.size[::-1], sizes)])

    def box(self, node: Node) -> Window:
        return tuple(slice(cuts[a], cuts[b] + 1) for cuts, (a, b) in zip(self.cuts, node))

    def children(self, node: Node) -> list[Node]:
        """It is halved along its longer axes, which keeps the cuts that are open small."""
        lengths = [cuts[b] - cuts[a] if b - a > 1 else 0 for cuts, (a, b) in zip(self.cuts, node)]
        halves = []
        for cuts, (a, b), length in zip(self.cuts, node, lengths):
            middle = bisect_left(cuts, (cuts[a] + cuts[b]) // 2, a + 1, max(a + 1, b - 1))
            halves.append([(a, middle), (middle, b)] if 2 * length > max(lengths) else [(a, b)])
        return list(product(*halves)) if max(lengths) else []

    def leaves(self, node: Node) -> Iterator[Node]:
        """Neighbours come together, so that few summaries wait at a time."""
        children = self.children(node)
        for child in children:
            yield from self.leaves(child)
        if not children:
            yield node

    def shared_sides(self, leaf: Node) -> list[tuple[bool, bool]]:
        return [
            (wraps or a > 0, wraps or b < last)
            for (a, b), (_, last), wraps in zip(leaf, self.root, self._wraps)
        ]

    def own_part(self, leaf: Node) -> Window:
        """The window of the grid that this block alone accounts for. It may be empty."""
        window = []
        for part, n in zip(self.box(leaf), self.shape):
            is_real = part.start >= 0 and part.stop <= n
            window.append(slice(part.start, part.stop - (part.stop < n) if is_real else part.start))
        return tuple(window)

    def ids(self, leaf: Node) -> list[Array]:
        """What each index adds to the id of a vertex, where the removed layers have ids too."""
        padded = self._padded_shape()
        return [
            (np.arange(part.start, part.stop, dtype=np.int64) + pad)
            % n
            * math.prod(padded[i + 1 :])
            for i, (part, pad, n) in enumerate(zip(self.box(leaf), self._pads, padded))
        ]

    def in_grid(self, ids: Array) -> Array:
        """From those ids to the grid's own. A vertex of a removed layer gets any."""
        if not any(self._pads) or not len(ids):
            return ids
        indices = np.unravel_index(ids, self._padded_shape())
        unpadded = tuple(index - pad for index, pad in zip(indices, self._pads))
        return np.ravel_multi_index(unpadded, self.shape, "clip").astype(np.int64)

    def _padded_shape(self) -> list[int]:
        return [n + 2 * pad for n, pad in zip(self.shape, self._pads)]
