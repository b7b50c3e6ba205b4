"""This module gathers the field's range, last vertex and missing values, block by block."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..._base.types import Array
from ..._model.field import all_of, span_of
from ..._model.volume import Samples, Window

_SAMPLES = 256


class Census(NamedTuple):
    nan_count: int
    # The last vertex of the filtration and its value. Both are empty if every vertex is removed.
    last_vertex: Array
    last_value: Array
    # Some of the values, with the least and the greatest finite one among them.
    sample: Array

    @classmethod
    def of(cls, samples: Samples, window: Window, shape: Sequence[int], superlevel: bool) -> Census:
        values, keep = samples
        kept = values if keep is None else values[keep]
        ends, nan_count = _ends(kept), 0
        if (ends != ends).any():
            numbers = kept[kept == kept]
            kept, ends, nan_count = numbers, _ends(numbers), kept.size - numbers.size
        if not kept.size:
            return cls(nan_count, np.empty(0, np.int64), ends, ends)
        at_end = all_of(values == ends[0 if superlevel else 1], keep).reshape(-1)
        place = at_end.argmax() if superlevel else at_end.tobytes().rindex(1)
        index = np.unravel_index(place, values.shape)
        vertex = np.ravel_multi_index([i + part.start for i, part in zip(index, window)], shape)
        if not np.isfinite(ends).all():
            ends = _ends(kept[np.isfinite(kept)])
        sample = np.concatenate(
            [ends, kept.flat[np.arange(0, kept.size, kept.size // _SAMPLES | 1)]]
        )
        return cls(nan_count, np.array([vertex], np.int64), np.array([values[index]]), sample)

    @classmethod
    def of_vertices(cls, values: Array, ids: Array, superlevel: bool) -> Census:
        """Of some vertices of a mesh, whose ids may be in any order."""
        census = cls.of(Samples(values, None), (slice(0, len(values)),), values.shape, superlevel)
        if not len(census.last_vertex):
            return census
        ties = np.flatnonzero(values == census.last_value)
        last = ties[[ids[ties].argmin() if superlevel else ids[ties].argmax()]]
        return census._replace(last_vertex=ids[last], last_value=values[last])

    @classmethod
    def joined(cls, parts: Sequence[Census], superlevel: bool) -> Census:
        counts, *arrays = zip(*parts)
        vertices, values, sample = map(np.concatenate, arrays)
        last = np.lexsort([vertices, values])[slice(1) if superlevel else slice(-1, None)]
        some = _ends(sample[np.isfinite(sample)]), sample[:: len(sample) // _SAMPLES | 1]
        return cls(int(sum(counts)), vertices[last], values[last], np.concatenate(some))

    def span(self) -> float:
        return span_of(self.sample)


def _ends(values: Array) -> Array:
    return np.array([values.min(), values.max()] if values.size else [], values.dtype)
