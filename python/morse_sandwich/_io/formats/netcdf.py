"""This module reads NetCDF files with netCDF4."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ..._base.checks import require
from ..._base.messages import warn
from ..._base.spelling import option
from ..._base.system import under_a_plain_name
from ..reader_tools.classic_netcdf import check_netcdf
from ..reader_tools.variables import Variable, choose, read_variable
from ..request import Request


def read(path: Path, request: Request) -> Any:
    netcdf = require("netCDF4", "reading a NetCDF file")
    check_netcdf(path)
    with under_a_plain_name(path) as plain, netcdf.Dataset(plain) as file:
        file.set_auto_maskandscale(False)
        variables = dict(_variables(file, set()))
        name = choose(variables, request)
        attributes, dtype = variables[name].attributes, np.dtype(variables[name].stored.dtype)
        # Unless a file names another, this is left where nothing was written. But in plain bytes
        # and unsigned numbers it is also the brightest value.
        fill = dtype.type(netcdf.default_fillvals[dtype.str[1:]])
        is_open = (
            "_FillValue" not in attributes and "_Unsigned" not in attributes and dtype.itemsize > 1
        )
        if is_open and (dtype.kind == "i" or "scale_factor" in attributes):
            variables[name] = variables[name]._replace(
                attributes={**attributes, "_FillValue": fill}
            )
        content = read_variable(variables, name, request)
    if is_open and dtype.kind == "u" and (getattr(content, "values", content) == fill).any():
        warn(
            f"{fill} is what NetCDF leaves where nothing was written; if so, set "
            f"{option('nodata', int(fill))}"
        )
    return content


def _variables(group: Any, texts: set[str], prefix: str = "") -> Iterator[tuple[str, Variable]]:
    texts = texts | {name for name, v in group.variables.items() if np.dtype(v.dtype).kind in "SUO"}
    for name, stored in group.variables.items():
        if np.dtype(stored.dtype).kind in "iuf":
            attributes = {key: stored.getncattr(key) for key in stored.ncattrs()}
            yield prefix + name, Variable(stored, stored.dimensions, attributes, texts)
    for name, inner in group.groups.items():
        yield from _variables(inner, texts, f"{prefix}{name}/")
