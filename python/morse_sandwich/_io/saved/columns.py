"""This module checks the columns of a diagram that was loaded from a file."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..._base.types import Array
from ..._model.diagram import Diagram, Source
from ..._model.domain import ALL_DIMENSIONS, CONNECTIVITIES
from ..._model.geometry import Places

_KINDS = {
    "dimension": "iu",
    "birth": "biuf",
    "death": "biuf",
    "is_finite": "biu",
    "birth_vertex": "iu",
    "death_vertex": "iu",
}


def column(arrays: Mapping[str, Array], name: str, kinds: str, shape: tuple[Any, ...]) -> Array:
    """The array of that name, if it has such a type and shape. None stands for any length."""
    if name not in arrays:
        raise ValueError(f"it is not a persistence diagram: it has no {name!r}")
    array = arrays[name]
    fits = array.ndim == len(shape) and all(n in (None, m) for n, m in zip(shape, array.shape))
    if array.dtype.kind not in kinds or not fits:
        raise ValueError(f"its {name!r} has the wrong type or shape: {array.dtype}, {array.shape}")
    return array


def check_range(values: Array, name: str, low: int, stop: int) -> None:
    if values.size and not (low <= int(values.min()) and int(values.max()) < stop):
        raise ValueError(f"its {name!r} has values outside {low} to {stop - 1}")


def check_version(version: int, newest: int) -> None:
    if not 1 <= version <= newest:
        raise ValueError(
            f"it has format version {version}, and this release reads up to {newest}; "
            "upgrade morse-sandwich"
        )


def diagram_of(
    arrays: Mapping[str, Array],
    places: Places,
    name: str = "values",
    superlevel: bool | None = None,
    domain_dimension: int | None = None,
    computed: int = ALL_DIMENSIONS,
    connectivity: str | None = None,
) -> Diagram:
    """What the file does not say is inferred from the pairs."""
    rows = len(column(arrays, "dimension", "iu", (None,)))
    dimension, birth, death, is_finite, birth_vertex, death_vertex = (
        column(arrays, key, kinds, (rows,)) for key, kinds in _KINDS.items()
    )
    check_range(dimension, "dimension", 0, 4)
    check_range(is_finite, "is_finite", 0, 2)
    check_range(birth_vertex, "birth_vertex", 0, 2**63)
    check_range(death_vertex, "death_vertex", 0, 2**63)
    if birth.dtype != death.dtype:
        raise ValueError(f"its births are {birth.dtype} but its deaths are {death.dtype}")
    if superlevel is None:
        superlevel = bool((birth > death).any())
    if not (birth >= death if superlevel else birth <= death).all():
        raise ValueError("it has a pair that dies before it is born, or a NaN")
    is_finite, dimension = is_finite.astype(bool), dimension.astype(np.int8)
    if domain_dimension is None:
        domain_dimension = int((dimension + is_finite).max(initial=0))
    check_range(np.array(domain_dimension), "dimension of the domain", 0, 4)
    if connectivity not in CONNECTIVITIES:
        raise ValueError(f"it has the unknown connectivity {connectivity!r}")
    vertices = birth_vertex.astype(np.int64), death_vertex.astype(np.int64)
    source = Source(name, superlevel, domain_dimension, places, computed, connectivity)
    return Diagram(dimension, birth, death, is_finite, *vertices, source)
