"""This module sorts rows into a diagram's order, where the core has not done so."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._base.types import Array
from .._model.diagram import Diagram


class Rows(NamedTuple):
    """A diagram's columns, in no order. The death of an infinite class may mean nothing yet."""

    dimension: Array
    birth: Array
    death: Array
    is_finite: Array
    birth_vertex: Array
    death_vertex: Array

    @classmethod
    def of(cls, pairs: Diagram) -> Rows:
        return cls(*(getattr(pairs, name) for name in cls._fields))

    def take(self, rows: Array | slice) -> Rows:
        return Rows(*(column[rows] for column in self))


def row_order(rows: Rows, superlevel: bool) -> Array:
    """By dimension, then by birth, and then by death with the infinite last."""
    way = -1 if superlevel else 1
    order = np.argsort(rows.birth_vertex)
    births = rows.birth_vertex[order]
    tied = tied_places(births)
    some = order[tied]
    never = rows.is_finite[some] == superlevel
    order[tied] = some[np.lexsort([rows.death_vertex[some], rows.death[some], never, births[tied]])]
    order = order[np.argsort(rows.birth[order], kind="stable")][::way]
    return order[np.argsort(rows.dimension[order], kind="stable")]


def tied_places(vertices: Array) -> Array:
    """The places whose vertex is also the one before or after."""
    same = vertices[1:] == vertices[:-1]
    return np.flatnonzero(np.append(same, False) | np.append(False, same))[: len(vertices)]


def sort_voids_by_death(rows: Rows, superlevel: bool) -> None:
    """It sorts, in place, the rows of dimension 2 that are born at the same vertex.

    Their order otherwise depends on the order of the cells round that vertex, which no rank knows
    if the vertex is in several pieces.
    """
    first, stop = np.searchsorted(rows.dimension, [2, 3])
    tied = first + tied_places(rows.birth_vertex[first:stop])
    order = tied[row_order(rows.take(tied), superlevel)]
    for column in rows:
        column[tied] = column[order]
