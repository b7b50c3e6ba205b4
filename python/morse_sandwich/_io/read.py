"""This module has `read`, which opens a data file by its extension."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from .._base.checks import require
from .._base.messages import memory_explained
from .._base.system import locks_mapped_files
from .._base.types import Array, PathLike
from .._model.raster import Raster
from .._model.space import AS_ITK_TAKES_IT, Space
from .._model.volume import Stored
from .errors import damage_reported, reading
from .formats import format_of, suffix_of
from .request import Request, StepCounter

# A map lasts as long as any error that has seen it, which in a notebook is until the next error.
_LARGEST_COPY = 1 << 30


def read(path: PathLike, *, step: int | None = None, array: str | None = None) -> Any:
    """Read a volume, an image or a mesh from a file, as input for `persistence`.

    Args:
        path: A file, a Zarr store, or a folder of slices.
        step: The time step, counted from 0. The default is the first, with a warning.
        array: The name of the data set to read, if the file has several.

    Returns:
        A NumPy array if the file holds an array with no geometry, as a .npy file does. Any other
        file gives VTK data, and so does a picture. A .npy or .raw file is mapped into memory. On
        Windows a map locks the file, so there a file of up to 1 GiB is copied instead.

    Raises:
        ValueError: If the file is damaged or cut short.

    Example:
        >>> import numpy as np, morse_sandwich as ms
        >>> np.savez("scan.npz", density=np.ones((4, 5, 6)), time=[0.5])
        >>> ms.read("scan.npz", array="density").shape
        (4, 5, 6)
    """
    return as_data(read_content(path, Request(step, array)), path)


def read_with_space(path: PathLike, step: int | None, array: str | None) -> tuple[Any, Space]:
    content = read_content(path, Request(step, array))
    if isinstance(content, Raster):
        return as_data(content, path), content.space
    return content, AS_ITK_TAKES_IT if suffix_of(Path(path)) == ".vtk" else Space()


def read_lazily(path: PathLike, step: int | None, array: str | None) -> Any:
    """As `read`, but an array in a container stays there, and comes as a Stored."""
    content = read_content(path, Request(step, array, is_lazy=True))
    if not isinstance(content, Stored):
        return as_data(content, path)

    def read_window(window: tuple[slice, ...]) -> Array:
        with reading(path, folders=True), damage_reported(Path(path)):
            return content.read(window)

    return replace(content, read=read_window)


def count_steps(path: PathLike, array: str | None) -> int:
    """It is 1 for a file that can't be read that far."""
    return steps_of(path, array)[0]


def steps_of(path: PathLike, array: str | None) -> tuple[int, list[float]]:
    """The number of its time steps, and their times if its format's reader gives them."""
    counter = StepCounter(0, array)
    with suppress(ValueError):
        read_content(path, counter)
    return counter.steps, list(counter.times or ())


def as_data(content: Any, path: PathLike) -> Any:
    if not isinstance(content, Raster):
        return content
    require("vtkmodules", f"reading {Path(path).name}")
    from .._adapters.vtk.rasters import vtk_grid

    with reading(path, folders=True), memory_explained(lambda: _shortage(path)):
        return vtk_grid(content)


def read_content(path: PathLike, request: Request) -> Any:
    """As the format's reader gives it: a NumPy array, a Raster or VTK data."""
    with reading(path, folders=True) as file, memory_explained(lambda: _shortage(path)):
        return _read_as_requested(file, request)


def _read_as_requested(file: Path, request: Request) -> Any:
    """In a frame of its own, which lets go of the content if this fails."""
    content = format_of(file).read(file, request)
    request.check_met()
    is_locking = isinstance(content, np.memmap) and locks_mapped_files()
    if is_locking and not request.is_lazy and content.nbytes <= _LARGEST_COPY:
        return np.array(content)
    return content


def _shortage(path: PathLike) -> tuple[str, str]:
    return f"reading {path}", "crop it, or save it as .npy or .raw, which are not loaded whole"
