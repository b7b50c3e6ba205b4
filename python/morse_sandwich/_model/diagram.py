"""The persistence diagram that users hold.

The rest of the package uses its public members and the functions at the end of this file. Those are
not methods, so that they make no promise to users.
"""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import repeat
from typing import Any, Generic, TypeVar

import numpy as np

from .._base.checks import flag, real_array, require, whole_number
from .._base.job import Job
from .._base.types import Array, PathLike, VTKObject
from .cycles import CycleTable
from .domain import ALL_DIMENSIONS
from .geometry import Places
from .regions import UNDEFINED, RegionTable
from .summaries import count_reached, widest_gap

Table = TypeVar("Table")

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
class Source:
    """What the outputs need to know of the input."""

    name: str
    superlevel: bool
    dimension: int
    places: Places
    computed: int = ALL_DIMENSIONS  # a bit for each dimension that was asked for
    connectivity: str | None = None


@dataclass(frozen=True)
class ByRow(Generic[Table]):
    """Row i of a diagram has entry `index[i]` of the table, or none if that is negative."""

    table: Table
    index: Array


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
    _source: Source
    _cycles: ByRow[CycleTable] | None = None
    _regions: ByRow[RegionTable] | None = None

    @cached_property
    def persistence(self) -> Array:
        """The distance from birth to death, as float64."""
        low, high = self.birth, self.death
        if self._source.superlevel:
            low, high = high, low
        if low.dtype.kind != "f":  # Exact, even across the whole range of int64.
            return (high.astype(np.uint64) - low.astype(np.uint64)).astype(np.float64)
        with np.errstate(over="ignore", invalid="ignore"):
            wide = np.promote_types(low.dtype, np.float64)
            gap = np.subtract(high, low, dtype=wide).astype(np.float64, copy=False)
        gap[low == high] = 0
        return gap

    @property
    def connectivity(self) -> str | None:
        """The option that it was computed with: None, "faces" or "corners"."""
        return self._source.connectivity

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
        return select(self, lambda columns: [column[selection] for column in columns])

    def top(self, n: int, dimension: int | None = None) -> Diagram:
        """The `n` most persistent pairs, most persistent first. Infinite classes lead."""
        return self[top_rows(self, whole_number(n, "n"), rows_of(self, dimension))]

    def intervals(self, dimension: int, ascending: bool = False) -> Array:
        """(birth, death) rows as float64, with ±inf for the death of an infinite class.

        GUDHI and persim need birth <= death, so give them `ascending=True`, which negates a
        superlevel diagram.
        """
        rows = rows_of(self, dimension)
        intervals = np.column_stack([self.birth[rows], self.death[rows]]).astype(np.float64)
        intervals[~self.is_finite[rows], 1] = -np.inf if self._source.superlevel else np.inf
        return (
            0.0 - intervals
            if flag(ascending, "ascending") and self._source.superlevel
            else intervals
        )

    def cycle(self, i: int) -> Array:
        """The edges of the cycle of row `i`, as (m, 2) vertex ids in walking order.

        It is empty for a row that `max_cycles` or `ignore_boundary` left without a cycle.
        """
        i = operator.index(i)
        cycles = cycles_of(self)
        if self.dimension[i] != 1:
            raise ValueError(f"row {i} has dimension {self.dimension[i]}; only 1 has cycles")
        cycle = cycles.index[i]
        start, stop = cycles.table.offsets[cycle : cycle + 2] if cycle >= 0 else (0, 0)
        return cycles.table.edges[start:stop].copy()

    def region(self, i: int) -> Array:
        """The sorted vertex ids of the feature of row `i`.

        For dimension 0, that is the component just before it dies. For a finite class of one
        dimension below the domain's, it is the void at its birth. It is empty for a row that
        `max_regions` left without one.
        """
        i, regions, top = operator.index(i), regions_of(self), self._source.dimension
        if self.dimension[i] != 0 and not (self.dimension[i] == top - 1 and self.is_finite[i]):
            kind = "a finite" if self.is_finite[i] else "an infinite"
            voids = f", and finite ones of dimension {top - 1}," * (top >= 2)
            raise ValueError(
                f"row {i} is {kind} class of dimension {self.dimension[i]}; only classes of "
                f"dimension 0{voids} have regions"
            )
        if regions.index[i] == UNDEFINED:
            raise ValueError(f"row {i} has no void, as the mesh is not a manifold there")
        return (
            regions.table.vertices(regions.index[i])
            if regions.index[i] >= 0
            else np.empty(0, np.int64)
        )

    def betti(self, level: Any) -> Array:
        """How many classes are alive at that value, by dimension from 0 to the domain's.

        A class is alive from its birth on, and no longer at its death. An array of levels gives a
        row for each. Pairs that `min_persistence` or `dimensions` left out are not counted.
        """
        levels, superlevel = real_array(level, "level"), self._source.superlevel
        if (levels != levels).any():
            raise ValueError("level must be a number, not NaN")
        counts = []
        for p in range(self._source.dimension + 1):
            rows = self.dimension == p
            born, dead = self.birth[rows], self.death[rows & self.is_finite]
            counts.append(
                count_reached(born, levels, superlevel) - count_reached(dead, levels, superlevel)
            )
        return np.stack(counts, axis=-1).astype(np.int64)

    def suggest_threshold(self, dimension: int | None = None) -> float:
        """A `min_persistence` that keeps the few finite pairs that stand out: 30 at most.

        It is a heuristic, which looks for a wide gap among the largest persistences. It finds one
        in pure noise too, so look at `plot_curve` before you rely on it.
        """
        rows = rows_of(self, dimension)
        return widest_gap(self.persistence[rows[self.is_finite[rows]]])

    def to_polydata(self, embed_in_domain: bool = False) -> VTKObject:
        """A vtkPolyData with a line per pair: the filter's first output.

        In a program that has imported PyVista, it is that library's subclass of vtkPolyData.
        """
        require("vtkmodules", "polydata")
        from .._adapters.vtk.outputs import diagram_polydata

        return _for_pyvista(diagram_polydata(self, Job(), embed_in_domain))

    def cycles_to_polydata(self) -> VTKObject:
        """A vtkPolyData with the cycles in world coordinates: the filter's second output."""
        require("vtkmodules", "polydata")
        from .._adapters.vtk.outputs import cycles_polydata

        return _for_pyvista(cycles_polydata(self))

    def regions_to_polydata(self) -> VTKObject:
        """A vtkPolyData with the regions' closed surfaces, or in 2D their outlines."""
        require("vtkmodules", "polydata")
        from .._adapters.vtk.regions import regions_polydata

        return _for_pyvista(regions_polydata(self, Job()))

    def to_table(self) -> dict[str, Array]:
        """The columns by name, as `pandas.DataFrame` and its kin take them."""
        return {name: getattr(self, name) for name in COLUMNS}

    def plot(self, ax: Any = None) -> Any:
        """Draw death against birth on matplotlib axes, and return them."""
        from .._adapters.plot import plot_diagram

        return plot_diagram(self, ax)

    def plot_barcode(self, ax: Any = None) -> Any:
        """Draw the longest bars of each dimension, and return the axes."""
        from .._adapters.plot import plot_barcode

        return plot_barcode(self, ax)

    def plot_curve(self, ax: Any = None) -> Any:
        """Draw how many pairs each `min_persistence` keeps, and return the axes."""
        from .._adapters.plot import plot_curve

        return plot_curve(self, ax)

    def plot_betti(self, ax: Any = None) -> Any:
        """Draw how many classes are alive at each value, and return the axes."""
        from .._adapters.plot import plot_betti

        return plot_betti(self, ax)

    def save(self, path: PathLike) -> None:
        """Write .npz, .vtp, .vtu or .csv. The file appears whole or not at all."""
        from .._io.saved import save

        save(self, path)

    def __repr__(self) -> str:
        sets = "superlevel" if self._source.superlevel else "sublevel"
        joined = f", joined by {self.connectivity}" if self.connectivity else ""
        count = f"{len(self):,} pair" + "s" * (len(self) != 1)
        lines = [f"Diagram of {self._source.name!r} ({sets} sets{joined}): {count}"]
        for dimension in np.flatnonzero(np.bincount(self.dimension)):
            rows = self.dimension == dimension
            finite = self.persistence[rows & self.is_finite]
            line = f"  dimension {dimension}: {len(finite):,} finite"
            if len(finite):
                line += f" (persistence up to {finite.max():.6g})"
            line += f", {np.count_nonzero(rows) - len(finite):,} infinite"
            if dimension == 1 and self._cycles is not None:
                line += f", {np.count_nonzero(self._cycles.index >= 0):,} with a cycle"
            if self._regions is not None and (
                held := np.count_nonzero(self._regions.index[rows] >= 0)
            ):
                line += f", {held:,} with a region"
            lines.append(line)
        return "\n".join(lines)


def _for_pyvista(polydata: VTKObject) -> VTKObject:
    pyvista = sys.modules.get("pyvista")
    return polydata if pyvista is None else pyvista.wrap(polydata)


def source_of(diagram: Diagram) -> Source:
    return diagram._source


def has_cycles(diagram: Diagram) -> bool:
    return diagram._cycles is not None


def cycles_of(diagram: Diagram) -> ByRow[CycleTable]:
    if diagram._cycles is None:
        raise ValueError("this diagram has no cycles; compute it with cycles=True or 'short'")
    return diagram._cycles


def with_cycles(diagram: Diagram, table: CycleTable, index: Array) -> Diagram:
    return replace(diagram, _cycles=ByRow(table, index))


def has_regions(diagram: Diagram) -> bool:
    return diagram._regions is not None


def regions_of(diagram: Diagram) -> ByRow[RegionTable]:
    if diagram._regions is None:
        raise ValueError("this diagram has no regions; compute it with regions=True")
    return diagram._regions


def with_regions(diagram: Diagram, table: RegionTable, index: Array) -> Diagram:
    return replace(diagram, _regions=ByRow(table, index))


def select(diagram: Diagram, pick: Callable[[list[Array]], list[Array]]) -> Diagram:
    """`pick` gets every array that has an entry per row, and takes the same rows of each."""
    names = [name for name in COLUMNS if name != "persistence"]
    tables = {name: part for name, part in vars(diagram).items() if isinstance(part, ByRow)}
    picked = pick([getattr(diagram, name) for name in names] + [t.index for t in tables.values()])
    changes: dict[str, Any] = dict(zip(names, picked))
    for (name, part), index in zip(tables.items(), picked[len(names) :]):
        changes[name] = ByRow(part.table, index)
    return replace(diagram, **changes)


def split(diagram: Diagram, starts: list[int]) -> list[Diagram]:
    """The rows from each start up to the next, as views. There must be no cycles or regions."""
    parts = list(map(slice, starts, starts[1:]))
    columns = (getattr(diagram, name) for name in COLUMNS if name != "persistence")
    views = (map(column.__getitem__, parts) for column in columns)
    return list(map(Diagram, *views, repeat(diagram._source)))


def rows_of(diagram: Diagram, dimension: int | None) -> Array:
    if dimension is None:
        return np.arange(len(diagram))
    return np.flatnonzero(diagram.dimension == whole_number(dimension, "dimension"))


def top_rows(diagram: Diagram, n: int, rows: Array) -> Array:
    """The `n` most persistent of these rows, most persistent first. Infinite classes lead."""
    if 0 < n < len(rows):  # Sort only those that can be among the first n.
        score = np.where(diagram.is_finite[rows], diagram.persistence[rows], np.inf)
        rows = rows[score >= np.partition(score, -n)[-n]]
    return rows[np.lexsort([-diagram.persistence[rows], diagram.is_finite[rows]])[:n]]
