"""This module splits delimited text with any common encoding, line ending and separator."""

from __future__ import annotations

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SEPARATORS = "\t;|, "  # On a tie the earlier wins: a comma may be decimal, and a space text.
_SAMPLE_ROWS = 200
# A row can start with "#N/A" or "#ff0000", so one mark needs a space after it.
_COMMENT = re.compile(r"^[ \t]*(##+|#(?=\s))(.*)", re.MULTILINE)
_LOOKS_NUMERIC = re.compile(r"[-+−]?[\d.,]*\d\.?([eE][-+]?\d+)?")


class Row(NamedTuple):
    line: int
    cells: list[str]


def decode(data: bytes) -> str:
    encoding = next((name for bom, name in _BOMS if data.startswith(bom)), None)
    head = data[:4096]
    if encoding is None and head.count(0) > len(head) // 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding is not None:
            raise ValueError(f"it is not valid {encoding} text; it may be cut short") from None
        # Numbers read the same in every legacy code page; only a column's name may not.
        text = data.decode("cp1252", errors="replace")
    if "\0" in text:
        raise ValueError("it is not text; export the table as CSV")
    return text.rstrip("\x1a")


def comments(text: str) -> list[Row]:
    """The comment lines, each as its mark and the rest."""
    lines = enumerate(_with_line_feeds(text).split("\n"), 1)
    return [Row(i, list(match.groups())) for i, line in lines if (match := _COMMENT.match(line))]


def _with_line_feeds(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def split(text: str) -> list[Row]:
    """The rows that are neither empty nor comments, with their cells trimmed."""
    text = _COMMENT.sub("", _with_line_feeds(text))
    if declared := re.match(r'"?sep=(.)"?\n', text):
        return list(_rows(text[declared.end() - 1 :], declared[1]))
    return list(_rows(text, max(_SEPARATORS, key=lambda separator: _fit(text, separator))))


def _rows(text: str, separator: str) -> Iterator[Row]:
    lines = (line.strip() + "\n" if separator == " " else line for line in io.StringIO(text))
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for raw in reader:
            cells = [cell.strip().strip("\ufeff\u200b") for cell in raw]
            if any(cells):
                yield Row(line, cells)
            line = reader.line_num + 1
    except csv.Error as error:
        raise ValueError(f"line {line} is malformed ({error})") from None


def _fit(text: str, separator: str) -> tuple[bool, float]:
    """Whether the separator splits the rows, and how regular and numeric the result is."""
    try:
        rows = [row.cells for row in islice(_rows(text[: 1 << 22], separator), _SAMPLE_ROWS)]
    except ValueError:
        return False, 0
    if not rows:
        return False, 0
    width = max(Counter(map(len, rows)).items(), key=lambda item: item[::-1])[0]
    regular = [row for row in rows if len(row) == width]
    numeric = sum(bool(_LOOKS_NUMERIC.fullmatch(cell)) for row in regular for cell in row)
    return width > 1, numeric / (width * len(rows))
