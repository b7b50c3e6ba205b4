"""This module reduces and merges a grid's blocks as a tree of Dask tasks."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate, product
from typing import Any

import dask
import dask.array
import numpy as np

from .._adapters.arrays import grid_axes_of
from .._adapters.sliced import Sliced, samples_of
from .._base.job import Job
from .._compute.blocks.layout import Node
from .._compute.blocks.steps import Part, Steps
from .._model.volume import Samples, Window, assemble, inside, overlap, shape_of, windows_of


def chunk_cuts(sliced: Sliced) -> list[list[int]]:
    """Along z, y and x: where each chunk starts, and then the end."""
    lengths = [*(sliced.data.chunks[axis] for axis in grid_axes_of(sliced.shape)), (1,), (1,)][:3]
    return [[0, *accumulate(along)] for along in lengths[::-1]]


def reduce_on_dask(steps: Steps, sliced: Sliced, job: Job) -> Part:
    """A block is a chunk with one layer of its neighbours, which is cut off where they are."""
    layout, cuts, axes = steps.layout, chunk_cuts(sliced), grid_axes_of(sliced.shape)
    data = sliced.data.rechunk({axis: -1 for axis in range(sliced.data.ndim) if axis not in axes})
    chunks, masks = data.to_delayed(), None
    if sliced.mask is not None:
        masks = (
            dask.array.asarray(sliced.mask).rechunk(data.chunks[: len(sliced.shape)]).to_delayed()
        )
    # Each is in the graph once, and is not searched for Dask's collections.
    shared_steps, input_options = (
        dask.delayed(x, traverse=False) for x in (steps, sliced.input_options)
    )

    def parts_of(box: Window) -> Any:
        for window, to in windows_of(box, layout.grid):
            numbers = (
                range(bisect_right(along, part.start) - 1, bisect_right(along, part.stop - 1))
                for along, part in zip(cuts, window)
            )
            for zyx in product(*numbers):
                chunk = tuple(slice(along[i], along[i + 1]) for along, i in zip(cuts, zyx))
                if (shown := overlap(window, chunk)) is None:
                    continue
                at = tuple(dict(zip(axes, zyx[::-1])).get(axis, 0) for axis in range(data.ndim))
                arrays = chunks[at], None if masks is None else masks[at[: masks.ndim]]
                windows = _Opaque((inside(shown, chunk), inside(shown, window, to)))
                yield dask.delayed(_cut_out)(*arrays, input_options, windows, axes)

    def task(node: Node) -> Any:
        if children := layout.children(node):
            return dask.delayed(_merge)(shared_steps, *map(task, children))
        return dask.delayed(_reduce)(shared_steps, _Opaque(node), *parts_of(layout.box(node)))

    job.report("blocks")
    return task(layout.root).compute()


class _Opaque:
    """Dask would take a tuple for a task or a key."""

    def __init__(self, value: Any) -> None:
        self.value = value


def _cut_out(
    chunk: Any, mask: Any, input_options: Any, windows: _Opaque, axes: Sequence[int]
) -> tuple[Window, Samples]:
    source, target = windows.value
    given = dict(zip(axes, source[::-1]))

    def cut(array: Any) -> Any:
        part = array[tuple(given.get(axis, slice(None)) for axis in range(np.ndim(array)))]
        return part if part.size == array.size else part.copy()  # A view would keep the chunk.

    return target, samples_of(
        cut(chunk), None if mask is None else cut(mask), input_options, shape_of(source)
    )


def _reduce(steps: Steps, leaf: _Opaque, *parts: tuple[Window, Samples]) -> Part:
    return steps.reduce(leaf.value, assemble(steps.layout.box(leaf.value), parts), Job(1))


def _merge(steps: Steps, *parts: Part) -> Part:
    return steps.merge(parts, Job(1))
