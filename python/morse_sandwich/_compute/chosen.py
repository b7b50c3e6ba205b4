"""This module finds the rows of a user's diagram among the pairs of the field."""

from __future__ import annotations

import numpy as np

from .._base.spelling import option
from .._base.types import Array
from .._model.diagram import Diagram
from .._model.field import Field


def chosen_extrema(chosen: Diagram, classes: Diagram, field: Field) -> Array:
    """The rows of `classes` that are in `chosen`, and the infinite ones, in ascending order."""
    if len(chosen) and chosen.connectivity != classes.connectivity:
        raise _refusal(f"its {option('connectivity')} is {chosen.connectivity or 'the default'}")
    vertices = np.concatenate([chosen.birth_vertex, chosen.death_vertex])
    if vertices.max(initial=-1) >= len(field.values):
        raise _refusal(
            f"it has the vertex {vertices.max()}, and the data only {len(field.values):,} vertices"
        )
    values = np.concatenate([chosen.birth, chosen.death])
    if (differs := field.values[vertices] != values).any():
        i = differs.argmax()
        raise _refusal(
            f"it has {values[i]} at vertex {vertices[i]}, where the data has "
            f"{field.values[vertices[i]]}"
        )

    chosen = chosen[chosen.dimension == 0]
    by_vertex = np.argsort(classes.birth_vertex)
    at = np.searchsorted(classes.birth_vertex, chosen.birth_vertex, sorter=by_vertex)
    is_known = at < len(classes)
    rows = by_vertex[at[is_known]]
    is_known[is_known] = (
        (classes.birth_vertex[rows] == chosen.birth_vertex[is_known])
        & (classes.death[rows] == chosen.death[is_known])
        & (classes.is_finite[rows] == chosen.is_finite[is_known])
    )
    if not is_known.all():
        vertex = chosen.birth_vertex[~is_known][0]
        raise _refusal(f"the data has no such pair as the one born at vertex {vertex}")
    return np.union1d(rows, np.flatnonzero(~classes.is_finite))


def chosen_loops(chosen: Diagram, loops: Diagram) -> Array:
    """The rows of `loops` that are in `chosen`."""
    chosen = chosen[chosen.dimension == 1]
    rows = rows_among(chosen, loops)
    # A row that was chosen twice has no row of its own the second time.
    if (is_unknown := ~np.isin(_keys(chosen), _keys(loops))).any():
        vertex = chosen.birth_vertex[is_unknown][0]
        raise _refusal(f"the data has no such loop as the one born at vertex {vertex}")
    return rows[rows >= 0]


def rows_among(pairs: Diagram, among: Diagram) -> Array:
    """For each pair, a row of its own in `among` with the same vertices, or -1."""
    wanted, offered = _keys(pairs), _keys(among)
    by_wanted, by_offered = np.argsort(wanted, kind="stable"), np.argsort(offered, kind="stable")
    wanted, offered = wanted[by_wanted], offered[by_offered]
    # Several classes can be born at one vertex: the nth of equal keys takes the nth.
    at = np.searchsorted(offered, wanted) + np.arange(len(wanted)) - np.searchsorted(wanted, wanted)
    found = at < np.searchsorted(offered, wanted, side="right")
    rows = np.full(len(pairs), -1)
    rows[by_wanted[found]] = by_offered[at[found]]
    return rows


def _keys(diagram: Diagram) -> Array:
    death = np.where(diagram.is_finite, diagram.death_vertex + 1, 0).astype(np.uint64)
    return diagram.birth_vertex.astype(np.uint64) << np.uint64(32) | death


def _refusal(flaw: str) -> ValueError:
    return ValueError(f"{option('keep')} is a diagram of other data, or of other options: {flaw}")
