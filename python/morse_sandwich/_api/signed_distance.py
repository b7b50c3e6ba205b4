"""This public function computes the signed distance, which turns binary data into a field."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from .._adapters.sliced import computed
from .._base.job import Job, Progress
from .._base.messages import memory_explained
from .._base.spelling import option
from .._base.types import Array, VTKObject
from .._compute.signed_distance import distance_to_border, solid_of
from .._compute.voxelise import voxelise
from .._model.domain import Grid
from .._model.field import Field
from .._model.options import InputOptions, Solid
from .._model.placement import Placement
from .._model.raster import Raster
from .inputs import is_vtk, prepare

if TYPE_CHECKING:
    from .._adapters.vtk.blocks import Block

NAME = "SignedDistance"


def signed_distance(
    solid: Any,
    spacing: float | Sequence[float] | None = None,
    periodic: bool | Sequence[bool] = False,
    *,
    threads: int | None = None,
    progress: Progress | bool | None = None,
) -> Array:
    """Compute the exact signed distance to the border of a solid, which is negative inside it.

    A solid voxel gets its distance to the nearest empty voxel, and an empty voxel its distance to
    the nearest solid one.

    In the diagram of binary data, all the pairs lie on one dot. The diagram of its signed distance
    tells the holes apart. A loop of the solid is born at minus the half-thickness of its thinnest
    strut, and dies at the radius of its hole.

    Args:
        solid: An array of 1 to 3 axes, or a VTK image, that is true or not 0 in the solid.
        spacing, periodic, threads, progress: As for `persistence`.

    Returns:
        One float64 per voxel, in the shape of the array. A voxel that is NaN or masked is neither
        solid nor empty, and gets NaN.

    Raises:
        ValueError: If the voxels are all solid, or all empty.

    Example:
        >>> import morse_sandwich as ms
        >>> ms.signed_distance([0, 0, 1, 1, 1, 0], spacing=0.5).tolist()
        [1.0, 0.5, -0.5, -1.0, -0.5, 0.5]
    """
    job = Job(threads, progress)
    domain, field = prepare(computed(solid), InputOptions(spacing=spacing, periodic=periodic), job)
    distance = distance_to_border(domain, field, field.values.astype(bool, copy=False), job)
    job.report("done")
    return distance.reshape(field.shape)


def with_signed_distance(data: Any, given: dict[str, Any]) -> tuple[Any, dict[str, Any]]:
    """A command's data and keywords, with the signed distance in place of its field."""
    job, input_options, chosen = Job.of(given), InputOptions.of(given), Solid.of(given)
    rest = {k: v for k, v in given.items() if k not in ("scalars", "component", "nodata")}
    if is_vtk(data):
        from .._adapters.vtk.blocks import blocks_of
        from .._adapters.vtk.fields import with_field
        from .._adapters.vtk.structured import kind_of

        if not all(map(kind_of, blocks := blocks_of(data))):
            return image_of_surface(blocks, chosen, False, job), rest
    domain, field = prepare(data, input_options, job)
    distance = distance_to_border(domain, field, solid_of(field, chosen), job)
    if is_vtk(data):
        return with_field(data, distance, NAME), rest | {"scalars": NAME}
    distance = distance.reshape(field.shape)
    return distance if field.keep is None else np.ma.masked_invalid(distance), rest


def image_of_surface(blocks: list[Block], chosen: Solid, is_cube: bool, job: Job) -> VTKObject:
    """An image of the signed distance to a closed surface."""
    from .._adapters.vtk.rasters import vtk_grid
    from .._adapters.vtk.surfaces import surface_of

    mesh, simplices = surface_of(blocks, job)
    triangles = np.concatenate([np.empty((0, 3), int), *map(_triangles, simplices)])
    with memory_explained(lambda: ("filling the surface", f"lower {option('resolution')}")):
        solid, origin, spacing = voxelise(mesh.points, triangles, chosen.resolution, is_cube, job)
    if not solid.any():
        raise ValueError(f"the surface is thinner than a voxel; raise {option('resolution')}")
    placement = Placement.of([spacing] * 3, origin)
    grid = Grid(solid.shape[::-1], (False,) * 3, placement.geometry(solid.shape[::-1]))
    distance = distance_to_border(grid, Field(solid, NAME), solid.reshape(-1), job)
    return vtk_grid(Raster(distance.reshape(*solid.shape, 1), NAME, placement))


def _triangles(simplices: Array) -> Array:
    """The rows that have three different ids. A small simplex fills its row by repeating one."""
    ids = np.sort(simplices, axis=1)
    is_new = np.diff(ids, axis=1, prepend=-1) != 0
    sizes = is_new.sum(axis=1)
    if (sizes > 3).any():
        raise ValueError(
            "a signed distance needs an image or a closed surface, and this is a volume mesh; "
            "apply Resample To Image to it, or Extract Surface to take it as one solid"
        )
    return ids[is_new & (sizes == 3)[:, None]].reshape(-1, 3)
