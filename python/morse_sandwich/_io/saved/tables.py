"""This module saves columns as CSV."""

from __future__ import annotations

import csv
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path

import numpy as np

from ..._base.types import Array
from ..atomic import atomic


def write_tables(tables: Mapping[Path, Mapping[str, Array]]) -> None:
    """No file is replaced unless all are written."""
    with ExitStack() as written:
        for path, table in tables.items():
            temporary = written.enter_context(atomic(path))
            with temporary.open("w", encoding="utf-8", newline="") as text:
                names, columns = zip(*(c for item in table.items() for c in _components(*item)))
                rows = zip(*map(_cells, columns))
                csv.writer(text, lineterminator="\n").writerows([names, *rows])


def _components(name: str, column: Array) -> list[tuple[str, Array]]:
    """A vector gets a column for each component, named as ParaView names those."""
    if np.ndim(column) == 1:
        return [(name, column)]
    return [(f"{name}:{i}", part) for i, part in enumerate(np.transpose(column))]


def _cells(column: Array) -> list[object]:
    """Every value in full, and flags as 0 and 1."""
    column = np.asarray(column)
    column = column.astype(str) if column.dtype.kind in "Mm" else column
    return list((column.view(np.uint8) if column.dtype == bool else column).tolist())
