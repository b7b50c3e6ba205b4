"""This module saves a graph in the format that the file's extension names."""

from __future__ import annotations

from pathlib import Path

from ..._base.checks import require
from ..._base.types import PathLike
from ..._model.graph import Graph, checked_tables
from . import format_of
from .npz_arrays import write_arrays
from .npz_graphs import graph_arrays
from .tables import write_tables


def files_of_graph(path: Path) -> list[Path]:
    format_of(path)
    if path.suffix.lower() == ".csv":
        return [path, path.with_suffix(f".arcs{path.suffix}")]
    return [path]


def save_graph(graph: Graph, path: PathLike, smooth: bool = False) -> None:
    files = files_of_graph(path := Path(path))
    if path.suffix.lower() == ".npz":
        write_arrays(graph_arrays(graph), path)
    elif path.suffix.lower() == ".csv":
        write_tables(dict(zip(files, checked_tables(graph))))
    else:
        require("vtkmodules", f"the {path.suffix} format")
        from .vtk_writers import write_polydata

        write_polydata(graph.to_polydata(smooth), path)
