"""Opening a file for the diagram command: whole, or a block at a time."""

from __future__ import annotations

import argparse
import math
from pathlib import Path
from typing import Any

import numpy as np

from .._api.blocks import DEFAULT_BLOCK, fits_in_memory
from .._base.messages import collected_warnings, warn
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
    with collected_warnings() as messages:
        data = read_lazily(file, step, arguments.array)
    if not is_asked and (not isinstance(data, (np.ndarray, Stored)) or _fits(data, arguments)):
        if isinstance(data, Stored):
            return read(file, step=step, array=arguments.array), None
    elif not is_asked:
        is_asked = True
        messages.append(
            f"its {math.prod(data.shape):,} values may not fit in memory, so it is done in blocks"
        )
    for message in messages:
        warn(message)
    return data, _sizes(data, arguments) if is_asked else None


def _fits(data: Any, arguments: argparse.Namespace) -> bool:
    """Or else must be tried whole, as blocks can't do what is asked."""
    shape = data.shape[: len(data.shape) - (arguments.component is not None)]
    needs_whole = arguments.ignore_boundary or any(
        given is not None for given in (arguments.order, arguments.regions, arguments.max_regions)
    )
    if needs_whole or sum(n > 1 for n in shape) not in (2, 3):
        return True
    return fits_in_memory(math.prod(shape), data[(slice(0, 1),) * len(data.shape)].itemsize)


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
