"""This module sets up the displays in the render view."""

from __future__ import annotations

from typing import Any

from paraview import simple

from ..._adapters.drawing import COLOURS
from ...filters import _views as ports
from ...filters._loops import COLOUR
from ..internals import wrapped
from . import pipeline
from .looks import PLAIN, as_categories, balls_on, colour_by, lines_on, membranes_on, solid, style
from .summaries import summary_of

_ISOSURFACE = "#AEB8C8"
# The text is not quite black. ParaView links it to the palette until it is set to a different
# colour, so black text would turn white when the user went from a white palette to a dark one.
_CAPTION_TEXT = [0.02, 0.02, 0.02]
_CAPTION_BACKGROUND = [1, 1, 1, 0.85]


def show(persistence: Any, helper: Any, view: Any) -> None:
    """The looks are set for the kind of data: flat, a surface or a volume."""
    data, is_flat = persistence.Input, pipeline.is_flat(persistence.Input)
    if pipeline.display_of(data, view) is not None:
        simple.Hide(data, view)

    def shown(source: Any, association: str, *kind: str, **looks: Any) -> Any:
        """Shows an output in the colours of its array Colour."""
        display = simple.Show(source, view, *kind)
        solid(display, COLOURS[1])
        style(display, ColorArrayName=[association, COLOUR], MapScalars=0, **looks)
        display.LookupTable = simple.GetColorTransferFunction(COLOUR)
        return display

    # ParaView fails to draw a Slice of an empty image.
    if summary_of(helper[ports.PICTURE]).points:
        kind = "UniformGridRepresentation"
        shown(helper[ports.PICTURE], "POINTS", kind, Representation="Slice", Pickable=0)
    elif pipeline.display_of(helper[ports.PICTURE], view) is not None:
        simple.Hide(helper[ports.PICTURE], view)
    shown(
        helper[ports.SURFACE],
        "CELLS",
        Pickable=0,
        **(PLAIN if is_flat else {"Ambient": 0.4, "Diffuse": 0.65}),
    )
    shown(persistence[pipeline.CYCLES], "CELLS", LineWidth=3 if is_flat else 6, **lines_on(data))
    shown(persistence[pipeline.MEMBRANES], "CELLS", **membranes_on(data))
    shown(helper[ports.BIRTHS], "CELLS", PointSize=9 if is_flat else 12, **balls_on(data))
    shown(helper[ports.DEATHS], "CELLS", PointSize=7, **PLAIN)

    inside = simple.Show(helper[ports.ISOSURFACE], view)
    solid(inside, _ISOSURFACE)
    style(inside, Opacity=0.13, Ambient=0.25, Specular=0.3, Pickable=0)

    # In a volume, a region would take the click that is meant for a ring behind it.
    regions = simple.Show(persistence[pipeline.REGIONS], view)
    style(regions, LineWidth=1.3, Ambient=0.3, BackfaceRepresentation="Cull Backface")
    is_volume = pipeline.is_volume(helper)
    style(regions, Opacity=0.15 if is_volume else 1, Pickable=not is_volume)
    names = {p: f"dimension {p}" for p in range(4)}
    as_categories(colour_by(regions, "CELLS", "PairType"), names, COLOURS)

    caption = simple.Show(helper[ports.CAPTION], view, "TextSourceRepresentation")
    style(caption, WindowLocation="Upper Left Corner", FontSize=15, Justification="Left")
    # When the camera is close to a ring, the data lies behind the caption, so the caption needs
    # a background of its own. ParaView draws that background only while it shows the border.
    style(caption, Color=_CAPTION_TEXT, BackgroundColor=_CAPTION_BACKGROUND)
    style(caption, ShowBorder="Always", Padding=3)
    # The diagram's legend says what the colours mean. The user's other displays keep theirs.
    simple.HideUnusedScalarBars(view)
    for colours in (regions.LookupTable, simple.GetColorTransferFunction(COLOUR)):
        if (legend := colours.SMProxy.FindScalarBarRepresentation(view.SMProxy)) is not None:
            wrapped(legend).Visibility = 0
