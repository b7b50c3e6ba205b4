"""This module parses numbers that have a decimal point or comma, and perhaps grouped digits."""

from __future__ import annotations

import re
import unicodedata

_SPACES = " '\N{RIGHT SINGLE QUOTATION MARK}"
_MISSING = {"", "na", "n/a", "nan", "null", "none", "?", "-", "--", "#n/a", "."}
_ROUGHLY_A_NUMBER = re.compile(
    rf"[-+(<>~$€£¥ ]*(?:[.,]?\d[\d.,{_SPACES}]*(?:[eEdD][-+]?\d+)?|(?i:inf(?:inity)?))[-)%$€£¥ ]*"
)
_DATE = re.compile(r"\d{1,2}\.\d{1,2}\.\d{2,4}\b.*|\d{4}\.\d{1,2}\.\d{1,2}\b.*")


def _pattern(decimal: str) -> re.Pattern[str]:
    group = f"[{_SPACES}{'.' if decimal == ',' else ','}]"
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:{group}\d{{3}})+)"
    return re.compile(rf"[-+]?(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eEdD][-+]?\d+)?")


_PATTERNS = {decimal: _pattern(decimal) for decimal in ".,"}
_TO_PLAIN = {
    ".": str.maketrans("dD", "ee", _SPACES + ","),
    ",": str.maketrans("dD,", "ee.", _SPACES + "."),
}


def tidy(cell: str) -> str:
    """Without the marks that spreadsheets and word processors add."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).replace("−", "-").replace("–", "-")
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell.lstrip("'")


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING


def resembles_number(cell: str) -> bool:
    """Generous, so that a column of "12 %" is refused and not quietly taken for text."""
    return bool(_ROUGHLY_A_NUMBER.fullmatch(cell)) and not _DATE.fullmatch(cell)


def parse(cell: str, decimal: str) -> float | None:
    return float(cell.translate(_TO_PLAIN[decimal])) if _PATTERNS[decimal].fullmatch(cell) else None
