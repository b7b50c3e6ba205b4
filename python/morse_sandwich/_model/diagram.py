"""This module defines `Diagram`, the public type of a persistence diagram.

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
from .._base.messages import counted
from .._base.types import Array, PathLike, VTKObject
from .cycle_sizes import CycleSizes
from .cycles import CycleTable, MembraneTable
from .domain import ALL_DIMENSIONS
from .geometry import Places
from .regions import UNDEFINED, RegionTable
from .summaries import as_compared, count_reached, widest_gap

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
    """A persistence diagram, as NumPy columns with one row for each pair.

    Get one from `persistence` or `load`; the constructor is not public. `len(diagram)` counts the
    rows. `diagram[rows]` is a diagram of some of the rows. You can index with an integer, a slice,
    an array of indices or a boolean mask.

    Attributes:
        dimension: 0 for a component, 1 for a loop, 2 for a void.
        birth: The value at which the class appears, in the input's type.
        death: The value at which the class disappears. For an infinite class, this is the field's
            maximum, or its minimum for superlevel sets.
        is_finite: False for a class that never dies.
        birth_vertex: The id of the vertex that has the value `birth`.
        death_vertex: The id of the vertex that has the value `death`.

    Example:
        >>> import morse_sandwich as ms
        >>> diagram = ms.persistence([1, 4, 0, 3, 2])
        >>> diagram.birth.tolist(), diagram.death.tolist()
        ([1, 0, 2], [4, 4, 3])
        >>> diagram[diagram.is_finite].birth_vertex.tolist()
        [0, 4]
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
        """The persistence of each class, which is how long it lives.

        Returns:
            The distance from birth to death, as float64. It is never negative. For an infinite
            class, it is the distance to the value in `death`.

        Example:
            >>> import morse_sandwich as ms
            >>> diagram = ms.persistence([1, 4, 0, 3, 2])
            >>> diagram.persistence.tolist()
            [3.0, 4.0, 1.0]
        """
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
        """The connectivity that the diagram was computed with.

        Returns:
            None, "faces" or "corners".

        Example:
            >>> import morse_sandwich as ms
            >>> ms.persistence([[0, 1], [1, 0]], connectivity="faces").connectivity
            'faces'
        """
        return self._source.connectivity

    def __len__(self) -> int:
        return len(self.dimension)

    def __getitem__(self, input_options: Any) -> Diagram:
        """The rows that an index, a slice, an index array or a boolean array selects."""
        if isinstance(input_options, (str, tuple)):
            raise TypeError("select rows here; the columns are attributes, such as diagram.birth")
        if not isinstance(input_options, slice):
            input_options = np.atleast_1d(input_options)
            if input_options.ndim > 1:
                raise IndexError("a selection of rows must have one axis")
            if input_options.dtype == bool and len(input_options) == len(self):
                input_options = np.flatnonzero(input_options)  # NumPy is slow on scattered flags.
            elif input_options.size == 0:
                input_options = input_options.astype(np.intp)
        return select(self, lambda columns: [column[input_options] for column in columns])

    def top(self, n: int, dimension: int | None = None) -> Diagram:
        """Select the most persistent pairs.

        Args:
            n: The number of pairs to select.
            dimension: Select pairs of this dimension only.

        Returns:
            A diagram with the infinite classes first, and then the others by falling persistence.

        Example:
            >>> import morse_sandwich as ms
            >>> diagram = ms.persistence([1, 4, 0, 3, 2])
            >>> diagram.top(2).birth.tolist()
            [0, 1]
        """
        return self[top_rows(self, whole_number(n, "n"), rows_of(self, dimension))]

    def intervals(self, dimension: int, ascending: bool = False) -> Array:
        """Give the births and deaths of one dimension, in the form that GUDHI and persim take.

        Args:
            dimension: The dimension wanted.
            ascending: Negate a superlevel diagram. Those libraries need birth <= death.

        Returns:
            An (n, 2) array of float64. An infinite class dies at inf. In a superlevel diagram it
            dies at -inf, unless `ascending` is set.

        Example:
            >>> import morse_sandwich as ms
            >>> peaks = ms.persistence([5, 1, 3], superlevel=True)
            >>> peaks.intervals(0).tolist()
            [[5.0, -inf], [3.0, 1.0]]
            >>> peaks.intervals(0, ascending=True).tolist()
            [[-5.0, inf], [-3.0, -1.0]]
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
        """Give the cycle of a class of dimension 1. The diagram must have `cycles`.

        Args:
            i: The row.

        Returns:
            Its edges, as (m, 2) vertex ids in walking order. There are none for a row that
            `max_cycles`, `ring_level` or `ignore_boundary` left without a cycle.

        Example:
            >>> import morse_sandwich as ms
            >>> crater = ms.persistence([[0, 1, 2], [7, 9, 3], [6, 5, 4]], cycles="short")
            >>> sorted(crater.cycle(1)[:, 0].tolist())
            [1, 2, 3, 5, 6, 7]
        """
        table, cycle = cycles_of(self).table, self._cycle_of(i)
        start, stop = table.offsets[cycle : cycle + 2] if cycle >= 0 else (0, 0)
        return table.edges[start:stop].copy()

    def membrane(self, i: int) -> Array:
        """Give the surface that fills a class's cycle. The diagram must have `membranes`.

        Args:
            i: The row.

        Returns:
            A row of vertex ids for each face, in order round that face. The faces are triangles, or
            squares with `connectivity="faces"`. There are none for an infinite class, or for a row
            with no cycle.

        Example:
            >>> import morse_sandwich as ms
            >>> crater = ms.persistence([[0, 1, 2], [7, 9, 3], [6, 5, 4]], membranes=True)
            >>> crater.membrane(1).shape
            (6, 3)
        """
        table, cycle = membranes_of(self), self._cycle_of(i)
        one = table.take(np.array([cycle] if cycle >= 0 else [], np.int64))
        return one.vertices[one.faces]

    def _cycle_of(self, i: int) -> int:
        i = operator.index(i)
        if self.dimension[i] != 1:
            raise ValueError(f"row {i} has dimension {self.dimension[i]}; only 1 has cycles")
        return int(cycles_of(self).index[i])

    def cycle_table(self) -> dict[str, Array]:
        """Give the size and position of each cycle, in the form that `pandas.DataFrame` takes.

        Returns:
            A dict of columns, with a row for each class that has a cycle, the most persistent
            first. `row`, `birth`, `death` and `persistence` are from the diagram. `level` is the
            value at which a ring is drawn, or the birth value for a raw or short cycle. `length` is
            the total length of the edges. `perimeter` is the length of the smoothed line, and is
            the figure to quote. `area` is the area of the smoothed membrane, or NaN if there is
            none. `centre_x`, `centre_y` and `centre_z` are the centroid of the line.

        Example:
            >>> import morse_sandwich as ms
            >>> crater = ms.persistence([[0, 1, 2], [7, 9, 3], [6, 5, 4]], cycles="ring")
            >>> crater.cycle_table()["level"].tolist()
            [8.0]
        """
        rows, table = ranked_cycles(self)
        pairs, sizes = self[rows], CycleSizes(table, self._source.places)
        return {
            "row": rows,
            "birth": pairs.birth,
            "death": pairs.death,
            "persistence": pairs.persistence,
            "level": levels_of(pairs, table),
            "length": table.length,
            "perimeter": sizes.perimeters(),
            "area": sizes.areas(),
            **{f"centre_{axis}": along for axis, along in zip("xyz", sizes.centres().T.copy())},
        }

    def region(self, i: int) -> Array:
        """Give the vertices of a component or a void. The diagram must have `regions`.

        Args:
            i: A row of dimension 0, or a finite row of dimension d - 1 in a d-dimensional domain.

        Returns:
            The sorted vertex ids of the component just before it dies, or of the void at its birth.
            There are none for a row that `max_regions` left without a region.

        Example:
            >>> import morse_sandwich as ms
            >>> ms.persistence([0, 9, 5, 1, 3], regions=True).region(1).tolist()
            [2, 3, 4]
        """
        i, regions, top = operator.index(i), regions_of(self), self._source.dimension
        if self.dimension[i] != 0 and not (self.dimension[i] == top - 1 and self.is_finite[i]):
            kind = "a finite" if self.is_finite[i] else "an infinite"
            voids = f", and finite ones of dimension {top - 1}," if top >= 2 else ""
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
        """Give the Betti numbers, which count the classes that are alive at a value.

        A class is alive from its birth on, and no longer at its death. Pairs that `min_persistence`
        or `dimensions` left out are not counted.

        Args:
            level: A value of the field, or an array of them. It is compared as in `field <= level`.

        Returns:
            For each level, a count for each dimension from 0 to the domain's.

        Example:
            >>> import morse_sandwich as ms
            >>> ms.persistence([[0, 1, 2], [7, 9, 3], [6, 5, 4]]).betti([5, 8]).tolist()
            [[1, 0, 0], [1, 1, 0]]
        """
        levels, superlevel = real_array(level, "level"), self._source.superlevel
        if (levels != levels).any():
            raise ValueError("level must be a number, not NaN")
        if self.birth.dtype.kind == "f":
            levels = as_compared(level, levels, self.birth)
        counts = []
        for p in range(self._source.dimension + 1):
            rows = self.dimension == p
            born, dead = self.birth[rows], self.death[rows & self.is_finite]
            counts.append(
                count_reached(born, levels, superlevel) - count_reached(dead, levels, superlevel)
            )
        return np.stack(counts, axis=-1).astype(np.int64)

    def suggest_threshold(self, dimension: int | None = None) -> float:
        """Suggest a `min_persistence` that keeps only the few finite pairs that stand out.

        It is a heuristic, which looks for a wide gap among the 30 largest persistences. It finds
        one in pure noise too, so look at `plot_curve` before you rely on it.

        Args:
            dimension: Look at this dimension only.

        Returns:
            The middle of that gap, or 0 if there is no finite pair.

        Example:
            >>> import morse_sandwich as ms
            >>> ms.persistence([0, 9, 1, 9, 8, 9]).suggest_threshold()
            4.5
        """
        rows = rows_of(self, dimension)
        return widest_gap(self.persistence[rows[self.is_finite[rows]]])

    def to_polydata(self, embed_in_domain: bool = False) -> VTKObject:
        """Make a line for each pair, as in the filter's output `Diagram`.

        Args:
            embed_in_domain: Draw each line in the data, from its birth point to its death point.

        Returns:
            A vtkPolyData. In a program that has imported PyVista, it is PyVista's subclass.

        Example:
            >>> import morse_sandwich as ms
            >>> diagram = ms.persistence([1, 4, 0, 3, 2])
            >>> diagram.to_polydata().GetNumberOfCells()  # With the diagonal.
            4
        """
        require("vtkmodules", "polydata")
        from .._adapters.vtk.outputs import diagram_polydata

        return for_pyvista(diagram_polydata(self, Job(), embed_in_domain))

    def cycles_to_polydata(self, smooth: bool = False) -> VTKObject:
        """Make the cycles' lines in world coordinates, as in the filter's output `Cycles`.

        Args:
            smooth: Smooth the staircase out of the lines. A point moves by at most half a voxel
                along each axis, or on a mesh by half its shortest edge. The arrays stay as they
                are.

        Returns:
            Closed polylines, of the same class as `to_polydata` gives.

        Example:
            >>> import morse_sandwich as ms
            >>> crater = ms.persistence([[0, 1, 2], [7, 9, 3], [6, 5, 4]], cycles="short")
            >>> crater.cycles_to_polydata().GetNumberOfLines()
            1
        """
        require("vtkmodules", "polydata")
        from .._adapters.vtk.cycles import cycles_polydata

        return for_pyvista(cycles_polydata(self, flag(smooth, "smooth")))

    def membranes_to_polydata(self, smooth: bool = False) -> VTKObject:
        """Make the membranes' surfaces, as in the filter's output `Membranes`.

        Args:
            smooth: Smooth each membrane like a soap film, with the smoothed cycle as its edge. That
                is the surface whose area is reported.

        Returns:
            Triangles or squares, of the same class as `to_polydata` gives.

        Example:
            >>> import morse_sandwich as ms
            >>> crater = ms.persistence([[0, 1, 2], [7, 9, 3], [6, 5, 4]], membranes=True)
            >>> crater.membranes_to_polydata().GetNumberOfPolys()
            6
        """
        require("vtkmodules", "polydata")
        from .._adapters.vtk.cycles import membranes_polydata

        return for_pyvista(membranes_polydata(self, flag(smooth, "smooth")))

    def regions_to_polydata(self) -> VTKObject:
        """Make the boundaries of the regions, as in the filter's output `Regions`.

        Returns:
            Closed surfaces, or in 2D outlines, of the same class as `to_polydata` gives.

        Example:
            >>> import morse_sandwich as ms
            >>> crater = ms.persistence([[0, 1, 2], [7, 9, 3], [6, 5, 4]], regions=True)
            >>> crater[1].regions_to_polydata().GetCellData().GetArray("Death").GetRange()
            (9.0, 9.0)
        """
        require("vtkmodules", "polydata")
        from .._adapters.vtk.regions import regions_polydata

        return for_pyvista(regions_polydata(self, Job()))

    def to_table(self) -> dict[str, Array]:
        """Give the columns in the form that `pandas.DataFrame` and similar tables take.

        Returns:
            A dict of the six attributes and `persistence`.

        Example:
            >>> import morse_sandwich as ms
            >>> diagram = ms.persistence([1, 4, 0, 3, 2])
            >>> diagram.to_table()["death_vertex"].tolist()
            [1, 1, 3]
        """
        return {name: getattr(self, name) for name in COLUMNS}

    def plot(self, ax: Any = None, **style: Any) -> Any:
        """Draw the diagram: a dot for each pair, with death against birth.

        Args:
            ax: The matplotlib axes to draw on. The default is a new figure.
            **style: matplotlib's keywords, such as `color`, `marker`, `alpha` and `label`.

        Returns:
            The axes.

        Example:
            >>> import morse_sandwich as ms
            >>> ms.persistence([1, 4, 0, 3, 2]).plot().get_ylabel()
            'death (values)'
        """
        from .._adapters.plot import plot_diagram

        return plot_diagram(self, ax, style)

    def plot_barcode(self, ax: Any = None, **style: Any) -> Any:
        """Draw a bar from birth to death, for the 150 longest of each dimension.

        Args:
            ax: The matplotlib axes to draw on. The default is a new figure.
            **style: matplotlib's keywords, such as `color`, `marker`, `alpha` and `label`.

        Returns:
            The axes.

        Example:
            >>> import morse_sandwich as ms
            >>> ms.persistence([1, 4, 0, 3, 2]).plot_barcode().get_xlabel()
            'values'
        """
        from .._adapters.plot import plot_barcode

        return plot_barcode(self, ax, style)

    def plot_curve(self, ax: Any = None, **style: Any) -> Any:
        """Draw the persistence curve: how many pairs each `min_persistence` keeps.

        Args:
            ax: The matplotlib axes to draw on. The default is a new figure.
            **style: matplotlib's keywords, such as `color`, `marker`, `alpha` and `label`.

        Returns:
            The axes.

        Example:
            >>> import morse_sandwich as ms
            >>> ms.persistence([1, 4, 0, 3, 2]).plot_curve().get_ylabel()
            'pairs kept'
        """
        from .._adapters.plot import plot_curve

        return plot_curve(self, ax, style)

    def plot_betti(self, ax: Any = None, **style: Any) -> Any:
        """Draw how many classes are alive at each value.

        Args:
            ax: The matplotlib axes to draw on. The default is a new figure.
            **style: matplotlib's keywords, such as `color`, `marker`, `alpha` and `label`.

        Returns:
            The axes.

        Example:
            >>> import morse_sandwich as ms
            >>> ms.persistence([1, 4, 0, 3, 2]).plot_betti().get_ylabel()
            'classes alive'
        """
        from .._adapters.plot import plot_betti

        return plot_betti(self, ax, style)

    def save(self, path: PathLike) -> None:
        """Write the diagram to a file, which appears whole or not at all.

        Args:
            path: It ends in .npz, .vtp, .vtu or .csv. Only .npz holds cycles, membranes and
                regions.

        Example:
            >>> import morse_sandwich as ms
            >>> ms.persistence([1, 4, 0]).save("diagram.csv")
            >>> ms.load("diagram.csv").birth.tolist()
            [1, 0]
        """
        from .._io.saved import save

        save(self, path)

    def _repr_html_(self) -> str:
        from .._adapters.notebook import as_html

        return as_html(repr(self), self.plot, (5, 4.5))

    def __repr__(self) -> str:
        sets = "superlevel" if self._source.superlevel else "sublevel"
        joined = f", joined by {self.connectivity}" if self.connectivity else ""
        pairs = counted(len(self), "pair")
        lines = [f"Diagram of {self._source.name!r} ({sets} sets{joined}): {pairs}"]
        for dimension in np.flatnonzero(np.bincount(self.dimension)):
            rows = self.dimension == dimension
            finite = self.persistence[rows & self.is_finite]
            line = f"  dimension {dimension}: {len(finite):,} finite"
            if len(finite):
                line += f" (persistence up to {finite.max():.6g})"
            line += f", {np.count_nonzero(rows) - len(finite):,} infinite"
            if dimension == 1 and self._cycles is not None:
                table, held = self._cycles.table, self._cycles.index[self._cycles.index >= 0]
                line += f", {len(held):,} with a {'cycle' if table.level is None else 'ring'}"
                if table.membranes is not None:
                    filled = np.count_nonzero(np.diff(table.membranes.offsets)[held])
                    line += f", {filled:,} with a membrane"
            if self._regions is not None and (
                count := np.count_nonzero(self._regions.index[rows] >= 0)
            ):
                line += f", {count:,} with a region"
            lines.append(line)
        return "\n".join(lines)


def for_pyvista(polydata: VTKObject) -> VTKObject:
    pyvista = sys.modules.get("pyvista")
    return polydata if pyvista is None else pyvista.wrap(polydata)


def source_of(diagram: Diagram) -> Source:
    return diagram._source


def has_cycles(diagram: Diagram) -> bool:
    return diagram._cycles is not None


def cycles_of(diagram: Diagram) -> ByRow[CycleTable]:
    if diagram._cycles is None:
        raise ValueError("this diagram has no cycles; compute it with cycles='ring'")
    return diagram._cycles


def membranes_of(diagram: Diagram) -> MembraneTable:
    if diagram._cycles is None or diagram._cycles.table.membranes is None:
        raise ValueError("this diagram has no membranes; compute it with membranes=True")
    return diagram._cycles.table.membranes


def ranked_cycles(diagram: Diagram) -> tuple[Array, CycleTable]:
    """The rows that have a cycle, the most persistent first, and their cycles in that order."""
    cycles = cycles_of(diagram)
    rows = top_rows(diagram, len(diagram), np.flatnonzero(cycles.index >= 0))
    return rows, cycles.table.take(cycles.index[rows])


def levels_of(pairs: Diagram, table: CycleTable) -> Array:
    """`table` has a cycle for each of the pairs."""
    return pairs.birth.astype(np.float64) if table.level is None else table.level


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
    # NumPy's stable sort is several times slower than two plain ones, of which one settles ties.
    score = -diagram.persistence[rows]
    order = np.argsort(score)
    is_step = np.r_[False, score[order[1:]] != score[order[:-1]]][: len(rows)]
    rows = rows[np.sort(np.cumsum(is_step, dtype=np.int64) * len(rows) + order) % len(rows)]
    is_finite = diagram.is_finite[rows]
    return np.concatenate([rows[~is_finite], rows[is_finite]])[:n]
