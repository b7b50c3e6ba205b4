"""This module saves and loads the regions in a diagram's .npz, with their domain and field."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._base.checks import native
from ..._base.types import Array
from ..._model.diagram import Diagram, regions_of, with_regions
from ..._model.geometry import Landmarks, Rectilinear
from ..._model.regions import COMPONENTS, UNDEFINED, VOIDS, Nest, RegionTable
from .columns import check_range, column
from .npz_arrays import domain_arrays, domain_of

_NAMES = {COMPONENTS: "component", VOIDS: "void"}


def region_arrays(diagram: Diagram) -> dict[str, Any]:
    regions = regions_of(diagram)
    table, domain = regions.table, regions.table.domain
    arrays: dict[str, Any] = {
        "region_of_row": regions.index,
        "region_kind": table.kind,
        "region_label": table.region,
        "field_values": table.values,
        "field_keep": table.keep,
        **domain_arrays(domain),
    }
    for kind, nest in table.nests.items():
        arrays |= {f"{_NAMES[kind]}_labels": nest.labels, f"{_NAMES[kind]}_stops": nest.stops}
    return {name: array for name, array in arrays.items() if array is not None}


def with_saved_regions(
    diagram: Diagram, arrays: dict[str, Array], places: Rectilinear | Landmarks
) -> Diagram:
    values = native(column(arrays, "field_values", "biuf", (None,)))
    count = len(values)
    kind = column(arrays, "region_kind", "i", (None,))
    region = column(arrays, "region_label", "i", (len(kind),))
    index = column(arrays, "region_of_row", "i", (len(diagram),))
    check_range(kind, "region_kind", 0, len(_NAMES))
    check_range(index, "region_of_row", UNDEFINED, len(kind))
    nests = {k: _nest(arrays, _NAMES[k], count) for k in np.unique(kind).tolist()}
    for k, nest in nests.items():
        check_range(region[kind == k], "region_label", 1, len(nest.stops))
    keep = column(arrays, "field_keep", "b", (count,)) if "field_keep" in arrays else None
    table = RegionTable(nests, kind, region, domain_of(arrays, places, count), values, keep)
    return with_regions(diagram, table, index)


def _nest(arrays: dict[str, Array], name: str, count: int) -> Nest:
    labels = native(column(arrays, f"{name}_labels", "u", (count,)))
    stops = column(arrays, f"{name}_stops", "i", (None,))
    check_range(labels, f"{name}_labels", 0, len(stops))
    check_range(stops, f"{name}_stops", 1, len(stops) + 1)
    open_stops = [len(stops)]
    for region, stop in enumerate(stops.tolist()):
        while open_stops[-1] <= region:
            open_stops.pop()
        if not region < stop <= open_stops[-1]:
            raise ValueError(f"its '{name}_stops' do not nest")
        open_stops.append(stop)
    return Nest(labels, stops)
