"""This module is the filter DMS Eigenfunction."""

from __future__ import annotations

from dataclasses import dataclass

from .._adapters.vtk.blocks import POINTS
from .._adapters.vtk.surfaces import surface_of
from .._base.job import Job
from .._base.kinds import WHOLE
from .._base.options import Options, declare, options_in
from .._base.types import VTKObject
from .._compute.laplacian import solve
from .._model.options import FIELD
from ._base import AS_INPUT, Filter
from ._pass_through import NewArray, passed_through
from ._ranks import Ranks

_NAME = "Eigenfunction"


@dataclass(frozen=True)
class _Own(Options):
    k: int = declare(
        WHOLE,
        1,
        "The index of the eigenfunction. 0 is the constant function, 1 is the smoothest of the "
        "others, and higher ones oscillate more.",
        FIELD,
    )


class EigenfunctionFilter(Filter):
    """Passes a surface on, with `morse_sandwich.eigenfunction` as the point array Eigenfunction.

    Example:
        >>> from vtkmodules.vtkFiltersSources import vtkSphereSource
        >>> from morse_sandwich.filters import EigenfunctionFilter
        >>> sphere, dms = vtkSphereSource(), EigenfunctionFilter()
        >>> dms.SetInputConnection(sphere.GetOutputPort())
        >>> _ = dms.Update()
        >>> dms.GetOutputDataObject(0).GetPointData().GetArray("Eigenfunction").GetNumberOfTuples()
        50
    """

    _LABEL = "DMS Eigenfunction"
    _OPTIONS = options_in(_Own)

    def __init__(self) -> None:
        super().__init__(AS_INPUT)

    def _execute(self, data: VTKObject, ranks: Ranks, job: Job) -> list[VTKObject]:
        def compute() -> NewArray | None:
            if (gathered := ranks.gather_blocks(data, arrays=())) is None:
                return None
            parts = []
            if gathered:
                mesh, simplices = surface_of([block for _, block in gathered], job)
                parts = mesh.split(POINTS, solve(simplices, mesh.points, self.GetK(), job))
            return NewArray(POINTS, parts, [rank for rank, _ in gathered])

        return [passed_through(data, ranks, _NAME, compute)]
