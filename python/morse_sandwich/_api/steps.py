"""This module splits the input of `track` into steps, each with its time and its mask."""

from __future__ import annotations

import os
from collections.abc import Sized
from dataclasses import replace
from typing import Any

import numpy as np

from .._adapters.labelled import is_labelled, time_axis
from .._base.checks import as_array
from .._model.mesh import Mesh
from .._model.options import InputOptions
from .inputs import is_vtk


def in_order(steps: Any) -> tuple[Any, Any]:
    """The steps, with time as their first axis, and their times if they know them."""
    times = None
    if is_labelled(steps) and steps.ndim:
        steps = steps.transpose(axis := time_axis(steps), ...)
        times = steps[axis].values
        if times.dtype.kind == "O":  # These are dates in a model's own calendar.
            times = times.astype(str)
    # An open netCDF4 variable is read a step at a time.
    elif not isinstance(steps, (list, tuple)) and not hasattr(steps, "getncattr"):
        steps = as_array(steps)
    is_one = isinstance(steps, (str, os.PathLike, Mesh)) or (
        is_vtk(steps) and hasattr(steps, "GetPointData")
    )
    if is_one or not np.iterable(steps):
        raise TypeError(
            "steps must be several inputs, such as (ms.read(path, step=i) for i in range(n))"
        )
    return steps, times


def selection_at(input_options: InputOptions, step: int, data: Any, steps: Any) -> InputOptions:
    """A mask, or weights, may have a part for each step. `data` is the step's own."""
    parts = {}
    for name in ("mask", "weights"):
        given = getattr(input_options, name)
        if is_labelled(given) and is_labelled(steps) and set(given.dims) & set(steps.dims):
            if steps.dims[0] not in given.dims:
                continue
            given = given.transpose(steps.dims[0], ...)
        elif not _has_parts(given, data, input_options):
            continue
        if step >= len(given) or (isinstance(steps, Sized) and len(steps) != len(given)):
            raise ValueError(f"{name} has parts for {len(given)} steps, which is not their number")
        parts[name] = given[step]
    return replace(input_options, **parts)


def _has_parts(given: Any, data: Any, input_options: InputOptions) -> bool:
    """Whether its first entry alone serves for a whole step."""
    is_listed = isinstance(given, (list, tuple)) or getattr(given, "ndim", 0) > 1
    if not is_listed or len(given) < 2 or not np.ndim(given[0]):
        return False
    data = data[1] if isinstance(data, tuple) and len(data) == 2 else data
    if is_vtk(data):
        return np.size(given[0]) in (data.GetNumberOfPoints(), data.GetNumberOfCells())
    shape = np.shape(data)[: None if input_options.component is None else -1]
    size, part = np.prod(shape), np.size(given[0])
    return bool(part == size or (np.ndim(given[0]) == len(shape) and len(given) * part != size))
