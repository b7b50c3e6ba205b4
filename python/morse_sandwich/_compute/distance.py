"""This module computes the distance between two diagrams, infinite classes included."""

from __future__ import annotations

import math
from fractions import Fraction

import numpy as np

from .. import _core
from .._base.job import Job
from .._base.types import Array
from .._model.diagram import Diagram, rows_of, source_of

# The share of the distance that rounding the values may change. The core has the rest of 1e-6.
_TOLERANCE = 1e-7
# For each kind of such dots, whether its birth and its death are finite.
_WITH_INFINITE_ENDS = [True, False], [False, True], [False, False]


def distance_between(a: Diagram, b: Diagram, dimension: int, p: float, job: Job) -> float:
    (first, second), rounding = _as_doubles(a, b, dimension)
    first, second, scale = _scaled(first, second)

    ours, theirs = (dots[np.isfinite(dots).all(axis=1)] for dots in (first, second))
    moves = [np.array([_core.distance(ours, theirs, p, job)])]
    # A dot with an infinite end can only go to one of its kind. On a line, those match in order.
    for kind in _WITH_INFINITE_ENDS:
        ours, theirs = (dots[(np.isfinite(dots) == kind).all(axis=1)] for dots in (first, second))
        if len(ours) != len(theirs):
            return math.inf
        moves.append(abs(np.sort(ours[:, kind], axis=None) - np.sort(theirs[:, kind], axis=None)))
    found = scale * norm(np.concatenate(moves), p)

    if 2 * rounding * (len(first) + len(second)) ** (1 / p) > _TOLERANCE * found:
        if sorted(_exact(a, dimension).tolist()) == sorted(_exact(b, dimension).tolist()):
            return 0.0
        raise ValueError(
            "the diagrams' values need more digits than a double has, so their distance would "
            "not be exact; convert the fields to float64"
        )
    return found


def matching_between(a: Diagram, b: Diagram, dimension: int, p: float, job: Job) -> Array:
    """Each row of `a` in turn with its partner, and then the rows of `b` that have none."""
    first, second, _ = _scaled(*_as_doubles(a, b, dimension)[0])
    (all_ours, ours), (all_theirs, theirs) = (_rows(each, dimension) for each in (a, b))
    partners = np.full(len(a), -1)
    for kind in ([True, True], *_WITH_INFINITE_ENDS):
        i, j = (np.flatnonzero((np.isfinite(dots) == kind).all(axis=1)) for dots in (first, second))
        if all(kind):
            found = _core.match(first[i], second[j], p, job)
            i, j = i[found >= 0], j[found[found >= 0]]
        else:
            i, j = (
                at[np.argsort(dots[at][:, kind].sum(axis=1), kind="stable")]
                for at, dots in ((i, first), (j, second))
            )
        partners[ours[i[: len(j)]]] = theirs[j[: len(i)]]
    alone = np.setdiff1d(all_theirs, partners)
    return np.column_stack(
        [np.r_[all_ours, np.full(len(alone), -1)], np.r_[partners[all_ours], alone]]
    )


def costs_of(a: Diagram, b: Diagram, matching: Array) -> Array:
    """How far each row of a matching moves its pair. A lone infinite class costs inf."""
    dimensions = np.concatenate(
        [d.dimension[rows[rows >= 0]] for d, rows in zip((a, b), matching.T)]
    )
    dimension, ends = int(dimensions.max(initial=0)), []
    for diagram, dots, rows in zip((a, b), _as_doubles(a, b, dimension)[0], matching.T):
        # The last row stands for the diagonal, and so do those of no persistence.
        by_row = np.full((len(diagram) + 1, 2), np.nan)
        by_row[_rows(diagram, dimension)[1]] = dots
        ends.append(by_row[rows])
    first, second = ends
    with np.errstate(over="ignore", invalid="ignore"):
        moves = np.where(first == second, 0, abs(first - second)).max(axis=1)
        alone = np.nan_to_num(np.diff(np.fmax(first, second) / 2)[:, 0], posinf=np.inf)
    return np.where(np.isnan(moves), alone, moves)


def _rows(diagram: Diagram, dimension: int) -> tuple[Array, Array]:
    """Those of the dimension, and those of them that lie off the diagonal."""
    rows = rows_of(diagram, dimension)
    never = -np.inf if source_of(diagram).superlevel else np.inf
    birth, death = diagram.birth[rows], diagram.death[rows]
    return rows, rows[np.where(diagram.is_finite[rows], birth != death, birth != never)]


def _scaled(first: Array, second: Array) -> tuple[Array, Array, int]:
    """No difference of two values may overflow."""
    scale = 4 if any((abs(d[np.isfinite(d)]) > 2.0**1021).any() for d in (first, second)) else 1
    return first / scale, second / scale, scale


def norm(moves: Array, p: float) -> float:
    longest = float(moves.max())
    if longest in (0, math.inf) or p == math.inf:
        return longest
    with np.errstate(under="ignore"):
        return longest * float(np.sum((moves / longest) ** p)) ** (1 / p)


def _as_doubles(a: Diagram, b: Diagram, dimension: int) -> tuple[list[Array], float]:
    """The dots, with births below deaths, and the most that a value was rounded by."""
    if all(_fits_a_double(column) for d in (a, b) for column in (d.birth, d.death)):
        dots = (d.intervals(dimension, ascending=True) for d in (a, b))
        return [rows[rows[:, 0] != rows[:, 1]] for rows in dots], 0
    # Large integers and long doubles are taken from their middle, which changes no distance.
    exact = [_exact(d, dimension) for d in (a, b)]
    values = sorted(v for rows in exact for v in rows.flat if abs(v) != math.inf)
    middle = values[len(values) // 2] if values else 0
    if values and values[-1] - values[0] > np.finfo(np.float64).max.item():
        raise ValueError("the diagrams' values are too far apart for a double")
    rounding = max((abs(Fraction(float(v - middle)) - v + middle) for v in values), default=0)
    return [(rows - middle).astype(np.float64) for rows in exact], float(rounding)


def _fits_a_double(values: Array) -> bool:
    if values.dtype.kind == "f":
        return values.itemsize <= 8
    return not len(values) or max(-int(values.min()), int(values.max())) <= 2**53


def _exact(diagram: Diagram, dimension: int) -> Array:
    """The dots off the diagonal, as Python's numbers."""
    sign = -1 if source_of(diagram).superlevel else 1

    def number(value: np.generic) -> Fraction | float:
        if not isinstance(value, np.floating):
            return sign * int(value.item())
        return sign * (Fraction(*value.as_integer_ratio()) if np.isfinite(value) else float(value))

    pairs = diagram[rows_of(diagram, dimension)]
    dots = [
        (number(birth), number(death) if is_finite else math.inf)
        for birth, death, is_finite in zip(pairs.birth, pairs.death, pairs.is_finite)
    ]
    return np.array([dot for dot in dots if dot[0] != dot[1]], object).reshape(-1, 2)
