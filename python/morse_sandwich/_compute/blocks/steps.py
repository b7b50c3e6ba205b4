"""The two steps are to reduce a block and to merge summaries.

Both are pure functions, and their arguments and results can be pickled.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, NamedTuple

import numpy as np

from ... import _core
from ..._base.checks import native
from ..._base.job import Job
from ..._base.messages import memory_explained
from ..._base.spelling import option
from ..._base.types import Array
from ..._model.diagram import Diagram, Source
from ..._model.geometry import Points
from ..._model.options import Threshold
from ..._model.volume import Samples, inside, size_of
from ..row_order import Rows
from .census import Census
from .layout import Layout, Node

# The core's Cell, as far as it is read here.
_CELL = {"names": ["value", "vertex", "removed"], "offsets": [0, 8, 18], "itemsize": 24}


class Part(NamedTuple):
    """What is known of some blocks."""

    summary: list[Array]
    retired: list[Rows]
    census: Census


class Rules(NamedTuple):
    dimension: int
    dtype: str
    superlevel: bool
    removed_first: bool
    saddles: bool


@dataclass(frozen=True)
class Steps:
    layout: Layout
    dtype: str
    superlevel: bool
    dimensions: int  # a bit for each that is wanted
    threshold: Threshold
    most_at_once: ClassVar[int | None] = None  # of the blocks, whatever the number of threads

    def reduce(self, leaf: Node, samples: Samples, job: Job) -> Part:
        layout, box = self.layout, self.layout.box(leaf)
        remedy = f"choose smaller {option('blocks')}, or fewer {option('threads')}"
        with memory_explained(lambda: (f"reducing a block of {size_of(box):,} vertices", remedy)):
            if samples.values.dtype.newbyteorder("=") != self.dtype:
                raise TypeError(f"a block holds {samples.values.dtype}, and another {self.dtype}")
            values, keep = native(samples.values), samples.keep
            own = layout.own_part(leaf)
            census = Census.of(
                Samples(values, keep).within(inside(own, box)), own, layout.shape, self.superlevel
            )
            place = layout.ids(leaf)[::-1], layout.shared_sides(leaf)[::-1]
            is_cubical = layout.grid.connectivity is not None
            pairs, summary = _core.reduce_block(*place, is_cubical, values, keep, self._rules, job)
            return Part(summary, self._retired(pairs, census), census)

    def merge(self, parts: Sequence[Part], job: Job) -> Part:
        remedy = f"smooth or crop the data, or leave out dimension 1 with {option('dimensions')}"
        with memory_explained(lambda: ("merging the blocks", remedy)):
            pairs, summary = _core.merge_summaries([p.summary for p in parts], self._rules, job)
            census = Census.joined([part.census for part in parts], self.superlevel)
            earlier = [rows for part in parts for rows in part.retired]
            return Part(summary, earlier + self._retired(pairs, census), census)

    def rows(self, whole: Part) -> Rows:
        """Of the part that has every block. The cells that it still holds never die."""
        rules, found = self._rules, list(whole.retired)
        for p, cells in enumerate(map(self._cells, whole.summary[: rules.dimension + 1])):
            never = cells.copy()
            never["removed"] = True
            p = rules.dimension - p if rules.removed_first else p
            found.append(self._rows(p, cells[:, 0], never[:, 0], whole.census))
        return Rows(*map(np.concatenate, zip(*found)))

    def serves_for(self, other: Steps) -> bool:
        """Whether its pairs include all that the other would find."""
        is_lower = self.threshold.includes(other.threshold)
        return is_lower and replace(self, threshold=other.threshold) == other

    @property
    def _rules(self) -> Rules:
        """ "corners" has the pairs of "faces" in the reversed order, each turned round."""
        grid = self.layout.grid
        is_dual = grid.connectivity == "corners"
        # Only on a periodic grid is an infinite void not the finite pair of a removed vertex.
        saddles = self.dimensions & (0b110 if any(grid.periodic) else 0b010) != 0
        return Rules(grid.dimension, self.dtype, self.superlevel != is_dual, is_dual, saddles)

    def _retired(self, pairs: Sequence[Array], census: Census) -> list[Rows]:
        rules, found = self._rules, []
        for p, cells in enumerate(map(self._cells, pairs[: rules.dimension])):
            if rules.removed_first:
                p, cells = rules.dimension - 1 - p, cells[:, ::-1]
            found.append(self._rows(p, cells[:, 0], cells[:, 1], census))
        return found

    def _cells(self, bytes_: Array) -> Array:
        return bytes_.view(np.dtype({**_CELL, "formats": [self.dtype, "i8", "?"]}))  # type: ignore[call-overload]

    def _rows(self, p: int, births: Array, deaths: Array, census: Census) -> Rows:
        """Those that may be wanted. The range of a part is no wider than that of the whole."""
        if not self.dimensions >> p & 1:
            births, deaths = births[:0], deaths[:0]
        ends = births["value"], deaths["value"], ~deaths["removed"]
        rows = Rows(np.full(len(births), p, np.int8), *ends, births["vertex"], deaths["vertex"])
        pairs = Diagram(*rows, Source("", self.superlevel, 0, Points(None)))
        at = np.flatnonzero(self.threshold.keeps(pairs, census.span) & ~births["removed"])
        *columns, birth_vertex, death_vertex = (column[at] for column in rows)
        return Rows(*columns, self.layout.in_grid(birth_vertex), self.layout.in_grid(death_vertex))  # type: ignore[call-arg]
