"""These type names are shared by the whole package."""

import os
from typing import Any, Union

from numpy.typing import NDArray

Array = NDArray[Any]
PathLike = Union[str, "os.PathLike[str]"]

# VTK is optional, and its stubs differ from version to version.
VTKObject = Any
