"""These helpers make and style proxies in any supported version of ParaView."""

from __future__ import annotations

import os
from typing import Any

from paraview import simple

from ..internals import know
from .pipeline import is_flat

# Mesa's software renderer may put tubes and balls behind an opaque image, so flat data gets none.
PLAIN = {"Ambient": 1, "Diffuse": 0}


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


def as_categories(colours: Any, names: dict[int, str], shades: Any) -> None:
    style(colours, InterpretValuesAsCategories=1, AnnotationsInitialized=1)
    texts = [text for value, name in names.items() for text in (str(value), name)]
    levels = [level for i in range(len(names)) for level in rgb(shades[i % len(shades)])]
    style(colours, Annotations=texts, IndexedColors=levels)


def lines_on(data: Any) -> dict[str, Any]:
    """With some light of their own, tubes stay bright behind what is translucent."""
    tubes = {"RenderLinesAsTubes": 1, "Ambient": 0.35, "Diffuse": 0.8}
    return {"RenderLinesAsTubes": 0, **PLAIN} if is_flat(data) else tubes


def balls_on(data: Any) -> dict[str, Any]:
    balls = {"RenderPointsAsSpheres": 1, "Ambient": 0.2, "Diffuse": 1}
    return {"RenderPointsAsSpheres": 0, **PLAIN} if is_flat(data) else balls


def membranes_on(data: Any) -> dict[str, Any]:
    """A membrane is translucent, so that it hides neither its ring nor those behind it."""
    shaded = {"Opacity": 0.6, "Ambient": 0.45, "Diffuse": 0.6}
    return {"Opacity": 0.25, **PLAIN} if is_flat(data) else shaded
