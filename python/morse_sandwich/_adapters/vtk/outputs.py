"""This module makes the polydata of a diagram. It uses TTK's array names where TTK has any."""

from __future__ import annotations

from ..._base.job import Job
from ..._base.messages import memory_explained
from ..._base.spelling import option
from ..._base.types import Array, VTKObject
from ..._model.diagram import Diagram, source_of
from ..._model.domain import ALL_DIMENSIONS
from .build import vtk_texts
from .pair_lines import pair_lines

# A field array of "key=value" texts, with what `load` cannot tell from the pairs.
DESCRIPTION = "MorseSandwichDiagram"
# The format version in which each line goes from its low end to its high end.
LOW_END_FIRST = 2
# A field array of the filter's diagram, with the pairs that have their features shown, if not all.
FEATURED = "FeaturedPairs"
# Two more: the pairs that are selected, and by dimension the threshold of the features.
SELECTED, THRESHOLDS = "SelectedPairs", "FeatureThresholds"
# It is there only if the data is a grid with just two values.
IS_BINARY = "IsBinary"
# The level of all the rings, if they share one; and the field's association, name and component.
RING_LEVEL, FIELD_CHOICE = "RingLevel", "FieldChoice"


def _shortage(diagram: Diagram) -> tuple[str, str]:
    return f"making polydata of {len(diagram):,} pairs", f"raise {option('min_persistence')}"


def diagram_polydata(
    diagram: Diagram, job: Job, embed_in_domain: bool = False, low_end_first: bool = False
) -> VTKObject:
    """With `low_end_first`, a superlevel pair's death and birth change places, as TTK needs."""
    with memory_explained(lambda: _shortage(diagram)):
        way = -1 if low_end_first and source_of(diagram).superlevel else 1
        polydata = pair_lines(diagram, embed_in_domain, way, job)
    polydata.GetFieldData().AddArray(_description(diagram, LOW_END_FIRST if low_end_first else 1))
    return polydata


def texts_of(data: VTKObject, name: str) -> list[str]:
    """The strings in the field array of that name, or none if there is no such array."""
    array = data.GetFieldData().GetAbstractArray(name)
    if array is None or not array.IsA("vtkStringArray"):
        return []
    return [str(array.GetValue(i)) for i in range(array.GetNumberOfValues())]


def description_of(data: VTKObject) -> dict[str, str]:
    entries = (text.partition("=") for text in texts_of(data, DESCRIPTION))
    return {key: value for key, _, value in entries}


def _description(diagram: Diagram, version: int) -> VTKObject:
    entries = {
        "format_version": version,
        "name": source_of(diagram).name,
        "dtype": diagram.birth.dtype.name,
        "superlevel": int(source_of(diagram).superlevel),
        **({"connectivity": diagram.connectivity} if diagram.connectivity else {}),
        "domain_dimension": source_of(diagram).dimension,
    }
    if source_of(diagram).computed != ALL_DIMENSIONS:
        entries["computed_dimensions"] = source_of(diagram).computed
    return vtk_texts([f"{key}={value}" for key, value in entries.items()], DESCRIPTION)


def pair_arrays(diagram: Diagram) -> dict[str, Array]:
    return {
        "Birth": diagram.birth,
        "Death": diagram.death,
        "Persistence": diagram.persistence,
        "IsFinite": diagram.is_finite,
    }
