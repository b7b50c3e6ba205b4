"""This module defines `Graph`, the public type of skeletons, merge trees, basins and tracks."""

from __future__ import annotations

import operator
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.checks import flag, require
from .._base.messages import counted
from .._base.types import Array, PathLike, VTKObject
from .diagram import Diagram, Source, for_pyvista, source_of
from .domain import Domain
from .graph_kinds import GraphKind

NODE_KINDS = EXTREMUM, SADDLE, JUNCTION, ROOT = "extremum", "saddle", "junction", "root"
ARC_KINDS = "continues", "merges", "splits"
Columns = dict[str, Array]
# The types that a further column may have: numbers, text, dates and durations.
ADDED = "biufUMm"


@dataclass(frozen=True)
class Paths:
    """Arc i runs along vertices[offsets[i]:offsets[i + 1]]."""

    offsets: Array
    # One entry per vertex:
    vertices: Array
    values: Array
    crosses_seam: Array  # on the way to the next vertex of its arc
    shortest_edge: Array  # as for cycles


@dataclass(frozen=True)
class GraphContext:
    """What the outputs need to know beyond the columns."""

    kind: GraphKind
    source: Source
    paths: Paths | None = None  # of a skeleton
    domain: Domain | None = None  # of basins, for their walls; of the others, if it has seams


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """A graph, with its nodes and its arcs as dicts of columns that `pandas.DataFrame` takes.

    Get one from `skeleton`, `merge_tree`, `basins`, `track` or `load`. Each of the first four
    functions describes the further columns that it adds. The constructor is not public.

    Attributes:
        nodes: The columns `vertex`, `value`, the position `x`, `y` and `z`, the string `kind`, and
            `persistence`.
        arcs: The columns `source` and `target`, which are row numbers of the nodes.
        labels: One int32 per vertex, shaped as `segment` gives it, or None.

    Example:
        >>> import morse_sandwich as ms
        >>> graph = ms.merge_tree([1, 4, 0, 5])
        >>> graph.nodes["kind"].tolist()
        ['saddle', 'extremum', 'extremum', 'root']
        >>> graph.arcs["target"].tolist()
        [3, 0, 0]
    """

    nodes: Columns
    arcs: Columns
    labels: Array | None
    _context: GraphContext

    @property
    def kind(self) -> str:
        """Which kind of graph it is.

        Returns:
            "skeleton", "merge tree", "basins" or "tracks".

        Example:
            >>> import morse_sandwich as ms
            >>> ms.merge_tree([1, 4, 0, 5]).kind
            'merge tree'
        """
        return self._context.kind.name

    def path(self, i: int) -> Array:
        """Give the vertex ids along an arc, from its source to its target.

        Args:
            i: The row of the arc.

        Returns:
            The whole path for an arc of a skeleton, and only the two ends for any other arc.

        Example:
            >>> import morse_sandwich as ms
            >>> ms.skeleton([0, 2, 5, 1]).path(0).tolist()
            [2, 1, 0]
        """
        count, paths = len(self.arcs["source"]), self._context.paths
        if not -count <= (i := operator.index(i)) < count:
            raise IndexError(f"there is no arc {i}; the graph has {count:,}")
        if paths is None:
            return self.nodes["vertex"][[self.arcs["source"][i], self.arcs["target"][i]]]
        return paths.vertices[slice(*paths.offsets[i % count :][:2])].copy()

    def to_polydata(self, smooth: bool = False) -> VTKObject:
        """Make the arcs' lines in world coordinates. Point i is node i.

        Args:
            smooth: Smooth a skeleton's lines, as `Diagram.cycles_to_polydata` does. The nodes do
                not move.

        Returns:
            A vtkPolyData, with the columns as arrays. In a program that has imported PyVista, it is
            PyVista's subclass.

        Example:
            >>> import morse_sandwich as ms
            >>> ms.skeleton([0, 2, 5, 1]).to_polydata().GetNumberOfLines()
            2
        """
        require("vtkmodules", "polydata")
        from .._adapters.vtk.graphs import graph_polydata

        return for_pyvista(graph_polydata(self, flag(smooth, "smooth")))

    def walls_to_polydata(self) -> VTKObject:
        """Make the walls between the basins of a graph from `basins`. In 2D, they are lines.

        Returns:
            Each wall once, with its two labels as the cell arrays FirstBasin and SecondBasin.

        Example:
            >>> import morse_sandwich as ms
            >>> ms.basins([[0, 5, 1], [0, 5, 1]]).walls_to_polydata().GetNumberOfLines()
            2
        """
        require("vtkmodules", "polydata")
        from .._adapters.vtk.graphs import walls_polydata

        return for_pyvista(walls_polydata(self))

    def to_networkx(self) -> Any:
        """Convert the graph for NetworkX, with the columns as attributes and rows as node names.

        Returns:
            A MultiGraph for a skeleton, whose arcs may have the same ends, with an arc's row as its
            key. A Graph for basins, and a DiGraph for a merge tree and for tracks.

        Example:
            >>> import morse_sandwich as ms
            >>> ms.merge_tree([1, 4, 0, 5]).to_networkx().edges[0, 3]
            {'size': 2, 'measure': 2.0, 'integral': 9.0}
        """
        graph = getattr(require("networkx", "to_networkx"), self._context.kind.networkx_class)()
        graph.add_nodes_from(enumerate(_rows(self.nodes)))
        graph.add_edges_from(
            (arc.pop("source"), arc.pop("target"), *[i] * graph.is_multigraph(), arc)
            for i, arc in enumerate(_rows(self.arcs))
        )
        return graph

    def plot(self, ax: Any = None, **style: Any) -> Any:
        """Draw a merge tree flat, tracks against time, and any other graph from above.

        Args:
            ax: The matplotlib axes to draw on. The default is a new figure.
            **style: matplotlib's keywords, such as `color`, `marker`, `alpha` and `label`.

        Returns:
            The axes.

        Example:
            >>> import morse_sandwich as ms
            >>> ms.merge_tree([1, 4, 0, 5]).plot().get_ylabel()
            'values'
        """
        from .._adapters.graph_plots import plot_graph

        return plot_graph(self, ax, style)

    def save(self, path: PathLike) -> None:
        """Write the graph. Each file appears whole or not at all.

        Args:
            path: A .npz holds everything, and `load` opens it. A .vtp or .vtu has the lines. A .csv
                has the nodes, and the arcs go beside it in NAME.arcs.csv. Columns that you added
                are saved if they hold numbers, text, dates or vectors. Any other column is an
                error.

        Example:
            >>> import morse_sandwich as ms
            >>> ms.basins([1, 4, 0]).save("basins.npz")
            >>> ms.load("basins.npz").nodes["size"].tolist()
            [2, 1]
        """
        from .._io.saved.graphs import save_graph

        save_graph(self, path)

    def _repr_html_(self) -> str:
        from .._adapters.notebook import as_html

        return as_html(repr(self), self.plot, (6, 4))

    def __repr__(self) -> str:
        kind, source = self._context.kind, self._context.source
        sets = "superlevel" if source.superlevel else "sublevel"
        counts = [
            counted(len(self.nodes["kind"]), "node"),
            counted(len(self.arcs["source"]), "arc"),
        ]
        if kind.counted is not None:
            counts.append(counted(int(self.nodes[kind.counted].max(initial=0)), kind.counted))
        return f"{kind.name.capitalize()} of {source.name!r} ({sets} sets): {', '.join(counts)}"


def _rows(columns: Columns) -> list[dict[str, Any]]:
    return [dict(zip(columns, row)) for row in zip(*(c.tolist() for c in columns.values()))]


def checked_tables(graph: Graph) -> tuple[Columns, Columns]:
    """Its nodes and its arcs, with the columns that a user added in a form that files can hold."""
    kind = context_of(graph).kind
    return _checked(graph.nodes, kind.nodes, "nodes"), _checked(graph.arcs, kind.arcs, "arcs")


def _checked(table: Columns, needed: Mapping[str, str], noun: str) -> Columns:
    if missing := [name for name in needed if name not in table]:
        raise ValueError(f"the graph's {noun} have lost their column {missing[0]!r}")
    rows, found = len(table[next(iter(needed))]), {}
    for name, given in table.items():
        about = f"the column {name!r} of the {noun}"
        if not isinstance(name, str) or not name.isprintable():
            raise TypeError(f"{about} needs a name that is plain text")
        column = np.asarray(given)
        if column.dtype.kind in "OT" and all(isinstance(each, str) for each in column.flat):
            column = np.array(column.tolist(), str)
        if column.shape[:1] != (rows,):
            raise ValueError(f"{about} has the shape {column.shape}, but there are {rows:,} {noun}")
        if np.ma.is_masked(given) or column.dtype.kind not in needed.get(name, ADDED):
            holds = "masked values" if np.ma.is_masked(given) else f"the type {column.dtype}"
            raise TypeError(f"{about} has {holds}, which a file can't hold there")
        if column.ndim > 1 + (name not in needed):
            raise ValueError(f"{about} has the shape {column.shape}, which has too many axes")
        found[name] = column
    return found


def context_of(graph: Graph) -> GraphContext:
    return graph._context


def nodes_at(
    vertices: Array, values: Array, kinds: Array, persistence: Array, of: Diagram
) -> Columns:
    """The columns that every graph has. `kinds` are places in NODE_KINDS."""
    x, y, z = source_of(of).places.positions(vertices).T.copy()
    kind = np.array(NODE_KINDS)[kinds]
    return {
        "vertex": vertices,
        "value": values,
        "x": x,
        "y": y,
        "z": z,
        "kind": kind,
        "persistence": persistence,
    }
