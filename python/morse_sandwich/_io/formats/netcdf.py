"""NetCDF, through netCDF4."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ..._base.checks import require
from ..parts.classic_netcdf import check_netcdf
from ..parts.variables import Variable, read_variable
from ..request import Request


def read(path: Path, request: Request) -> Any:
    netcdf = require("netCDF4", "reading a NetCDF file")
    check_netcdf(path)
    with netcdf.Dataset(path) as file:
        # The library would also mask 255 in bytes and 65535 in shorts, which no file declares.
        file.set_auto_maskandscale(False)
        return read_variable(dict(_variables(file)), request)


def _variables(group: Any, prefix: str = "") -> Iterator[tuple[str, Variable]]:
    for name, stored in group.variables.items():
        if np.dtype(stored.dtype).kind in "iuf":
            attributes = {key: stored.getncattr(key) for key in stored.ncattrs()}
            yield prefix + name, Variable(stored, stored.dimensions, attributes)
    for name, inner in group.groups.items():
        yield from _variables(inner, f"{prefix}{name}/")
