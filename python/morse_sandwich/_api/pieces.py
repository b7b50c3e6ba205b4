"""This module computes the diagram of a mesh whose pieces stay on their ranks or in files."""

from __future__ import annotations

import weakref
from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from typing import Any, TypeVar

import numpy as np

from .._adapters.vtk.blocks import POINTS, Block
from .._adapters.vtk.inputs import warn_of_nan_cells
from .._adapters.vtk.joined_mesh import warn_of_high_order
from .._adapters.vtk.outlines import Outline, Plan, check_input_options
from .._adapters.vtk.seams import boxes_beside, repeated_keys, seams_of
from .._base.job import Job
from .._base.memory import available_bytes
from .._base.messages import memory_explained
from .._base.ragged import offsets_of
from .._base.types import Array
from .._compute.blocks.pairs import PairsInBlocks
from .._compute.blocks.ranks import Messenger
from .._compute.pieces.cycles import Patch, cycles_in_neighbourhoods
from .._compute.pieces.orders import OneRank, Orders
from .._compute.pieces.steps import PieceSteps, PieceTree
from .._model.diagram import Diagram, Source
from .._model.domain import ALL_DIMENSIONS, RIPS_DIMENSIONS
from .._model.geometry import GrowingLandmarks
from .._model.options import Features, Homology, InputOptions
from .._model.partitioned import StoredPieces
from .._model.volume import NotInBlocks
from .blocks import check_options
from .held_pieces import HeldPieces, Loader, Offer

T = TypeVar("T")

# What a neighbourhood takes for each of its points, with its simplices written out.
_BYTES_PER_POINT = 1024


class MeshInPieces:
    """Every rank makes one and calls `on_first_rank`. Only rank 0 calls the other methods, and only
    within that. The pieces are numbered by rank, and then by their place on it.
    """

    def __init__(self, loaders: Sequence[Loader], ranks: Messenger, job: Job) -> None:
        self._held = HeldPieces(loaders, ranks, job)
        self._orders = Orders(self._held, ranks)
        self._homes: list[tuple[int, int]] = []
        self._outlines: list[Outline] = []
        self._known: tuple[PieceSteps, PairsInBlocks] | None = None

    def on_first_rank(self, work: Callable[[], T], ranks: Messenger, job: Job) -> T | None:
        self._orders.ranks = self._held.ranks = ranks
        self._held.job = job
        return self._orders.on_first_rank(work)

    def join(self, input_options: InputOptions) -> None:
        """It finds what the pieces share, and tells each of them."""
        check_input_options(input_options)
        for rank, reply in enumerate(self._orders.ask_all("outlines")):
            self._homes += [(rank, place) for place in reply]
            self._outlines += reply.values()
        if not self._outlines:
            raise NotInBlocks("a mesh with no points")
        # Points are joined and numbered in the order of the blocks, as they are when gathered.
        order = sorted(range(len(self._homes)), key=lambda i: self._outlines[i].index)
        self._plan = plan = Plan.of([self._outlines[i] for i in order], input_options)
        self._orders.ask_all("follow", plan)
        if plan.corners_only:
            warn_of_high_order()

        remedy = "use fewer pieces, or give the first rank more memory"
        with memory_explained(lambda: ("finding the points that the pieces share", remedy)):
            self._bounds = np.array([outline.bounds for outline in self._outlines])
            keys = self._ask("keys", {i: boxes_beside(self._bounds, i, plan) for i in order})
            repeated = repeated_keys(keys) if len(keys) > 1 else [np.empty(0, np.int64)]
            global_ids = keys if plan.has_global_ids else None
            del keys
            offers: list[Offer] = self._ask("offers", dict(zip(order, repeated)))
            counts = [self._outlines[i].point_count for i in order]
            candidates = [offer.candidates for offer in offers]
            seams = seams_of(candidates, order, counts, global_ids, plan, self._held.job)
            self._orders.ask("settle", self._by_rank(dict(zip(order, seams))))
        self._dtype = seams[0].values.dtype.name
        warn_of_nan_cells(sum(offer.nan_cells for offer in offers), self._name)

    def pairs(self, homology: Homology, features: Features) -> PairsInBlocks:
        """It reuses the last call's pairs if those include all that are now wanted."""
        is_rips = all(outline.is_rips for outline in self._outlines)
        wanted = homology.dimension_bits(RIPS_DIMENSIONS if is_rips else ALL_DIMENSIONS)
        counts = [outline.point_count for outline in self._outlines]
        tree = PieceTree(tuple(offsets_of(np.array(counts)).tolist()))
        # Cycles are checked against dimension 0, whether or not that is to be reported.
        dimensions = wanted | bool(features.cycles)
        steps = PieceSteps(tree, self._dtype, homology.superlevel, dimensions, features.threshold)
        if self._known is None or not self._known[0].serves_for(steps):
            self._known = None
            self._orders.ask_all("expect", (steps, self._homes))
            whole = self._orders.ask_all("reduce")[0]
            places = GrowingLandmarks()
            places.add(whole.places)
            source = Source(self._name, steps.superlevel, whole.dimension, places, wanted, None)
            # No rank is to hold much more than its own share.
            largest = min(max(2**20, max(counts) // 4), available_bytes() // _BYTES_PER_POINT)
            # A cycle of references would keep the pieces after their filter has let go of them.
            find_cycles = partial(cycles_in_neighbourhoods, weakref.proxy(self))
            pairs = PairsInBlocks(steps.rows(whole), whole.census, source, find_cycles, largest)
            self._known = steps, pairs
        return self._known[1]

    @property
    def bounds(self) -> Array:
        return self._plan.bounds

    @property
    def point_count(self) -> int:
        return sum(outline.point_count for outline in self._outlines)

    def counts_in(self, boxes: Array) -> Array:
        counts = np.zeros(len(boxes), np.int64)
        for at, some in self._ask_near("counts", boxes):
            counts[at] += some
        return counts

    def patches_in(self, boxes: Array) -> list[Patch]:
        return [patch for _, patch in self._ask_near("patches", boxes)]

    @property
    def _name(self) -> str:
        return self._plan.input_options.scalars[1] or "values"

    def _by_rank(self, by_piece: Mapping[int, Any]) -> list[dict[int, Any]]:
        found: list[dict[int, Any]] = [{} for _ in range(self._orders.ranks.size)]
        for number, argument in by_piece.items():
            rank, place = self._homes[number]
            found[rank][place] = argument
        return found

    def _ask(self, method: str, by_piece: Mapping[int, Any]) -> list[Any]:
        """The reply for each of those pieces."""
        replies = self._orders.ask(method, self._by_rank(by_piece))
        return [replies[rank][place] for rank, place in map(self._homes.__getitem__, by_piece)]

    def _ask_near(self, method: str, boxes: Array) -> list[tuple[Array, Any]]:
        """Each piece that meets some boxes is asked about those. It gives them, and the reply."""
        near, room = {}, 1e-12 * self._plan.scale
        for number, (low, high) in enumerate(self._bounds):
            is_apart = (boxes[:, 0] > high + room) | (boxes[:, 1] < low - room)
            if len(found := np.flatnonzero(~is_apart.any(axis=1))):
                near[number] = found
        return list(zip(near.values(), self._ask(method, {i: boxes[at] for i, at in near.items()})))


def solve_in_pieces(
    data: StoredPieces,
    input_options: InputOptions,
    homology: Homology,
    features: Features,
    ranks: Messenger | None,
    job: Job,
    keeps_pieces: bool,
) -> tuple[Diagram, PairsInBlocks] | None:
    """Each rank reads a run of the pieces. Only the first gets the result.

    Unless it `keeps_pieces`, a rank reads each piece again whenever that is needed.
    """
    ranks = ranks or OneRank()
    check_options(input_options, homology, features)

    def load(i: int) -> Block | None:
        block = Block(i + 1, str(i + 1), data.read(i))
        return block if block.count(POINTS) else None

    first, stop = (data.piece_count * r // ranks.size for r in (ranks.rank, ranks.rank + 1))
    loaders = [partial(cache(load) if keeps_pieces else load, i) for i in range(first, stop)]
    mesh = MeshInPieces(loaders, ranks, job)

    def work() -> tuple[Diagram, PairsInBlocks]:
        mesh.join(input_options)
        pairs = mesh.pairs(homology, features)
        diagram = pairs.diagram(features, job)
        job.report("done")
        return diagram, pairs

    return mesh.on_first_rank(work, ranks, job)
