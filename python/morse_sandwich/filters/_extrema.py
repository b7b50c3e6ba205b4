"""This is the base class of the filters that keep some of a field's extrema."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, ClassVar

import numpy as np
from vtkmodules.vtkCommonExecutionModel import vtkAlgorithm

from .._adapters.vtk.blocks import Block, blocks_of, to_numpy
from .._adapters.vtk.inputs import from_blocks_with_layout
from .._adapters.vtk.outputs import SELECTED
from .._base.job import Job
from .._base.messages import named_in_errors
from .._base.types import Array, VTKObject
from .._compute.extrema import Extrema
from .._io.saved.vtk import diagram_in
from .._model.diagram import Diagram
from .._model.memos import remembered_by
from .._model.options import InputOptions, WantedFeatures
from ._field import FieldFilter
from ._of_diagram import PAIR, Lines
from ._pass_through import NO_ARRAY, GatheredBlocks, NewArray, passed_through
from ._ranks import Ranks


class ExtremaFilter(FieldFilter):
    """It keeps the merge trees, so a new threshold costs one pass over the vertices."""

    _NAME: ClassVar[str]

    def _labelled(
        self,
        data: VTKObject,
        ranks: Ranks,
        job: Job,
        array_of: Callable[[Extrema, GatheredBlocks], NewArray],
    ) -> VTKObject | None:
        """The data with a new array. Only the root calls `array_of`."""

        def keep(gathered: list[tuple[int, Block]], input_options: InputOptions) -> Any:
            if not gathered:
                return None
            domain, field, joined, association = from_blocks_with_layout(
                [b for _, b in gathered], input_options, job
            )
            return Extrema(remembered_by(self, domain), field), GatheredBlocks(
                joined, association, gathered
            )

        def compute() -> NewArray:
            kept = self._current(data, ranks, (), keep)
            return NO_ARRAY if kept is None else array_of(*kept)

        return passed_through(data, ranks, self._NAME, compute)


class ChoosingFilter(ExtremaFilter):
    """Its second input, if it has one, has diagrams whose pairs take the place of a threshold."""

    def __init__(self, *output_types: str) -> None:
        super().__init__(*output_types)
        self.SetNumberOfInputPorts(2)

    def FillInputPortInformation(self, port: int, information: VTKObject) -> int:
        information.Set(vtkAlgorithm.INPUT_IS_OPTIONAL(), port)
        information.Set(vtkAlgorithm.INPUT_IS_REPEATABLE(), port)
        return int(super().FillInputPortInformation(port, information))

    def _wanted_features(self) -> tuple[WantedFeatures, Array | None]:
        """The features to keep, and the PairIdentifier of each that the first diagram chose."""
        if not (count := self.GetNumberOfInputConnections(1)):
            return WantedFeatures.of(self._given()), None
        by_input = [blocks_of(self.GetInputDataObject(1, i)) for i in range(count)]
        if not all(by_input):
            raise ValueError("its input Keep has no pairs")
        with named_in_errors("Keep"):
            chosen = [_chosen(block) for blocks in by_input for block in blocks]
        return WantedFeatures.of(
            self._given() | {"keep": [diagram for diagram, _ in chosen]}
        ), chosen[0][1]


def _chosen(block: Block) -> tuple[Diagram, Array]:
    """Where pairs are selected, just those count."""
    pairs, diagram = Lines(block)[PAIR], diagram_in(block.data)
    pairs = pairs[pairs >= 0]
    if (selected := block.data.GetFieldData().GetArray(SELECTED)) is None:
        return diagram, pairs
    is_selected = np.isin(pairs, to_numpy(selected)) | ~diagram.is_finite
    return diagram[is_selected], pairs[is_selected]
