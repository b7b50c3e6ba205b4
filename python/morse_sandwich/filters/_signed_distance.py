"""This module is the filter DMS Signed Distance."""

from __future__ import annotations

from vtkmodules.vtkCommonDataModel import vtkDataObject, vtkImageData
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from .._adapters.vtk.inputs import from_blocks_with_layout
from .._api.signed_distance import NAME, image_of_surface
from .._base.job import Job
from .._base.options import options_in
from .._base.types import VTKObject
from .._compute.signed_distance import distance_to_border, solid_of
from .._model.options import InputOptions, Solid, Threads
from ._base import AS_INPUT
from ._field import FieldFilter, arrays_used
from ._pass_through import NO_ARRAY, GatheredBlocks, NewArray, passed_through
from ._ranks import Ranks


class SignedDistanceFilter(FieldFilter):
    """Passes an image on, with `morse_sandwich.signed_distance` as the array SignedDistance.

    The solid is the voxels in a range of values. Given a closed surface instead, the filter gives
    an image of a cube round it, and the solid is what the surface encloses.

    Example:
        >>> from vtkmodules.vtkFiltersSources import vtkSphereSource
        >>> from morse_sandwich.filters import SignedDistanceFilter
        >>> sphere, dms = vtkSphereSource(), SignedDistanceFilter()
        >>> dms.SetInputConnection(sphere.GetOutputPort())
        >>> dms.SetResolution(32)
        >>> _ = dms.Update()
        >>> dms.GetOutputDataObject(0).GetDimensions()
        (32, 32, 32)
    """

    _LABEL = "DMS Signed Distance"
    _OPTIONS = options_in(InputOptions, Solid, Threads, without="order connectivity stitch")

    def __init__(self) -> None:
        super().__init__(AS_INPUT)

    def _output_like(self, data: VTKObject) -> VTKObject:
        return vtkImageData() if _is_surface(data) else data

    def RequestInformation(self, request: VTKObject, inputs: VTKObject, outputs: VTKObject) -> int:
        # The pipeline wants the extent before the surface is known. So the image is always a cube.
        if _is_surface(vtkDataObject.GetData(inputs[0], 0)):
            extent = [0, max(1, self.GetResolution()) - 1] * 3
            outputs.GetInformationObject(0).Set(Pipeline.WHOLE_EXTENT(), extent, 6)
        return 1

    def _execute(self, data: VTKObject, ranks: Ranks, job: Job) -> list[VTKObject]:
        chosen, input_options = Solid.of(self._given()), self._input_options()
        if _is_surface(data):
            gathered = ranks.gather_blocks(data, arrays=())
            return (
                [image_of_surface([b for _, b in gathered], chosen, True, job)] if gathered else []
            )

        def compute() -> NewArray:
            if not (gathered := ranks.gather_blocks(data, arrays_used(input_options))):
                return NO_ARRAY
            blocks = [block for _, block in gathered]
            domain, field, joined, association = from_blocks_with_layout(blocks, input_options, job)
            distance = distance_to_border(domain, field, solid_of(field, chosen), job)
            return GatheredBlocks(joined, association, gathered).split(distance)

        return [passed_through(data, ranks, NAME, compute)]


def _is_surface(data: VTKObject) -> bool:
    return data is not None and bool(data.IsA("vtkPolyData") or data.IsA("vtkUnstructuredGridBase"))
