"""The features in the render view. This runs inside ParaView."""

from __future__ import annotations

from typing import Any, NamedTuple

from paraview import simple

from .._adapters.drawing import COLOURS
from . import helpers
from .event_loop import in_gui
from .looks import colour_by, rgb, solid, style
from .notes import extents_of, is_flat
from .tracing import traced_changes

# By persistence. None of them is near a grey, as the data and the backgrounds are.
_WARM = ("#FFD23F", "#F28500", "#D7191C")
# Mesa's software renderer may put tubes and balls behind an opaque image, so flat data gets none.
_PLAIN = {"Ambient": 1, "Diffuse": 0}
_FEW_CYCLES = 10


def lines_on(data: Any) -> dict[str, Any]:
    """With some light of their own, tubes stay bright behind what is translucent."""
    return _PLAIN if is_flat(data) else {"RenderLinesAsTubes": 1, "Ambient": 0.35, "Diffuse": 0.8}


def balls_on(data: Any) -> dict[str, Any]:
    return _PLAIN if is_flat(data) else {"RenderPointsAsSpheres": 1, "Ambient": 0.2}


def style_plain_apply(persistence: Any, display: Any) -> None:
    """For any new display of the filter. ParaView's own lines are one pixel wide."""
    if display.Input.Port != 1 or display.SMProxy.GetProperty("RenderLinesAsTubes") is None:
        return
    style(display, LineWidth=5, **lines_on(persistence.Input))
    # A display gets its colour map only after it is registered.
    _in_warm_colours(simple.GetColorTransferFunction("Persistence"))
    see_into(persistence.Input)


def _in_warm_colours(colours: Any) -> None:
    """Unless the colour map is in use already."""
    if not any(helpers.consumers(colours, "representations")):
        low, high = colours.RGBPoints[0], colours.RGBPoints[-4]
        places = (low, low / 2 + high / 2, high)
        points = [number for at, colour in zip(places, _WARM) for number in (at, *rgb(colour))]
        style(colours, ColorSpace="RGB", RGBPoints=points)


def see_into(source: Any) -> None:
    """In the GUI, the data must not hide the lines inside it."""
    view = simple.GetActiveView()
    data = helpers.display_of(source, view) if in_gui() and view is not None else None
    if data is None:
        return
    kind = str(getattr(data, "Representation", ""))
    with traced_changes(data):
        keep_in_plane(data)
        if "Surface" in kind and all(extents_of(source)) and data.Opacity == 1:
            style(data, Opacity=0.3)


def keep_in_plane(display: Any) -> None:
    """ParaView draws a Slice of an image's cells half a step in front, over any lines."""
    is_slice = "Slice" in str(getattr(display, "Representation", ""))
    if is_slice and is_flat(display.Input) and display.ColorArrayName[0] == "CELLS":
        style(display, Representation="Surface", **_PLAIN)


def show_features(persistence: Any, view: Any) -> None:
    """In the colours of their dots. A birth has a large mark, and a death a small one."""
    cycles, regions = (simple.Show(persistence[port], view) for port in (1, 2))
    solid(cycles, COLOURS[1])
    style(cycles, **lines_on(persistence.Input))
    style(regions, LineWidth=1.3, Ambient=0.3, BackfaceRepresentation="Cull Backface")
    coloured = [(regions, "CELLS")]
    for points in helpers.on_diagram(persistence, helpers.POINTS):
        display = simple.Show(points, view)
        if points.Ends == "deaths":
            style(display, PointSize=5, Ambient=0.2)
        else:
            style(display, PointSize=10, **balls_on(persistence.Input))
        coloured.append((display, "POINTS"))
    for display, association in coloured:
        colours = colour_by(display, association, "PairType")
    style(colours, InterpretValuesAsCategories=1)
    style(colours, Annotations=[text for p in range(4) for text in (str(p), f"dimension {p}")])
    style(colours, IndexedColors=[level for colour in COLOURS for level in rgb(colour)])
    simple.HideUnusedScalarBars(view)


class Weights(NamedTuple):
    cycle_width: float
    region_opacity: float


def weights_for(persistence: Any, dimension: int) -> Weights:
    """Many cycles are thinner, and large regions fainter, so that they hide little."""
    are_few = persistence[1].GetDataInformation().GetNumberOfCells() <= _FEW_CYCLES
    if dimension < 3:
        return Weights(4 if are_few else 2.5, 1)
    areas = persistence[2].CellData.GetArray("Area")
    x, y, z = extents_of(persistence.Input)
    is_large = areas is not None and areas.GetRange()[1] > (x * y + y * z + z * x) / 2
    return Weights(7 if are_few else 3.5, 0.1 if is_large else 0.2)


def set_weights(persistence: Any, weights: Weights, view: Any) -> None:
    _style_display(persistence[1], view, LineWidth=weights.cycle_width)
    _style_display(persistence[2], view, Opacity=weights.region_opacity)


def _style_display(source: Any, view: Any, **looks: Any) -> None:
    if (display := helpers.display_of(source, view)) is not None:
        style(display, **looks)
