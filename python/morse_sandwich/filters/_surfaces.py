"""This module makes the surfaces of a volume's basins for DMS Segment and DMS Track."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkPolyData

from .._adapters.vtk.regions import surfaces_polydata
from .._base.checks import whole_number
from .._base.job import Job
from .._base.kinds import SWITCH, WHOLE
from .._base.messages import memory_explained
from .._base.options import Options, declare
from .._base.spelling import option
from .._base.types import Array, VTKObject
from .._compute.extrema import Extrema, Segmentation
from .._model.diagram import source_of
from .._model.options import FEATURES
from .._model.regions import Nest, surfaces_of


@dataclass(frozen=True)
class BasinSurfaces(Options):
    surfaces: bool = declare(
        SWITCH,
        True,
        "In a volume, fill the output Surfaces with a closed surface round each basin. Set Level "
        "to cut the surfaces there; without it, the basins fill the whole volume.",
        FEATURES,
    )
    max_surfaces: int = declare(
        replace(WHOLE, check=whole_number),
        100,
        "Make surfaces for at most this many basins. The most persistent are chosen.",
        FEATURES,
        in_panel="0 means no limit.",
    )

    def polydata(
        self,
        extrema: Extrema,
        found: Segmentation,
        level: float | None,
        columns: dict[str, Array],
        job: Job,
    ) -> VTKObject:
        """`columns` have a row for each basin, and become cell arrays."""
        columns, active = columns | {"Persistence": found.classes.persistence}, next(iter(columns))
        if source_of(found.classes).dimension != 3:
            return vtkPolyData()
        if not self.surfaces or not len(found.classes):
            # ParaView would warn if the array that it colours by were gone.
            return surfaces_polydata([], 3, {n: c[:0] for n, c in columns.items()}, active, job)
        field, count = extrema.field, len(found.classes)
        wanted = np.arange(1, min(count, self.max_surfaces or count) + 1)
        # No basin holds another, so each is a region of just its own label.
        nest = Nest(found.labels.view(np.uint32), np.append(count + 1, np.arange(2, count + 2)))
        levels = np.full(len(wanted), np.nan if level is None else level, float)
        remedy = f"ask for fewer with {option('max_surfaces')}"
        with memory_explained(lambda: ("making the surfaces of the basins", remedy)):
            surfaces = surfaces_of(
                nest, wanted, levels, extrema.domain, field.values, field.keep, job
            )
            arrays = {name: column[: len(wanted)] for name, column in columns.items()}
            return surfaces_polydata([surfaces], 3, arrays, active, job)
