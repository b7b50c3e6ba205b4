"""This module detects and stitches cells that touch without sharing their points."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from .. import _core
from .._base.checks import native_points
from .._base.job import Job
from .._base.messages import warn
from .._base.spelling import option
from .._base.types import Array
from .cut_cells import renumbered
from .domain import RIPS_DIMENSIONS, Complex, Domain
from .hanging_nodes import fillings


def warn_if_not_conforming(domain: Domain, infinite_classes: int, job: Job) -> None:
    """Gaps between cells show as infinite classes, so a mesh with just one is not looked at."""
    if infinite_classes < 2 or not isinstance(domain, Complex) or not _has_places(domain):
        return
    # The next field on the same mesh need not look again.
    seen = infinite_classes, [len(group) for group in domain.simplices]
    if getattr(domain.memo, "conforms", None) == seen:
        return
    flaw, found = _first_flaw(domain, job)
    if not len(found):
        domain.memo.conforms = seen
        return
    place = ", ".join(f"{x:.6g}" for x in domain.geometry.positions(found[:1])[0])
    remedy = f"unless they are meant to be apart, as at a crack, set {option('stitch', True)}"
    warn(
        f"the mesh has {flaw}: {len(found):,}, such as at ({place}). Its cells are not joined "
        "there, which can give false components, loops and voids; "
        + (remedy if domain.twins is None else "stitching could not mend that")
    )


def twins_of(mesh: Complex, count: int, job: Job) -> Array:
    """For each of its `count` points, the lowest that lies at the same place."""
    twins = np.arange(count, dtype=np.uint32)
    if _has_places(mesh):
        vertices, found = _twins_on(_boundary_of(mesh, job), mesh, job)
        twins[vertices] = found
    while not np.array_equal(twins, further := twins[twins]):
        twins = further
    return twins


def stitched(
    mesh: Complex, twins: Array, values: Array, keep: Array | None, job: Job
) -> tuple[Complex, Array, Array | None]:
    """The mesh with its touching cells joined, and a field on it. No vertex is renumbered.

    A point's twin stands for it, and gets the mean of their values.
    """
    if not _has_places(mesh):
        return mesh, values, keep
    simplices = [renumbered(group, twins) for group in mesh.simplices]
    mesh = replace(mesh, simplices=simplices, twins=twins, memo=_core.Memo())
    mesh = replace(
        mesh, simplices=[*simplices, *fillings(_boundary_of(mesh, job), mesh.geometry, job)]
    )

    if not np.array_equal(values, values[twins], equal_nan=values.dtype.kind == "f"):
        base = np.nan_to_num(values[twins].astype(np.float64), nan=0, posinf=0, neginf=0)
        values = base + np.bincount(twins, values - base)[twins] / np.bincount(twins)[twins]
    if keep is not None:
        keep = (np.bincount(twins, ~keep) == 0)[twins]
    return mesh, values, keep


def _first_flaw(mesh: Complex, job: Job) -> tuple[str, Array]:
    """A way in which the mesh fails to conform, and the vertices where it does, if any."""
    boundary = _boundary_of(mesh, job, mesh.memo)
    if not boundary.touches_itself(job):
        return "", np.empty(0, np.int64)
    vertices, twins = _twins_on(boundary, mesh, job)
    if len(repeated := vertices[vertices != twins]):
        return "points that lie at the same place as another", repeated
    hanging = np.unique(boundary.hanging_vertices(job)[:, 0])
    return "hanging nodes, which lie on the side of a cell that does not have them", hanging


def _has_places(mesh: Complex) -> bool:
    return mesh.geometry.points is not None and mesh.dimensions != RIPS_DIMENSIONS


def _boundary_of(mesh: Complex, job: Job, memo: _core.Memo | None = None) -> _core.MeshBoundary:
    """The memo must be that of a pairing of these cells."""
    assert mesh.geometry.points is not None
    points = native_points(mesh.geometry.points)
    return _core.MeshBoundary(mesh.simplices, points, memo or _core.Memo(), job)


def _twins_on(boundary: _core.MeshBoundary, mesh: Complex, job: Job) -> tuple[Array, Array]:
    """The boundary's vertices, and for each the lowest that lies at its place."""
    vertices = boundary.vertices()
    found = boundary.vertices_at(mesh.geometry.positions(vertices), vertices, job)
    return vertices, np.where(found < 0, vertices, found)
