"""The persistence diagram that users hold."""

from __future__ import annotations

import operator
import sys
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ._checks import flag, require, whole_number
from ._cycles import CycleTable
from ._geometry import Places
from ._types import Array, PathLike, VTKObject

COLUMNS = (
    "dimension",
    "birth",
    "death",
    "persistence",
    "is_finite",
    "birth_vertex",
    "death_vertex",
)


@dataclass(frozen=True)
class Origin:
    """What the outputs need to know of the input."""

    name: str
    superlevel: bool
    dimension: int
    places: Places


@dataclass(frozen=True, eq=False, repr=False)
class Diagram:
    """Persistence pairs, as NumPy columns with a row per pair.

    Rows come by dimension. `birth` and `death` have the input's type. An
    infinite class has `is_finite` false, and the domain's last vertex as its death.
    Get one from `persistence` or `load`; the constructor is not public.
    """

    dimension: Array
    birth: Array
    death: Array
    is_finite: Array
    birth_vertex: Array
    death_vertex: Array
    _origin: Origin
    _cycles: CycleTable | None = None
    _cycle_of_row: Array | None = None  # an index into `_cycles`, or -1

    @cached_property
    def persistence(self) -> Array:
        """The distance from birth to death, as float64."""
        low, high = self.birth, self.death
        if self._origin.superlevel:
            low, high = high, low
        if low.dtype.kind != "f":  # Exact, even across the whole range of int64.
            return (high.astype(np.uint64) - low.astype(np.uint64)).astype(np.float64)
        with np.errstate(over="ignore", invalid="ignore"):
            wide = np.promote_types(low.dtype, np.float64)
            gap = np.subtract(high, low, dtype=wide).astype(np.float64, copy=False)
        gap[low == high] = 0
        return gap

    def __len__(self) -> int:
        return len(self.dimension)

    def __getitem__(self, selection: Any) -> Diagram:
        """The rows that an index, a slice, an index array or a boolean array selects."""
        if isinstance(selection, (str, tuple)):
            raise TypeError("select rows here; the columns are attributes, such as diagram.birth")
        if not isinstance(selection, slice):
            selection = np.atleast_1d(selection)
            if selection.ndim > 1:
                raise IndexError("a selection of rows must have one axis")
            if selection.dtype == bool and len(selection) == len(self):
                selection = np.flatnonzero(selection)  # NumPy is slow on scattered flags.
            elif selection.size == 0:
                selection = selection.astype(np.intp)
        return replace(self, **{name: rows[selection] for name, rows in self._stored().items()})

    def top(self, n: int, dimension: int | None = None) -> Diagram:
        """The `n` most persistent pairs, most persistent first. Infinite classes lead."""
        return self[self._top_rows(whole_number(n, "n"), self._rows(dimension))]

    def intervals(self, dimension: int, ascending: bool = False) -> Array:
        """(birth, death) rows as float64, with ±inf for the death of an infinite class.

        GUDHI and persim need birth <= death, so give them `ascending=True`, which negates a
        superlevel diagram.
        """
        rows = self._rows(dimension)
        intervals = np.column_stack([self.birth[rows], self.death[rows]]).astype(np.float64)
        intervals[~self.is_finite[rows], 1] = -np.inf if self._origin.superlevel else np.inf
        return (
            0.0 - intervals
            if flag(ascending, "ascending") and self._origin.superlevel
            else intervals
        )

    def cycle(self, i: int) -> Array:
        """The edges of the cycle of row `i`, as (m, 2) vertex ids in walking order.

        It is empty for a row that `max_cycles` or `ignore_boundary` left without a cycle.
        """
        i = operator.index(i)
        if self._cycles is None or self._cycle_of_row is None:
            raise ValueError("this diagram has no cycles; compute it with cycles=True or 'short'")
        if self.dimension[i] != 1:
            raise ValueError(f"row {i} has dimension {self.dimension[i]}; only 1 has cycles")
        cycle = self._cycle_of_row[i]
        start, stop = self._cycles.offsets[cycle : cycle + 2] if cycle >= 0 else (0, 0)
        return self._cycles.edges[start:stop].copy()

    def to_polydata(self, embed_in_domain: bool = False) -> VTKObject:
        """A vtkPolyData with a line per pair: the filter's first output.

        In a program that has imported PyVista, it is that library's subclass of vtkPolyData.
        """
        require("vtkmodules", "polydata")
        from ._vtk.outputs import diagram_polydata

        return _for_pyvista(diagram_polydata(self, embed_in_domain))

    def cycles_to_polydata(self) -> VTKObject:
        """A vtkPolyData with the cycles in world coordinates: the filter's second output."""
        require("vtkmodules", "polydata")
        from ._vtk.outputs import cycles_polydata

        return _for_pyvista(cycles_polydata(self))

    def to_table(self) -> dict[str, Array]:
        """The columns by name, as `pandas.DataFrame` and its kin take them."""
        return {name: getattr(self, name) for name in COLUMNS}

    def plot(self, ax: Any = None) -> Any:
        """Draw death against birth on matplotlib axes, and return them."""
        from ._plot import plot_diagram

        return plot_diagram(self, ax)

    def plot_barcode(self, ax: Any = None) -> Any:
        """Draw the longest bars of each dimension, and return the axes."""
        from ._plot import plot_barcode

        return plot_barcode(self, ax)

    def plot_curve(self, ax: Any = None) -> Any:
        """Draw how many pairs each `min_persistence` keeps, and return the axes."""
        from ._plot import plot_curve

        return plot_curve(self, ax)

    def save(self, path: PathLike) -> None:
        """Write .npz, .vtp, .vtu or .csv. The file appears whole or not at all."""
        from ._io.diagrams import save

        save(self, path)

    def __repr__(self) -> str:
        sets = "superlevel" if self._origin.superlevel else "sublevel"
        count = f"{len(self):,} pair" + "s" * (len(self) != 1)
        lines = [f"Diagram of {self._origin.name!r} ({sets} sets): {count}"]
        for dimension in np.flatnonzero(np.bincount(self.dimension)):
            rows = self.dimension == dimension
            finite = self.persistence[rows & self.is_finite]
            line = f"  dimension {dimension}: {len(finite):,} finite"
            if len(finite):
                line += f" (persistence up to {finite.max():.6g})"
            line += f", {np.count_nonzero(rows) - len(finite):,} infinite"
            if dimension == 1 and self._cycle_of_row is not None:
                line += f", {np.count_nonzero(self._cycle_of_row >= 0):,} with a cycle"
            lines.append(line)
        return "\n".join(lines)

    def _stored(self) -> dict[str, Any]:
        """The fields that have an entry per row."""
        names = [name for name in COLUMNS if name != "persistence"]
        names += ["_cycle_of_row"] * (self._cycle_of_row is not None)
        return {name: getattr(self, name) for name in names}

    def _rows(self, dimension: int | None) -> Array:
        if dimension is None:
            return np.arange(len(self))
        return np.flatnonzero(self.dimension == whole_number(dimension, "dimension"))

    def _top_rows(self, n: int, rows: Array) -> Array:
        if 0 < n < len(rows):  # Sort only those that can be among the first n.
            score = np.where(self.is_finite[rows], self.persistence[rows], np.inf)
            rows = rows[score >= np.partition(score, -n)[-n]]
        return rows[np.lexsort([-self.persistence[rows], self.is_finite[rows]])[:n]]


def _for_pyvista(polydata: VTKObject) -> VTKObject:
    pyvista = sys.modules.get("pyvista")
    return polydata if pyvista is None else pyvista.wrap(polydata)
