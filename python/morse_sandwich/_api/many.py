"""This public function computes the diagrams of many images in one call."""

from __future__ import annotations

import inspect
import math
import os
from collections import deque
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from .._adapters.arrays import grid_of
from .._adapters.values import given_scalars, per_vertex
from .._base.checks import as_array
from .._base.job import Job
from .._base.messages import memory_explained, named_in_errors, warn, warnings_sent_to
from .._base.tasks import Check, run_tasks
from .._compute.stacks import pair_stack
from .._model.diagram import Diagram
from .._model.field import Field, all_of, as_keep
from .._model.options import Homology, InputOptions, Threshold
from .persistence import persistence

_SIGNATURE = inspect.signature(persistence)
_FOR_STACKS = {
    *("periodic", "connectivity", "spacing", "origin", "mask", "nodata"),
    *("dimensions", "superlevel", "min_persistence"),
}
# In vertices. A larger image takes long enough that a call of its own adds nothing.
_SMALL_IMAGE, _BATCH = 1 << 18, 1 << 23


def persistence_many(images: Iterable[Any], **options: Any) -> list[Diagram]:
    """Compute the persistence diagram of each of many images, with one image to a thread.

    Args:
        images: An array whose first axis counts the images, or a sequence of anything that
            `persistence` takes.
        **options: The options of `persistence`. They apply to every image, and so does `mask`. To
            give an image a mask of its own, pass it as a masked array.

    Returns:
        A diagram for each image, in their order.

    Example:
        >>> import morse_sandwich as ms
        >>> [len(d) for d in ms.persistence_many([[1, 4, 0], [1, 2, 3]])]
        [2, 1]
    """
    _SIGNATURE.bind(None, **options)
    job = Job(options.pop("threads", None), options.pop("progress", None))
    if options.get("checkpoint") is not None:
        raise ValueError("a checkpoint is for one volume; call persistence for each")
    images = images if isinstance(images, (list, tuple)) else as_array(images)
    if isinstance(images, (str, os.PathLike)) or not np.iterable(images):
        raise TypeError("images must be a stack, or a sequence of images")
    listed: Any = images if isinstance(images, np.ndarray) else list(images)
    given = {
        name: value
        for name, value in options.items()
        if value is not _SIGNATURE.parameters[name].default
    }
    if given.keys() <= _FOR_STACKS and _are_small_and_alike(listed):
        task = f"computing {len(listed):,} diagrams", "give fewer images at a time"
        with memory_explained(lambda: task):
            diagrams = _in_batches(listed, given, job)
    else:
        diagrams = _one_by_one(listed, given, job)
    job.report("done")
    return diagrams


class _Warnings(deque[str]):
    """Any thread adds them, and the caller's passes each on once."""

    def __init__(self) -> None:
        self._told: set[str] = set()

    def pass_on(self) -> None:
        while self:
            if (message := self.popleft()) not in self._told:
                self._told.add(message)
                warn(message)


def _are_small_and_alike(images: Sequence[Any]) -> bool:
    if not len(images) or not isinstance(first := images[0], np.ndarray):
        return False
    if not 0 < first.size <= _SMALL_IMAGE or first.itemsize > 8 or first.ndim > 3:
        return False
    # What may be a colour picture goes through `persistence`, which warns of that.
    return first.shape[2:] not in ((3,), (4,)) and (
        isinstance(images, np.ndarray)
        or all(
            type(image) is np.ndarray and (image.shape, image.dtype) == (first.shape, first.dtype)
            for image in images
        )
    )


def _in_batches(images: Sequence[Any], options: dict[str, Any], job: Job) -> list[Diagram]:
    shape, input_options = images[0].shape, InputOptions.of(options)
    homology, threshold = Homology.of(options), Threshold.of(options)
    grid = grid_of(None, shape, input_options)
    mask = as_keep(per_vertex(options["mask"], "mask", shape)) if "mask" in options else None
    diagrams: list[Diagram] = []
    warnings = _Warnings()
    nans, count = 0, _BATCH // math.prod(shape)
    quiet = Job(job.threads, lambda *_: job.report("images", len(diagrams) / len(images)))
    for start in range(0, len(images), count):
        job.report("images", start / len(images))
        values, keep = given_scalars(input_options, images[start : start + count], "images")
        if mask is not None:
            keep = all_of(keep, np.broadcast_to(mask.reshape(shape), values.shape))
        with warnings_sent_to(warnings.append):
            found, more = pair_stack(
                grid, Field(values, "values", keep), homology, threshold, quiet
            )
        warnings.pass_on()
        diagrams += found
        nans += more
    if nans:
        warn(f"{nans:,} NaN in the images: those vertices are left out of the domain")
    return diagrams


def _one_by_one(images: Sequence[Any], options: dict[str, Any], job: Job) -> list[Diagram]:
    workers, finished, told = max(1, min(job.threads, len(images))), set(), 0

    warnings = _Warnings()

    def work(i: int, check: Check) -> Diagram:
        with named_in_errors(f"image {i}"), warnings_sent_to(warnings.append):
            own: dict[str, Any] = {"threads": job.threads // workers, "progress": check}
            diagram = persistence(images[i], **own, **options)
        finished.add(i)
        return diagram

    def report() -> None:
        nonlocal told
        warnings.pass_on()
        job.report("images", told / max(len(images), 1))
        while told < len(finished):  # The callback hears of every image.
            told += 1
            job.report("images", told / len(images))

    diagrams = run_tasks(work, len(images), workers, report)
    report()
    return diagrams
