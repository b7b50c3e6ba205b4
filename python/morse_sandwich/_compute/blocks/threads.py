"""This module reduces and merges blocks on this process's threads, one block to a thread."""

from __future__ import annotations

import threading
from collections.abc import Callable, Sequence
from typing import Any, ClassVar, Protocol

from ..._base.job import Job
from ..._base.tasks import Check, run_tasks
from ..._model.volume import Samples, Window, size_of
from .layout import Node

Part = Any


class Tree(Protocol):
    @property
    def root(self) -> Node: ...
    def box(self, node: Node) -> Window: ...
    def children(self, node: Node) -> list[Node]: ...


class AnySteps(Protocol):
    """The steps for a grid's blocks or for a mesh's pieces. Each has its own kind of part."""

    most_at_once: ClassVar[int | None]

    @property
    def layout(self) -> Tree: ...
    def reduce(self, leaf: Node, data: Any, job: Job, /) -> Part: ...
    def merge(self, parts: Sequence[Part], job: Job, /) -> Part: ...


class PartStore:
    """What is kept of the work for a later run. This one keeps nothing."""

    def recall(self, node: Node) -> Part | None:
        return None

    def saw(self, leaf: Node, samples: Samples) -> None:
        pass

    def keep(self, node: Node, part: Part) -> None:
        pass


def reduce_on_threads(
    steps: AnySteps,
    roots: Sequence[Node],
    read: Callable[[Window], Any],
    memory: PartStore,
    job: Job,
) -> dict[Node, Part]:
    """The part of each root. Whichever thread finishes a node's last child merges them."""
    layout, lock = steps.layout, threading.Lock()
    parents: dict[Node, Node] = {}
    parts: dict[Node, Part] = {}
    starts: list[tuple[Node, Part | None]] = []

    # A recursive closure would be a cycle, and keep the volume's file mapped after the call.
    waiting = list(reversed(roots))
    while waiting:
        job.report("blocks")
        node = waiting.pop()
        known, children = memory.recall(node), layout.children(node)
        if known is not None or not children:
            starts.append((node, known))
        else:
            parents.update(dict.fromkeys(children, node))
            waiting += reversed(children)
    sizes = [size_of(layout.box(node)) for node, _ in starts]
    # Thin blocks are soon done, so they do not keep a thread busy.
    workers = min(job.threads, max(1, round(sum(sizes) / max(sizes, default=1))))
    workers = min(workers, steps.most_at_once or workers)
    done = 0

    def work(i: int, check: Check) -> None:
        nonlocal done
        (node, part), starts[i] = starts[i], (starts[i][0], None)
        inner = Job(job.threads // workers, check)
        if part is None:
            samples = read(layout.box(node))
            memory.saw(node, samples)
            memory.keep(node, part := steps.reduce(node, samples, inner))
            del samples
        with lock:
            done += sizes[i]
        while True:
            with lock:
                parts[node] = part
                if node not in parents or not all(map(parts.get, layout.children(parents[node]))):
                    return
                node = parents[node]
                ready = [parts.pop(child) for child in layout.children(node)]
            memory.keep(node, part := steps.merge(ready, inner))
            del ready

    run_tasks(work, len(starts), workers, lambda: job.report("blocks", done / max(sum(sizes), 1)))
    job.report("blocks", 1)
    return parts
