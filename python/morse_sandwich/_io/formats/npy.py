"""This module maps NumPy's .npy files into memory."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from ..._base.types import Array
from ..reader_tools.axes import bare
from ..request import Request


def read(path: Path, request: Request) -> Array:
    return bare(np.lib.format.open_memmap(path, mode="r"), request)
