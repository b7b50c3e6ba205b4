"""Exact persistence diagrams and 1-cycles, by Discrete Morse Sandwich.

The names below, `filters` and `views` are public. Modules with an underscore are not.
"""

from ._base import extension as _extension  # noqa: F401

# isort: split
from ._api.distance import distance, distance_matrix, match
from ._api.eigenfunction import eigenfunction
from ._api.fields import segment, simplify
from ._api.graphs import basins, merge_tree, skeleton, track
from ._api.locate import locate
from ._api.many import persistence_many
from ._api.persistence import persistence
from ._api.rips import rips
from ._api.signed_distance import signed_distance
from ._io.read import read
from ._io.saved import load
from ._model.diagram import Diagram
from ._model.graph import Graph
from ._model.mesh import Mesh

__version__ = "0.3.0"
__all__ = [
    "Diagram",
    "Graph",
    "Mesh",
    "basins",
    "distance",
    "distance_matrix",
    "eigenfunction",
    "load",
    "locate",
    "match",
    "merge_tree",
    "persistence",
    "persistence_many",
    "read",
    "rips",
    "segment",
    "signed_distance",
    "simplify",
    "skeleton",
    "track",
]
