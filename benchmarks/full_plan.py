"""The run of --everything: every peer on every input, as in the paper's tables."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from . import fields, plan, short_plan
from .contenders import CUBICAL, OURS
from .fields import Field
from .plan import DELAUNAY, IMAGE, LINE, SUPERLEVEL, TETRAHEDRA, VOLUME, Trial

_HUGE = (1024,) * 3
# For the peers that need an explicit complex.
_SMALL = [(32,) * 3, (256,) * 2, (2**16,)]
_EXPLICIT = ["ours, explicit", "GUDHI SimplexTree", "Oineus", "Dionysus", "PHAT", "PairSimplices"]
_Files = dict[str, np.ndarray]


def trials(folder: Path | None) -> Iterator[Trial]:
    files = fields.from_folder(folder) if folder else {}
    yield from _on_volumes(files)
    yield from _beyond_the_diagram(files)
    yield from _on_images_and_lines(files)
    yield from short_plan.on_images((512, 1024, 2048, 4096))
    yield from short_plan.on_stacks(["ours, many, triangulated", "ours, many, corners"])
    yield from _on_meshes(files, folder)
    yield from short_plan.on_cells()
    yield from short_plan.on_hard_cases()
    yield from _at_scale(files)


def _cubical(*codes: str) -> list[str]:
    return [f"{code}, {kind}" for code in codes for kind in CUBICAL]


def _with_axes(files: _Files, axes: int) -> dict[str, Field]:
    fitting = {name: data for name, data in files.items() if data.ndim >= max(axes, 2)}
    return fields.GENERATED | {name: fields.resampled(data) for name, data in fitting.items()}


def _both_ways(files: _Files, axes: int) -> dict[str, Field]:
    """The generated fields are much the same in either direction, so they get just one."""
    found = _with_axes(files, axes) | ({"pores": fields.pores} if axes == 3 else {})
    real = {name: make for name, make in found.items() if name not in fields.GENERATED}
    return found | {name + SUPERLEVEL: fields.superlevel(make) for name, make in real.items()}


def _on_volumes(files: _Files) -> Iterator[Trial]:
    ours = [OURS, *_cubical("ours"), "ours, filter", "ours, 1 thread", "ours, faces, 1 thread"]
    ours += ["ours, no sandwich", *plan.VARIANTS]
    peers = ["Flash Cubical", "Perseus", *_cubical("cripser", "GUDHI"), "TTK"]
    graph_peers = ["Higra", "TTK, merge tree", "TTK, skeleton"]
    for name, make in _both_ways(files, 3).items():
        yield Trial("grids", name, VOLUME, make, ours + peers)
        yield Trial("rings", name, VOLUME, make, [OURS, *plan.RINGS])
        yield Trial("cores", name, VOLUME, make, plan.MODELS)
        feature_peers = [] if name == "noise" else ["skimage reconstruction", "skimage watershed"]
        yield Trial("features", name, VOLUME, make, [OURS, *plan.FEATURES, *feature_peers])
        yield Trial(
            "graphs", name, VOLUME, make, [OURS, *plan.GRAPHS, "ours, step of 16", *graph_peers]
        )
    yield Trial("cores", "smooth", (200,) * 3, fields.smooth, ["ours, 64 threads"])


def _beyond_the_diagram(files: _Files) -> Iterator[Trial]:
    for name in ("binary", "binary noise"):
        yield Trial("rings", name, VOLUME, fields.HARD[name], plan.SIGNED_DISTANCES)
    yield Trial("rings", "smooth", (32,) * 3, fields.smooth, plan.FEW_MEMBRANES)
    for name, shape in (("smooth", VOLUME), ("noise", (40,) * 3)):
        samples = fields.two_samples(fields.GENERATED[name])
        yield Trial("distances", name, shape, samples, ["ours, distance", "Hera"])
    yield Trial("paraview", "noise", (96,) * 3, fields.noise, [OURS, *plan.SESSION])
    if (scan := files.get("embryo")) is not None:
        yield Trial("distances", "embryo", scan.shape, fields.mirrored(scan), ["ours, distance"])
        steps = [OURS, *plan.SESSION, *plan.IN_VIEWS]
        yield Trial("paraview", "embryo", scan.shape, fields.resampled(scan), steps)
        yield Trial("paraview", "embryo", scan.shape, lambda _: scan, plan.FIRST_PICTURES)


def _on_images_and_lines(files: _Files) -> Iterator[Trial]:
    everywhere = [OURS, *_cubical("ours", "GUDHI", "cripser"), "TTK"]
    for name, make in _both_ways(files, 2).items():
        yield Trial(
            "grids", name, IMAGE, make, [*everywhere, "ours, filter", "Flash Cubical", "Perseus"]
        )
        yield Trial("cores", name, IMAGE, make, plan.MODELS[:1])
    for name, make in _with_axes(files, 1).items():
        yield Trial("grids", name, LINE, make, everywhere)


def _on_meshes(files: _Files, folder: Path | None) -> Iterator[Trial]:
    yield Trial("cores", "smooth", TETRAHEDRA, fields.smooth, ["model, diagram of tetrahedra"])
    yield Trial("cores", "smooth", DELAUNAY, fields.smooth, ["model, diagram, Delaunay"])
    for shape in _SMALL:
        for name, make in _with_axes(files, len(shape)).items():
            yield Trial(
                "explicit", name, shape, make, [OURS, *_EXPLICIT, "ours, corners", "GUDHI, corners"]
            )
    contenders = [
        *_EXPLICIT[:2],
        "ours, next array",
        *plan.APPLIES,
        "TTK on tetrahedra",
        *plan.MESH_FEATURES,
    ]
    for name in ("smooth", "noise"):
        yield Trial("meshes", name, TETRAHEDRA, fields.GENERATED[name], contenders)
    yield Trial(
        "meshes", "smooth", DELAUNAY, fields.smooth, [f"{name}, Delaunay" for name in contenders]
    )
    for table in folder.glob("household*.csv") if folder else ():
        points = np.loadtxt(table, delimiter=",", usecols=range(2, 9))
        yield Trial("meshes", "household", points.shape, partial(np.resize, points), plan.RIPS)


def _at_scale(files: _Files) -> Iterator[Trial]:
    for name, make in _with_axes(files, 3).items():
        if name in ("smooth", "embryo"):
            yield Trial(
                "blocks", name, plan.IN_BLOCKS, make, [OURS, "ours, blocks", *plan.ON_RANKS]
            )
    sizes = {"smooth": (plan.TENTH, VOLUME, plan.TENFOLD), "noise": ((160,) * 3, (345,) * 3)}
    for name, shapes in sizes.items():
        for shape in shapes:
            yield Trial("scale", name, shape, fields.GENERATED[name], [OURS])
    for name, make in (("smooth", fields.smooth), ("waves", fields.waves)):
        yield Trial("scale", name, _HUGE, make, [OURS, "ours, memory map"])
