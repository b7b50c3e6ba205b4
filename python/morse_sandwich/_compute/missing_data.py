"""This module warns of NaN and of likely fill values, which would distort a diagram."""

from __future__ import annotations

import numpy as np

from .._base.messages import warn
from .._base.spelling import option
from .._model.diagram import Diagram
from .._model.field import Field
from .._model.nodata import as_typed, likely_fills


def warn_of_missing_data(field: Field, nan_keys: int, pairs: Diagram) -> None:
    if nans := nan_keys + field.nan_count:
        warn(f"{nans:,} NaN in {field.name!r}: those vertices are left out of the domain")
    # The infinite classes span the field, if dimension 0 is among them.
    rows = np.flatnonzero(~pairs.is_finite) if (pairs.dimension[:1] == 0).any() else slice(None)
    ends = np.concatenate([pairs.birth[rows], pairs.death[rows]])
    if not len(ends):
        return
    for fill in likely_fills({ends.min(), ends.max()}, field, pairs.birth, pairs.death):
        warn(
            f"{fill!s} is far from all the other values of {field.name!r}; if it is a fill "
            f"value for missing data, remove it with {option('nodata', as_typed(fill))}"
        )
