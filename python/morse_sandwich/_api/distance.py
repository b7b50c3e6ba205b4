"""The distance between two diagrams."""

from __future__ import annotations

from .._base.checks import real_number, whole_number
from .._base.job import Job, Progress
from .._base.messages import memory_explained
from .._base.spelling import option
from .._compute.distance import distance_between
from .._model.diagram import Diagram, source_of


def distance(
    a: Diagram,
    b: Diagram,
    dimension: int,
    p: float = 2,
    *,
    threads: int | None = None,
    progress: Progress | None = None,
) -> float:
    """The p-Wasserstein distance between the pairs of one dimension, to one part in a million.

    Two pairs are as far apart as the larger of their differences in birth and in death. Infinite
    classes are matched with one another, so the distance is inf if their numbers differ.

    Args:
        a, b: Both of sublevel sets, or both of superlevel sets.
        dimension: Both must have been computed with it.
        p: At least 1. `np.inf` gives the bottleneck distance.
        threads, progress: As for `persistence`.

    Returns:
        The distance, in the units of the field.

    Example:
        >>> import morse_sandwich as ms
        >>> ms.distance(ms.persistence([0, 5, 1]), ms.persistence([0, 5, 2]), 0)
        1.0
    """
    job, dimension = Job(threads, progress), whole_number(dimension, "dimension")
    if (p := real_number(p, "p")) < 1:
        raise ValueError(f"p must be at least 1, not {p:g}")
    for diagram in (a, b):
        if not isinstance(diagram, Diagram):
            raise TypeError(f"a and b must be diagrams, not {type(diagram).__name__}")
        if dimension > 3 or not source_of(diagram).computed >> dimension & 1:
            raise ValueError(f"a diagram was computed without dimension {dimension}")
    if source_of(a).superlevel != source_of(b).superlevel and len(a) and len(b):
        raise ValueError("one diagram is of sublevel sets and the other of superlevel sets")

    task = f"matching diagrams of {len(a):,} and {len(b):,} pairs"
    with memory_explained(lambda: (task, f"raise their {option('min_persistence')}")):
        found = distance_between(a, b, dimension, p, job)
    job.report("done")
    return found
