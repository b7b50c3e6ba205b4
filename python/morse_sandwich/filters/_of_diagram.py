"""This is the base class of the filters whose input is the output Diagram."""

from __future__ import annotations

import zlib
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkPolyData, vtkTable

from .._adapters.vtk.blocks import CELLS, POINTS, Block, blocks_of, to_numpy
from .._adapters.vtk.build import add_arrays, vtk_cells
from .._adapters.vtk.outputs import FEATURED, description_of, texts_of
from .._adapters.vtk.pair_lines import VERTEX_ID
from .._base.job import Job
from .._base.types import Array, VTKObject
from ._base import Filter
from ._ranks import Ranks

T = TypeVar("T")

PAIR = "PairIdentifier"


def series_name(dimension: int, finite: bool) -> str:
    return f"dimension {dimension}" + ("" if finite else ", infinite")


def table_of(columns: dict[str, Array]) -> VTKObject:
    table = vtkTable()
    add_arrays(table.GetRowData(), columns)
    return table


def series_table(x_name: str, series: dict[str, tuple[Array, Array]]) -> VTKObject:
    """A column of all the x, and a column of y for each series, with NaN in the others' rows."""
    columns = {x_name: np.concatenate([x for x, _ in series.values()]).astype(np.float64)}
    start = 0
    for name, (_, y) in series.items():
        columns[name] = np.full(len(columns[x_name]), np.nan)
        columns[name][start : start + len(y)] = y
        start += len(y)
    return table_of(columns)


class Lines:
    """A diagram's lines, or those that a filter such as Threshold has left of them."""

    def __init__(self, block: Block) -> None:
        if not {PAIR, "PairType", "Birth", "Death"} <= set(block.names(CELLS)):
            raise ValueError("its input must be the output Diagram of DMS Persistence")
        self._block, self.description = block, description_of(block.data)
        # ParaView copies the data set for every update, but its arrays stay the same.
        self.stamp = block.data.GetCellData().GetArray("Birth").GetMTime()

    @classmethod
    def of_nothing(cls) -> Lines:
        """For the empty output that DMS Persistence has after an error."""
        data = vtkPolyData()
        data.SetLines(vtk_cells(np.zeros(1, np.int64), np.empty(0, np.int64)))
        names = PAIR, "PairType", "Birth", "Death", "Persistence", "IsFinite"
        add_arrays(data.GetCellData(), dict.fromkeys(names, np.empty(0, np.int64)))
        add_arrays(data.GetPointData(), dict.fromkeys((VERTEX_ID, "CriticalType"), np.empty(0)))
        add_arrays(data.GetPointData(), {"Coordinates": np.empty((0, 3))})
        return cls(Block(0, "0", data))

    def __getitem__(self, name: str) -> Array:
        return self._block.array(CELLS, name)

    def at_ends(self, name: str, cells: Array | slice = slice(None)) -> Array:
        """A point array, as (line, end, ...). A line starts at its birth."""
        data = self._block.data
        lines = data.GetLines() if data.IsA("vtkPolyData") else data.GetCells()
        ends = to_numpy(lines.GetConnectivityArray())
        if len(ends) != 2 * self._block.count(CELLS) or name not in self._block.names(POINTS):
            raise ValueError("its input must be the output Diagram of DMS Persistence")
        return self._block.array(POINTS, name)[ends.reshape(-1, 2)[cells]]

    def checksum(self) -> int:
        columns = self["Birth"], self["Death"], self._block.array(POINTS, VERTEX_ID)
        return sum(zlib.crc32(np.ascontiguousarray(column).data) for column in columns)

    def note(self, name: str) -> Array | None:
        array = self._block.data.GetFieldData().GetArray(name)
        return None if array is None else to_numpy(array)

    def texts(self, name: str) -> list[str]:
        return texts_of(self._block.data, name)

    def pairs(self, cells: Any) -> Array:
        return self[PAIR][cells]

    def cells_of(self, pairs: Any, in_order: bool = False) -> Array:
        """The cells of these pairs, sorted.

        With `in_order` they follow the order of the pairs, and every pair must be present.
        """
        ids, pairs = self[PAIR], np.asarray(pairs, np.int64)
        pairs = pairs if in_order else np.unique(pairs[pairs >= 0])
        if (pairs < len(ids)).all() and np.array_equal(ids[pairs], pairs):
            return pairs
        cells = np.flatnonzero(np.isin(ids, pairs))
        return cells[np.searchsorted(ids[cells], pairs)] if in_order else cells

    def featured(self) -> Array:
        """The cells of the pairs whose features are shown."""
        pairs = self.note(FEATURED)
        return np.flatnonzero(self[PAIR] >= 0) if pairs is None else self.cells_of(pairs)


class DiagramFilter(Filter):
    def __init__(self, *output_types: str) -> None:
        super().__init__(*output_types)
        self._kept: tuple[int, Any] | None = None

    def _output(self, lines: Lines) -> VTKObject:
        raise NotImplementedError

    def _execute(self, data: VTKObject, ranks: Ranks, job: Job) -> list[VTKObject]:
        return [self._output(Lines(block)) for block in blocks_of(data)[:1]]

    def _once(self, make: Callable[[Lines], T], lines: Lines) -> T:
        """A selection leaves the pairs as they are, and there may be millions."""
        if self._kept is None or self._kept[0] != lines.stamp:
            self._kept = lines.stamp, make(lines)
        return self._kept[1]
