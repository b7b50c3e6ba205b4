"""This module computes the signed distance to the border of a solid on a grid."""

from __future__ import annotations

import numpy as np

from .. import _core
from .._base.job import Job
from .._base.messages import memory_explained, warn
from .._base.spelling import option
from .._base.types import Array
from .._model.domain import Domain, Grid
from .._model.field import Field, all_of
from .._model.geometry import Indices, Rectilinear
from .._model.options import Solid
from .._model.summaries import has_two_values


def solid_of(field: Field, chosen: Solid) -> Array:
    """A flag for each vertex. It means nothing where the field has no value."""
    values = field.values
    if chosen.solid_from is not None or chosen.solid_to is not None:
        low, high = chosen.solid_from, chosen.solid_to
        is_solid = all_of(
            None if low is None else values >= low, None if high is None else values <= high
        )
        return np.asarray(is_solid)
    known = field.known_values()
    if has_two_values(known):
        return values == known.max() if known.all() else values != 0
    if len(known) and known.min() < known.max():
        warn(
            f"{field.name!r} has more than two values, so all but 0 are taken as solid; to choose "
            f"a range, set {option('solid_from')} or {option('solid_to')}"
        )
    return values != 0


def distance_to_border(domain: Domain, field: Field, solid: Array, job: Job) -> Array:
    """One value per vertex. A vertex with no value in `field` is of neither kind, and gets NaN."""
    if not isinstance(domain, Grid) or not isinstance(domain.geometry, (Indices, Rectilinear)):
        raise ValueError(
            "a signed distance needs an image or a rectilinear grid; apply Resample To Image to "
            "this data, or Merge Blocks and Extract Surface to take it as one solid"
        )
    task = f"computing the signed distance of {len(solid):,} voxels", "crop or resample the data"
    with memory_explained(lambda: task):
        is_float = field.values.dtype.kind == "f"
        known = all_of(field.keep, field.values == field.values if is_float else None)
        if known is None or known.all():
            _require_both_kinds(solid)
            return _core.signed_distance(solid, *_ruler(domain), job)
        _require_both_kinds(solid[known])
        inside, outside = (
            _core.signed_distance(flags, *_ruler(domain), job)
            for flags in (solid | ~known, solid & known)
        )
        return np.where(known, np.where(solid, inside, outside), np.nan)


def _require_both_kinds(solid: Array) -> None:
    if solid.all() or not solid.any():
        share = "every" if solid.any() else "no"
        raise ValueError(f"{share} voxel is solid, so there is no border to measure a distance to")


def _ruler(grid: Grid) -> tuple[list[Array], list[float], list[float]]:
    """For each axis: its ticks, their unit, and its period."""
    geometry = grid.geometry
    lattice = geometry.rectilinear() if isinstance(geometry, Indices) else geometry
    assert isinstance(lattice, Rectilinear)
    scales = np.linalg.norm(lattice.direction, axis=0)
    long = [axis for axis, n in enumerate(grid.size) if n > 1]
    turned = lattice.direction[:, long] / np.where(scales > 0, scales, 1)[long]
    if not np.allclose(turned.T @ turned, np.eye(len(long)), atol=1e-5):
        raise ValueError("a signed distance needs axes at right angles; resample this sheared grid")

    ticks = [np.arange(float(n)) for n in grid.size]
    units: dict[int, float] = {}
    for axis in long:
        along = lattice.axes[axis] - lattice.axes[axis][0]
        step = along[-1] / (len(along) - 1)
        if not (np.isfinite(along).all() and (np.diff(along) * step > 0).all()):
            raise ValueError(
                f"the grid's {'xyz'[axis]} coordinates must rise or fall at every step"
            )
        # Steps that differ only by rounding count as equal, so that equal distances stay equal.
        if abs(along / step - ticks[axis]).max() > 1e-9:
            ticks[axis] = along / step
        unit = abs(step) * scales[axis]
        units[axis] = next((u for u in units.values() if abs(u - unit) < 1e-12 * unit), unit)
    periods = [float(n * (wraps and n > 1)) for n, wraps in zip(grid.size, grid.periodic)]
    return ticks, [units.get(axis, max(units.values())) for axis in range(3)], periods
