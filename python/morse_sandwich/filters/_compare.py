"""This module is the filter DMS Compare."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkPolyData
from vtkmodules.vtkCommonExecutionModel import vtkAlgorithm

from .._adapters.drawing import drawable
from .._adapters.vtk.blocks import CELLS, blocks_of
from .._adapters.vtk.build import add_arrays, vtk_array, vtk_cells, vtk_points, vtk_texts
from .._adapters.vtk.outputs import description_of
from .._api.distance import compared
from .._base.job import Job
from .._base.kinds import DIMENSIONS, NUMBER, SWITCH, WHOLE
from .._base.options import Options, declare, options_in
from .._base.types import Array, VTKObject
from .._compute.distance import costs_of, matching_between, norm
from .._io.saved.vtk import diagram_in
from .._model.diagram import Diagram, source_of
from .._model.options import DIAGRAM, Threads
from ._base import POLYDATA, TABLE, Filter
from ._of_diagram import PAIR, series_table, table_of
from ._ranks import Ranks

MATCHING_SERIES = "diagonal", "matching", "input", "other"


@dataclass(frozen=True)
class _Own(Options):
    dimension: int = declare(
        replace(WHOLE, choices=DIMENSIONS.choices, domain=""),
        0,
        "The dimension whose pairs are matched.",
        DIAGRAM,
    )
    p: float = declare(
        replace(NUMBER, domain="from 0"),
        2,
        "The order of the Wasserstein distance. It must be at least 1.",
        DIAGRAM,
    )
    bottleneck: bool = declare(
        SWITCH,
        False,
        "Give the bottleneck distance, which is the cost of the longest line, and ignore P.",
        DIAGRAM,
    )
    embed_in_domain: bool = declare(
        SWITCH,
        False,
        "Draw the lines in the data, from each feature to its partner. A component is at its "
        "birth point, and a loop or a void at its death point, if it has one.",
        DIAGRAM,
    )


class CompareFilter(Filter):
    """Matches the diagrams on input ports 0 and 1, as `morse_sandwich.match` does.

    Port 0 has a line for each match, with its Cost, and the field array Distance. Port 1 is the
    same matching as a table for a line chart, and port 2 a table with the distance.

    Example:
        >>> import morse_sandwich as ms
        >>> from morse_sandwich.filters import CompareFilter
        >>> dms = CompareFilter()
        >>> dms.SetInputDataObject(0, ms.persistence([0, 5, 1]).to_polydata())
        >>> dms.SetInputDataObject(1, ms.persistence([0, 5, 2]).to_polydata())
        >>> _ = dms.Update()
        >>> dms.GetOutputDataObject(0).GetFieldData().GetArray("Distance").GetValue(0)
        1.0
    """

    _LABEL = "DMS Compare"
    _OPTIONS = options_in(_Own, Threads)

    def __init__(self) -> None:
        super().__init__(POLYDATA, TABLE, TABLE)
        self.SetNumberOfInputPorts(2)

    def FillInputPortInformation(self, port: int, information: VTKObject) -> int:
        """A missing Other then gets one message of ours, and not many of the pipeline's."""
        information.Set(vtkAlgorithm.INPUT_IS_OPTIONAL(), port)
        return int(super().FillInputPortInformation(port, information))

    def _execute(self, data: VTKObject, ranks: Ranks, job: Job) -> list[VTKObject]:
        if ranks.rank > 0:  # The first rank holds a whole diagram.
            return []
        if not self.GetNumberOfInputConnections(1):
            raise ValueError("it needs a second diagram; choose Other with Edit > Change Input")
        own = _Own.of(self._given())
        p = math.inf if own.bottleneck else own.p
        (a, ids_a), (b, ids_b) = (
            _diagram(data, "Input"),
            _diagram(self.GetInputDataObject(1, 0), "Other"),
        )
        rows = compared(matching_between, a, b, own.dimension, p, job)
        costs = costs_of(a, b, rows)
        distance = norm(np.append(costs, 0), p)

        dots = _in_diagram(a, b, rows)
        lines = _lines(_in_data(a, b, rows) if own.embed_in_domain else dots)
        arrays = {"Cost": costs, PAIR: ids_a[rows[:, 0]], f"Other{PAIR}": ids_b[rows[:, 1]]}
        add_arrays(lines.GetCellData(), arrays)
        lines.GetCellData().SetActiveScalars("Cost")
        add_arrays(lines.GetFieldData(), {"Distance": np.array([distance])})
        return [lines, _chart(dots, rows), _summary(distance, own)]


def _diagram(data: VTKObject, name: str) -> tuple[Diagram, Array]:
    """With each row's PairIdentifier, and last -1, which is that of the diagonal."""
    if not (blocks := blocks_of(data)):
        if not description_of(data):
            raise ValueError(f"its input {name} is empty")
        return diagram_in(data), np.array([-1], np.int32)
    if not {PAIR, "PairType", "Birth", "Death"} <= set(blocks[0].names(CELLS)):
        raise ValueError(f"its input {name} must be the output Diagram of DMS Persistence")
    ids = blocks[0].array(CELLS, PAIR)
    return diagram_in(blocks[0].data), np.append(ids[ids >= 0].astype(np.int32), np.int32(-1))


def _ends(of_a: Array, of_b: Array, rows: Array) -> Array:
    """As (line, end, axis), from a point for each row. A pair with no partner is at both ends."""
    points = np.concatenate([of_a, of_b])
    at = np.where(rows < 0, -1, rows + np.array([0, len(of_a)]))
    return points[np.where(at < 0, at[:, ::-1], at)]


def _in_diagram(a: Diagram, b: Diagram, rows: Array) -> Array:
    of_a, of_b = (np.column_stack([d.birth, d.death]).astype(np.float64) for d in (a, b))
    ends = drawable(_ends(of_a, of_b, rows))
    ends[rows < 0] = (ends[rows < 0] / 2).sum(axis=1, keepdims=True)  # On the diagonal.
    return np.pad(ends, ((0, 0), (0, 0), (0, 1)))


def _in_data(a: Diagram, b: Diagram, rows: Array) -> Array:
    def places(d: Diagram) -> Array:
        is_at_death = d.is_finite & (d.dimension > 0)
        return source_of(d).places.positions(np.where(is_at_death, d.death_vertex, d.birth_vertex))

    return _ends(places(a), places(b), rows)


def _lines(ends: Array) -> VTKObject:
    lines = vtkPolyData()
    lines.SetPoints(vtk_points(vtk_array(ends.reshape(-1, 3), "Points")))
    lines.SetLines(vtk_cells(np.arange(0, 2 * len(ends) + 1, 2), np.arange(2 * len(ends))))
    return lines


def _chart(ends: Array, rows: Array) -> VTKObject:
    """A row with no death parts one line of the matching from the next."""
    plane = ends[..., :2]
    extent = np.array([plane.min(), plane.max()]) if len(rows) else np.empty(0)
    lines = plane[:, [0, 1, 1]]
    lines[:, 2, 1] = np.nan
    dots = (plane[rows[:, side] >= 0, side].T for side in (0, 1))
    parts: list[Any] = [(extent, extent), lines.reshape(-1, 2).T, *dots]
    return series_table("birth", {name: (x, y) for name, (x, y) in zip(MATCHING_SERIES, parts)})


def _summary(distance: float, own: _Own) -> VTKObject:
    """ParaView shows the first column as a caption."""
    name = "Bottleneck" if own.bottleneck else f"{own.p:g}-Wasserstein"
    table = table_of({})
    text = f"{name} distance in dimension {own.dimension}: {distance:.6g}"
    table.AddColumn(vtk_texts([text], "Caption"))
    table.AddColumn(vtk_array(np.array([distance]), "Distance"))
    return table
