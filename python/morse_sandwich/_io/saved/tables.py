"""Saving columns as CSV."""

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
                rows = zip(*map(_cells, table.values()))
                csv.writer(text, lineterminator="\n").writerows([list(table), *rows])


def _cells(column: Array) -> list[object]:
    """Every value in full, and flags as 0 and 1."""
    column = np.asarray(column)
    return list((column.view(np.uint8) if column.dtype == bool else column).tolist())
