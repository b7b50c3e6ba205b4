"""This module lays a merge tree out in the plane, with no crossings."""

from __future__ import annotations

import numpy as np

from .._base.types import Array
from .graph import EXTREMUM, Graph


def columns_of_nodes(tree: Graph) -> Array:
    """Each extremum has a column of its own, from 0, and any other node has its eldest's.

    The arcs are in preorder with the eldest first, so that is the number of extrema before it.
    """
    source, target = tree.arcs["source"], tree.arcs["target"]
    is_leaf = tree.nodes["kind"][source] == EXTREMUM
    columns = np.zeros(len(tree.nodes["kind"]), np.int64)
    columns[source] = np.cumsum(is_leaf) - is_leaf
    is_last = target >= len(source)  # It ends in a root.
    columns[target[is_last]] = columns[source[is_last]]
    return columns
