"""The graph that users hold: a skeleton, a merge tree, a network of basins or tracks."""

from __future__ import annotations

import operator
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.checks import flag, require
from .._base.types import Array, PathLike, VTKObject
from .diagram import Diagram, Source, for_pyvista, source_of
from .domain import Domain

KINDS = SKELETON, MERGE_TREE, BASINS, TRACKS = "skeleton", "merge tree", "basins", "tracks"
NODE_KINDS = EXTREMUM, SADDLE, JUNCTION, ROOT = "extremum", "saddle", "junction", "root"
ARC_KINDS = "continues", "merges", "splits"
Columns = dict[str, Array]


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
class Origin:
    """What the outputs need to know beyond the columns."""

    kind: str
    source: Source
    paths: Paths | None = None  # of a skeleton
    domain: Domain | None = None  # of basins, for their walls


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """Nodes and arcs, each as a dict of NumPy columns that `pandas.DataFrame` takes.

    Get one from `skeleton`, `merge_tree`, `basins`, `track` or `load`. The first four name their
    further columns. The constructor is not public.

    Attributes:
        nodes: `vertex`, its `value` and its place `x`, `y`, `z`; `kind`, a string; `persistence`.
        arcs: `source` and `target`, which are rows of the nodes.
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
    _origin: Origin

    def path(self, i: int) -> Array:
        """The vertex ids along an arc, from its source to its target.

        Args:
            i: The row of the arc.

        Returns:
            Just its two ends, unless it is a skeleton's.

        Example:
            >>> import morse_sandwich as ms
            >>> ms.skeleton([0, 2, 5, 1]).path(0).tolist()
            [2, 1, 0]
        """
        count, paths = len(self.arcs["source"]), self._origin.paths
        if not -count <= (i := operator.index(i)) < count:
            raise IndexError(f"there is no arc {i}; the graph has {count:,}")
        if paths is None:
            return self.nodes["vertex"][[self.arcs["source"][i], self.arcs["target"][i]]]
        return paths.vertices[slice(*paths.offsets[i % count :][:2])].copy()

    def to_polydata(self, smooth: bool = False) -> VTKObject:
        """The arcs as lines in world coordinates. Point i is node i.

        Args:
            smooth: Round off a skeleton's steps, as `Diagram.cycles_to_polydata` does. The nodes
                stay put.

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
        """The surfaces between basins, or in 2D the lines. It is for the graph of `basins`.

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
        """The graph for NetworkX, with the columns as attributes. A node's name is its row.

        Returns:
            A MultiGraph for a skeleton, whose arcs may have the same ends, with an arc's row as its
            key. A Graph for basins, and a DiGraph for a merge tree and for tracks.

        Example:
            >>> import morse_sandwich as ms
            >>> ms.merge_tree([1, 4, 0, 5]).to_networkx().edges[0, 3]
            {'size': 2}
        """
        networkx, kind = require("networkx", "to_networkx"), self._origin.kind
        graph = getattr(networkx, {SKELETON: "MultiGraph", BASINS: "Graph"}.get(kind, "DiGraph"))()
        graph.add_nodes_from(enumerate(_rows(self.nodes)))
        graph.add_edges_from(
            (arc.pop("source"), arc.pop("target"), *[i] * (kind == SKELETON), arc)
            for i, arc in enumerate(_rows(self.arcs))
        )
        return graph

    def plot(self, ax: Any = None) -> Any:
        """Draw a merge tree flat, tracks against time, and any other graph from above.

        Args:
            ax: The matplotlib axes to draw on. The default is a new figure.

        Returns:
            The axes.

        Example:
            >>> import morse_sandwich as ms
            >>> ms.merge_tree([1, 4, 0, 5]).plot().get_ylabel()
            'values'
        """
        from .._adapters.graph_plots import plot_graph

        return plot_graph(self, ax)

    def save(self, path: PathLike) -> None:
        """Write the graph. Each file appears whole or not at all.

        Args:
            path: A .npz holds everything, and `load` opens it. A .vtp or .vtu has the lines. A .csv
                has the nodes, and the arcs go beside it in NAME.arcs.csv.

        Example:
            >>> import morse_sandwich as ms
            >>> ms.basins([1, 4, 0]).save("basins.npz")
            >>> ms.load("basins.npz").nodes["size"].tolist()
            [2, 1]
        """
        from .._io.saved.graphs import save_graph

        save_graph(self, path)

    def __repr__(self) -> str:
        kind, source = self._origin.kind, self._origin.source
        sets = "superlevel" if source.superlevel else "sublevel"
        counts = [
            _counted(len(self.nodes["kind"]), "node"),
            _counted(len(self.arcs["source"]), "arc"),
        ]
        if kind == TRACKS:
            counts.append(_counted(int(self.nodes["track"].max(initial=0)), "track"))
        return f"{kind.capitalize()} of {source.name!r} ({sets} sets): {', '.join(counts)}"


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + "s" * (count != 1)


def _rows(columns: Columns) -> list[dict[str, Any]]:
    return [dict(zip(columns, row)) for row in zip(*(c.tolist() for c in columns.values()))]


def origin_of(graph: Graph) -> Origin:
    return graph._origin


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
