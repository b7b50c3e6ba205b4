"""The inputs' sizes and the groups of contenders that both plans and the ratios refer to."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .fields import Shape

VOLUME, IMAGE, LINE, TETRAHEDRA = (192,) * 3, (4096,) * 2, (2**20,), (76,) * 3
TENTH, TENFOLD, THIN = (89,) * 3, (414,) * 3, (192**3 // 4, 2, 2)
DELAUNAY, IN_BLOCKS, CELLS, TENFOLD_CELLS = (48,) * 3, (512,) * 3, (128,) * 3, (276,) * 3
STACKS = [(2**21 // side**2, side, side) for side in (28, 64, 256)]
SUPERLEVEL = ", superlevel"

ON_ONE_THREAD = ["ours, corners, 1 thread", "Perseus, 1 thread"]
STACK_PEERS = ["GUDHI on a stack", "Perseus on a stack"]
ON_RANKS = ["ours, serial pvbatch", "ours, 1 rank", "ours, 2 ranks", "ours, 4 ranks"]
SESSION = ["ours, first Apply", "ours, new threshold", "ours, selection"]
IN_VIEWS = ["ours, views", "ours, one loop", "ours, new level"]
FIRST_PICTURES = ["ours, first picture", "ParaView's contour"]
RIPS = ["ours, Rips", "GUDHI Rips"]
VARIANTS = ["ours, periodic", "ours, shell mask", "ours, random mask"]
FEATURES = ["ours, simplify", "ours, fill minima", "ours, segment", "ours, 100 regions"]
GRAPHS = ["ours, skeleton", "ours, merge tree", "ours, basins", "ours, step of 4"]
ON_BACKGROUNDS = ["ours, segment", "ours, basins", "ours, step of 4"]
APPLIES = ["ours, Apply", "ours, Apply with no cycles"]
MESH_FEATURES = ["ours, simplify a mesh", "ours, segment a mesh"]
MODELS = ["model, diagram", "model, simplify", "model, segment"]
HEXAHEDRA = ["ours, hexahedra", "ours, cut hexahedra", "ours, renumbered hexahedra"]
MIXED = "ours, Gmsh's boundary layer"
RINGS = ["ours, 100 rings", "ours, 20 membranes"]
SIGNED_DISTANCES = ["ours, signed distance", "SciPy, signed distance"]
FEW_MEMBRANES = ["ours, 3 membranes", "HomCloud, 3 membranes"]
SUITES = (
    "grids",
    "images",
    "stacks",
    "rings",
    "features",
    "graphs",
    "cores",
    "distances",
    "paraview",
    "meshes",
    "cells",
    "explicit",
    "hard",
    "blocks",
    "scale",
)


class Trial(NamedTuple):
    """Some contenders on one input. Each is compared with the first of ours on its complex."""

    suite: str
    field: str
    shape: Shape
    make: Callable[[Shape], np.ndarray]
    contenders: list[str]
