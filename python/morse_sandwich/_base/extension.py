"""Importing this module checks that there is a compiled core for this Python.

A bundle has cores for several Pythons, but this one may not be among them.
"""

from __future__ import annotations

import importlib.machinery
import importlib.util
import sys
from pathlib import Path


def _check() -> None:
    if importlib.util.find_spec("morse_sandwich._core") is not None:
        return
    held = sorted(path.name.split(".")[1] for path in Path(__file__).parents[1].glob("_core.*.*"))
    raise ImportError(
        "Morse Sandwich has no compiled core for this Python {}.{} ".format(*sys.version_info)
        + f"({importlib.machinery.EXTENSION_SUFFIXES[0].split('.')[1]}); this copy has "
        f"{', '.join(held) or 'none'}. Get the bundle for this system, or build one: install the "
        "package with pip in any Python, and run `morse-sandwich plugin install`"
    )


_check()
