"""The data and its features in the render view. This runs inside ParaView."""

from __future__ import annotations

from typing import Any

from paraview import simple

from .._adapters.drawing import COLOURS
from .looks import colour_by, cosmetic, create, rgb, solid, style

_FAINT = "#B4B9C2"


def show_features(persistence: Any, points: Any, dimension: int, view: Any) -> None:
    """In the colours that their dimensions have in the diagram."""
    cycles = simple.Show(persistence[1], view)
    solid(cycles, COLOURS[1])
    style(cycles, LineWidth=5, RenderLinesAsTubes=1)
    regions, ends = simple.Show(persistence[2], view), simple.Show(points, view)
    style(regions, LineWidth=3, Specular=0.2)
    if dimension == 3:
        _thin_out_large_regions(persistence, regions)
    style(ends, PointSize=11, RenderPointsAsSpheres=1)
    with cosmetic():
        for display, association in ((regions, "CELLS"), (ends, "POINTS")):
            colours = colour_by(display, association, "PairType")
        colours.InterpretValuesAsCategories = 1
        colours.Annotations = [text for p in range(4) for text in (str(p), f"dimension {p}")]
        colours.IndexedColors = [level for colour in COLOURS for level in rgb(colour)]
    with cosmetic():
        simple.HideUnusedScalarBars(view)


def refresh(persistence: Any) -> None:
    """After other features are chosen."""
    for view in simple.GetRenderViews():
        regions = simple.servermanager.GetRepresentation(persistence[2], view)
        if regions is not None and regions.Opacity < 1:
            _thin_out_large_regions(persistence, regions)
    simple.RenderAllViews()


def _thin_out_large_regions(persistence: Any, display: Any) -> None:
    """A region that fills much of the volume would hide the ones inside it."""
    with cosmetic():
        display.Opacity = 0.6
        persistence[2].UpdatePipeline(simple.GetTimeKeeper().Time)
        ends = persistence.Input.GetDataInformation().GetBounds()
        x, y, z = (high - low for low, high in zip(ends[::2], ends[1::2]))
        if persistence[2].CellData["Length"].GetRange()[1] > (x * y + y * z + z * x) / 2:
            display.Opacity = 0.25


def show_data(persistence: Any, dimension: int, level: float, view: Any) -> None:
    """An image or a surface in grey. A volume gets its outline, and a faint contour at `level`."""
    source, (association, name) = persistence.Input, _field_of(persistence)
    display = simple.Show(source, view)
    is_turned = _is_turned(source)  # Outline, Slice and Contour treat it as if it were not.
    if dimension < 3 and not _is_grid(source):
        solid(display, _FAINT)
        style(display, Representation="Surface", Opacity=0.45)
    elif dimension < 3:
        _in_grey(display, association, name)
        style(display, Representation="Surface" if is_turned else display.Representation)
    else:
        style(display, Representation="Feature Edges" if is_turned else "Outline")
        solid(display, "#808080")
        with cosmetic():
            if is_turned:  # Transform gives it points of its own.
                source = create("Transform", Input=source)
                source.UpdatePipeline(simple.GetTimeKeeper().Time)
            _show_inside(source, association, name, level, view)
    with cosmetic():
        simple.HideUnusedScalarBars(view)


def _field_of(persistence: Any) -> tuple[str, str]:
    """A script may have left the choice to the filter, which takes the active or the only array."""
    association, name = list(persistence.ScalarField)[-2:]
    if name:
        return association, name
    source = persistence.Input
    association, arrays = (
        ("POINTS", source.PointData) if len(source.PointData) else ("CELLS", source.CellData)
    )
    active = arrays.GetFieldData().GetAttributeInformation(0)
    return association, active.GetName() if active else next(iter(arrays.keys()))


def _show_inside(source: Any, association: str, name: str, level: float, view: Any) -> None:
    array = source.PointData.GetArray(name) if association == "POINTS" else None
    if array is not None and array.GetNumberOfComponents() == 1:
        inside = create("Contour", Input=source, ContourBy=["POINTS", name], Isosurfaces=[level])
        display = simple.Show(inside, view)
        solid(display, _FAINT)
        style(display, Opacity=0.25)
    else:
        inside = create("Slice", Input=source)
        inside.SliceType.Normal = [0, 0, 1]
        display = simple.Show(inside, view)
        _in_grey(display, association, name)
        style(display, Opacity=0.6)
    style(display, Pickable=0)


def _in_grey(display: Any, association: str, name: str) -> None:
    with cosmetic():
        colours = colour_by(display, association, name)
        colours.RGBPoints = [0, 0.25, 0.25, 0.25, 1, 0.97, 0.97, 0.97]
        colours.ColorSpace = "RGB"
        display.RescaleTransferFunctionToDataRange()
        style(display, Pickable=0)


def aim_camera(source: Any, dimension: int, is_picture: bool, view: Any) -> None:
    if dimension == 3:
        way, up = (0.55, -0.75, 0.45), (0, 0, 1)
    elif is_picture:  # Its first row is at the top.
        way, up = (0, 0, -1), (0, -1, 0)
    else:  # Along the axis in which it is thinnest.
        low_high = source.GetDataInformation().GetBounds()
        thin = min(range(3), key=lambda axis: (low_high[2 * axis + 1] - low_high[2 * axis], -axis))
        way, up = (thin == 0, -(thin == 1), thin == 2), (0, thin == 2, thin != 2)
    style(
        view,
        CameraPosition=list(map(float, way)),
        CameraFocalPoint=[0, 0, 0],
        CameraViewUp=list(map(float, up)),
    )
    simple.ResetCamera(view)
    with cosmetic():
        view.ResetCamera(True)  # As close as fits.


def _is_grid(source: Any) -> bool:
    return bool(source.GetDataInformation().DataInformation.IsDataStructured())


def _is_turned(source: Any) -> bool:
    with cosmetic():  # A remote server's data is out of reach.
        data = source.GetClientSideObject().GetOutputDataObject(source.Port)
        return data.IsA("vtkImageData") and not data.GetDirectionMatrix().IsIdentity()
    return False
