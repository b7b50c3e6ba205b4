"""This module computes the diagrams of many fields that share one small grid."""

from __future__ import annotations

import numpy as np

from .. import _core
from .._base.job import Job
from .._model.diagram import Diagram, Source, select, split
from .._model.domain import ALL_DIMENSIONS, Grid
from .._model.field import Field
from .._model.options import Homology, Threshold
from .missing_data import warn_of_missing_data


def pair_stack(
    grid: Grid, stack: Field, homology: Homology, threshold: Threshold, job: Job
) -> tuple[list[Diagram], int]:
    """`stack` has the fields end to end; `threshold` is not relative. It counts the NaN too."""
    superlevel, dimensions = homology.superlevel, homology.dimension_bits(ALL_DIMENSIONS)
    found = _core.pair_stack(grid, stack.values, stack.keep, superlevel, dimensions, job)
    about = grid.dimension, grid.geometry, dimensions, grid.connectivity
    starts, pairs = found[0], Diagram(*found[2:], Source(stack.name, superlevel, *about))
    warn_of_missing_data(stack, 0, pairs)
    kept = threshold.keeps(pairs, lambda: 0)
    if not kept.all():
        starts = np.searchsorted(np.flatnonzero(kept), starts)
        pairs = select(pairs, lambda columns: _core.compress(columns, kept, job))
    return split(pairs, starts.tolist()), found[1]
