"""This type is a mesh whose pieces stay in their files until they are needed."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from .._base.types import VTKObject


class StoredPieces(NamedTuple):
    piece_count: int
    read: Callable[[int], VTKObject]
