"""The ranks of a parallel ParaView, on its own controller.

Each rank must make the same calls in the same order. So a failure travels as a message, and is
raised on the root only after everyone has sent.
"""

from __future__ import annotations

import pickle
from collections.abc import Callable, Collection
from contextlib import suppress
from typing import Any, TypeVar

import numpy as np
from vtkmodules.vtkCommonCore import vtkUnsignedCharArray
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline

from .._adapters.vtk.blocks import Block, blocks_of, to_numpy
from .._adapters.vtk.build import vtk_array
from .._base.messages import Failure
from .._base.types import VTKObject

T = TypeVar("T")
U = TypeVar("U")

_TAG = 0x444D
_CHUNK = 1 << 26


class Aborted(Exception):
    """It ends an update with no message."""


class Ranks:
    def __init__(self, output_information: VTKObject) -> None:
        key = vtkStreamingDemandDrivenPipeline.UPDATE_NUMBER_OF_PIECES()
        self.size = max(1, output_information.Get(key)) if output_information.Has(key) else 1
        self.rank = 0
        if self.size > 1:
            from vtkmodules.vtkParallelCore import vtkMultiProcessController

            self._controller = vtkMultiProcessController.GetGlobalController()
            if self._controller is None or self._controller.GetNumberOfProcesses() != self.size:
                raise ValueError(
                    f"it was asked for one of {self.size} pieces, but needs the whole data; turn "
                    "streaming off, or run one MPI rank per piece"
                )
            self.rank = self._controller.GetLocalProcessId()

    def send(self, value: Any, rank: int) -> None:
        try:
            message = pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
        except Exception as error:
            message = pickle.dumps(Failure.of(error, self.rank))
        self._send(message, rank)

    def receive(self, rank: int) -> Any:
        with suppress(MemoryError):
            if (message := self._receive(rank)) is not None:
                return pickle.loads(message)
        return Failure(f"rank {self.rank} has no room for what rank {rank} sent")

    def gather(self, make: Callable[[], T]) -> list[T] | None:
        """On the root, what `make` gave on each rank; elsewhere None."""
        if self.size == 1:
            return [make()]
        try:
            own: T | Failure = make()
        except Exception as error:
            own = Failure.of(error, self.rank)
        if self.rank > 0:
            self.send(own, 0)
            return None
        values = [own, *(self.receive(rank) for rank in range(1, self.size))]
        return list(map(Failure.raised, values))

    def scatter(self, values: list[T]) -> T:
        """The root's value for this rank."""
        if self.rank > 0:
            return Failure.raised(self.receive(0))
        for rank in range(1, self.size):
            self.send(values[rank], rank)
        return values[0]

    def agree(self, make: Callable[[], T], decide: Callable[[list[T]], U]) -> U:
        """What the root decides from all that the ranks make. If it raises, the others leave."""
        verdict: list[U] = []
        try:
            if (made := self.gather(make)) is not None:
                verdict.append(decide(made))
        finally:
            verdict = self.scatter([verdict] * self.size)
        if not verdict:
            raise Aborted
        return verdict[0]

    def gather_blocks(
        self, data: VTKObject, arrays: Collection[str] | None
    ) -> list[tuple[int, Block]] | None:
        """On the root, every block with the rank that it came from, in the order of the blocks."""
        if self.size == 1:
            return [(0, block) for block in blocks_of(data)]
        from .._adapters.vtk.transport import Parcel

        parcels = self.gather(lambda: [Parcel.of(block, arrays) for block in blocks_of(data)])
        if parcels is None:
            return None
        blocks = [(rank, parcel.open()) for rank, sent in enumerate(parcels) for parcel in sent]
        return sorted(blocks, key=lambda item: item[1].index)

    def _send(self, message: bytes, rank: int) -> None:
        # A short chunk, if need be an empty one, marks the end.
        whole = np.frombuffer(message, np.uint8)
        for start in range(0, len(whole) + 1, _CHUNK):
            self._controller.Send(vtk_array(whole[start : start + _CHUNK]), rank, _TAG)

    def _receive(self, rank: int) -> bytearray | None:
        """None if it did not fit. The rest is still taken, so that the sender can go on."""
        message: bytearray | None = bytearray()
        chunk, size = vtkUnsignedCharArray(), _CHUNK
        while size == _CHUNK:
            self._controller.Receive(chunk, rank, _TAG)
            size = chunk.GetNumberOfValues()
            try:
                if message is not None:
                    message += to_numpy(chunk).data
            except MemoryError:
                message = None
        return message
