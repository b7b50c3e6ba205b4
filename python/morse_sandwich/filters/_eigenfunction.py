"""DMS Eigenfunction."""

from __future__ import annotations

from typing import Any, ClassVar

from vtkmodules.vtkCommonDataModel import vtkDataObject

from .._job import Job
from .._types import Array, VTKObject
from .._vtk.blocks import blocks_of, shallow_copy
from .._vtk.build import vtk_array
from .._vtk.surfaces import eigenfunction_by_block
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
                values = eigenfunction_by_block([block for _, block in gathered], self.GetK(), job)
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
