"""A job holds the number of threads and the progress callback of one call."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Callable

from .._core import Crew
from .checks import whole_number
from .progress_bar import ProgressBar
from .system import usable_cores

Progress = Callable[[str, float], object]

# Where each stage starts, as a rough share of the whole.
_STAGES = {
    "subdivision": 0.0,
    "gradient": 0.05,
    "critical cells": 0.2,
    "extremum-saddle pairs": 0.35,
    "saddle-saddle pairs": 0.5,
    "merge tree": 0.3,
    "plateaus": 0.5,
    "basins": 0.8,
    "simplification": 0.8,
    "measures": 0.85,
    "passes": 0.9,
    "diagram": 0.8,
    "skeleton": 0.85,
    "cycles": 0.85,
    "membranes": 0.9,
    "regions": 0.9,
    "surfaces": 0.95,
    "neighbours": 0.0,
    "triangles": 0.4,
    "Laplacian": 0.1,
    "eigenvectors": 0.3,
    "voxels": 0.0,
    "signed distance": 0.0,
    "bottleneck": 0.0,
    "matching": 0.1,
    "done": 1.0,
}
_LENGTHS = {"blocks": 0.85, "cycles": 0.15, "images": 1.0, "distances": 1.0, "steps": 1.0}
_MAX_THREADS = 256


class Job:
    def __init__(self, threads: int | None = None, progress: Progress | bool | None = None) -> None:
        if isinstance(progress, bool):
            progress = ProgressBar() if progress else None
        if progress is not None and not callable(progress):
            raise TypeError("progress must be True, a function of (stage, fraction), or None")
        wanted = usable_cores() if threads is None else whole_number(threads, "threads", least=1)
        self.threads = min(wanted, _MAX_THREADS)
        self.crew = Crew()  # Its threads end with the job.
        self._progress = progress
        self._fraction = 0.0
        self.stage = ""

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> Job:
        return cls(given.get("threads"), given.get("progress"))

    def for_step(self, step: int, count: int | None) -> Job:
        """For one of so many steps, if that is known."""

        def progress(_: str, fraction: float) -> None:
            self.report("steps", (step + fraction) / count if count else 0)

        job = Job(self.threads, progress)
        job.crew = self.crew
        return job

    def report(self, stage: str, done: float = 0) -> None:
        """`done` is the share of a long stage that is over."""
        self.stage = stage
        if self._progress is not None:
            self._fraction = max(
                self._fraction, _STAGES.get(stage, 0.0) + done * _LENGTHS.get(stage, 0)
            )
            self._progress(stage, self._fraction)
