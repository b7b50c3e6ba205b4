"""This module reads the numbers in a text table. It refuses what is ambiguous."""

from __future__ import annotations

import re
from collections import Counter
from typing import Any, NamedTuple

import numpy as np

from ..._adapters.clouds import find_columns
from ..._base.checks import flag
from ..._base.spelling import option
from ..._base.types import Array, PathLike
from ..errors import reading
from .delimited import Row, comments, decode, split
from .numerals import is_missing, parse, resembles_number, tidy

_SUMMARIES = {"total", "totals", "sum", "mean", "average", "grand total", "summe", "gesamt"}
_SAMPLE_ROWS = 2000


class Table(NamedTuple):
    values: Array
    columns: list[int]
    names: list[str]  # of all the columns; empty without a header


def read_table(
    path: PathLike, columns: Any = None, decimal: str | None = None, header: bool | None = None
) -> Table:
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ',', not {decimal!r}")
    header = None if header is None else flag(header, "header")
    with reading(path) as file:
        text = decode(file.read_bytes())
        rows = [Row(line, list(map(tidy, cells))) for line, cells in split(text)]
        numeric = _numeric_columns(rows)
        start = _first_data_row(rows, numeric, header)
        above, rows = rows[:start], rows[start:]
        if not rows:
            raise ValueError("it has no rows of numbers")
        width = Counter(len(row.cells) for row in rows).most_common(1)[0][0]
        names = _names(above, numeric, width)
        if not any(names):
            names = _names_in_comments(text, rows, width)
        _check_shape(rows, width)

        if columns is not None:
            chosen = find_columns(names, columns)
        else:  # pandas and R write row numbers first, under no name.
            is_index = any(names) and not names[0] and all(row.cells[0].isdecimal() for row in rows)
            chosen = [i for i in numeric if i > 0 or not is_index]
        if not chosen:
            raise ValueError("there is no numeric column to use as a coordinate")
        picked = [Row(line, [(cells + [""] * width)[i] for i in chosen]) for line, cells in rows]
        values = _values(picked, chosen, decimal or _decimal_mark(picked))
        return Table(values, chosen, names if any(names) else [])


def _numeric_columns(rows: list[Row]) -> list[int]:
    """Those with more numbers than text, counting from the first row that has a number."""
    votes: Counter[int] = Counter()
    body = [row for row in rows[-_SAMPLE_ROWS:] if any(map(resembles_number, row.cells))]
    for _, cells in body:
        for i, cell in enumerate(cells):
            if not is_missing(cell):
                votes[i] += 3 if resembles_number(cell) else -2
    numeric = sorted(i for i, balance in votes.items() if balance > 0)
    if not numeric:
        raise ValueError("it has no column of numbers")
    return numeric


def _first_data_row(rows: list[Row], numeric: list[int], header: bool | None) -> int:
    """Titles and headers come before it."""

    def in_numeric_columns(row: Row) -> list[str]:
        return [row.cells[i] for i in numeric if i < len(row.cells) and row.cells[i]]

    start = next(
        i for i, row in enumerate(rows) if any(map(resembles_number, in_numeric_columns(row)))
    )
    cells = in_numeric_columns(rows[start])
    is_named = any(len(in_numeric_columns(row)) >= len(cells) for row in rows[:start])
    counting = any(cells == [str(first + i) for i in range(len(cells))] for first in (0, 1))
    if header is not None or is_named:
        # Under a row of names, only column numbers can be a header too.
        return start + bool(header and (counting or not is_named))
    below = [cell for row in rows[start + 1 : start + 20] for cell in in_numeric_columns(row)]
    if counting and len(cells) > 1 and (len(cells) > 3 or not all(map(str.isdecimal, below))):
        raise ValueError(
            f"line {rows[start].line} ({', '.join(cells[:4])}, ...) may be column numbers or a "
            f"point; say which with {option('header', True)} or {option('header', False)}"
        )
    return start


def _names(above: list[Row], numeric: list[int], width: int) -> list[str]:
    """The first row above the data that names most of the numeric columns."""
    for _, cells in above:
        if 1 < len(cells) == width - 1 and numeric[-1] == width - 1:  # R leaves the index unnamed.
            cells = ["", *cells]
        cells = (cells + [""] * width)[:width]
        if 2 * sum(bool(cells[i]) for i in numeric if i < width) >= len(numeric) + (width > 2):
            return [re.sub(r"^#(?=\w)", "", cells[0]), *cells[1:]]
    return [""] * width


def _names_in_comments(text: str, rows: list[Row], width: int) -> list[str]:
    """NumPy and gnuplot write the header as a comment, and not always with the data's separator."""
    for line, (mark, rest) in reversed(comments(text)):
        if line > rows[0].line:
            continue
        for pattern in ("\t", ";", ",", r"\|", r"\s+"):
            names = [name.strip().strip('"') for name in re.split(pattern, rest.strip())]
            if len(names) == width - 1 and all(row.cells[0].isdecimal() for row in rows):
                names.insert(0, mark)  # It is the name of a column of row numbers.
            if len(names) == width and not all(map(resembles_number, names)):
                return names
    return [""] * width


def _check_shape(rows: list[Row], width: int) -> None:
    used = max(i for row in rows[:_SAMPLE_ROWS] for i, cell in enumerate(row.cells[:width]) if cell)
    for line, cells in rows:
        if len(cells) <= used or any(cells[width:]):
            raise ValueError(f"line {line} has {len(cells)} fields, where the others have {width}")
    line, cells = rows[-1]
    if label := next((cell for cell in cells if cell.lower().rstrip(":") in _SUMMARIES), None):
        raise ValueError(f"line {line} is labelled {label!r}, so it is not a point; remove it")


def _decimal_mark(rows: list[Row]) -> str:
    """The first number that can be read in one way only decides."""
    doubtful = None
    for line, cells in rows:
        for cell in cells:
            if "." not in cell and "," not in cell:
                continue
            marks = [mark for mark in ".," if parse(cell, mark) is not None]
            if len(marks) == 1:
                return marks[0]
            if marks and "," in cell:
                doubtful = doubtful or f"line {line} has {cell!r}"
    if doubtful:
        raise ValueError(
            f"{doubtful}, where the comma may be decimal or group thousands; give the decimal mark "
            f"with {option('decimal', ',')} or {option('decimal', '.')}"
        )
    return "."


def _values(rows: list[Row], columns: list[int], decimal: str) -> Array:
    values = []
    for line, cells in rows:
        values.append([parse(cell, decimal) for cell in cells])
        if None in values[-1]:
            at = values[-1].index(None)
            what = "no value" if not cells[at] else f"{cells[at]!r}, which is not a plain number"
            if resembles_number(cells[at]) and set(cells[at]) & set(".,") - {decimal}:
                what += f" with the decimal mark {decimal!r}"
            raise ValueError(
                f"line {line}, column {columns[at]} (counted from 0) has {what}; mend it, or "
                "choose other columns"
            )
    return np.array(values, np.float64)
