"""This module builds the Rips complex of a point cloud, and its diameter field."""

from __future__ import annotations

from typing import Any

from .. import _core
from .._base.checks import real_number
from .._base.job import Job
from .._base.memory import available_bytes, in_units, limit_in_words
from .._base.messages import OutOfMemory, memory_explained, warn
from .._base.spelling import option
from .._model.cloud import Cloud
from .._model.mesh import RipsComplex
from .mds import embed
from .survey import Survey, rounded

# The complex, its copy in VTK, and the computation of its persistence.
_BYTES_PER_TRIANGLE = 100
# What we aim for when the diameter is ours to choose: a few seconds of work.
_COMFORTABLE_TRIANGLES = 20_000_000


class TooLarge(OutOfMemory, ValueError):
    """Memory is what lacks, and an argument is what to change."""


def build(cloud: Cloud, diameter: float | None, job: Job) -> RipsComplex:
    task = f"building the Rips complex of {len(cloud):,} points"
    with memory_explained(lambda: (task, f"use fewer points or a smaller {option('diameter')}")):
        return _build(cloud, diameter, job)


def _build(cloud: Cloud, diameter: float | None, job: Job) -> RipsComplex:
    if diameter is not None and (diameter := real_number(diameter, "diameter")) < 0:
        raise ValueError(f"diameter must not be negative, and is {diameter:g}")
    survey = Survey(cloud)
    limit = min(available_bytes() // _BYTES_PER_TRIANGLE, 2**31 - 1)
    comfortable = survey.diameter_for(min(limit / 4, _COMFORTABLE_TRIANGLES))
    if diameter is None:
        diameter = min(survey.local_diameter(), comfortable)
        warn(f"no diameter was given, so {diameter:g} is used")

    def attempt(diameter: float) -> Any:
        return _core.rips(cloud.rows, cloud.is_distance_matrix, diameter, limit, job)

    # The estimate spares a long count where it leaves no doubt.
    estimate = survey.triangles(diameter)
    parts = attempt(diameter) if estimate < 1.5 * limit else None
    if parts is None:
        if estimate < limit / 2:  # The sample missed a dense cluster, so go by exact counts.
            comfortable = rounded(min(diameter, comfortable) / 2, up=False)
            while comfortable > diameter * 1e-9 and attempt(comfortable) is None:
                comfortable = rounded(comfortable / 8, up=False)
        remedy = f"a diameter of {comfortable:g} would fit"
        if comfortable <= diameter * 1e-9 < float("inf") or comfortable == 0:
            remedy = "too many points coincide for any diameter; drop the repeated ones"
        size = f"about {estimate:.2g}" if estimate > limit else f"more than {limit:.2g}"
        raise TooLarge(
            f"the Rips complex would have {size} triangles, and there is memory for "
            f"{limit:.2g}: it "
            f"needs {in_units(max(estimate, limit) * _BYTES_PER_TRIANGLE)}, and "
            f"{limit_in_words()}; {remedy}"
        )
    *cells, field, graph = parts
    return RipsComplex(cells, embed(cloud), field, float(diameter), graph)
