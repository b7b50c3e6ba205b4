"""This module runs a task from the GUI's event loop, which Python reaches only by timers."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from paraview import simple
from vtkmodules.util.misc import calldata_type
from vtkmodules.util.vtkConstants import VTK_INT


def in_gui() -> bool:
    return _interactor() is not None


def later(task: Callable[[], object], seconds: float = 0, only_in_gui: bool = False) -> None:
    """Once the GUI has finished what it is doing. With no GUI, at once or not at all."""
    if (interactor := _interactor()) is None:
        if not only_in_gui:
            task()
        return

    @calldata_type(VTK_INT)  # type: ignore[untyped-decorator]
    def on_timer(caller: Any, _: str, fired: int) -> None:
        if fired == timer:
            caller.RemoveObserver(observer)
            task()

    observer = interactor.AddObserver("TimerEvent", on_timer)
    timer = interactor.CreateOneShotTimer(max(1, round(1000 * seconds)))


def _interactor() -> Any:
    interactors = (view.SMProxy.GetInteractor() for view in simple.GetRenderViews())
    return next((i for i in interactors if i is not None and i.IsA("QVTKInteractor")), None)
