"""This module sends messages between the ranks of a parallel ParaView.

Each rank must make the same calls in the same order. So a failure travels as a message, and is
raised on the root only after everyone has sent.
"""

from __future__ import annotations

import pickle
from collections.abc import Callable, Collection
from contextlib import suppress
from typing import Any, NamedTuple, TypeVar

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import vtkUnsignedCharArray
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from .._adapters.vtk.blocks import Block, blocks_of, to_numpy
from .._base.messages import Failure
from .._base.types import VTKObject

T = TypeVar("T")
U = TypeVar("U")

_TAG = 0x444D
# A message that is longer than _SMALL waits until its receiver has room, and goes in chunks.
_SMALL, _CHUNK = 1 << 16, 1 << 26


class Aborted(Exception):
    """It ends an update with no message."""


class Undelivered(Aborted):
    """Some rank had no room for its part of a scatter. The root reports it."""


class _Announcement(NamedTuple):
    """It goes ahead of a long message."""

    size: int


class _Confirmed:
    """It goes ahead of a part of a scatter that may not arrive."""


class _Unpacked(bytes):
    """The failure that takes the place of a message that could not be made."""


def streamed_piece(output_information: VTKObject) -> int | None:
    """The piece that is wanted, if one process is asked for several in turn."""
    if _pieces(output_information) == 1 or _processes() > 1:
        return None
    return int(output_information.Get(Pipeline.UPDATE_PIECE_NUMBER()))


def _pieces(output_information: VTKObject) -> int:
    return max(1, output_information.Get(Pipeline.UPDATE_NUMBER_OF_PIECES()))


def _controller() -> VTKObject:
    from vtkmodules.vtkParallelCore import vtkMultiProcessController

    return vtkMultiProcessController.GetGlobalController()


def _processes() -> int:
    return 1 if _controller() is None else int(_controller().GetNumberOfProcesses())


class Ranks:
    def __init__(self, size: int) -> None:
        self.size, self.rank = size, 0
        if size > 1:
            self._controller = _controller()
            self.rank = self._controller.GetLocalProcessId()

    @classmethod
    def of(cls, output_information: VTKObject) -> Ranks:
        """Those that take part in this update."""
        pieces = _pieces(output_information)
        if pieces > 1 and _processes() not in (1, pieces):
            raise ValueError(
                f"it was asked for one of {pieces} pieces, but needs the whole data; turn "
                "streaming off, or run one MPI rank per piece"
            )
        return cls(_processes() if pieces > 1 else 1)

    def send(self, value: Any, rank: int) -> None:
        self._send(self._packed(value), rank)

    def receive(self, rank: int) -> Any:
        value = pickle.loads(self._receive_short(rank))
        if not isinstance(value, _Announcement):
            return value
        message = None
        with suppress(MemoryError):
            message = np.empty(value.size, np.uint8)
        self._send(pickle.dumps(message is not None), rank)
        if message is not None:
            for start in range(0, len(message), _CHUNK):
                # The array is a view of the right length, so VTK allocates nothing.
                self._controller.Receive(numpy_to_vtk(message[start : start + _CHUNK]), rank, _TAG)
            with suppress(MemoryError):
                return pickle.loads(message.data)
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
        """The root's value for this rank. If any rank does not get its own, they all raise."""
        if self.rank > 0:
            value = self.receive(0)
            if isinstance(value, _Confirmed):
                value = self.receive(0)
                self.send(value if isinstance(value, Failure) else None, 0)
                if self.receive(0) is not None:
                    raise Undelivered
            return value
        unique = {id(value): value for value in values[1:]}
        messages = {key: self._packed(value) for key, value in unique.items()}
        is_safe = all(len(m) <= _SMALL and not isinstance(m, _Unpacked) for m in messages.values())
        others = range(1, self.size)
        for rank in others:
            if not is_safe:
                self.send(_Confirmed(), rank)
            self._send(messages[id(values[rank])], rank)
        if not is_safe:
            failures = [reply for reply in map(self.receive, others) if reply is not None]
            for rank in others:
                self.send(failures[0] if failures else None, rank)
            Failure.raised(failures[0] if failures else None)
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

    def together(self, work: Callable[[], object]) -> None:
        """Every rank calls `work`, which can fail on the root alone. The others then leave."""
        is_done = False
        try:
            work()
            is_done = True
        finally:
            is_done = self.scatter([is_done] * self.size)
        if not is_done:
            raise Aborted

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

    def _packed(self, value: Any) -> bytes:
        try:
            return pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
        except Exception as error:
            return _Unpacked(pickle.dumps(Failure.of(error, self.rank)))

    def _send(self, message: bytes, rank: int) -> None:
        if len(message) > _SMALL:
            self.send(_Announcement(len(message)), rank)
            if not self.receive(rank):
                return
        whole = np.frombuffer(message, np.uint8)
        for start in range(0, len(whole), _CHUNK):
            self._controller.Send(numpy_to_vtk(whole[start : start + _CHUNK]), rank, _TAG)

    def _receive_short(self, rank: int) -> bytes:
        message = vtkUnsignedCharArray()
        self._controller.Receive(message, rank, _TAG)
        return to_numpy(message).tobytes()
