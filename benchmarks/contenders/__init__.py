"""Everything that the benchmark can run, by name."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

import morse_sandwich as ms

from ..complexes import delaunay, top_simplices
from . import (
    cells,
    cores,
    distances,
    features,
    first_picture,
    graphs,
    in_paraview,
    libraries,
    ours,
    programs,
    rings,
)
from .base import Run

OURS, RIPS_DIAMETER = "Morse Sandwich", 18
CUBICAL = ("faces", "corners")
MESHES = {"": top_simplices, ", Delaunay": delaunay}
_CUBICAL_CODES: dict[str, Callable[..., Run]] = {
    "ours": ours.grid,
    "cripser": libraries.cripser,
    "GUDHI": libraries.gudhi_cubical,
}
_MESH_CODES: dict[str, Callable[..., Run]] = {
    "ours, explicit": ours.mesh,
    "ours, next array": ours.next_array,
    "ours, Apply": ours.default_filter,
    "ours, Apply with no cycles": partial(ours.default_filter, Cycles=0),
    "GUDHI SimplexTree": libraries.gudhi_tree,
    "TTK on tetrahedra": programs.ttk,
}


class Contender(NamedTuple):
    prepare: Callable[[np.ndarray], Run]
    # What it computes on if not the triangulation, or what it gives if not a diagram.
    other_complex: str = ""
    # Whether its input is a memory map.
    mapped: bool = False


CONTENDERS = {
    OURS: Contender(ours.grid),
    "ours, 1 thread": Contender(partial(ours.grid, threads=1)),
    "ours, no sandwich": Contender(ours.without_sandwich),
    "ours, memory map": Contender(ours.grid, mapped=True),
    "ours, blocks": Contender(partial(ours.grid, blocks=256)),
    **{
        f"ours, {name}{kind}": Contender(partial(in_paraview.pvbatch, ranks=count, task=way + kind))
        for name, count, way in (
            ("serial pvbatch", 1, "never"),
            ("1 rank", 1, "always"),
            ("2 ranks", 2, "always"),
            ("4 ranks", 4, "always"),
        )
        for kind in ("", ", hexahedra")
    },
    "ours, first Apply": Contender(partial(in_paraview.session, step="apply")),
    "ours, new threshold": Contender(partial(in_paraview.session, step="threshold")),
    "ours, selection": Contender(partial(in_paraview.session, step="selection")),
    "ours, views": Contender(partial(in_paraview.session, step="views")),
    "ours, one loop": Contender(partial(in_paraview.session, step="one loop")),
    "ours, new level": Contender(partial(in_paraview.session, step="level")),
    **{
        name + kind: Contender(partial(prepare, cut=cut), kind[2:])
        for name, prepare in _MESH_CODES.items()
        for kind, cut in MESHES.items()
    },
    **{
        f"ours, {function.__name__} a mesh{kind}": Contender(
            partial(features.on_new_mesh, function=function, cut=cut), "a field"
        )
        for function in (ms.simplify, ms.segment)
        for kind, cut in MESHES.items()
    },
    "ours, 64 threads": Contender(cores.processor_time, "processor time"),
    **{
        f"model, {name}": Contender(partial(cores.model, function=function, cut=cut), "a model")
        for name, function, cut in (
            ("diagram", ms.persistence, None),
            ("simplify", ms.simplify, None),
            ("segment", ms.segment, None),
            ("diagram of tetrahedra", ms.persistence, top_simplices),
            ("diagram, Delaunay", ms.persistence, delaunay),
        )
    },
    "ours, faces, 1 thread": Contender(
        partial(ours.grid, connectivity="faces", threads=1), "faces"
    ),
    "Flash Cubical": Contender(libraries.flash_cubical, "faces"),
    "ours, hexahedra": Contender(cells.hexahedra, "unmirrored"),
    "ours, cut hexahedra": Contender(partial(cells.hexahedra, is_cut=True), "cut"),
    "ours, renumbered hexahedra": Contender(
        partial(cells.hexahedra, is_cut=True, is_renumbered=True), "cut"
    ),
    "ours, Gmsh's boundary layer": Contender(cells.boundary_layer, "another mesh"),
    "ours, many, triangulated": Contender(partial(ours.many, connectivity=None)),
    "ours, many, corners": Contender(partial(ours.many, connectivity="corners"), "corners"),
    "GUDHI on a stack": Contender(libraries.gudhi_stack, "corners"),
    "Perseus on a stack": Contender(libraries.perseus_stack, "corners"),
    "Perseus": Contender(libraries.perseus, "corners"),
    "Perseus, 1 thread": Contender(partial(libraries.perseus, threads=1), "corners"),
    "ours, corners, 1 thread": Contender(
        partial(ours.grid, connectivity="corners", threads=1), "corners"
    ),
    "ours, first picture": Contender(first_picture.ours, "a picture"),
    "ParaView's contour": Contender(first_picture.contour, "a picture"),
    "ours, filter": Contender(ours.default_filter),
    "ours, periodic": Contender(partial(ours.grid, periodic=True), "torus"),
    "ours, shell mask": Contender(ours.ball_mask, "masked"),
    "ours, random mask": Contender(ours.random_mask, "masked"),
    "ours, Rips": Contender(partial(ours.rips, diameter=RIPS_DIAMETER)),
    "ours, simplify": Contender(partial(features.simplify, extrema="both"), "a field"),
    "ours, fill minima": Contender(partial(features.simplify, extrema="minima"), "a field"),
    "ours, segment": Contender(features.segment, "labels"),
    "ours, 100 regions": Contender(features.regions, "surfaces"),
    "ours, 100 rings": Contender(partial(rings.ours, count=100, membranes=False), "rings"),
    "ours, 20 membranes": Contender(partial(rings.ours, count=20, membranes=True), "rings"),
    "ours, 3 membranes": Contender(
        partial(rings.ours, count=3, membranes=True, connectivity="faces"), "rings"
    ),
    "HomCloud, 3 membranes": Contender(partial(rings.homcloud, count=3), "rings"),
    "ours, signed distance": Contender(rings.signed_distance, "a field"),
    "SciPy, signed distance": Contender(rings.scipy_distance, "a field"),
    "ours, skeleton": Contender(partial(graphs.graph, make=ms.skeleton), "a graph"),
    "ours, merge tree": Contender(partial(graphs.graph, make=ms.merge_tree), "a graph"),
    "ours, basins": Contender(partial(graphs.graph, make=ms.basins), "a graph"),
    "ours, step of 4": Contender(partial(graphs.track, steps=4), "tracks"),
    "ours, step of 16": Contender(partial(graphs.track, steps=16), "tracks"),
    "Higra": Contender(graphs.higra, "a graph"),
    "TTK, merge tree": Contender(partial(programs.ttk, task="tree"), "a graph"),
    "TTK, skeleton": Contender(partial(programs.ttk, task="lines"), "a graph"),
    "ours, distance": Contender(distances.ours, "a distance"),
    "Hera": Contender(distances.hera, "a distance"),
    "skimage reconstruction": Contender(features.reconstruction, "a field"),
    "skimage watershed": Contender(features.watershed, "labels"),
    **{
        f"{name}, {kind}": Contender(partial(prepare, connectivity=kind), kind)
        for name, prepare in _CUBICAL_CODES.items()
        for kind in CUBICAL
    },
    "GUDHI Rips": Contender(partial(libraries.gudhi_rips, diameter=RIPS_DIAMETER)),
    "Oineus": Contender(libraries.oineus),
    "Dionysus": Contender(libraries.dionysus),
    "PHAT": Contender(programs.phat),
    "TTK": Contender(programs.ttk),
    "PairSimplices": Contender(programs.pair_simplices),
}
