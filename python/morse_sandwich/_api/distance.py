"""These public functions compare diagrams, and give their distances and their matching."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import combinations
from typing import Any, TypeVar

import numpy as np

from .._base.checks import real_array, real_number, whole_number
from .._base.job import Job, Progress
from .._base.messages import memory_explained, named_in_errors
from .._base.spelling import option
from .._base.tasks import Check, run_tasks
from .._base.types import Array
from .._compute.distance import distance_between, matching_between
from .._model.diagram import Diagram, Source, source_of
from .._model.geometry import Points

T = TypeVar("T")


def distance(
    a: Any,
    b: Any,
    dimension: int,
    p: float = 2,
    *,
    threads: int | None = None,
    progress: Progress | bool | None = None,
) -> float:
    """Compute the p-Wasserstein distance between two diagrams, in one dimension.

    The result is exact to one part in a million.

    The cost of matching two pairs is the larger of their differences in birth and in death (the
    L-infinity norm). Infinite classes are matched only with one another, so the distance is inf if
    the diagrams have different numbers of them.

    Args:
        a, b: Diagrams, or (n, 2) arrays of births and deaths. Both must be of sublevel sets, or
            both of superlevel sets.
        dimension: The dimension of the pairs to compare. Both diagrams must include it.
        p: The order of the distance, which must be at least 1. `np.inf` gives the bottleneck
            distance.
        threads, progress: As for `persistence`.

    Returns:
        The distance, in the units of the field.

    Example:
        >>> import morse_sandwich as ms
        >>> ms.distance(ms.persistence([0, 5, 1]), ms.persistence([0, 5, 2]), 0)
        1.0
    """
    return float(compared(distance_between, a, b, dimension, p, Job(threads, progress)))


def match(
    a: Any,
    b: Any,
    dimension: int,
    p: float = 2,
    *,
    threads: int | None = None,
    progress: Progress | bool | None = None,
) -> Array:
    """Find the optimal matching between two diagrams, whose cost is their `distance`.

    Args:
        a, b, dimension, p, threads, progress: As for `distance`.

    Returns:
        An (m, 2) array. Each line has a row number of `a` and its partner's in `b`, and -1 stands
        for the diagonal. Every row of that dimension appears once. An infinite class that has no
        partner is matched with -1 too.

    Example:
        >>> import morse_sandwich as ms
        >>> ms.match([[0, 5], [2, 2.5]], [[7, 8], [1, 5]], 0).tolist()
        [[0, 1], [1, -1], [-1, 0]]
    """
    return compared(matching_between, a, b, dimension, p, Job(threads, progress))


def distance_matrix(
    diagrams: Iterable[Any],
    dimension: int,
    p: float = 2,
    *,
    threads: int | None = None,
    progress: Progress | bool | None = None,
) -> Array:
    """Compute the `distance` between every two diagrams, in parallel.

    Args:
        diagrams: A sequence of diagrams, or of (n, 2) arrays of births and deaths.
        dimension, p, threads, progress: As for `distance`.

    Returns:
        A symmetric (n, n) array.

    Example:
        >>> import morse_sandwich as ms
        >>> ms.distance_matrix([[[0, 5]], [[1, 5]]], 0).tolist()
        [[0.0, 1.0], [1.0, 0.0]]
    """
    if isinstance(diagrams, Diagram):
        raise TypeError("diagrams must be several diagrams, such as a list of them")
    job, listed = Job(threads, progress), list(diagrams)
    names = [f"diagram {i}" for i in range(len(listed))]
    matrix = matrix_of(listed, names, dimension, p, job)
    job.report("done")
    return matrix


def matrix_of(diagrams: list[Any], names: list[str], dimension: int, p: float, job: Job) -> Array:
    """An error says by their `names` which two diagrams it is about."""
    matrix = np.zeros((len(diagrams),) * 2)
    pairs, done = list(combinations(range(len(diagrams)), 2)), []
    workers = max(1, min(job.threads, len(pairs)))

    def measure(number: int, check: Check) -> None:
        i, j = pairs[number]
        own = Job(job.threads // workers, check)
        with named_in_errors(f"{names[i]} and {names[j]}"):
            matrix[i, j] = matrix[j, i] = compared(
                distance_between, diagrams[i], diagrams[j], dimension, p, own
            )
        done.append(number)

    run_tasks(
        measure,
        len(pairs),
        workers,
        lambda: job.report("distances", len(done) / max(len(pairs), 1)),
    )
    return matrix


def compared(compare: Callable[..., T], a: Any, b: Any, dimension: int, p: float, job: Job) -> T:
    dimension = whole_number(dimension, "dimension")
    if (p := real_number(p, "p")) < 1:
        raise ValueError(f"p must be at least 1, not {p:g}")
    a, b = (_as_diagram(each, dimension) for each in (a, b))
    for diagram in (a, b):
        if dimension > 3 or not source_of(diagram).computed >> dimension & 1:
            raise ValueError(f"a diagram was computed without dimension {dimension}")
    if (
        source_of(a).superlevel != source_of(b).superlevel
        and _has_direction(a)
        and _has_direction(b)
    ):
        raise ValueError("one diagram is of sublevel sets and the other of superlevel sets")

    task = f"matching diagrams of {len(a):,} and {len(b):,} pairs"
    with memory_explained(lambda: (task, f"raise their {option('min_persistence')}")):
        found = compare(a, b, dimension, p, job)
    job.report("done")
    return found


def _has_direction(diagram: Diagram) -> bool:
    return bool((~diagram.is_finite | (diagram.birth != diagram.death)).any())


def _as_diagram(given: Any, dimension: int) -> Diagram:
    """Intervals whose births are above their deaths are of superlevel sets."""
    if isinstance(given, Diagram):
        return given
    if not isinstance(given, (list, tuple)) and not hasattr(given, "__array__"):
        raise TypeError(
            f"a and b must be diagrams or arrays of intervals, not {type(given).__name__}"
        )
    intervals = real_array(given, "an array of intervals")
    if intervals.shape[1:] != (2,) and intervals.shape != (0,):
        raise ValueError(f"an array of intervals has the shape (n, 2), not {intervals.shape}")
    birth, death = intervals.reshape(-1, 2).T
    superlevel = bool((birth > death).any())
    if not (birth >= death if superlevel else birth <= death).all():
        raise ValueError("an array of intervals has a NaN, or has intervals of both directions")
    dimensions, vertices = (
        np.full(len(birth), min(dimension, 3), np.int8),
        np.zeros(len(birth), np.int64),
    )
    source = Source("values", superlevel, 3, Points(None))
    return Diagram(dimensions, birth, death, np.ones(len(birth), bool), vertices, vertices, source)
