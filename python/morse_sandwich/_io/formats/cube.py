"""This module reads Gaussian cube files.

The file's first axis is its slowest, and becomes x, as in VTK and ASE.
"""

from __future__ import annotations

from pathlib import Path

import numpy as np

from ..._base.types import Array
from ..._model.placement import Placement
from ..._model.raster import Raster
from ..errors import Unreadable
from ..reader_tools.sizes import expect, numbers_in, product, require_size
from ..request import Request

_SINGLE_DIGITS = 6


def read(path: Path, request: Request) -> Raster:
    with path.open("rb") as file:

        def numbers(least: int) -> list[float]:
            line = file.readline()
            if not line.endswith(b"\n"):
                raise Unreadable("it is cut short within its header")
            try:
                found = numbers_in(line).tolist()
            except ValueError:
                found = []
            expect(len(found) >= least, f"its header has {line[:80]!r} in place of {least} numbers")
            return found

        name = [file.readline() for _ in range(2)][1].decode(errors="replace").strip()
        (atoms, *origin), *axes = (numbers(4) for _ in range(4))
        for _ in range(abs(int(atoms))):
            numbers(5)
        text = file.read()

    values = numbers_in(text)
    components = int(origin[3]) if len(origin) > 3 and origin[3] > 0 else 1
    if atoms < 0:  # The orbitals are listed first, after their number.
        components = product([int(values[0])])
        values = values[1 + components :]
    shape = [abs(int(axis[0])) for axis in axes]
    count = product([*shape, components])
    require_size(count, len(values), "numbers")
    expect(0 < count == len(values), f"it has {len(values):,} numbers for a grid of {count:,}")
    last, before = [b"", *text[-64:].split()][:-3:-1]
    is_fixed_width = b"e" in before.lower()
    if (
        is_fixed_width
        and not text[-1:].isspace()
        and len(last.lstrip(b"-")) < len(before.lstrip(b"-"))
    ):
        raise Unreadable("it is cut short within its last number")

    placement = Placement.of(np.transpose([axis[1:4] for axis in axes]), origin[:3])
    grid = _narrowed(values).reshape(*shape, components).transpose(2, 1, 0, 3)
    return Raster(grid, name or "density", placement)


def _narrowed(values: Array) -> Array:
    """Single precision, unless it would lose digits that the file has."""
    sizes, single = abs(values[np.isfinite(values) & (values != 0)]), np.finfo(np.float32)
    if len(sizes) and not single.tiny <= sizes.min() <= sizes.max() <= single.max:
        return values
    digits = sizes / 10 ** (np.floor(np.log10(sizes)) + 1 - _SINGLE_DIGITS)
    return values.astype(np.float32) if (abs(digits - digits.round()) < 1e-7).all() else values
