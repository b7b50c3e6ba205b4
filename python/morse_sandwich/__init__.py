"""Exact persistence diagrams and 1-cycles, by Discrete Morse Sandwich.

The names below and `morse_sandwich.filters` are public. Modules with an underscore are not.
"""

from . import _extension  # noqa: F401
from ._cloud.rips import rips
from ._diagram import Diagram
from ._eigenfunction import eigenfunction
from ._io.diagrams import load
from ._io.read import read
from ._locate import locate
from ._mesh import Mesh
from ._persistence import persistence

__version__ = "0.1.0"
__all__ = ["Diagram", "Mesh", "eigenfunction", "load", "locate", "persistence", "read", "rips"]
