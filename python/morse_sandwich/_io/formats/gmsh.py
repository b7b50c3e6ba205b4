"""This module reads Gmsh's .msh files of versions 2.2 and 4.1, with their fields.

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
from ..reader_tools.gmsh_sections import ELEMENTS, Elements, Sections, View
from ..reader_tools.sizes import expect
from ..request import Request


def read(path: Path, request: Request) -> VTKObject:
    file = Sections(path.read_bytes())
    if not file.nodes:
        raise Unreadable("it has no nodes; a file of results must have its mesh too")
    node_tags, points = map(np.concatenate, zip(*file.nodes))
    by_tag = np.argsort(node_tags, kind="stable")
    node_tags, points = node_tags[by_tag], points[by_tag]
    blocks, element_tags, element_of_tag = _distinct(file.elements)
    none = [np.empty(0, np.int64)]
    types = np.concatenate(none + [np.full(len(b.tags), ELEMENTS[b.kind][0]) for b in blocks])
    corners = [_places(node_tags, b.nodes[:, ELEMENTS[b.kind][2]]) for b in blocks]
    sizes = np.concatenate(none + [np.full(len(c), c.shape[1]) for c in corners])

    require("vtkmodules", f"reading {path.name}")
    from ..._adapters.vtk.build import add_arrays, vtk_mesh

    mesh = vtk_mesh(
        points, types, offsets_of(sizes), np.concatenate(none + [c.ravel() for c in corners])
    )
    steps = sorted({view.step for view in file.views})
    step = steps[request.step(len(steps))] if steps else 0
    for on_nodes, tags, rows, attributes in (
        (True, node_tags, np.arange(len(node_tags)), mesh.GetPointData()),
        (False, element_tags, element_of_tag, mesh.GetCellData()),
    ):
        views = [view for view in file.views if view.on_nodes == on_nodes]
        add_arrays(attributes, _fields(views, step, tags, rows))
    return mesh


def _distinct(blocks: list[Elements]) -> tuple[list[Elements], Array, Array]:
    """Each element once, and all the tags, with the row of each one's element.

    Version 2.2 lists an element again, with a new tag, for each physical group that it is in.
    """
    starts = offsets_of(np.array([len(block.tags) for block in blocks], np.int64))
    first = np.arange(starts[-1])
    for kind in {block.kind for block in blocks}:
        own = [i for i, block in enumerate(blocks) if block.kind == kind]
        rows = np.concatenate([first[starts[i] : starts[i + 1]] for i in own])
        nodes = np.sort(np.concatenate([blocks[i].nodes for i in own]), axis=1)
        whole_rows = nodes.view(f"V{nodes.shape[1] * nodes.itemsize}").reshape(-1)
        _, earliest, which = np.unique(whole_rows, return_index=True, return_inverse=True)
        first[rows] = rows[earliest[which]]
    is_first = first == np.arange(len(first))
    kept = [
        Elements(block.kind, block.tags[flags], block.nodes[flags])
        for block, flags in zip(blocks, np.split(is_first, starts[1:-1]))
    ]
    tags = np.concatenate([np.empty(0, np.int64), *(block.tags for block in blocks)])
    return kept, tags, (np.cumsum(is_first) - 1)[first]


def _fields(views: list[View], step: int, tags: Array, rows: Array) -> dict[str, Array]:
    """A field with one step holds at every step. Where it has no value, it is NaN."""
    fields: dict[str, Array] = {}
    order, count = np.argsort(tags, kind="stable"), rows.max(initial=-1) + 1
    for view in views:
        if view.step == step or all(v.step == view.step for v in views if v.name == view.name):
            field = fields.setdefault(view.name, np.full((count, view.values.shape[1]), np.nan))
            field[rows[order[_places(tags[order], view.tags)]]] = view.values
    return fields


def _places(sorted_tags: Array, tags: Array) -> Array:
    places = np.searchsorted(sorted_tags, tags)
    is_known = sorted_tags.take(places, mode="clip") == tags
    expect(is_known.all(), "it names a node or an element that it lacks")
    return places
