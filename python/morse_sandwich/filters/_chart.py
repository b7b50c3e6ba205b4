"""DMS Diagram Chart: a diagram as the table that ParaView's line chart draws."""

from __future__ import annotations

from typing import Any, ClassVar

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkTable

from .._adapters.drawing import distinct, drawable
from .._adapters.vtk.blocks import CELLS, blocks_of
from .._adapters.vtk.build import add_arrays
from .._base.job import Job
from .._base.types import Array, VTKObject
from ._base import Filter
from ._ranks import Ranks

BIRTH, DIAGONAL = "birth", "diagonal"


def series_name(dimension: int, finite: bool) -> str:
    return f"dimension {dimension}" + ("" if finite else ", infinite")


class DiagramChartFilter(Filter):
    """A column of births, and a column of deaths for each series, with NaN in the others' rows.
    Pairs too close to tell apart in a picture appear once.
    """

    _LABEL = "DMS Diagram Chart"
    _DEFAULTS: ClassVar[dict[str, Any]] = {}

    def __init__(self) -> None:
        super().__init__(outputs=1, output_type="vtkTable")

    def _execute(self, data: VTKObject, ranks: Ranks, job: Job) -> list[VTKObject]:
        blocks = [block for block in blocks_of(data) if block.count(CELLS)]
        if not blocks:
            return []
        birth, death, dimension, is_finite = (
            blocks[0].array(CELLS, name) for name in ("Birth", "Death", "PairType", "IsFinite")
        )
        birth, death = np.split(drawable(np.concatenate([birth, death])), 2)
        ends = np.array([min(birth.min(), death.min()), max(birth.max(), death.max())])

        series: dict[str, tuple[Array, Array]] = {DIAGONAL: (ends, ends)}
        for finite in (True, False):
            for p in range(4):
                rows = np.flatnonzero((dimension == p) & (is_finite == finite))
                rows = rows[distinct(birth[rows], death[rows], *ends)]
                if len(rows):
                    series[series_name(p, finite)] = birth[rows], death[rows]

        columns = {BIRTH: np.concatenate([x for x, _ in series.values()])}
        start = 0
        for name, (_, y) in series.items():
            columns[name] = np.full(len(columns[BIRTH]), np.nan)
            columns[name][start : start + len(y)] = y
            start += len(y)
        table = vtkTable()
        add_arrays(table.GetRowData(), columns)
        return [table]
