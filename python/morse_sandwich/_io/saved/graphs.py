"""Saving a graph, in the format that the extension names."""

from __future__ import annotations

import csv
from contextlib import ExitStack
from pathlib import Path

import numpy as np

from ..._base.checks import require
from ..._base.types import Array, PathLike
from ..._model.graph import Graph
from ..atomic import atomic
from . import format_of
from .npz_arrays import write_arrays
from .npz_graphs import graph_arrays


def files_of_graph(path: Path) -> list[Path]:
    format_of(path)
    return [path, *[path.with_suffix(f".arcs{path.suffix}")] * (path.suffix.lower() == ".csv")]


def save_graph(graph: Graph, path: PathLike, smooth: bool = False) -> None:
    files = files_of_graph(path := Path(path))
    if path.suffix.lower() == ".npz":
        write_arrays(graph_arrays(graph), path)
    elif path.suffix.lower() == ".csv":
        with ExitStack() as both:  # Neither is replaced unless both are written.
            for table, file in zip((graph.nodes, graph.arcs), files):
                with both.enter_context(atomic(file)).open(
                    "w", encoding="utf-8", newline=""
                ) as text:
                    rows = zip(*map(_cells, table.values()))
                    csv.writer(text, lineterminator="\n").writerows([list(table), *rows])
    else:
        require("vtkmodules", f"the {path.suffix} format")
        from .vtk_writers import write_polydata

        write_polydata(graph.to_polydata(smooth), path)


def _cells(column: Array) -> list[object]:
    """Every value in full, and flags as 0 and 1."""
    column = np.asarray(column)
    return list((column.view(np.uint8) if column.dtype == bool else column).tolist())
