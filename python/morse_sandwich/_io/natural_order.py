"""This module sorts the names of numbered files, so that 10 comes after 9."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

# A minus that starts a name or follows "_" or "=" is a sign. Any other is a hyphen.
_WHOLE = r"(?:(?<![^_=])-)?\d+"


def words(name: str, number: str = _WHOLE) -> list[Any]:
    """Text and numbers by turns."""
    pieces = re.split(f"({number})", name.lower())
    return [float(piece) if i % 2 else piece for i, piece in enumerate(pieces)]


def in_natural_order(files: list[Path]) -> tuple[list[Path], bool]:
    """Also whether the order is sure: 0.25 and 0.5 may be decimals, or each two whole numbers."""

    def ordered(number: str) -> list[Path]:
        return sorted(files, key=lambda f: [words(p, number) for p in (*f.parent.parts, f.stem)])

    whole = ordered(_WHOLE)
    return whole, whole == ordered(_WHOLE + r"(?:\.\d+)?")
