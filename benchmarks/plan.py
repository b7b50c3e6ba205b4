"""Which contenders run on which inputs. The first of each is the one the others are compared to."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from . import fields
from .contenders import CUBICAL, OURS
from .fields import Field, Shape

VOLUME, IMAGE, LINE, TETRAHEDRA = (192,) * 3, (4096,) * 2, (2**20,), (76,) * 3
TENTH, TENFOLD, HUGE, THIN = (89,) * 3, (414,) * 3, (1024,) * 3, (192**3 // 4, 2, 2)
DELAUNAY = (48,) * 3
# For the peers that need an explicit complex.
SMALL = [(32,) * 3, (256,) * 2, (2**16,)]
EXPLICIT = ["ours, explicit", "GUDHI SimplexTree", "Oineus", "Dionysus", "PHAT", "PairSimplices"]
IN_BLOCKS = (512,) * 3
ON_RANKS = ["ours, serial pvbatch", "ours, 1 rank", "ours, 2 ranks", "ours, 4 ranks"]
SESSION = ["ours, first Apply", "ours, new threshold", "ours, selection"]
IN_VIEWS = ["ours, views", "ours, one loop", "ours, new level"]
RIPS = ["ours, Rips", "GUDHI Rips"]
VARIANTS = ["ours, periodic", "ours, shell mask", "ours, random mask"]
# The inputs with a target against cripser, and the ratio wanted.
OVER_CRIPSER = {"smooth": 60, "ironProt": 60, "hydrogen": 60, "embryo": 30, "noise": 20}
FEATURES = ["ours, simplify", "ours, fill minima", "ours, segment", "ours, 100 regions"]
GRAPHS = ["ours, skeleton", "ours, merge tree", "ours, basins", "ours, step of 4"]
GRAPH_PEERS = {
    "Higra": "ours, merge tree",
    "TTK, merge tree": "ours, merge tree",
    "TTK, skeleton": "ours, skeleton",
}
APPLIES = ["ours, Apply", "ours, Apply with no cycles"]
MESH_FEATURES = ["ours, simplify a mesh", "ours, segment a mesh"]
MODELS = ["model, diagram", "model, simplify", "model, segment"]
SUPERLEVEL = ", superlevel"
HEXAHEDRA = ["ours, hexahedra", "ours, cut hexahedra", "ours, renumbered hexahedra"]
MIXED, CELLS, TENFOLD_CELLS = "ours, Gmsh's boundary layer", (128,) * 3, (276,) * 3
STACKS = [(2**21 // side**2, side, side) for side in (28, 64, 256)]
STACK_PEERS = ["GUDHI, 1 job", "GUDHI, 2 jobs"]
FEATURE_PEERS = ["skimage reconstruction", "skimage watershed"]
RINGS = ["ours, 100 rings", "ours, 20 membranes"]
SIGNED_DISTANCES = ["ours, signed distance", "SciPy, signed distance"]
FEW_MEMBRANES = ["ours, 3 membranes", "HomCloud, 3 membranes"]
SUITES = (
    "grids",
    "rings",
    "features",
    "graphs",
    "cores",
    "distances",
    "paraview",
    "stacks",
    "meshes",
    "cells",
    "explicit",
    "hard",
    "blocks",
    "scale",
)


class Trial(NamedTuple):
    suite: str
    field: str
    shape: Shape
    make: Callable[[Shape], np.ndarray]
    contenders: list[str]


def _cubical(*codes: str) -> list[str]:
    return [f"{code}, {kind}" for code in codes for kind in CUBICAL]


def trials(folder: Path | None, everything: bool) -> Iterator[Trial]:
    """Without `everything`, the slowest peers run on a few inputs only."""
    files = fields.from_folder(folder) if folder else {}

    def with_axes(axes: int) -> dict[str, Field]:
        fitting = {
            n: d
            for n, d in files.items()
            if d.ndim == max(axes, 2) or (everything and d.ndim > axes)
        }
        if axes < 3 and not everything:  # The largest will do.
            fitting = dict(sorted(fitting.items(), key=lambda item: item[1].size)[-1:])
        return fields.GENERATED | {name: fields.resampled(data) for name, data in fitting.items()}

    def both_ways(axes: int) -> dict[str, Field]:
        """The generated fields are much the same in either direction."""
        found = with_axes(axes) | ({"pores": fields.pores} if axes == 3 else {})
        real = {n: make for n, make in found.items() if n not in fields.GENERATED}
        return found | {n + SUPERLEVEL: fields.superlevel(make) for n, make in real.items()}

    shape: Shape
    for name, make in both_ways(3).items():
        is_main = everything or name in OVER_CRIPSER
        ours = [OURS, "ours, faces", *["ours, filter"] * (SUPERLEVEL not in name)]
        ours += ["ours, faces, 1 thread", "ours, corners"] * is_main
        if everything or name in ("smooth", "noise", "embryo"):
            ours += ["ours, 1 thread", "ours, no sandwich", *VARIANTS]
        peers = ["Flash Cubical", *_cubical("cripser") * is_main, *_cubical("GUDHI") * everything]
        peers += ["TTK"] * (is_main or name == "embryo" + SUPERLEVEL)
        yield Trial("grids", name, VOLUME, make, ours + peers)
        if everything or name.removesuffix(SUPERLEVEL) in (*OVER_CRIPSER, "pores"):
            yield Trial("rings", name, VOLUME, make, [OURS, *RINGS])
        is_featured = everything or name.removesuffix(SUPERLEVEL) in OVER_CRIPSER
        yield Trial("cores", name, VOLUME, make, MODELS if is_featured else MODELS[:1])
        if name == "ironProt" + SUPERLEVEL:  # Its background is one wide plateau.
            yield Trial("graphs", name, VOLUME, make, [OURS, *GRAPHS])
        elif is_main:
            yield Trial(
                "features",
                name,
                VOLUME,
                make,
                [OURS, *FEATURES, *FEATURE_PEERS * (name != "noise")],
            )
            beside = ["ours, step of 16", "Higra", "TTK, merge tree"]
            beside *= everything or name in ("smooth", "embryo")
            beside += ["TTK, skeleton"] * (everything or name == "smooth")
            yield Trial("graphs", name, VOLUME, make, [OURS, *GRAPHS, *beside])
    for name in ("binary", "binary noise"):
        yield Trial("rings", name, VOLUME, fields.HARD[name], SIGNED_DISTANCES)
    yield Trial("rings", "smooth", (32,) * 3, fields.smooth, FEW_MEMBRANES)
    for name, make, shape in (
        ("smooth", fields.smooth, VOLUME),
        ("noise", fields.noise, (40,) * 3),
    ):
        yield Trial("distances", name, shape, fields.two_samples(make), ["ours, distance", "Hera"])
    if (scan := files.get("embryo")) is not None:
        yield Trial("distances", "embryo", scan.shape, fields.mirrored(scan), ["ours, distance"])
    yield Trial("paraview", "noise", (96,) * 3, fields.noise, [OURS, *SESSION])
    if (scan := files.get("embryo")) is not None:
        yield Trial(
            "paraview", "embryo", scan.shape, fields.resampled(scan), [OURS, *SESSION, *IN_VIEWS]
        )

    for shape in (IMAGE, LINE):
        for name, make in (both_ways(2) if shape == IMAGE else with_axes(1)).items():
            slow = [*_cubical("cripser"), "TTK"] * everything
            ours = [OURS, *["ours, filter"] * (shape == IMAGE)]
            peers = [*_cubical("GUDHI"), *["Flash Cubical"] * (shape == IMAGE), *slow]
            yield Trial("grids", name, shape, make, [*ours, *_cubical("ours"), *peers])
            if shape == IMAGE:
                yield Trial("cores", name, shape, make, MODELS[:1])
    yield Trial("cores", "smooth", (200,) * 3, fields.smooth, ["ours, 64 threads"])
    yield Trial("cores", "smooth", TETRAHEDRA, fields.smooth, ["model, diagram of tetrahedra"])
    yield Trial("cores", "smooth", DELAUNAY, fields.smooth, ["model, diagram, Delaunay"])

    for shape in STACKS:
        for name, make in (("noise", fields.noise), ("smooth", fields.smooth_images)):
            ours = ["ours, many, triangulated", "ours, many, corners"]
            yield Trial("stacks", name, shape, make, [*ours, *STACK_PEERS])

    for shape in SMALL:
        for name, make in (with_axes(len(shape)) if everything else fields.GENERATED).items():
            yield Trial(
                "explicit", name, shape, make, [OURS, *EXPLICIT, "ours, corners", "GUDHI, corners"]
            )
    on_tetrahedra = [
        *EXPLICIT[:2],
        "ours, next array",
        *APPLIES,
        "TTK on tetrahedra",
        *MESH_FEATURES,
    ]
    for name in ("smooth", "noise"):
        yield Trial("meshes", name, TETRAHEDRA, fields.GENERATED[name], on_tetrahedra)
    yield Trial(
        "meshes", "smooth", DELAUNAY, fields.smooth, [f"{n}, Delaunay" for n in on_tetrahedra]
    )
    for table in folder.glob("household*.csv") if folder else ():
        points = np.loadtxt(table, delimiter=",", usecols=range(2, 9))
        yield Trial("meshes", "household", points.shape, partial(np.resize, points), RIPS)

    yield Trial("cells", "smooth", CELLS, fields.smooth, [OURS, *HEXAHEDRA, MIXED])
    yield Trial("cells", "smooth", TENFOLD_CELLS, fields.smooth, HEXAHEDRA[:1])
    yield Trial("cells", "smooth", VOLUME, fields.smooth, [f"{n}, hexahedra" for n in ON_RANKS])

    for name, make in ({"noise": fields.noise} | fields.HARD).items():
        yield Trial("hard", name, VOLUME, make, [OURS])
    for shape in (THIN, THIN[::-1]):
        yield Trial("hard", "noise", shape, fields.noise, [OURS])

    for name, make in with_axes(3).items():
        if name in ("smooth", "embryo"):
            yield Trial("blocks", name, IN_BLOCKS, make, [OURS, "ours, blocks", *ON_RANKS])

    for name, shapes in (("smooth", (TENTH, VOLUME, TENFOLD)), ("noise", ((160,) * 3, (345,) * 3))):
        for shape in shapes:
            yield Trial("scale", name, shape, fields.GENERATED[name], [OURS])
    for name, make in [("smooth", fields.smooth), *[("waves", fields.waves)] * everything]:
        yield Trial("scale", name, HUGE, make, [OURS, *["ours, memory map"] * everything])
