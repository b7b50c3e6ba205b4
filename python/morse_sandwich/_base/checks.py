"""Checks of arguments, with errors that name the cause."""

from __future__ import annotations

import importlib
import math
import numbers
from typing import Any

import numpy as np

from .types import Array


def whole_number(value: object, name: str, least: int = 0) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} must be a whole number, not {value!r}")
    if int(value) < least:
        raise ValueError(f"{name} must be at least {least}, not {value}")
    return int(value)


def real_number(value: object, name: str) -> float:
    if not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number, not {value!r}")
    if math.isnan(value):
        raise ValueError(f"{name} must be a number, not NaN")
    return float(value)


def flag(value: object, name: str) -> bool:
    if not isinstance(value, (numbers.Integral, np.bool_)):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def real_array(value: Any, name: str) -> Array:
    """`value` as a plain array of booleans, integers or floats."""
    try:
        array = np.asarray(value)
    except ValueError:
        raise ValueError(f"{name} has rows of different lengths") from None
    if array.dtype.kind == "c":
        raise TypeError(f"{name} is complex, which has no order; pass its abs() or its real part")
    if array.dtype.kind in "US":
        raise TypeError(f"{name} holds text; pass numbers")
    if array.dtype.kind not in "biuf":
        found = f"{array.dtype} values" if array.ndim else type(value).__name__
        raise TypeError(f"{name} must hold integers or floats, not {found}")
    return array


def native(array: Array) -> Array:
    """What the core can read as a pointer. It is a copy only if it must be."""
    return np.require(array, array.dtype.newbyteorder("="), ["C", "A"])


def require(module: str, purpose: str, package: str = "") -> Any:
    """Import an optional dependency, or say how to get it. `package` is its name for pip."""
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        package = package or module.partition(".")[0].replace("vtkmodules", "vtk")
        raise ImportError(
            f"{purpose} needs {package}, which this Python lacks ({error}); "
            f"install it with `pip install {package}` or the system's package manager"
        ) from None
