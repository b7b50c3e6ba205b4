"""This module holds one rank's pieces of a mesh, and carries out rank 0's requests on them."""

from __future__ import annotations

import threading
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._adapters.vtk.blocks import CELLS, POINTS, Block
from .._adapters.vtk.cells import positions_of
from .._adapters.vtk.ghosts import are_corners, claims
from .._adapters.vtk.inputs import chosen_field
from .._adapters.vtk.joined_mesh import JoinedMesh
from .._adapters.vtk.joining import global_ids_of
from .._adapters.vtk.outlines import Outline, Plan
from .._adapters.vtk.seams import Candidates, Seam, keys_by_position
from .._base.checks import native
from .._base.job import Job
from .._base.types import Array
from .._compute.blocks.layout import Node
from .._compute.blocks.ranks import Messenger, reduce_on_ranks
from .._compute.blocks.threads import PartStore, reduce_on_threads
from .._compute.pieces.cycles import Patch, points_in_boxes
from .._compute.pieces.steps import Part, Piece, PieceSteps
from .._model.cut_cells import renumbered
from .._model.field import all_of
from .._model.volume import Window

# It gives the piece, or None if that has no points. It is called whenever the piece is needed.
Loader = Callable[[], "Block | None"]


class Offer(NamedTuple):
    candidates: Candidates
    nan_cells: int


class HeldPieces:
    """Most methods take an argument for each of some pieces, by their places among `loaders`."""

    def __init__(self, loaders: Sequence[Loader], ranks: Messenger, job: Job) -> None:
        self._loaders, self.ranks, self.job = loaders, ranks, job
        self._plan: Plan
        self._keyed: dict[int, Array] = {}
        self._seams: dict[int, Seam] = {}
        self._work: tuple[PieceSteps, list[tuple[int, int]]]
        # VTK's readers report their trouble through one object for the whole process.
        self._reading = threading.Lock()

    def outlines(self, _: None) -> dict[int, Outline]:
        found = {}
        for i, load in enumerate(self._loaders):
            if (block := load()) is not None:
                found[i] = Outline.of(block)
            del block  # It is let go before the next is read.
            self.job.report("blocks")
        return found

    def follow(self, plan: Plan) -> None:
        self._plan = plan

    def keys(self, boxes: dict[int, Array]) -> dict[int, Array]:
        return self._for_each(self._keys, boxes)

    def offers(self, repeated: dict[int, Array]) -> dict[int, Offer]:
        return self._for_each(self._offer, repeated)

    def settle(self, seams: dict[int, Seam]) -> None:
        self._seams = seams

    def expect(self, work: tuple[PieceSteps, list[tuple[int, int]]]) -> None:
        """It takes the steps, and each piece's rank and place.

        They are sent before `reduce`, where a rank that lacked them would leave the others waiting.
        """
        self._work = work

    def reduce(self, _: None) -> Part | None:
        steps, homes = self._work
        owners: dict[Node, int] = {((i, i + 1),): rank for i, (rank, _) in enumerate(homes)}

        def read(window: Window) -> Piece:
            i = homes[steps.layout.starts.index(window[0].start)][1]
            with self._reading:
                block = self._block(i)
            return self._piece(i, block, Job(self.job.threads))

        if self.ranks.size == 1:
            root = steps.layout.root
            return reduce_on_threads(steps, [root], read, PartStore(), self.job)[root]
        return reduce_on_ranks(steps, owners, read, PartStore(), self.ranks, self.job)

    def counts(self, boxes: dict[int, Array]) -> dict[int, Array]:
        def count(i: int, block: Block, some: Array) -> Array:
            return np.array([len(found) for found in points_in_boxes(positions_of(block), some)])

        return self._for_each(count, boxes)

    def patches(self, boxes: dict[int, Array]) -> dict[int, Patch]:
        def patch(i: int, block: Block, some: Array) -> Patch:
            job = Job(self.job.threads)
            return Patch.of(self._piece(i, block, job), some, job)

        return self._for_each(patch, boxes)

    def _for_each(self, work: Callable[[int, Block, Any], Any], given: dict[int, Any]) -> Any:
        found = {}
        for i, argument in given.items():
            self.job.report(self.job.stage or "blocks")
            found[i] = work(i, self._block(i), argument)
        return found

    def _block(self, i: int) -> Block:
        if (block := self._loaders[i]()) is None:
            raise ValueError("a piece of the mesh changed while it was in use")
        return block

    def _keys(self, i: int, block: Block, boxes: Array) -> Array:
        if self._plan.has_global_ids:
            return np.array(global_ids_of(block), np.int64)
        self._keyed[i], keys = keys_by_position(positions_of(block), boxes, self._plan)
        return keys

    def _offer(self, i: int, block: Block, repeated: Array) -> Offer:
        at = np.unique(self._keyed.pop(i)[repeated]) if i in self._keyed else repeated
        mesh = JoinedMesh([block], may_be_bare=True)
        field = chosen_field(mesh, self._plan.input_options)
        if field.association == POINTS:
            values, corners = field.values[at], None
        else:
            corners, values = mesh.cells_at(at, field.values, field.keep[CELLS])
        ghosts = block.duplicates(CELLS)
        counting = all_of(field.keep[CELLS], None if ghosts is None else ~ghosts)

        def some(array: Array | None, otherwise: Any) -> Array:
            return np.full(len(at), otherwise) if array is None else array[at]

        candidates = Candidates(
            at,
            mesh.points[at].astype(self._plan.point_type),
            some(global_ids_of(block), 0).astype(np.int64),
            some(claims(block, POINTS), 0).astype(np.uint8),
            some(None if counting is None else are_corners(block, counting), True),
            some(field.keep[POINTS], True),
            values,
            corners,
        )
        return Offer(candidates, field.nan_cells)

    def _piece(self, i: int, block: Block, job: Job) -> Piece:
        plan, seam = self._plan, self._seams[i]
        mesh = JoinedMesh([block], may_be_bare=True)
        field, count = chosen_field(mesh, plan.input_options), len(mesh.points)

        def agreed(own: Array, shared: Array) -> Array:
            """The data is copied only if it must be changed."""
            if own.dtype != shared.dtype or own[seam.at].tobytes() != shared.tobytes():
                own = own.astype(shared.dtype)
                own[seam.at] = shared
            return native(own)

        values, keep = field.values, field.keep[POINTS]
        if field.association == CELLS:
            values = mesh.to_vertices(values, field.keep[CELLS])
        if keep is not None or not seam.keep.all():
            keep = agreed(all_of(np.ones(count, bool), keep), seam.keep)
        mesh.points = agreed(mesh.points, seam.points)
        simplices = mesh.simplices(field.keep[CELLS], plan.corners_only, job)

        _, first, which = np.unique(seam.ids, return_index=True, return_inverse=True)
        if len(first) < len(seam.ids):  # Some of its own points are one vertex.
            twins = np.arange(count, dtype=np.uint32)
            twins[seam.at] = seam.at[first][which]
            simplices = [renumbered(part, twins) for part in simplices]
        levels = np.zeros(count, np.uint8)
        levels[seam.at] = seam.levels
        ids, values = seam.ids_of(count, global_ids_of(block)), agreed(values, seam.values)
        return Piece(simplices, mesh.points, values, keep, ids, levels, seam.at[seam.is_repeated])
