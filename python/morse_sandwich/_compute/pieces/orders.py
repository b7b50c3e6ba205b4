"""Rank 0 sends a request to every rank, which carries it out on its own data and replies.

A rank that fails replies with its error, and rank 0 raises that only once every rank has replied.
So the ranks send and receive the same messages whatever happens, and none waits for ever.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from ..._base.messages import Failure
from ..blocks.ranks import Messenger

T = TypeVar("T")


class OneRank:
    """A process that works alone."""

    rank, size = 0, 1

    def send(self, value: Any, rank: int) -> None:
        raise ValueError(f"there is no rank {rank}")

    def receive(self, rank: int) -> Any:
        raise ValueError(f"there is no rank {rank}")


class Orders:
    """An order is the name of one of the servant's methods, and an argument for it."""

    def __init__(self, servant: object, ranks: Messenger) -> None:
        self._servant, self.ranks = servant, ranks

    def on_first_rank(self, work: Callable[[], T]) -> T | None:
        """Rank 0 calls `work`, and the others serve it until that ends, however it does."""
        if self.ranks.rank == 0:
            try:
                return work()
            finally:
                for rank in range(1, self.ranks.size):
                    self.ranks.send(None, rank)
        while (order := self.ranks.receive(0)) is not None:
            self.ranks.send(self._carried_out(order), 0)
        return None

    def ask(self, method: str, arguments: Sequence[Any]) -> list[Any]:
        """Each rank's reply, given an argument for each."""
        others = range(1, self.ranks.size)
        for rank in others:
            self.ranks.send((method, arguments[rank]), rank)
        try:
            own = getattr(self._servant, method)(arguments[0])
        finally:
            replies = [self.ranks.receive(rank) for rank in others]
        return [own, *map(Failure.raised, replies)]

    def ask_all(self, method: str, argument: Any = None) -> list[Any]:
        return self.ask(method, [argument] * self.ranks.size)

    def _carried_out(self, order: Any) -> Any:
        if isinstance(order, Failure):  # The order could not be delivered.
            return order
        try:
            return getattr(self._servant, order[0])(order[1])
        except BaseException as error:
            return Failure.of(error, self.ranks.rank)
