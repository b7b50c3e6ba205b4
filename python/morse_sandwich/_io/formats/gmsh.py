"""Gmsh's .msh, versions 2.2 and 4.1, with its fields.

Gmsh's own library would run a script that has this extension, and meshio puts a field's values on
the wrong nodes unless they are listed in order. So NumPy reads it.
"""

from __future__ import annotations

from pathlib import Path

import numpy as np

from ..._base.checks import require
from ..._base.ragged import offsets_of
from ..._base.types import Array, VTKObject
from ..errors import Unreadable
from ..reader_tools.gmsh_sections import ELEMENTS, Sections, View
from ..reader_tools.sizes import expect
from ..request import Request


def read(path: Path, request: Request) -> VTKObject:
    file = Sections(path.read_bytes())
    if not file.nodes:
        raise Unreadable("it has no nodes; a file of results must have its mesh too")
    node_tags, points = map(np.concatenate, zip(*file.nodes))
    by_tag = np.argsort(node_tags, kind="stable")
    node_tags, points = node_tags[by_tag], points[by_tag]
    blocks = file.elements
    none = [np.empty(0, np.int64)]
    types = np.concatenate(none + [np.full(len(b.tags), ELEMENTS[b.kind][0]) for b in blocks])
    corners = [_places(node_tags, b.nodes[:, ELEMENTS[b.kind][2]]) for b in blocks]
    sizes = np.concatenate(none + [np.full(len(c), c.shape[1]) for c in corners])
    element_tags = np.concatenate(none + [block.tags for block in blocks])

    require("vtkmodules", f"reading {path.name}")
    from ..._adapters.vtk.build import add_arrays, vtk_mesh

    mesh = vtk_mesh(
        points, types, offsets_of(sizes), np.concatenate(none + [c.ravel() for c in corners])
    )
    steps = sorted({view.step for view in file.views})
    step = steps[request.step(len(steps))] if steps else 0
    for on_nodes, tags, attributes in (
        (True, node_tags, mesh.GetPointData()),
        (False, element_tags, mesh.GetCellData()),
    ):
        add_arrays(
            attributes, _fields([v for v in file.views if v.on_nodes == on_nodes], step, tags)
        )
    return mesh


def _fields(views: list[View], step: int, tags: Array) -> dict[str, Array]:
    """A field with one step holds at every step. Where it has no value, it is NaN."""
    fields: dict[str, Array] = {}
    order = np.argsort(tags, kind="stable")
    for view in views:
        if view.step == step or all(v.step == view.step for v in views if v.name == view.name):
            field = fields.setdefault(view.name, np.full((len(tags), view.values.shape[1]), np.nan))
            field[order[_places(tags[order], view.tags)]] = view.values
    return fields


def _places(sorted_tags: Array, tags: Array) -> Array:
    places = np.searchsorted(sorted_tags, tags)
    is_known = sorted_tags.take(places, mode="clip") == tags
    expect(is_known.all(), "it names a node or an element that it lacks")
    return places
