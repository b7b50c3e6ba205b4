"""Making and styling proxies in any version of ParaView. This runs inside ParaView."""

from __future__ import annotations

import os
from typing import Any

from paraview import simple


def know(proxy: str) -> None:
    """A plugin that the GUI loaded has no functions in `simple` until they are asked for."""
    if not hasattr(simple, proxy):
        simple._add_functions(vars(simple))


def create(proxy: str, **properties: Any) -> Any:
    know(proxy)
    return getattr(simple, proxy)(**properties)


def assign(proxy: Any, **properties: Any) -> None:
    """Newer versions warn of `SetProperties`, and older ones have nothing else."""
    for name, value in properties.items():
        setattr(proxy, name, value)


def style(proxy: Any, **looks: Any) -> None:
    """Versions rename properties and their values. A look that fails must not hide the result."""
    for name, value in looks.items():
        try:
            setattr(proxy, name, value)
        except (AttributeError, ValueError, RuntimeError):
            if os.environ.get("MORSE_SANDWICH_STRICT_LOOKS"):  # The tests set it.
                raise


def rgb(colour: str) -> list[float]:
    return [level / 255 for level in bytes.fromhex(colour[1:])]


def colour_by(display: Any, association: str, name: str) -> Any:
    """Gives the colour map. Unlike ColorBy, it works while the data is still empty."""
    display.ColorArrayName = [association, name]
    display.LookupTable = simple.GetColorTransferFunction(name, display)
    return display.LookupTable


def solid(display: Any, colour: str) -> None:
    style(
        display, ColorArrayName=["POINTS", ""], DiffuseColor=rgb(colour), AmbientColor=rgb(colour)
    )
