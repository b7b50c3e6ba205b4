"""This module sorts the axes of a stored array into time, space and components."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._base.spelling import option
from ..._base.types import Array
from ..._model.placement import Placement, grid_axes
from ..._model.volume import Stored, whole
from ..errors import Unreadable
from ..request import Request

SPACE, TIME, COMPONENT = "s", "t", "c"


def arrange(stored: Any, roles: Sequence[str], request: Request) -> tuple[Array, list[int]]:
    """The wanted step as (z, y, x, component), and the axes of `stored` that are x, y and z.

    `stored` is any sliceable array, with its fastest axis last. Only that step of it is loaded.
    """
    lazy, space = arrange_lazily(stored, roles, request)
    return lazy[whole(lazy.shape)], space


def arrange_lazily(stored: Any, roles: Sequence[str], request: Request) -> tuple[Stored, list[int]]:
    shape, roles = tuple(stored.shape), list(roles)
    if 0 in shape:
        raise Unreadable(f"it holds no values: an axis has no length in its shape {shape}")
    space = [axis for axis, role in enumerate(roles) if role == SPACE]
    space = [space[i] for i in grid_axes([shape[axis] for axis in space])]
    if len(space) == 4 and TIME not in roles and request.wanted_step is not None:
        roles[space.pop()] = TIME
    if len(space) > 3:
        hint = f"; if the first is time, choose a {option('step')}" if TIME not in roles else ""
        raise Unreadable(f"its shape is {shape}, and a field has 3 axes of space at most{hint}")

    time = [axis for axis, role in enumerate(roles) if role == TIME]
    window = [slice(None)] * len(shape)
    if lengths := [shape[axis] for axis in time]:
        for axis, at in zip(time, np.unravel_index(request.step(math.prod(lengths)), lengths)):
            window[axis] = slice(int(at), int(at) + 1)

    def read(zyxc: tuple[slice, ...]) -> Array:
        given = dict(zip(space, zyxc[2::-1]))
        values = np.asarray(
            stored[tuple(given.get(axis, all_) for axis, all_ in enumerate(window))]
        )
        values = np.moveaxis(values, space[::-1], range(len(space)))
        values = _as_numbers(values.reshape(*(1, 1, 1, *values.shape[: len(space)])[-3:], -1))
        return values[..., zyxc[3]] if len(zyxc) > 3 else values

    return Stored((1, 1, 1, *(shape[axis] for axis in space[::-1]))[-3:], read), space


def as_field(lazy: Stored, name: str, placement: Placement) -> Stored:
    """From what `arrange_lazily` gives. It has an axis of components only if there are several."""
    components = lazy[(slice(0, 1),) * 3].shape[-1]
    if components > 1:
        return Stored((*lazy.shape, components), lazy.read, name, placement)
    return Stored(lazy.shape, lambda window: lazy[window][..., 0], name, placement)


def _as_numbers(values: Array) -> Array:
    """The parts of a complex number or of a colour become components."""
    if values.dtype.kind == "c":
        return np.concatenate([values.real, values.imag], axis=-1)
    if values.dtype.names:
        values = np.concatenate([values[name] for name in values.dtype.names], axis=-1)
    if values.dtype.kind not in "biuf":
        raise Unreadable(f"its values are {values.dtype}, and not numbers")
    return values


def bare(stored: Any, request: Request) -> Array:
    """An array whose axes have no names. If a step is asked of four or more, the first is time."""
    return stored[(*_step_index(stored, request), ...)]


def bare_lazily(stored: Any, request: Request) -> Stored:
    index = _step_index(stored, request)
    shape = (*stored.shape[: max(0, len(index) - 1)], *stored.shape[len(index) :])
    before = max(0, len(index) - 1)
    return Stored(shape, lambda window: stored[(*index, *window[before:])])


def _step_index(stored: Any, request: Request) -> tuple[Any, ...]:
    axes = grid_axes(stored.shape)
    if request.wanted_step is None or len(axes) <= 3:
        return ()
    return (*[slice(None)] * axes[-1], request.step(stored.shape[axes[-1]]))
