"""A diagram's .csv file has a header and a row for each pair, with no value rounded."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ..._base.messages import warn
from ..._base.types import Array
from ..._model.diagram import COLUMNS, Diagram, source_of
from ..._model.geometry import Landmarks, Places, Points
from ..atomic import atomic
from ..tables.delimited import Row, decode, split
from ..tables.numerals import parse
from .columns import diagram_of

_ROWS_AT_ONCE = 1 << 16
# A cubical diagram has one more column. It is a number, so that any reader of numbers takes it.
_NEIGHBOURS = {"4": ("faces", 2), "6": ("faces", 3), "8": ("corners", 2), "26": ("corners", 3)}
_FLAGS = {"true": "1", "false": "0"}
# The same columns in DMS Pair Table, which has the positions too.
_FROM_PARAVIEW = {
    "pairtype": "dimension",
    "isfinite": "is_finite",
    "birthvertex": "birth_vertex",
    "deathvertex": "death_vertex",
}
_POSITIONS = [end + axis for axis in "xyz" for end in ("birth", "death")]


def neighbours_of(connectivity: str | None, dimension: int) -> int | None:
    return next(
        (int(n) for n, kind in _NEIGHBOURS.items() if kind == (connectivity, dimension)), None
    )


def save(diagram: Diagram, path: Path) -> None:
    columns = [
        c.astype(np.float64) if c.dtype.kind == "f" else c.view(np.uint8) if c.dtype == bool else c
        for c in diagram.to_table().values()
    ]
    names, fields = list(COLUMNS), ["%r"] * len(columns)
    if count := neighbours_of(diagram.connectivity, source_of(diagram).dimension):
        names, fields = [*names, "neighbours"], [*fields, str(count)]
    row = ",".join(fields) + "\n"
    with atomic(path) as temporary, temporary.open("w", encoding="ascii", newline="") as file:
        file.write(",".join(names) + "\n")
        for start in range(0, len(diagram), _ROWS_AT_ONCE):
            rows = zip(*(c[start : start + _ROWS_AT_ONCE].tolist() for c in columns))
            file.writelines(map(row.__mod__, rows))


def load(path: Path) -> Diagram:
    text = decode(path.read_bytes())
    rows = split(text)
    header = [_FROM_PARAVIEW.get(n, n) for n in map(str.lower, rows[0].cells)] if rows else []
    if "points:0" in header and "birth_vertex" not in header:
        raise ValueError(
            "it has the points of a data set; in ParaView, save DMS Pair Table instead"
        )
    if {"vertex", "kind"} <= set(header) or header[:2] == ["source", "target"]:
        raise ValueError("it is a table of a graph, which loads from .npz only")
    if missing := [name for name in COLUMNS if name not in header and name != "persistence"]:
        raise ValueError(f"it is not a persistence diagram: its header lacks {', '.join(missing)}")
    for line, cells in rows:
        if len(cells) != len(header):
            raise ValueError(f"line {line} has {len(cells)} fields, not {len(header)}")

    def texts(name: str) -> list[str]:
        at = header.index(name)
        return [cells[at] for _, cells in rows[1:]]

    ended = text.endswith(("\n", "\r"))
    if not ended and len(rows) < 2:
        raise ValueError("it has no line break and no row, so it may be cut short")
    if not ended and len(rows[-1].cells[-1]) < max(len(cells[-1]) for _, cells in rows[1:]):
        warn("its last line has no line break, so its last number may be cut short")
    mark = _decimal_mark(rows[1:], header)
    whole = {n: texts(n) for n in ("dimension", "birth_vertex", "death_vertex")}
    whole["is_finite"] = [_FLAGS.get(cell.lower(), cell) for cell in texts("is_finite")]
    arrays = {name: _whole_numbers(cells, name, mark) for name, cells in whole.items()}
    values = _numbers(texts("birth") + texts("death"), "birth or death", mark)
    arrays["birth"], arrays["death"] = np.split(values, 2)
    counts = (
        set(_whole_numbers(texts("neighbours"), "neighbours", mark).tolist())
        if "neighbours" in header
        else set()
    )
    connectivity, top = _NEIGHBOURS.get("".join(map(str, counts)), (None, None))
    places: Places = Points(None)
    if set(_POSITIONS) <= set(header):
        points = _numbers([text for name in _POSITIONS for text in texts(name)], "position", mark)
        vertices = np.concatenate([arrays["birth_vertex"], arrays["death_vertex"]])
        used, first = np.unique(vertices, return_index=True)
        places = Landmarks(used, points.reshape(3, -1).T[first].astype(np.float64))
    return diagram_of(arrays, places, domain_dimension=top, connectivity=connectivity)


def _decimal_mark(rows: list[Row], header: list[str]) -> str:
    """A spreadsheet may have grouped the digits, or written decimal commas."""
    doubtful = None
    has_commas = any("," in cell for _, cells in rows for cell in cells)
    for line, cells in rows if has_commas else ():
        for name, cell in zip(header, cells):
            found = {mark: n for mark in ".," if (n := parse(cell, mark)) is not None}
            if name.endswith("_vertex"):
                found = {mark: n for mark, n in found.items() if n.is_integer()}
            if len(found) == 1:
                return next(iter(found))
            if found and "," in cell:
                doubtful = doubtful or f"line {line} has {cell!r}"
    if doubtful:
        raise ValueError(
            f"{doubtful}, where the comma may be decimal or group thousands; save it with "
            "plain numbers"
        )
    return "."


def _whole_numbers(texts: Sequence[str], name: str, mark: str) -> Array:
    """NumPy and pandas may have written them as floats."""
    numbers = _numbers(texts, name, mark)
    if numbers.dtype.kind != "f":
        return numbers
    for text, number in zip(texts, numbers.tolist()):
        digits, is_scientific, _ = text.lower().partition("e")
        is_rounded = is_scientific and sum(map(str.isdigit, digits)) < len(f"{number:.0f}")
        if is_rounded or not (number.is_integer() and abs(number) <= 2**53):
            raise ValueError(f"its {name} column has {text!r}, which is not an exact whole number")
    return numbers.astype(np.int64)


def _numbers(texts: Sequence[str], name: str, mark: str) -> Array:
    """Integers if they all are, so that none is rounded."""
    for dtype in (np.int64, np.uint64):
        try:
            integers = [int(text) for text in texts]
            if dtype is np.int64 or min(integers) >= 0:
                return np.array(integers, dtype)
        except ValueError:
            break
        except OverflowError:
            continue
    try:
        plain = (parse(text, mark) if mark == "," or "," in text else None for text in texts)
        return np.array([float(text) if n is None else n for text, n in zip(texts, plain)])
    except ValueError as error:
        raise ValueError(f"its {name} column is not all numbers ({error})") from None
