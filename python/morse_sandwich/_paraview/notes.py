"""What the views know of a diagram. It is data information, which a remote server gives too."""

from __future__ import annotations

from typing import Any, NamedTuple

from paraview import servermanager, simple

from ..filters import _curve

Range = tuple[float, float]


class Field(NamedTuple):
    association: str
    name: str
    component: int  # as the filter's property


class Notes(NamedTuple):
    field: Field
    dimension: int
    values: Range
    pairs: int
    level: float
    numbering: float


def notes_of(persistence: Any, curve: Any, time: float) -> Notes | None:
    """None if there is no diagram, as after an error."""
    curve.UpdatePipeline(time)
    ranges = {name: array.GetRange() for name, array in curve.FieldData.items()}
    if _curve.VALUES not in ranges:
        return None
    dimension, count, level, numbering = (
        ranges[name][0] for name in (_curve.DIMENSION, _curve.COUNT, _curve.LEVEL, _curve.NUMBERING)
    )
    values = ranges[_curve.VALUES]
    return Notes(field_of(persistence), int(dimension), values, int(count), level, numbering)


def field_of(persistence: Any) -> Field:
    """A script may have left the choice to the filter, which takes the active or the only array."""
    association, name = list(persistence.ScalarField)[-2:]
    source, component = (
        persistence.Input,
        persistence.SMProxy.GetProperty("Component").GetElement(0),
    )
    if not name or association not in ("POINTS", "CELLS"):
        association = "POINTS" if len(source.PointData) else "CELLS"
        arrays = source.PointData if association == "POINTS" else source.CellData
        active = arrays.GetFieldData().GetAttributeInformation(0)
        name = active.GetName() if active else next(iter(arrays.keys()), "")
    return Field(association, name, component)


def array_of(source: Any, field: Field) -> Any:
    arrays = source.PointData if field.association == "POINTS" else source.CellData
    return arrays.GetArray(field.name)


def extents_of(source: Any) -> list[float]:
    ends = source.GetDataInformation().GetBounds()
    return [high - low for low, high in zip(ends[::2], ends[1::2])]


def is_flat(source: Any) -> bool:
    """It lies in a plane of the axes, or is a grid of one layer, however it is turned."""
    ends = source.GetDataInformation().GetExtent()
    return not all(extents_of(source)) or any(a == b for a, b in zip(ends[::2], ends[1::2]))


def data_name(persistence: Any) -> str:
    """That of the file or the source at the head of the pipeline."""
    source = persistence.Input
    while (inputs := source.SMProxy.GetProperty("Input")) and inputs.GetNumberOfProxies():
        source = servermanager._getPyProxy(inputs.GetProxy(0))
    return source.SMProxy.GetSessionProxyManager().GetProxyName("sources", source.SMProxy) or ""


def times_of(source: Any) -> list[float]:
    """The session's time steps, if this source changes with time."""
    if not source.GetDataInformation().DataInformation.GetHasTime():
        return []
    steps = simple.GetTimeKeeper().SMProxy.GetProperty("TimestepValues")
    return [steps.GetElement(i) for i in range(steps.GetNumberOfElements())]
