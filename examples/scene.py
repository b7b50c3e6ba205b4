"""What the pvpython examples share: their arguments, their input, and their picture."""

from __future__ import annotations

import argparse
from typing import Any

import numpy as np
from paraview import simple

from images import as_image


def start() -> str:
    """Load the plugin, and give the name of the picture to save."""
    parser = argparse.ArgumentParser()
    parser.add_argument("plugin", help="the last line that `morse-sandwich plugin install` prints")
    parser.add_argument("picture", help="the PNG file to write")
    arguments = parser.parse_args()
    simple.LoadPlugin(arguments.plugin, ns=vars(simple))
    return arguments.picture


def source(data: Any) -> Any:
    producer = simple.TrivialProducer()
    producer.GetClientSideObject().SetOutput(data)
    producer.UpdatePipeline()
    return producer


def volume(values: np.ndarray, name: str) -> Any:
    return source(as_image(values, name))


def view_of(context: Any) -> Any:
    """A new view, in which `context` is translucent."""
    view = simple.CreateRenderView(ViewSize=[900, 600], OrientationAxesVisibility=0)
    view.UseColorPaletteForBackground, view.Background = 0, [1, 1, 1]
    simple.Show(context, view, Opacity=0.25, ColorArrayName=["POINTS", ""])
    return view


def draw(persistence: Any, view: Any, colour: list[float]) -> None:
    """Show the cycles, with their membranes if they have any."""
    persistence.Smooth = 1
    cycles = simple.Show(persistence[1], view, LineWidth=6, RenderLinesAsTubes=1)
    membranes = simple.Show(persistence[3], view, Opacity=0.6, Ambient=0.3)
    for display in (cycles, membranes):
        display.ColorArrayName = ["POINTS", ""]
        display.DiffuseColor = display.AmbientColor = colour


def shoot(view: Any, picture: str) -> None:
    simple.Render(view)
    view.GetActiveCamera().Elevation(-35)
    view.GetActiveCamera().Zoom(1.5)
    simple.SaveScreenshot(picture, view)


def save(context: Any, persistence: Any, picture: str) -> None:
    """Draw the cycles over `context`, and say how many there are."""
    view = view_of(context)
    draw(persistence, view, [1, 0.6, 0])
    shoot(view, picture)
    print(f"cycles: {persistence[1].GetDataInformation().GetNumberOfCells()}")
