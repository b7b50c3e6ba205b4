"""DMS Eigenfunction."""

from __future__ import annotations

from typing import Any, ClassVar

from vtkmodules.vtkCommonDataModel import vtkDataObject

from .._adapters.vtk.blocks import Block, blocks_of, shallow_copy
from .._adapters.vtk.build import vtk_array
from .._adapters.vtk.surfaces import surface_of
from .._base.job import Job
from .._base.types import Array, VTKObject
from .._compute.laplacian import solve
from ._base import Filter, accessors
from ._ranks import Ranks

_NAME = "Eigenfunction"


class EigenfunctionFilter(Filter):
    """Passes a surface on, with `morse_sandwich.eigenfunction` as the point array Eigenfunction."""

    _LABEL = "DMS Eigenfunction"
    _DEFAULTS: ClassVar[dict[str, Any]] = {"K": 1}

    SetK, GetK = accessors("K", int)

    def __init__(self) -> None:
        super().__init__(outputs=1, output_type="vtkDataObject")

    def RequestDataObject(self, request: VTKObject, inputs: VTKObject, outputs: VTKObject) -> int:
        data, output = vtkDataObject.GetData(inputs[0], 0), vtkDataObject.GetData(outputs, 0)
        if data is not None and (output is None or output.GetClassName() != data.GetClassName()):
            outputs.GetInformationObject(0).Set(vtkDataObject.DATA_OBJECT(), data.NewInstance())
        return 1

    def _execute(self, data: VTKObject, ranks: Ranks, job: Job) -> list[VTKObject]:
        shares: list[list[Array] | None] = [None] * ranks.size
        try:
            if (gathered := ranks.gather_blocks(data, arrays=())) is not None:
                values = self._values([block for _, block in gathered], job)
                shares = [
                    [part for (origin, _), part in zip(gathered, values) if origin == rank]
                    for rank in range(ranks.size)
                ]
        finally:  # The other ranks wait for this, whatever happened here.
            share = ranks.scatter(shares)
        if share is None:
            return []
        output = shallow_copy(data)
        for block, part in zip(blocks_of(output), share):
            block.data.GetPointData().AddArray(vtk_array(part, _NAME))
            block.data.GetPointData().SetActiveScalars(_NAME)
        return [output]

    def _values(self, blocks: list[Block], job: Job) -> list[Array]:
        if not blocks:
            return []
        mesh, simplices = surface_of(blocks, job)
        return mesh.split(solve(simplices, mesh.points, self.GetK(), job))
