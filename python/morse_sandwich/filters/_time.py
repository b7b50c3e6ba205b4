"""These helpers read the time steps of a filter's input."""

from __future__ import annotations

from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from .._base.types import VTKObject

# Catalyst's producers hold the present step alone, whichever others they announce.
_OF_SIMULATIONS = "vtkTrivialProducer", "vtkConduitSource"


def times_of(algorithm: VTKObject, port: int = 0) -> tuple[float, ...]:
    return tuple(algorithm.GetInputInformation(port, 0).Get(Pipeline.TIME_STEPS()) or ())


def is_series(algorithm: VTKObject, port: int = 0) -> bool:
    return len(times_of(algorithm, port)) > 1 or is_in_situ(algorithm, port)


def is_in_situ(algorithm: VTKObject, port: int = 0) -> bool:
    """Whether the steps come one by one, and an earlier one can't be had again."""
    about = algorithm.GetInputInformation(port, 0)
    mark = getattr(Pipeline, "NO_PRIOR_TEMPORAL_ACCESS", None)  # It came with VTK 9.3.
    if mark is not None and about.Has(mark()):
        return True
    head = algorithm.GetInputAlgorithm(port, 0)
    while head.GetNumberOfInputPorts() and head.GetNumberOfInputConnections(0):
        head = head.GetInputAlgorithm(0, 0)
    if not any(map(head.IsA, _OF_SIMULATIONS)):
        return False
    data = head.GetOutputDataObject(0)
    is_dated = data is not None and data.GetInformation().Has(vtkDataObject.DATA_TIME_STEP())
    return bool(is_dated or head.GetOutputInformation(0).Has(Pipeline.TIME_STEPS()))


def present_time(algorithm: VTKObject) -> float:
    """That of an input in situ."""
    if times := times_of(algorithm):
        return times[-1]
    about = algorithm.GetInputDataObject(0, 0).GetInformation()
    return float(about.Get(vtkDataObject.DATA_TIME_STEP()))


def update_input(algorithm: VTKObject, time: float) -> bool:
    """While a filter runs, brings its input to another time. False if that fails upstream."""
    algorithm.GetInputInformation(0, 0).Set(Pipeline.UPDATE_TIME_STEP(), time)
    connection = algorithm.GetInputConnection(0, 0)
    return bool(connection.GetProducer().GetExecutive().Update(connection.GetIndex()))
