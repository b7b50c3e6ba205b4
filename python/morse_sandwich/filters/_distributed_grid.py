"""This module computes on a grid whose pieces stay on their ranks, directed by rank 0."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from .._adapters.vtk.pieces import Pieces, Tiling
from .._api.blocks import default_size, steps_for
from .._base.job import Job
from .._base.memory import available_bytes
from .._base.messages import Failure
from .._base.types import Array
from .._compute.blocks.layout import Layout
from .._compute.blocks.pairs import PairsInBlocks
from .._compute.blocks.ranks import reduce_on_ranks
from .._compute.blocks.steps import Part, Steps
from .._compute.blocks.threads import PartStore
from .._model.geometry import Points
from .._model.options import Features, Homology
from .._model.volume import Samples, Volume, Window, assemble, inside, overlap, size_of, windows_of
from ._ranks import Ranks, Undelivered

T = TypeVar("T")

# Part of a piece: the number of that piece, a window of the grid, and what is there.
Slab = tuple[int, Window, Samples]


class DistributedGrid:
    def __init__(self, tiling: Tiling, own: Pieces) -> None:
        self._tiling, self._own = tiling, own
        self._known: tuple[Steps, PairsInBlocks] | None = None
        self._ranks: Ranks
        self._job: Job

    def on_first_rank(self, work: Callable[[], T], ranks: Ranks, job: Job) -> T | None:
        """Rank 0 calls `work`, and the others serve it until that ends, however it does."""
        self._ranks, self._job = ranks, job
        if ranks.rank == 0:
            try:
                return work()
            finally:
                ranks.scatter([None] * ranks.size)
        while True:
            with suppress(Undelivered):  # Rank 0 still says when the work has ended.
                order: Any = ranks.scatter([])
                if order is None:
                    return None
                getattr(self, order[0])(order[1])

    def pairs(self, homology: Homology, features: Features) -> PairsInBlocks:
        """Those of the last time, if they are still all that is needed."""
        tiling = self._tiling
        if self._known is None:
            layout = Layout(tiling.grid, tiling.cuts(self._block_size()))
        else:
            layout = self._known[0].layout
        steps = steps_for(layout, tiling.dtype, homology, features)
        if self._known is None or not self._known[0].serves_for(steps):
            self._known, grid = None, tiling.grid
            whole = self._order("_reduce", steps)
            if isinstance(grid.geometry, Points):
                grid = replace(grid, geometry=_Asked(self))  # type: ignore[arg-type]
            volume = Volume(grid, tiling.name, tiling.dtype, self._read)
            # No rank is to hold much more than its own share.
            largest = min(max(2**21, tiling.largest_piece // 4), available_bytes() // 128, 2**31)
            self._known = steps, PairsInBlocks.of_grid(volume, steps, whole, homology, largest)
        return self._known[1]

    def positions(self, vertices: Array) -> Array:
        points = np.empty((len(vertices), 3))
        parts = (part for reply in self._order("_send_positions", vertices) for part in reply)
        for _, at, found in sorted(parts, key=lambda part: part[0]):
            points[at] = found
        return points

    def _block_size(self) -> int:
        """Small beside a piece, so that the work takes less memory than the data."""
        return default_size(self._tiling.grid.dimension, self._tiling.largest_piece <= 2**27)

    def _order(self, method: str, argument: Any) -> Any:
        self._ranks.scatter([(method, argument)] * self._ranks.size)
        return getattr(self, method)(argument)

    def _read(self, window: Window) -> Samples:
        return _painted(window, [slab for reply in self._order("_send", window) for slab in reply])

    def _send(self, window: Window) -> list[list[Slab]] | None:
        return self._ranks.gather(lambda: self._slabs(window))

    def _send_positions(self, vertices: Array) -> list[Any] | None:
        return self._ranks.gather(lambda: self._own.positions(vertices, self._tiling))

    def _slabs(self, window: Window) -> list[Slab]:
        return [
            (number, shown, self._own.read(self._tiling.pieces[number], shown))
            for number, shown in self._tiling.overlaps(window)
            if self._tiling.pieces[number].rank == self._ranks.rank
        ]

    def _reduce(self, steps: Steps) -> Part | None:
        layout, tiling, ranks = steps.layout, self._tiling, self._ranks
        # A block goes to the rank that has most of it. The others send their layers of it.
        owners, wanted = {}, defaultdict(list)
        for leaf in layout.leaves(layout.root):
            windows = [window for window, _ in windows_of(layout.box(leaf), layout.grid)]
            parts = [part for window in windows for part in tiling.overlaps(window)]
            owners[leaf] = tiling.pieces[max(parts, key=lambda part: size_of(part[1]))[0]].rank
            for number, shown in parts:
                wanted[tiling.pieces[number].rank, owners[leaf]].append((number, shown))
        received = []
        for source, target in sorted(wanted):  # One order for all, so no two wait for each other.
            if source == ranks.rank != target:
                parts = wanted[source, target]
                ranks.send(
                    [(n, at, self._own.read(tiling.pieces[n], at)) for n, at in parts], target
                )
            elif target == ranks.rank != source:
                received.append(ranks.receive(source))

        def read(window: Window) -> Samples:
            others = [slab for message in received for slab in Failure.raised(message)]
            return _painted(window, self._slabs(window) + others)

        volume = Volume(layout.grid, tiling.name, tiling.dtype, read)
        return reduce_on_ranks(steps, owners, volume.box, PartStore(), ranks, self._job)


class _Asked:
    """The points of a curvilinear grid, which only their own ranks have."""

    def __init__(self, spread: DistributedGrid) -> None:
        self.positions = spread.positions


def _painted(window: Window, slabs: list[Slab]) -> Samples:
    """Where pieces share a layer the last one counts, as it does when they are gathered."""
    return assemble(
        window,
        [
            (inside(shown, window), samples.within(inside(shown, at)))
            for _, at, samples in sorted(slabs, key=lambda slab: slab[0])
            if (shown := overlap(at, window)) is not None
        ],
    )
