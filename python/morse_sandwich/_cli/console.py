"""What goes to standard error."""

from __future__ import annotations

import sys


def tell(severity: str, message: str) -> None:
    # One write, so that the lines of several ranks do not mix.
    sys.stderr.write(f"morse-sandwich: {severity}: {message}\n")
