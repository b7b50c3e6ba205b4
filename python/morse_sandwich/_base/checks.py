"""These functions check arguments, and raise errors that name the cause."""

from __future__ import annotations

import importlib
import math
import numbers
import re
from typing import Any

import numpy as np

from .types import Array


def as_array(value: Any) -> Any:
    """A tensor, data frame or open netCDF4 variable as NumPy's, with its mask. All else stays."""
    if isinstance(value, np.ndarray):  # JAX's bfloat16 and its kin are no floats to NumPy.
        is_foreign = value.dtype.kind == "V" and "float" in value.dtype.name
        return value.astype(np.float32) if is_foreign else value
    if hasattr(value, "detach") and hasattr(value, "is_floating_point"):
        tensor = value.detach().cpu().to_dense().resolve_conj().resolve_neg()
        is_foreign = tensor.is_floating_point() and not re.search(r"\.float\d+$", str(tensor.dtype))
        return (tensor.float() if is_foreign else tensor).numpy()
    if hasattr(value, "getncattr") and hasattr(value, "ndim"):
        return value[...]
    if hasattr(value, "iloc"):
        return _of_pandas(value)
    if isinstance(value, (list, tuple)) and value and hasattr(value[0], "shape") and value[0].shape:
        rows = list(map(as_array, value))
        return np.ma.stack(rows) if any(map(np.ma.is_masked, rows)) else rows
    return value


def _of_pandas(frame: Any) -> Any:
    """Columns of mixed or nullable types would come as objects."""
    types = [
        getattr(t, "numpy_dtype", t) for t in (frame.dtypes if frame.ndim > 1 else [frame.dtype])
    ]
    if not types or not all(isinstance(t, np.dtype) and t.kind in "biuf" for t in types):
        return frame
    if (array := frame.to_numpy()).dtype == np.result_type(*types):
        return array
    values = frame.astype(object).where(frame.notna(), 0).to_numpy().astype(np.result_type(*types))
    return np.ma.masked_array(values, frame.isna().to_numpy())


def as_number(value: Any) -> Any:
    """The number in an array or a tensor that has no axes. All else stays."""
    if getattr(value, "shape", None) != () or isinstance(value, np.generic):
        return value
    return np.nan if np.ma.is_masked(value) else as_array(np.asarray(as_array(value)))[()]


def whole_number(value: object, name: str, least: int = 0) -> int:
    value = as_number(value)
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} must be a whole number, not {value!r}")
    if int(value) < least:
        raise ValueError(f"{name} must be at least {least}, not {value}")
    return int(value)


def real_number(value: object, name: str) -> float:
    value = as_number(value)
    if not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number, not {value!r}")
    if math.isnan(value):
        raise ValueError(f"{name} must be a number, not NaN")
    return float(value)


def flag(value: object, name: str) -> bool:
    value = as_number(value)
    if not isinstance(value, (numbers.Integral, np.bool_)):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def real_array(value: Any, name: str) -> Array:
    """`value` as a plain array of booleans, integers or floats."""
    try:
        array = as_array(np.asarray(as_array(value)))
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


def native_points(points: Array) -> Array:
    """The core reads coordinates as float32 or float64. Any other type becomes float64."""
    return native(points if points.dtype == np.float32 else np.asarray(points, np.float64))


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
