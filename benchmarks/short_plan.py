"""The default run: a few inputs of each kind, beside only the fastest peers for each."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from . import fields, plan
from .contenders import OURS
from .plan import SUPERLEVEL, VOLUME, Trial


def trials(folder: Path | None) -> Iterator[Trial]:
    """Of the files in the folder, it takes just two scans, whose backgrounds are wide plateaus."""
    files = fields.from_folder(folder) if folder else {}
    volumes: dict[str, fields.Field] = {"smooth": fields.smooth, "noise": fields.noise}
    for name in (name for name in ("embryo", "ironProt") if name in files):
        volumes[name] = fields.resampled(files[name])
        volumes[name + SUPERLEVEL] = fields.superlevel(volumes[name])
    yield from _on_volumes(volumes)
    yield from on_images((512, 1024, 4096))
    yield Trial("grids", "noise", plan.LINE, fields.noise, ["ours, corners", "GUDHI, corners"])
    yield from on_stacks(["ours, many, corners"])
    if (scan := files.get("embryo")) is not None:
        steps = [*plan.SESSION[:2], *plan.IN_VIEWS]
        yield Trial("paraview", "embryo", scan.shape, fields.resampled(scan), [OURS, *steps])
        yield Trial("paraview", "embryo", scan.shape, lambda _: scan, plan.FIRST_PICTURES)
    yield from _on_meshes()
    yield from on_cells()
    yield from on_hard_cases()
    yield Trial(
        "blocks", "smooth", plan.IN_BLOCKS, fields.smooth, [OURS, "ours, blocks", *plan.ON_RANKS]
    )
    for shape in (plan.TENTH, VOLUME, plan.TENFOLD):
        yield Trial("scale", "smooth", shape, fields.smooth, [OURS])


def _on_volumes(volumes: dict[str, fields.Field]) -> Iterator[Trial]:
    beside_the_diagram = {
        "smooth": [OURS, "ours, 1 thread", "ours, filter", "ours, corners", "Perseus"],
        "noise": ["ours, corners", "Perseus"],
        "embryo": ["ours, corners", "Perseus"],
        "embryo" + SUPERLEVEL: [OURS, "TTK"],
    }
    for name, make in volumes.items():
        on_faces = [] if SUPERLEVEL in name else ["ours, faces", "Flash Cubical"]
        if contenders := on_faces + beside_the_diagram.get(name, []):
            yield Trial("grids", name, VOLUME, make, contenders)
        if SUPERLEVEL in name:
            yield Trial("graphs", name, VOLUME, make, [OURS, *plan.ON_BACKGROUNDS, *plan.RINGS])
    features = ["ours, simplify", "ours, segment", "ours, 100 regions"]
    yield Trial(
        "graphs",
        "smooth",
        VOLUME,
        fields.smooth,
        [OURS, *features, *plan.GRAPHS, "Higra", *plan.RINGS],
    )
    yield Trial("rings", "binary", VOLUME, fields.HARD["binary"], plan.SIGNED_DISTANCES)
    yield Trial("rings", "smooth", (32,) * 3, fields.smooth, plan.FEW_MEMBRANES)
    yield Trial(
        "distances", "smooth", VOLUME, fields.two_samples(fields.smooth), ["ours, distance", "Hera"]
    )
    yield Trial("cores", "smooth", VOLUME, fields.smooth, plan.MODELS[:1])
    yield Trial("cores", "noise", plan.IMAGE, fields.noise, plan.MODELS[:1])


def on_images(sides: tuple[int, ...]) -> Iterator[Trial]:
    yield Trial("images", "photograph", (64, 64), fields.photograph, plan.ON_ONE_THREAD)
    kinds = {"photograph": fields.photograph, "smooth": fields.smooth, "noise": fields.noise}
    for name, make in kinds.items():
        for side in sides:
            on_two_threads = ["ours, corners", "Perseus"] if side == sides[-1] else []
            yield Trial("images", name, (side, side), make, plan.ON_ONE_THREAD + on_two_threads)


def on_stacks(ours: list[str]) -> Iterator[Trial]:
    for shape in plan.STACKS:
        for name, make in (("noise", fields.noise), ("smooth", fields.smooth_images)):
            yield Trial("stacks", name, shape, make, ours + plan.STACK_PEERS)


def _on_meshes() -> Iterator[Trial]:
    applies = ["ours, Apply", "TTK on tetrahedra"]
    arrays = ["ours, explicit", "ours, next array"]
    yield Trial("meshes", "smooth", plan.TETRAHEDRA, fields.smooth, arrays + applies)
    yield Trial("meshes", "noise", plan.TETRAHEDRA, fields.noise, applies)
    yield Trial(
        "meshes", "smooth", plan.DELAUNAY, fields.smooth, [f"{name}, Delaunay" for name in applies]
    )


def on_cells() -> Iterator[Trial]:
    yield Trial("cells", "smooth", plan.CELLS, fields.smooth, [OURS, *plan.HEXAHEDRA, plan.MIXED])
    yield Trial("cells", "smooth", plan.TENFOLD_CELLS, fields.smooth, plan.HEXAHEDRA[:1])
    yield Trial(
        "cells", "smooth", VOLUME, fields.smooth, [f"{name}, hexahedra" for name in plan.ON_RANKS]
    )


def on_hard_cases() -> Iterator[Trial]:
    for name, make in ({"noise": fields.noise} | fields.HARD).items():
        yield Trial("hard", name, VOLUME, make, [OURS])
    for shape in (plan.THIN, plan.THIN[::-1]):
        yield Trial("hard", "noise", shape, fields.noise, [OURS])
