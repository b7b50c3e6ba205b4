"""This module wraps the private names of ParaView that we use, as any version may change them."""

from __future__ import annotations

from typing import Any

from paraview import servermanager, simple, smtrace


def wrapped(proxy: Any) -> Any:
    """The Python object for a vtkSMProxy, or None for None."""
    return servermanager._getPyProxy(proxy)


def know(proxy: str) -> None:
    """A plugin that the GUI loaded has no functions in `simple` until they are asked for."""
    if not hasattr(simple, proxy):
        simple._add_functions(vars(simple))
    if not hasattr(simple, proxy):
        raise ValueError(
            "ParaView does not have the plugin's filters. Load it in Tools > Manage Plugins; with "
            "a remote server, load it under Remote Plugins too"
        )


def trace_item(kind: str, *arguments: Any) -> Any:
    """It is active for as long as it lives."""
    return smtrace._create_trace_item_internal(kind, arguments)
