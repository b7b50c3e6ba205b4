"""This module detects Zarr chunks that are cut short.

Blosc trusts a chunk's header, and would read the missing part from the memory beyond the chunk.
"""

from __future__ import annotations

import json
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import Any

from .sizes import require_size

_HEADER = 16  # It ends with the chunk's length in bytes.


def with_chunks_measured(array: Any, folder: Path) -> Any:
    """The array that is stored in `folder`. Other codecs and a shard's index notice a cut."""
    codecs = array.compressors if hasattr(array, "compressors") else [array.compressor]
    is_blosc = codecs and "Blosc" in type(codecs[-1]).__name__
    return _Measured(array, folder) if is_blosc and not getattr(array, "shards", None) else array


class _Measured:
    """Only the chunks that are asked for are measured, as a store may have millions."""

    def __init__(self, array: Any, folder: Path) -> None:
        self._array, self._folder = array, folder

    def __getattr__(self, name: str) -> Any:
        return getattr(self._array, name)

    def __getitem__(self, window: Any) -> Any:
        array = self._array
        key = array.metadata.encode_chunk_key if hasattr(array, "metadata") else self._old_key
        given = [p for p in (window if isinstance(window, tuple) else [window]) if p is not ...]
        given += [slice(None)] * array.ndim
        spans = map(_chunks_along, given, array.shape, array.chunks)
        for index in product(*spans):
            if (chunk := self._folder / key(index)).is_file():
                with chunk.open("rb") as file:
                    promised = int.from_bytes(file.read(_HEADER)[-4:], "little")
                held = chunk.stat().st_size
                require_size(promised if held >= _HEADER else _HEADER, held, "bytes in a chunk")
        return array[window]

    def _old_key(self, index: tuple[int, ...]) -> str:
        """As version 2 of the library names a chunk."""
        return self._old_separator.join(map(str, index or [0]))

    @cached_property
    def _old_separator(self) -> str:
        said = json.loads((self._folder / ".zarray").read_bytes()).get("dimension_separator")
        return str(said or ".")


def _chunks_along(part: slice | int, length: int, side: int) -> range:
    start, stop, _ = part.indices(length) if isinstance(part, slice) else (part, part + 1, 1)
    return range(start // side, -(-stop // side))
