"""The data behind the features, in the render view. This runs inside ParaView."""

from __future__ import annotations

from typing import Any

from paraview import simple

from . import helpers
from .looks import colour_by, solid, style
from .notes import Field, Notes, array_of, extents_of, is_flat
from .scene import keep_in_plane

_FAINT = "#B4B9C2"


def show(persistence: Any, notes: Notes, view: Any) -> None:
    """An image or a surface in grey. A volume gets its border, and a faint contour inside."""
    for helper in reversed(helpers.on_data(persistence)):
        if not any(helpers.consumers(helper)):
            simple.Delete(helper)
    source = persistence.Input
    display = simple.Show(source, view)
    is_turned = _is_turned(source)  # Outline, Slice and Contour treat it as if it were not.
    style(display, Pickable=0)
    if notes.dimension < 3 and (_is_box(source) or not all(extents_of(source))):
        if not is_flat(source):  # One layer of cells, with the features inside it.
            style(display, Representation="Surface", Opacity=0.4)
        elif is_turned:
            style(display, Representation="Surface")
        _in_grey(display, source, notes.field)
        keep_in_plane(display)
    elif notes.dimension == 3 and _is_box(source):
        style(display, Representation="Feature Edges" if is_turned else "Outline")
        solid(display, "#808080")
    else:
        solid(display, _FAINT)
        style(display, Representation="Surface", Opacity=0.45 if notes.dimension < 3 else 0.15)
    if notes.dimension == 3:
        if is_turned:  # Transform gives it points of its own.
            source = helpers.add(persistence, "Transform", source)
            source.UpdatePipeline(view.ViewTime)
        _show_inside(persistence, source, notes, view)
    simple.HideUnusedScalarBars(view)


def set_level(persistence: Any, level: float) -> None:
    for helper in helpers.on_data(persistence):
        if helper.GetXMLName() == "Contour":
            helper.Isosurfaces = [level]


def restore(persistence: Any) -> None:
    """Once the features are gone."""
    for display in helpers.consumers(persistence.Input, "representations"):
        if not getattr(display, "Pickable", 1):
            style(display, Pickable=1, Opacity=1)


def _show_inside(persistence: Any, source: Any, notes: Notes, view: Any) -> None:
    field, array = notes.field, array_of(source, notes.field)
    if field.association == "POINTS" and array is not None and array.GetNumberOfComponents() == 1:
        contour = {"ContourBy": ["POINTS", field.name], "Isosurfaces": [notes.level]}
        display = simple.Show(helpers.add(persistence, "Contour", source, **contour), view)
        solid(display, _FAINT)
        style(display, Opacity=0.15, Ambient=0.35)
    else:
        inside = helpers.add(persistence, "Slice", source)
        inside.SliceType.Normal = [0, 0, 1]
        display = simple.Show(inside, view)
        _in_grey(display, source, field)
        style(display, Opacity=0.35)
    style(display, Pickable=0)


def _in_grey(display: Any, source: Any, field: Field) -> None:
    """With a colour map of its own, as other data may have an array of that name."""
    style(display, UseSeparateColorMap=1, MapScalars=1)
    colours = colour_by(display, field.association, field.name)
    array, component = (
        array_of(source, field),
        -1 if field.component == -1 else max(field.component, 0),
    )
    low, high = (0, 1) if array is None else array.GetComponentFiniteRange(component)
    style(colours, VectorMode="Magnitude" if component < 0 else "Component")
    style(colours, VectorComponent=max(component, 0), ColorSpace="RGB")
    style(colours, RGBPoints=[low, *[0.15] * 3, max(high, low + 1e-30), *[0.97] * 3])


def _is_box(source: Any) -> bool:
    about = source.GetDataInformation().DataInformation
    return bool(about.DataSetTypeIsA("vtkImageData") or about.DataSetTypeIsA("vtkRectilinearGrid"))


def _is_turned(source: Any) -> bool:
    if (algorithm := source.GetClientSideObject()) is None:  # The data is on a remote server.
        return False
    data = algorithm.GetOutputDataObject(source.Port)
    is_image = data is not None and data.IsA("vtkImageData")
    return is_image and not data.GetDirectionMatrix().IsIdentity()
