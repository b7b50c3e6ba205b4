"""What `morse-sandwich paraview` does inside ParaView."""

from __future__ import annotations

import os
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from paraview import simple
from vtkmodules.vtkCommonCore import VTK_UNSIGNED_CHAR
from vtkmodules.vtkCommonDataModel import vtkDataSetAttributes

from .._adapters.vtk.messages import captured
from .event_loop import later
from .handover import Handover, receive
from .looks import create, style
from .notes import extents_of
from .views import open_views

# ParaView opens its welcome dialog one second after its window.
_WELCOME_SECONDS = 1.1
_NORMALS_AND_TEXTURE = vtkDataSetAttributes.NORMALS, vtkDataSetAttributes.TCOORDS


def after_the_welcome(started: float, task: Callable[[], object]) -> None:
    """`started` is a time at which the window was up.

    ParaView handles events while a filter runs or a layout changes, so the dialog would open in the
    midst of our work, and hold it up. While a filter runs, it would not even take a click. So let
    the dialog come first: timers go on behind it.
    """
    simple.GetActiveViewOrCreate("RenderView")
    later(task, started + _WELCOME_SECONDS - time.monotonic())


def open_file(handed: list[Any], properties: dict[str, Any]) -> Any:
    """Show the data, its features and its diagram, and give the filter."""
    handover = Handover(*handed)
    source = _open(handover)
    scalars = properties.pop("ScalarField", None)
    if scalars is None and "Component" not in properties and _is_bare_shape(source):
        source, scalars = _with_elevation(source), "Elevation"
    persistence = create("DMSPersistence", Input=source, **properties)
    if scalars is not None:
        persistence.ScalarField = ["CELLS" if scalars in source.CellData else "POINTS", scalars]
    view = simple.GetActiveViewOrCreate("RenderView")
    style(view, UseColorPaletteForBackground=0, Background=[1, 1, 1], OrientationAxesVisibility=0)
    open_views(persistence, handover.is_picture)
    return persistence


def reader_failure(handed: list[Any]) -> str | None:
    """Why ParaView's own reader can't open the file, if it can't."""
    handover = Handover(*handed)
    with captured() as complaints:
        source = simple.OpenDataFile(handover.path)
        times = _times(source) or [None]
        for step in {0, handover.step % len(times), len(times) - 1}:
            source.UpdatePipeline(times[step])
        errors = complaints.of_kind(errors=True)
    return errors[0] if errors else None


def _times(source: Any) -> list[Any]:
    return np.ravel(getattr(source, "TimestepValues", ())).tolist()


def _open(handover: Handover) -> Any:
    """The source, at the wanted step."""
    name, now = os.path.basename(handover.path), None
    if handover.paraview_agrees:
        source = simple.OpenDataFile(handover.copy or handover.path, registrationName=name)
        if times := _times(source):
            scene = simple.GetAnimationScene()
            scene.UpdateAnimationUsingDataTimeSteps()
            scene.AnimationTime = now = times[handover.step]
    else:
        source = simple.TrivialProducer(registrationName=name)
        source.GetClientSideObject().SetOutput(receive(handover))
    source.UpdatePipeline(simple.GetTimeKeeper().Time if now is None else now)
    return source


def _is_bare_shape(source: Any) -> bool:
    is_grid = source.GetDataInformation().DataInformation.IsDataStructured()
    for arrays in (source.PointData, source.CellData):
        roles = map(arrays.GetFieldData().GetAttributeInformation, _NORMALS_AND_TEXTURE)
        for_looks = {role.GetName() for role in roles if role is not None}
        if any(is_grid or (name not in for_looks and _is_field(a)) for name, a in arrays.items()):
            return False
    return True


def _is_field(array: Any) -> bool:
    """A colour is none, and nor is a constant."""
    low, high = array.GetRange(-1 if array.GetNumberOfComponents() > 1 else 0)
    is_bytes = array.GetDataType() == VTK_UNSIGNED_CHAR
    is_colour = is_bytes or array.GetName().lower().startswith(("colo", "rgb"))
    return low < high and not (is_colour and array.GetNumberOfComponents() > 2)


def _with_elevation(source: Any) -> Any:
    """A shape with no field gets its height along its longest axis."""
    axis = "XYZ"[int(np.argmax(extents_of(source)))]
    height = {"AttributeType": "Point Data", "Function": f"coords{axis}"}
    return create("Calculator", Input=source, ResultArrayName="Elevation", **height)
