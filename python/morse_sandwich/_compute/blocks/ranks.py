"""This module reduces and merges blocks on the ranks of an MPI job.

When a block or a merge fails, the error is passed up the merge tree in place of its result. So
every rank sends and receives the same messages whatever happens, and none waits for ever.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import accumulate
from typing import Any, Protocol

from ..._base.job import Job
from ..._base.messages import Failure
from ..._model.volume import Window, size_of
from .layout import Layout, Node
from .threads import AnySteps, Part, PartStore, reduce_on_threads


class Messenger(Protocol):
    rank: int
    size: int

    def send(self, value: Any, rank: int) -> None: ...
    def receive(self, rank: int) -> Any: ...


def even_shares(layout: Layout, ranks: int) -> dict[Node, int]:
    """A rank for each block, such that each has neighbours, and about as many vertices."""
    leaves = list(layout.leaves(layout.root))
    sizes = [size_of(layout.box(leaf)) for leaf in leaves]
    total = sum(sizes)
    return {
        leaf: (2 * stop - size) * ranks // (2 * total)
        for leaf, size, stop in zip(leaves, sizes, accumulate(sizes))
    }


def reduce_on_ranks(
    steps: AnySteps,
    owners: dict[Node, int],
    read: Callable[[Window], Any],
    memory: PartStore,
    ranks: Messenger,
    job: Job,
) -> Part | None:
    """Rank 0 gets the part that has every block, or raises the first failure of any rank."""
    layout, hosts = steps.layout, dict(owners)
    # The nodes that need several ranks, each after its children.
    joint: dict[Node, list[Node]] = {}

    def plan(node: Node) -> None:
        if children := layout.children(node):
            for child in children:
                plan(child)
            hosts[node] = hosts[children[0]]
            if any(child in joint or hosts[child] != hosts[node] for child in children):
                joint[node] = children

    plan(layout.root)
    below = [layout.root, *(child for children in joint.values() for child in children)]
    own = [node for node in below if node not in joint and hosts[node] == ranks.rank]
    parts: dict[Node, Part | Failure]
    try:
        parts = dict(reduce_on_threads(steps, own, read, memory, job))
    except BaseException as error:
        parts = dict.fromkeys(own, Failure.of(error, ranks.rank))

    def bring(node: Node, rank: int) -> Any:
        if hosts[node] != ranks.rank:
            return ranks.receive(hosts[node]) if rank == ranks.rank else None
        return parts.pop(node) if rank == ranks.rank else ranks.send(parts.pop(node), rank)

    for node, children in joint.items():
        brought = [bring(child, hosts[node]) for child in children]
        if hosts[node] == ranks.rank:
            failures = [part for part in brought if isinstance(part, Failure)]
            try:
                parts[node] = failures[0] if failures else steps.merge(brought, job)
            except BaseException as error:
                parts[node] = Failure.of(error, ranks.rank)
    return Failure.raised(bring(layout.root, 0))
