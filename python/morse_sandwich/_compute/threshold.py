"""Which pairs a threshold keeps, and the warnings about values that would distort it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .._base.checks import flag, real_number
from .._base.messages import warn
from .._base.spelling import option
from .._base.types import Array
from .._model.diagram import Diagram
from .._model.field import Field
from .._model.nodata import as_typed, likely_fills


@dataclass(frozen=True)
class Threshold:
    min_persistence: float = 0
    relative: bool = False  # whether that is a share of the field's range

    def __post_init__(self) -> None:
        object.__setattr__(
            self, "min_persistence", real_number(self.min_persistence, "min_persistence")
        )
        object.__setattr__(self, "relative", flag(self.relative, "relative"))

    def absolute(self, span: Callable[[], float]) -> float:
        least = self.min_persistence
        return least * span() if self.relative and least > 0 else least

    def keeps(self, pairs: Diagram, span: Callable[[], float]) -> Array:
        least = self.absolute(span)
        if least < 0:
            return np.ones(len(pairs), bool)
        kept = pairs.birth != pairs.death if least == 0 else pairs.persistence > least
        kept |= ~pairs.is_finite
        return kept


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
