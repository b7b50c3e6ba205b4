"""The distance between two diagrams, through GUDHI and POT."""

from __future__ import annotations

import math
import warnings

import numpy as np

from .._base.checks import real_number, require, whole_number
from .._base.memory import available_bytes
from .._base.messages import OutOfMemory
from .._base.spelling import option
from .._base.types import Array
from .._model.diagram import Diagram, source_of

# For each two points: their cost, its copies, and the solver's arc.
_BYTES_PER_MATCH = 64


def distance(a: Diagram, b: Diagram, dimension: int, p: float = 2) -> float:
    """The p-Wasserstein distance between the pairs of one dimension.

    Two pairs are as far apart as the larger of their differences in birth and in death. Infinite
    classes are matched with one another, so the distance is inf if their numbers differ. It needs
    GUDHI, and for a finite `p` also POT.

    Args:
        a, b: Both of sublevel sets, or both of superlevel sets.
        dimension: Both must have been computed with it.
        p: At least 1. `np.inf` gives the bottleneck distance.

    Returns:
        The distance, in the units of the field.

    Example:
        >>> import morse_sandwich as ms
        >>> ms.distance(ms.persistence([0, 5, 1]), ms.persistence([0, 5, 2]), 0)
        1.0
    """
    dimension = whole_number(dimension, "dimension")
    if real_number(p, "p") < 1:
        raise ValueError(f"p must be at least 1, not {p}")
    for diagram in (a, b):
        if not isinstance(diagram, Diagram):
            raise TypeError(f"a and b must be diagrams, not {type(diagram).__name__}")
        if dimension > 3 or not source_of(diagram).computed >> dimension & 1:
            raise ValueError(f"a diagram was computed without dimension {dimension}")
    if source_of(a).superlevel != source_of(b).superlevel and len(a) and len(b):
        raise ValueError("one diagram is of sublevel sets and the other of superlevel sets")

    intervals = (diagram.intervals(dimension, ascending=True) for diagram in (a, b))
    first, second = (rows[rows[:, 0] != rows[:, 1]] for rows in intervals)
    if p == math.inf:
        return float(require("gudhi", "a distance").bottleneck_distance(first, second))
    return _wasserstein(first, second, float(p))


def _wasserstein(first: Array, second: Array, p: float) -> float:
    require("ot", "a Wasserstein distance", "pot")
    solve = require("gudhi.wasserstein", "a distance").wasserstein_distance
    advice = (
        f"compute them with a higher {option('min_persistence')}, or use {option('p', math.inf)}"
    )
    sizes = f"diagrams of {len(first):,} and {len(second):,} pairs"
    if len(first) * len(second) * _BYTES_PER_MATCH > available_bytes():
        raise OutOfMemory(f"there is too little memory to match {sizes}; {advice}")
    # In units of the largest value, no power overflows and the solver's tolerance is small.
    ends = np.concatenate([first, second])
    unit = 2.0 ** np.frexp(abs(ends[np.isfinite(ends)]).max(initial=0))[1] / 2
    with warnings.catch_warnings():
        warnings.filterwarnings("error", ".*numItermax")  # The solver would give what it has.
        warnings.filterwarnings("ignore", "Cardinality of essential")
        try:
            return float(unit * solve(first / unit, second / unit, order=p, internal_p=math.inf))
        except UserWarning:
            raise ValueError(f"the solver gave up on {sizes}; {advice}") from None
