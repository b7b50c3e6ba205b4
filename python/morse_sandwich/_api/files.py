"""This module opens a file for a command, whose per-axis options are in x, y, z order."""

from __future__ import annotations

import math
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from .._base.messages import warn
from .._base.spelling import option
from .._io.formats import find_format, vtk_xml
from .._io.read import read, read_lazily
from .._io.saved import load
from .._model.options import PER_VERTEX, Blocks, Features, Homology, InputOptions, Solid
from .._model.placement import grid_axes
from .._model.volume import NotInBlocks, Stored
from .blocks import check_options, default_size, why_mesh_is_too_large, why_too_large
from .eigenfunction import eigenfunction
from .signed_distance import with_signed_distance

Keywords = dict[str, Any]


def opened(
    file: Path, step: int | None, array: str | None, given: Keywords, sharers: int, ranks: int = 1
) -> tuple[Any, Keywords]:
    """The data and its keywords. It stays in the file if it is to be done in blocks.

    `sharers` ranks share this machine's memory, and `ranks` work on this file together.
    """
    entry, in_blocks = find_format(file), Blocks.of(given).are_asked_for
    if vtk_xml.is_partitioned_mesh(file):
        if not in_blocks and (in_blocks := _is_too_large(file, given, sharers, ranks)):
            given = given | {"blocks": []}
        if in_blocks or ranks > 1:
            if (what := needs_whole_mesh(given)) is not None:
                raise NotInBlocks(what)
            return read_lazily(file, step, array), _keywords_for_pieces(given)
    is_lazy = entry is not None and entry.is_lazy and "signed_distance" not in given
    data = read_lazily(file, step, array) if is_lazy else read(file, step=step, array=array)
    if (
        is_lazy
        and not in_blocks
        and _is_array(data)
        and (reason := _why_in_blocks(data, given, sharers))
    ):
        warn(f"its {math.prod(data.shape):,} values {reason}, so it is done in blocks")
        given = given | {"blocks": [default_size(_dimension(data, given))]}
    elif not in_blocks and isinstance(data, Stored):
        data = read(file, step=step, array=array)
    return for_call(data, given)


def needs_whole_mesh(given: Keywords) -> str | None:
    """The first of a command's options that can't be done on a mesh in pieces."""
    for name in ("signed_distance", "elevation", "eigenfunction", "stitch", "checkpoint"):
        if given.get(name):
            return f"on a mesh, {option(name)}"
    if names_a_file(given.get("mask")):
        return f"on a mesh, a file as {option('mask')}"
    try:
        check_options(InputOptions.of(given), Homology.of(given), Features.of(given))
    except NotInBlocks as refusal:
        return refusal.what
    return None


def _is_too_large(file: Path, given: Keywords, sharers: int, ranks: int) -> bool:
    if needs_whole_mesh(given) is not None:
        return False
    with suppress(ValueError, OSError):  # The reader will say what is wrong.
        points, cells = vtk_xml.promised_sizes(file)
        if reason := why_mesh_is_too_large(points // ranks, cells // ranks, sharers):
            warn(f"its {cells:,} cells {reason}, so its pieces are taken a few at a time")
            return True
    return False


def _keywords_for_pieces(given: Keywords) -> Keywords:
    for name in ("spacing", "origin"):
        if name in given:
            raise _has_its_own_points(name)
    return given | {"periodic": "periodic" in given}


def _has_its_own_points(name: str) -> ValueError:
    return ValueError(f"{option(name)} is for arrays and images; this data has its own points")


def for_call(data: Any, given: Keywords) -> tuple[Any, Keywords]:
    """The data and the keywords of a function, from those of a command."""
    found = _keywords_for(data, given)
    if not found.pop("signed_distance", False):
        return data, found
    if {"elevation", "eigenfunction"} & given.keys():
        raise ValueError(f"{option('signed_distance')} is a field of its own; give only one")
    data, found = with_signed_distance(data, found)
    return data, {name: value for name, value in found.items() if name not in vars(Solid())}


def _keywords_for(data: Any, given: Keywords) -> Keywords:
    """An image's own spacing and origin are replaced in place."""
    found = dict(given)

    def per_axis(xyz: list[Any], rest: Any) -> Any:
        if not _is_array(data):
            return xyz
        shape = _grid_shape(data, given)
        by_axis = dict(zip(grid_axes(shape), xyz))
        return [by_axis.get(axis, rest) for axis in range(len(shape))]

    if "periodic" in given:
        axes = "".join(given["periodic"])
        found["periodic"] = per_axis([axis in axes or not axes for axis in "xyz"], False)
    if len(sizes := given.get("blocks", ())) > 3:
        raise ValueError(f"{option('blocks')} takes one size, or up to three: along x, y and z")
    if "blocks" in given and not sizes:
        found["blocks"] = default_size(_dimension(data, given) if _is_array(data) else 3)
    elif sizes:
        found["blocks"] = (
            sizes[0] if len(sizes) == 1 else per_axis([*sizes, default_size(3)][:3], 1)
        )

    for name, default in (("spacing", 1.0), ("origin", 0.0)):
        if (numbers := found.pop(name, None)) is None:
            continue
        if len(numbers) > 3 or not np.isfinite(numbers).all() or (default and not all(numbers)):
            raise ValueError(f"{option(name)} takes up to 3 finite numbers, and a spacing is not 0")
        xyz = numbers * 3 if len(numbers) == 1 else [*numbers, default][:3]
        if _is_array(data):
            found[name] = per_axis(xyz, default)
        elif data.IsA("vtkImageData"):
            getattr(data, f"Set{name.title()}")(*xyz)
        else:
            raise _has_its_own_points(name)

    for name in PER_VERTEX:
        if names_a_file(given.get(name)):
            found[name] = read(given[name])
    if "keep" in given:
        found["keep"] = list(map(load, given["keep"]))
    if "eigenfunction" in given:
        found["scalars"] = eigenfunction(data, found.pop("eigenfunction"))
    if "elevation" in given:
        if _is_array(data):
            raise ValueError(f"an array is its own field; {option('elevation')} is for meshes")
        from .._adapters.vtk.surfaces import elevation

        found["scalars"] = elevation(data, "xyz".index(found.pop("elevation")))
    return found


def names_a_file(text: str | None) -> bool:
    return text is not None and Path(text).suffix.lower() in (".npy", ".raw")


def _is_array(data: Any) -> bool:
    return isinstance(data, (np.ndarray, Stored))


def _grid_shape(array: Any, given: Mapping[str, Any]) -> tuple[int, ...]:
    return array.shape[: len(array.shape) - ("component" in given)]


def _dimension(array: Any, given: Keywords) -> int:
    return sum(n > 1 for n in _grid_shape(array, given))


def _why_in_blocks(array: Any, given: Keywords, sharers: int) -> str | None:
    """None if it fits, or must be tried whole as blocks can't do what is asked."""
    try:
        check_options(InputOptions.of(given), Homology.of(given), Features.of(given))
    except NotInBlocks:
        return None
    if _dimension(array, given) not in (2, 3):
        return None
    size = array[(slice(0, 1),) * len(array.shape)].itemsize
    return why_too_large(math.prod(_grid_shape(array, given)), size, sharers)
