"""The filters' base class handles properties, progress, aborting and error reports."""

from __future__ import annotations

import traceback
from collections.abc import Sequence
from functools import partial
from itertools import zip_longest
from typing import Any, ClassVar

from vtkmodules.util.vtkAlgorithm import VTKPythonAlgorithmBase
from vtkmodules.vtkCommonCore import vtkOutputWindow
from vtkmodules.vtkCommonDataModel import VTK_3D_EXTENT, vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkAlgorithm
from vtkmodules.vtkCommonExecutionModel import vtkCompositeDataPipeline as Pipeline

from .._base.job import Job
from .._base.kinds import FIELD
from .._base.messages import USER_ERRORS, one_line, warnings_sent_to
from .._base.options import Option
from .._base.spelling import as_property, options_spelled
from .._base.types import VTKObject
from ._lifetime import free_attributes_with
from ._ranks import Aborted, Ranks, streamed_piece

# The types of outputs.
POLYDATA, TABLE, IMAGE, AS_INPUT = "vtkPolyData", "vtkTable", "vtkImageData", "vtkDataObject"


def _methods_for(option: Option) -> dict[str, Any]:
    """In VTK's manner. ParaView sets a list by clearing it and adding each element."""
    key, name = option.name, as_property(option.name, None)
    if option.kind.element is None or option.kind is FIELD:  # VTK has its own for the field.
        return {}
    methods: dict[str, Any] = {
        f"Set{name}": lambda self, *value: self._set(key, *value),
        f"Get{name}": lambda self: self._held[key],
    }
    if option.kind.count is None:
        methods[f"Clear{name}"] = lambda self: self._set(key, ())
        methods[f"Add{name.removesuffix('s')}"] = lambda self, value: self._set(
            key, (*self._held[key], value)
        )
    return methods


def requested(request: VTKObject, outputs: VTKObject) -> VTKObject:
    """The information of the port that is being updated. The others may have no request yet."""
    return outputs.GetInformationObject(max(request.Get(Pipeline.FROM_OUTPUT_PORT()), 0))


def _deliver(result: VTKObject | None, information: VTKObject, is_later_piece: bool) -> None:
    output = vtkDataObject.GetData(information)
    is_grid = output.GetExtentType() == VTK_3D_EXTENT
    # In a stream, the first piece has everything. Of a grid, the pipeline cuts out what it wants.
    if result is None or (is_later_piece and not is_grid):
        output.Initialize()
    else:
        output.ShallowCopy(result)
    # An empty grid lacks the extent that was asked for, so the filter would run again for each
    # port: with its error once more, or on one rank while the others wait.
    if is_grid and not output.GetNumberOfPoints() and information.Has(Pipeline.WHOLE_EXTENT()):
        whole = information.Get(Pipeline.WHOLE_EXTENT())
        output.GetInformation().Set(vtkDataObject.ALL_PIECES_EXTENT(), whole, 6)


class Filter(VTKPythonAlgorithmBase):  # type: ignore[misc]
    """A subclass lists its options, and gets the methods for their properties."""

    _LABEL: ClassVar[str]
    _OPTIONS: ClassVar[Sequence[Option]] = ()

    def __init_subclass__(cls) -> None:
        for option in cls._OPTIONS:
            for name, method in _methods_for(option).items():
                if not hasattr(cls, name):
                    setattr(cls, name, method)

    def __init__(self, *output_types: str) -> None:
        super().__init__(1, "vtkDataObject", len(output_types))
        free_attributes_with(self)
        self._output_types = output_types
        self._declared = {option.name: option for option in self._OPTIONS}
        self._held = {name: o.kind.hold(o.default, name) for name, o in self._declared.items()}
        self._interrupted = False
        # Not every VTK clears an earlier abort.
        self.AddObserver("StartEvent", lambda algorithm, _: algorithm.AbortExecuteOff())

    def Update(self, *arguments: Any) -> Any:
        """VTK would swallow a Ctrl-C, so raise it again once the pipeline has unwound."""
        self._interrupted = False
        result = super().Update(*arguments)
        if self._interrupted:
            raise KeyboardInterrupt
        return result

    def FillOutputPortInformation(self, port: int, information: VTKObject) -> int:
        information.Set(vtkDataObject.DATA_TYPE_NAME(), self._output_types[port])
        return 1

    def RequestDataObject(self, request: VTKObject, inputs: VTKObject, outputs: VTKObject) -> int:
        if AS_INPUT in self._output_types:
            port = outputs.GetInformationObject(self._output_types.index(AS_INPUT))
            data, output = vtkDataObject.GetData(inputs[0], 0), vtkDataObject.GetData(port)
            like = None if data is None else self._output_like(data)
            if like is not None and (
                output is None or output.GetClassName() != like.GetClassName()
            ):
                port.Set(vtkDataObject.DATA_OBJECT(), like.NewInstance())
        return 1

    def RequestUpdateExtent(self, request: VTKObject, inputs: VTKObject, outputs: VTKObject) -> int:
        """A result depends on all the data, whichever part of it is wanted downstream."""
        is_streamed = streamed_piece(requested(request, outputs)) is not None
        for port in inputs:
            for wanted in map(
                port.GetInformationObject, range(port.GetNumberOfInformationObjects())
            ):
                if wanted.Has(Pipeline.WHOLE_EXTENT()):
                    wanted.Set(Pipeline.UPDATE_EXTENT(), wanted.Get(Pipeline.WHOLE_EXTENT()), 6)
                wanted.Remove(Pipeline.UPDATE_COMPOSITE_INDICES())
                wanted.Remove(Pipeline.LOAD_REQUESTED_BLOCKS())
                if is_streamed:
                    wanted.Set(Pipeline.UPDATE_PIECE_NUMBER(), 0)
                    wanted.Set(Pipeline.UPDATE_NUMBER_OF_PIECES(), 1)
        return 1

    def _output_like(self, data: VTKObject) -> VTKObject:
        """An object of the class that the output AS_INPUT has for this input."""
        return data

    def _execute(self, data: VTKObject, ranks: Ranks, job: Job) -> list[VTKObject]:
        """The outputs. Those that are None or missing stay empty."""
        raise NotImplementedError

    def _set(self, name: str, *given: Any) -> None:
        """VTK's vector setters take the elements one by one or as a sequence."""
        hold = self._declared[name].kind.hold
        value = hold(given[0] if len(given) == 1 else given, as_property(name, None))
        if self._held[name] != value:
            self._held[name] = value
            vtkAlgorithm.Modified(self)

    def _given(self) -> dict[str, Any]:
        """The options, by their names in Python and as Python has them."""
        return {name: o.kind.value_of(self._held[name]) for name, o in self._declared.items()}

    def RequestData(self, request: VTKObject, inputs: VTKObject, outputs: VTKObject) -> int:
        # Always 1: on failure the pipeline would add messages of its own to our one.
        results, ranks = [], None
        informations = [
            outputs.GetInformationObject(i) for i in range(self.GetNumberOfOutputPorts())
        ]
        try:
            with warnings_sent_to(partial(self._tell, "Warning")), options_spelled(as_property):
                ranks = Ranks.of(requested(request, outputs))
                job = Job(self._given().get("threads"), self._progress)
                results = self._execute(vtkDataObject.GetData(inputs[0], 0), ranks, job)
        except (Aborted, KeyboardInterrupt) as stop:
            self._interrupted = isinstance(stop, KeyboardInterrupt)
            # Leave the outputs out of date, so that the next update starts again. One rank must
            # not do that alone: it would wait for the others for ever.
            for information in informations if ranks is None or ranks.size == 1 else []:
                information.Set(Pipeline.DATA_NOT_GENERATED(), 1)
        except USER_ERRORS as error:
            self._tell("Error", one_line(error))
        except Exception:
            self._tell("Error", f"this is a bug; please report it:\n{traceback.format_exc()}")
        is_later_piece = bool(streamed_piece(requested(request, outputs)))
        for information, result in zip_longest(informations, results):
            _deliver(result, information, is_later_piece)
        return 1

    def _progress(self, stage: str, fraction: float) -> None:
        self.SetProgressText(f"{self._LABEL}: {stage}")
        self.UpdateProgress(fraction)
        if self.GetAbortExecute():
            raise Aborted

    def _tell(self, severity: str, message: str) -> None:
        text = f"{self._LABEL}: {message}\n"
        if self.HasObserver(f"{severity}Event"):
            self.InvokeEvent(f"{severity}Event", text)
        else:
            getattr(vtkOutputWindow.GetInstance(), f"Display{severity}Text")(text)
