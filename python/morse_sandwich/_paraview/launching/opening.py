"""This is the part of `morse-sandwich paraview` that runs inside ParaView."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from paraview import simple
from vtkmodules.util.misc import calldata_type
from vtkmodules.vtkCommonCore import VTK_STRING, VTK_UNSIGNED_CHAR
from vtkmodules.vtkCommonDataModel import vtkDataSetAttributes

from ..._adapters.vtk.messages import captured
from ..._api.signed_distance import NAME
from ..views import open_views
from ..views.event_loop import later
from ..views.looks import create, style
from ..views.pipeline import default_field, now
from ..views.summaries import summary_of
from .first_view import survey
from .handover import Handover, receive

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


def open_file(handed: list[Any], properties: dict[str, Any], may_choose: bool) -> Any:
    """Show the data, its features and its diagram, and give the filter.

    With `may_choose`, the data decides on the direction, and on a signed distance.
    """
    handover = Handover(*handed)
    source = _open(handover)
    scalars = properties.pop("ScalarField", None)
    wants_distance = properties.pop("SignedDistance", False)
    is_named = scalars is not None or "Component" in properties
    if not (wants_distance or is_named) and _is_bare_shape(source):
        source, scalars = _with_elevation(source), "Elevation"
    elif not wants_distance:
        scalars = scalars or default_field(source)[1]
        wants_distance = _choose(source, scalars, properties, may_choose)
    if wants_distance:
        source, scalars = _with_signed_distance(source, scalars, properties), NAME
        properties |= {"UseLevel": 1, "Level": 0}
    persistence = create("DMSPersistence", Input=source, **properties)
    if scalars is not None:
        _choose_field(persistence, scalars)
    # The palette also gives the legends a colour that shows on white.
    simple.LoadPalette("WhiteBackground")
    style(simple.GetActiveViewOrCreate("RenderView"), OrientationAxesVisibility=0)
    with _warnings_on_terminal(persistence):
        open_views(persistence, handover.is_picture, may_choose)
    if persistence.LoopsOnly:
        _say("there are many loops, so only they are drawn; untick Loops Only for the rest")
    return persistence


def _choose(source: Any, scalars: str, properties: dict[str, Any], may_choose: bool) -> bool:
    """Sets what it chooses in `properties`, and says so. True if a signed distance is better."""
    given = {"component": properties.get("Component"), "nodata": properties.get("NoData", ())}
    data = source.GetClientSideObject().GetOutputDataObject(source.Port)
    found = survey(data, given | {"scalars": scalars})
    if found.needs_magnitude:
        properties["Component"] = "magnitude"
        _say(f"{scalars!r} has several components, so its magnitude is used; see --component")
    if not may_choose:
        return False
    if found.is_binary_volume:
        _say(
            "this volume has just two values, so it opens on its signed distance, with the rings "
            "at 0; give --sublevel or --superlevel for the values themselves"
        )
    elif found.is_mostly_low:
        properties["Superlevel"] = 1
        _say(
            "most values are low, so the features are taken to be the high ones; give --sublevel "
            "for the other direction"
        )
    else:
        _say("the features are taken to be the low values; give --superlevel for the high ones")
    return found.is_binary_volume


def _say(text: str) -> None:
    """On the terminal. The GUI would take what is printed for a message of its own."""
    os.write(2, f"morse-sandwich: {text}\n".encode())


@contextmanager
def _warnings_on_terminal(source: Any) -> Iterator[None]:
    """The window Output Messages would open over the first view."""
    say = calldata_type(VTK_STRING)(lambda _, __, text: _say(f"warning: {text.strip()}"))
    algorithm = source.GetClientSideObject()
    observer = algorithm.AddObserver("WarningEvent", say)
    try:
        yield
    finally:
        algorithm.RemoveObserver(observer)


def reader_failure(handed: list[Any]) -> str | None:
    """Why ParaView's own reader can't open the file, if it can't."""
    handover = Handover(*handed)
    with captured() as complaints:
        source = simple.OpenDataFile(handover.path)
        times = _times(source) or [None]
        for step in {0, handover.step % len(times), len(times) - 1}:
            source.UpdatePipeline(times[step])
        errors = complaints.of_kind(errors=True)
    return errors[0] if errors else "it gives no reason" if complaints.has_failed() else None


def _times(source: Any) -> list[Any]:
    return np.ravel(getattr(source, "TimestepValues", ())).tolist()


def _open(handover: Handover) -> Any:
    """The source, at the wanted step."""
    name, when = os.path.basename(handover.path), None
    if handover.paraview_agrees or handover.copy:
        source = simple.OpenDataFile(handover.copy or handover.path, registrationName=name)
        if times := _times(source):
            scene = simple.GetAnimationScene()
            scene.UpdateAnimationUsingDataTimeSteps()
            scene.AnimationTime = when = times[handover.step]
    else:
        source = simple.TrivialProducer(registrationName=name)
        source.GetClientSideObject().SetOutput(receive(handover))
    source.UpdatePipeline(now() if when is None else when)
    return source


def _choose_field(proxy: Any, name: str) -> None:
    proxy.ScalarField = ["CELLS" if name in proxy.Input.CellData else "POINTS", name]


def _with_signed_distance(source: Any, scalars: str | None, properties: dict[str, Any]) -> Any:
    """It takes the properties that are for the data's own field."""
    names = "Component", "NoData", "SolidFrom", "SolidTo", "Resolution"
    own = {name: properties.pop(name) for name in names if name in properties}
    distance = create("DMSSignedDistance", Input=source, **own)
    if scalars is not None:
        _choose_field(distance, scalars)
    distance.UpdatePipeline(now())
    return distance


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
    axis = int(np.argmax(summary_of(source).widths))
    ends = list(source.GetDataInformation().GetBounds()[2 * axis :][:2])
    low, high = np.outer(ends, np.eye(3)[axis]).tolist()
    return create("Elevation", Input=source, LowPoint=low, HighPoint=high, ScalarRange=ends)
