"""Finding the rows of a user's diagram among a field's extrema."""

from __future__ import annotations

import numpy as np

from .._base.spelling import option
from .._base.types import Array
from .._model.diagram import Diagram
from .._model.field import Field


def chosen_extrema(chosen: Diagram, classes: Diagram, field: Field) -> Array:
    """The rows of `classes` that are in `chosen`, and the infinite ones, in ascending order."""

    def refusal(flaw: str) -> ValueError:
        return ValueError(
            f"{option('keep')} is a diagram of other data, or of other options: {flaw}"
        )

    if len(chosen) and chosen.connectivity != classes.connectivity:
        raise refusal(f"its {option('connectivity')} is {chosen.connectivity or 'the default'}")
    vertices = np.concatenate([chosen.birth_vertex, chosen.death_vertex])
    if vertices.max(initial=-1) >= len(field.values):
        raise refusal(
            f"it has the vertex {vertices.max()}, and the data only {len(field.values):,} vertices"
        )
    values = np.concatenate([chosen.birth, chosen.death])
    if (differs := field.values[vertices] != values).any():
        i = differs.argmax()
        raise refusal(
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
        raise refusal(f"the data has no such pair as the one born at vertex {vertex}")
    return np.union1d(rows, np.flatnonzero(~classes.is_finite))
