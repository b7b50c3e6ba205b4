"""This module keeps a selection on the same pairs when the diagram's rows are renumbered."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

import numpy as np

from .._base.types import Array

# What a pair is known by: its dimension, its two vertices, and how many such pairs come before it.
_Key = tuple[int, int, int, int]


class Identities(NamedTuple):
    """Columns with an entry for each row."""

    dimension: Array
    birth_vertex: Array
    death_vertex: Array
    is_finite: Array

    def keys(self, births: Array) -> dict[int, _Key]:
        """By row, for those that are born at any of these vertices."""
        rows = np.flatnonzero(np.isin(self.birth_vertex, births))
        deaths = np.where(self.is_finite[rows], self.death_vertex[rows], -1)
        pairs = np.column_stack([self.dimension[rows], self.birth_vertex[rows], deaths])
        keys, seen = {}, Counter[tuple[int, int, int]]()
        for row, (p, birth, death) in zip(rows.tolist(), pairs.tolist()):
            keys[row] = p, birth, death, seen[p, birth, death]
            seen[p, birth, death] += 1
        return keys


class Followed:
    def __init__(self) -> None:
        self._rows: tuple[int, ...] = ()
        self._keys: dict[int, _Key] = {}

    def rows(self, given: tuple[int, ...], pairs: Identities) -> tuple[int, ...]:
        """Given what it gave last, the rows of those pairs now. Other rows are a new choice."""
        if given == self._rows and self._keys:
            now = pairs.keys(np.array([key[1] for key in self._keys.values()]))
            if all(now.get(row) == key for row, key in self._keys.items()):
                return given
            wanted = set(self._keys.values())
            given = tuple(row for row, key in now.items() if key in wanted)
        present = [row for row in given if 0 <= row < len(pairs.dimension)]
        keys = pairs.keys(pairs.birth_vertex[present]) if present else {}
        self._rows, self._keys = given, {row: keys[row] for row in present}
        return given
