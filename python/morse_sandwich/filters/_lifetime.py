"""This module frees a filter's attributes as soon as VTK deletes the filter.

A filter's Python object can die before its C++ object does, as when only the next filter refers to
it. VTK then keeps its attributes in a table. It frees them late, when it gives that address to a
new object, and it does so in the middle of changing the table. If the attributes own other VTK
objects, as our caches do, freeing those changes the table too, and the process crashes. VTK 9.2 to
9.5 have this fault, and 9.7 does not.
"""

from __future__ import annotations

import weakref
from typing import Any

from .._base.types import VTKObject


class _Attributes:
    """A dictionary can't be referred to weakly, but this can."""

    def __init__(self, by_name: dict[str, Any]) -> None:
        self.by_name = by_name


class _Delegate:
    """The C++ object calls the filter through this, and is its only owner. So they die together."""

    def __init__(self, attributes: _Attributes) -> None:
        # A strong reference would keep a filter alive for ever if its attributes led back to it.
        self._attributes = weakref.ref(attributes)

    def __del__(self) -> None:
        if (attributes := self._attributes()) is not None:
            attributes.by_name.clear()

    def Initialize(self, algorithm: VTKObject) -> None:
        """VTK requires this method, but a filter sets itself up."""

    def FillInputPortInformation(self, algorithm: VTKObject, *arguments: Any) -> int:
        return algorithm.FillInputPortInformation(*arguments)

    def FillOutputPortInformation(self, algorithm: VTKObject, *arguments: Any) -> int:
        return algorithm.FillOutputPortInformation(*arguments)

    def ProcessRequest(self, algorithm: VTKObject, *arguments: Any) -> int:
        return algorithm.ProcessRequest(*arguments)


def free_attributes_with(algorithm: VTKObject) -> None:
    by_name = algorithm.__dict__
    by_name["_attributes"] = attributes = _Attributes(by_name)
    algorithm.SetPythonObject(_Delegate(attributes))
