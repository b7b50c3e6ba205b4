"""The ranks of a parallel ParaView, on its own controller.

Each rank must make the same calls in the same order. So a failure travels as a message, and is
raised on the root only after everyone has sent.
"""

from __future__ import annotations

import pickle
from collections.abc import Callable, Collection
from typing import Any, TypeVar

import numpy as np
from vtkmodules.vtkCommonCore import vtkUnsignedCharArray
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline

from .._adapters.vtk.blocks import Block, blocks_of, to_numpy
from .._adapters.vtk.build import vtk_array
from .._base.messages import one_line
from .._base.types import VTKObject

T = TypeVar("T")

_TAG = 0x444D
_CHUNK = 1 << 26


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

    def gather(self, make: Callable[[], T]) -> list[T] | None:
        """On the root, what `make` gave on each rank; elsewhere None."""
        if self.size == 1:
            return [make()]
        try:
            message = pickle.dumps((make(), None), pickle.HIGHEST_PROTOCOL)
        except Exception as error:
            message = pickle.dumps((None, one_line(error)))
        if self.rank > 0:
            self._send(message, 0)
            return None
        messages = [message, *(self._receive(rank) for rank in range(1, self.size))]
        return [_opened(message, rank) for rank, message in enumerate(messages)]

    def scatter(self, values: list[T]) -> T:
        """The root's value for this rank."""
        if self.rank > 0:
            return _opened(self._receive(0), 0)
        for rank in range(1, self.size):
            self._send(pickle.dumps((values[rank], None)), rank)
        return values[0]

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


def _opened(message: bytes | bytearray | None, rank: int) -> Any:
    if message is None:
        raise MemoryError(f"rank 0 has no room for the piece of rank {rank}")
    value, failure = pickle.loads(message)
    if failure is not None:
        raise ValueError(f"{failure} (on rank {rank})")
    return value
