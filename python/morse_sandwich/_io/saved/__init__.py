"""These modules save and load diagrams, in the format that the file's extension names."""

from __future__ import annotations

import importlib
from pathlib import Path
from typing import Any

import numpy as np

from ..._base.checks import require
from ..._base.types import PathLike
from ..._model.diagram import Diagram
from ..errors import reading

_FORMATS = {".npz": "npz", ".csv": "csv", ".vtp": "vtk", ".vtu": "vtk"}


def format_of(path: Path) -> Any:
    """The module with the format's `save` and `load`."""
    name = _FORMATS.get(path.suffix.lower())
    if name is None:
        raise ValueError(f"the extension of {path.name} must be one of {', '.join(_FORMATS)}")
    if name == "vtk":
        require("vtkmodules", f"the {path.suffix} format")
    return importlib.import_module(f".{name}", __package__)


def save(diagram: Diagram, path: PathLike) -> None:
    path = Path(path)
    if diagram.birth.itemsize > 8 and path.suffix.lower() != ".npz":
        with np.errstate(over="ignore"):
            if any((c.astype(np.float64) != c).any() for c in (diagram.birth, diagram.death)):
                raise ValueError(f"{path.suffix} would round long doubles; save as .npz")
    format_of(path).save(diagram, path)


def load(path: PathLike) -> Any:
    """Read a diagram or a graph that `save` or a command wrote.

    Nothing in a file is ever unpickled or run.

    Args:
        path: A .npz, .vtp, .vtu or .csv file. A graph loads from .npz only.

    Returns:
        The `Diagram`, with its cycles and regions if the file has them, or the `Graph`.

    Raises:
        ValueError: If the file is damaged, or holds no diagram.

    Example:
        >>> import morse_sandwich as ms
        >>> ms.persistence([1, 4, 0]).save("diagram.npz")
        >>> len(ms.load("diagram.npz"))
        2
    """
    with reading(path) as file:
        return format_of(file).load(file)
