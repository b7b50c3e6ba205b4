"""This module inspects the data, so that the command can choose what no flag has set."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..._adapters.vtk.blocks import POINTS, blocks_of
from ..._adapters.vtk.inputs import chosen_values, join_blocks
from ..._adapters.vtk.joined_grid import JoinedGrid
from ..._base.messages import USER_ERRORS, collected_warnings
from ..._base.types import VTKObject
from ..._model.options import InputOptions
from ..._model.summaries import has_two_values

_SAMPLE = 1 << 20


class Survey(NamedTuple):
    has_values: bool = False
    # Most values are in the lowest quarter of the range, so the rest stands out from a background.
    is_mostly_low: bool = False
    is_binary_volume: bool = False
    needs_magnitude: bool = False


def survey(data: VTKObject, given: dict[str, Any]) -> Survey:
    """`given` has the keywords that choose the field. The filter reports any error in them."""
    if not (blocks := blocks_of(data)):
        return Survey()
    try:
        with collected_warnings():
            values = chosen_values(joined := join_blocks(blocks), InputOptions.of(given))
    except USER_ERRORS:
        if given["component"] is not None:
            return Survey()
        # The error may be that the array is a vector.
        found = survey(data, given | {"component": "magnitude"})
        return found._replace(needs_magnitude=found.has_values)
    values = values[np.isfinite(values)] if values.dtype.kind == "f" else values
    if not len(values):
        return Survey()
    # A regular stride could fall in step with the rows of a grid.
    sample = values if len(values) <= _SAMPLE else np.random.default_rng(0).choice(values, _SAMPLE)
    low, high, median = float(values.min()), float(values.max()), float(np.median(sample))
    is_volume = isinstance(joined, JoinedGrid) and min(joined.shape(POINTS)) > 1
    return Survey(True, median < 0.75 * low + 0.25 * high, is_volume and has_two_values(values))
