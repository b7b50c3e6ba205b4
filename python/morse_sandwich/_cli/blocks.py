"""Opening a file for the diagram command: whole, or a block at a time."""

from __future__ import annotations

import argparse
import math
from pathlib import Path
from typing import Any

import numpy as np

from .._api.blocks import DEFAULT_BLOCK, why_too_large
from .._base.messages import warn
from .._io.formats import find_format
from .._io.read import read, read_lazily
from .._model.volume import Stored
from .options import per_array_axis


def add_block_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("large grids").add_argument
    text = "work in blocks of N vertices a side, or of sizes along x, y and z; default: if need be"
    add("--blocks", nargs="+", type=int, metavar="N", help=text)
    text = "keep the work on the blocks in this folder, and go on from it if it has some"
    add("--checkpoint", type=Path, metavar="DIR", help=text)


def asks_for_blocks(arguments: argparse.Namespace) -> bool:
    return arguments.blocks is not None or arguments.checkpoint is not None


def opened(file: Path, step: int | None, arguments: argparse.Namespace) -> tuple[Any, Any]:
    """The data, and the option `blocks` for it."""
    entry, is_asked = find_format(file), asks_for_blocks(arguments)
    if entry is None or not entry.is_lazy:
        data = read(file, step=step, array=arguments.array)
        return data, _sizes(data, arguments) if is_asked else None
    data = read_lazily(file, step, arguments.array)
    is_array = isinstance(data, (np.ndarray, Stored))
    if not is_asked and is_array and (reason := _why_in_blocks(data, arguments)):
        is_asked = True
        warn(f"its {math.prod(data.shape):,} values {reason}, so it is done in blocks")
    if not is_asked and isinstance(data, Stored):
        return read(file, step=step, array=arguments.array), None
    return data, _sizes(data, arguments) if is_asked else None


def _why_in_blocks(data: Any, arguments: argparse.Namespace) -> str | None:
    """None if it fits, or must be tried whole as blocks can't do what is asked."""
    shape = data.shape[: len(data.shape) - (arguments.component is not None)]
    needs_whole = arguments.ignore_boundary or any(
        given is not None for given in (arguments.order, arguments.regions, arguments.max_regions)
    )
    if needs_whole or sum(n > 1 for n in shape) not in (2, 3):
        return None
    size = data[(slice(0, 1),) * len(data.shape)].itemsize
    return why_too_large(math.prod(shape), size, arguments.ranks_here)


def _sizes(data: Any, arguments: argparse.Namespace) -> Any:
    is_array = isinstance(data, (np.ndarray, Stored))
    is_image = is_array and sum(n > 1 for n in data.shape) == 2
    given = arguments.blocks or [DEFAULT_BLOCK * (16 if is_image else 1)]
    if len(given) > 3:
        raise ValueError("--blocks takes one size, or up to three: along x, y and z")
    if len(given) == 1:
        return given[0]
    xyz = [*given, DEFAULT_BLOCK][:3]
    return per_array_axis(xyz, 1, data, arguments) if is_array else xyz
