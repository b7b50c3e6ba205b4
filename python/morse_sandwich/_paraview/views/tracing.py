"""This module controls what a Python trace and the Undo stack record of the views.

Without it, a trace would record the views' proxies but not their settings, and Undo would get a
step for each setting.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from paraview import servermanager, smtrace

from ..internals import trace_item


def is_recording() -> bool:
    return servermanager.vtkSMTrace.GetActiveTracer() is not None


@contextmanager
def _item(kind: str, *arguments: Any) -> Iterator[None]:
    item = None
    if is_recording():
        try:
            item = trace_item(kind, *arguments)
        except smtrace.Untraceable:  # It is part of something that is traced as a whole.
            item = None
    try:
        yield
    finally:
        if item is not None:
            item.finalize()
        del item  # It is active for as long as it lives.


@contextmanager
def untraced() -> Iterator[None]:
    with ExitStack() as stack:
        if (undo := _undo()) is not None:
            stack.callback(undo.SetIgnoreAllChanges, undo.GetIgnoreAllChanges())
            undo.SetIgnoreAllChanges(True)
        stack.enter_context(_item("BlockTraceItems"))
        yield


@contextmanager
def undo_step(label: str) -> Iterator[None]:
    """Undo takes all that is done meanwhile as one step, and a trace leaves it out."""
    with ExitStack() as stack:
        if (undo := _undo()) is not None:
            undo.Begin(label)
            stack.callback(undo.PushToStack)
            stack.callback(undo.End)
        stack.enter_context(_item("BlockTraceItems"))
        yield


def forget_undo() -> None:
    """Its steps hold the pipeline as it was before the views came or went."""
    if (undo := _undo()) is not None:
        undo.GetUndoStack().Clear()


def _undo() -> Any:
    """Only the GUI has one."""
    return servermanager.vtkSMProxyManager.GetProxyManager().GetUndoStackBuilder()


def traced_changes(proxy: Any) -> Any:
    return _item("PropertiesModified", proxy.SMProxy)


def trace_show_diagram(persistence: Any) -> None:
    if is_recording():
        name = smtrace.Trace.get_accessor(persistence)
        lines = ["from morse_sandwich.views import show_diagram", f"show_diagram({name})"]
        smtrace.Trace.Output.append_separated(["# show the features and the diagram", *lines])
