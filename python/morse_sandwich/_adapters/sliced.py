"""This module wraps a memory map, or a Zarr or h5py array, as a volume that is read lazily."""

from __future__ import annotations

import math
import mmap
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._base.checks import as_array, real_array
from .._model.field import all_of, as_keep
from .._model.options import InputOptions
from .._model.volume import Samples, Volume, Window, shape_of, whole
from .arrays import grid_axes_of, grid_of, selection_for
from .labelled import name_of
from .values import check_per_vertex, filled_array, given_scalars

_MAPPED_AT_ONCE = 1 << 25


@dataclass(frozen=True)
class Sliced:
    """The data and its mask, with all that turns a window of them into samples."""

    data: Any
    mask: Any
    input_options: InputOptions
    shape: tuple[int, ...]  # without the axis of components

    @classmethod
    def of(cls, data: Any, input_options: InputOptions) -> Sliced:
        input_options = selection_for(data, input_options)
        data, mask = map(_sliceable, (data, input_options.mask))
        if input_options.component is not None and len(data.shape) < 2:
            raise ValueError("component needs data whose last axis holds the components")
        shape = tuple(data.shape[: len(data.shape) - (input_options.component is not None)])
        if mask is not None and tuple(mask.shape) != shape:
            check_per_vertex(mask.shape, "mask", shape)
            mask = (mask if hasattr(mask, "reshape") else np.asarray(mask)).reshape(shape)
        return cls(data, mask, replace(input_options, mask=None), shape)

    def volume(self, labelled: Any) -> Volume:
        grid = grid_of(labelled, self.shape, self.input_options)
        first = np.zeros(
            (1,) * len(self.shape) + self.data.shape[len(self.shape) :], _type_of(self.data)
        )
        dtype = samples_of(first, None, self.input_options, (1, 1, 1)).values.dtype.newbyteorder(
            "="
        )
        return Volume(grid, getattr(self.data, "field_name", name_of(labelled)), dtype, self.read)

    def read(self, window: Window) -> Samples:
        index = self.index(window)
        mask = None if self.mask is None else _load(self.mask, index[: len(self.shape)])
        return samples_of(_load(self.data, index), mask, self.input_options, shape_of(window))

    def index(self, window: Window) -> tuple[slice, ...]:
        """The same window, by the array's own axes."""
        given = dict(zip(grid_axes_of(self.shape), window[::-1]))
        return tuple(given.get(axis, all_) for axis, all_ in enumerate(whole(self.data.shape)))


def samples_of(
    data: Any, mask: Any, input_options: InputOptions, shape: tuple[int, ...]
) -> Samples:
    values, keep = given_scalars(input_options, data, "data")
    keep = all_of(keep, None if mask is None else as_keep(filled_array(mask, "mask")))
    return Samples(
        values.reshape(shape), None if keep is None or keep.all() else keep.reshape(shape)
    )


def is_dask(data: Any) -> bool:
    """Without importing Dask. An xarray DataArray counts if its data is Dask's."""
    graph = getattr(data, "__dask_graph__", None)
    return graph is not None and hasattr(data, "chunks") and graph() is not None


def computed(data: Any) -> Any:
    """NumPy's own conversion of a Dask array would drop its mask."""
    return data.compute() if is_dask(data) else data


def _sliceable(data: Any) -> Any:
    if hasattr(data, "dims") and is_dask(data):
        return data.data
    if not hasattr(data, "getncattr"):  # That is read a window at a time.
        data = as_array(data)
    if data is None or (hasattr(data, "shape") and hasattr(data, "__getitem__")):
        return data
    return real_array(data, "data")


def _type_of(data: Any) -> Any:
    if isinstance(getattr(data, "dtype", None), np.dtype) and not hasattr(data, "getncattr"):
        return data.dtype
    return np.asarray(data[(slice(0, 1),) * len(data.shape)]).dtype


def _load(data: Any, index: tuple[slice, ...]) -> Any:
    """The pages of a mapped file are let go as they are read, or they would count as our memory."""
    mapped = getattr(data, "_mmap", None)
    if mapped is None or data.mode == "c" or not hasattr(mmap, "MADV_DONTNEED"):
        return computed(data[index])
    source = data[index]
    copy = np.empty(source.shape, source.dtype)
    slowest = int(np.argmax(np.abs(source.strides) * (np.array(source.shape) > 1)))
    step = math.ceil(_MAPPED_AT_ONCE / max(abs(source.strides[slowest]), 1))
    for start in range(0, source.shape[slowest], step):
        slab = (slice(None),) * slowest + (slice(start, start + step),)
        copy[slab] = source[slab]
        mapped.madvise(mmap.MADV_DONTNEED)
    return copy
