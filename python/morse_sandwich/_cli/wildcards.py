"""This module expands names such as *.vti, as the shells of Windows do not."""

from __future__ import annotations

import argparse
import glob
import os
from pathlib import Path

from .._io.natural_order import in_natural_order


def expand_wildcards(arguments: argparse.Namespace) -> None:
    is_series = getattr(arguments, "command", None) == "track"
    for name in ("files", "keep"):
        if patterns := getattr(arguments, name, None):
            setattr(arguments, name, [f for one in patterns for f in _matches(one, is_series)])
    for name in ("file", "table"):
        if (pattern := getattr(arguments, name, None)) is not None:
            file, *others = _matches(pattern, is_series)
            if others:
                raise ValueError(f"{pattern} matches {len(others) + 1} files; give just one")
            setattr(arguments, name, file)


def _matches(pattern: Path, is_series: bool) -> list[Path]:
    """A name that matches nothing stays, for its reader to report."""
    if os.path.lexists(pattern):
        return [pattern]
    found = glob.glob(str(pattern).replace("[", "[[]"))  # A bracket is just a letter.
    files, is_sure = in_natural_order(sorted(map(Path, found)))
    if is_series and not is_sure:
        raise ValueError(
            f"the numbers in {pattern} may be decimals or not; list the files in order"
        )
    return files or [pattern]
