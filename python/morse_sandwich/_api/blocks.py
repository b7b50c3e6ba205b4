"""This module chooses how a grid is cut into blocks, and what schedules those blocks."""

from __future__ import annotations

from typing import Any

import numpy as np

from .. import _core
from .._adapters.sliced import Sliced, is_dask
from .._base.checks import whole_number
from .._base.job import Job
from .._base.memory import available_bytes, in_units, limit_in_words
from .._base.spelling import option
from .._compute.blocks.layout import Layout
from .._compute.blocks.pairs import PairsInBlocks
from .._compute.blocks.ranks import Messenger, even_shares, reduce_on_ranks
from .._compute.blocks.steps import Part, Steps
from .._compute.blocks.threads import PartStore, reduce_on_threads
from .._io.checkpoint import Checkpoint
from .._model.domain import ALL_DIMENSIONS, Grid
from .._model.mesh import Mesh
from .._model.options import Blocks, Features, Homology, InputOptions
from .._model.placement import grid_axes
from .._model.volume import NotInBlocks, Samples, Volume
from .inputs import is_vtk, prepare

# Beyond the field: the gradient, and a pair for one vertex in fifteen, as in a noisy scan.
_BYTES_PER_VERTEX = 16
# For a mesh: its own arrays twice, the sorting that joins its pieces, and the gradient.
_BYTES_PER_POINT, _BYTES_PER_CELL = 320, 160


def default_size(dimension: int, halved: bool = False) -> int:
    """Of a block's side. An image's default has as many vertices as a volume's."""
    return (256 if dimension == 3 else 4096) // (1 + halved)


def why_too_large(vertices: int, bytes_to_load: int, sharers: int = 1) -> str | None:
    """None if the grid fits in memory whole."""
    need = vertices * (_BYTES_PER_VERTEX + bytes_to_load)
    return _beyond_limits(need, vertices, "block", sharers)


def why_mesh_is_too_large(points: int, cells: int, sharers: int = 1) -> str | None:
    """None if the pieces fit in memory when they are copied to one place and joined."""
    need = points * _BYTES_PER_POINT + cells * _BYTES_PER_CELL
    # The core numbers the points and the simplices, of which a hexahedron has six.
    return _beyond_limits(need, points + 6 * cells, "piece", sharers)


def _beyond_limits(need: int, ids: int, unit: str, sharers: int) -> str | None:
    """It says why so many bytes or so many ids are too many, or gives None if they are not."""
    if need > available_bytes(sharers):
        limit = limit_in_words(sharers)
        return f"may not fit in memory: they need about {in_units(need)}, and {limit}"
    return f"are more than one {unit} can number" if ids > _core.MAX_VERTICES else None


def check_options(input_options: InputOptions, homology: Homology, features: Features) -> None:
    if input_options.order is not None:
        raise NotInBlocks(option("order"))
    if homology.ignore_boundary:
        raise NotInBlocks(option("ignore_boundary"))
    if features.regions:
        raise NotInBlocks(option("regions"))


def check_grid(grid: Grid, dtype: np.dtype[Any]) -> None:
    if grid.dimension < 2 or 0 in grid.size:
        raise NotInBlocks("a grid of fewer than 2 dimensions")
    if dtype.itemsize > 8:
        raise NotInBlocks("a field of long doubles")
    if any(wraps and n == 2 for wraps, n in zip(grid.periodic, grid.size)):
        raise ValueError("a periodic axis of 2 vertices is too short; it needs at least 3")


def steps_for(layout: Layout, dtype: Any, homology: Homology, features: Features) -> Steps:
    dimensions = homology.dimension_bits(ALL_DIMENSIONS) | bool(features.cycles)
    return Steps(layout, dtype.name, homology.superlevel, dimensions, features.threshold)


def pair_in_blocks(
    data: Any,
    input_options: InputOptions,
    homology: Homology,
    features: Features,
    wanted: Blocks,
    ranks: Messenger | None,
    job: Job,
) -> PairsInBlocks | None:
    """It is None on every rank but the first."""
    blocks, checkpoint = wanted.blocks, wanted.checkpoint
    if is_dask(data) and np.isnan(data.shape).any():
        raise NotInBlocks("a Dask array of unknown size")
    sliced = None if is_vtk(data) or isinstance(data, Mesh) else Sliced.of(data, input_options)
    volume = _in_memory(data, input_options, job) if sliced is None else sliced.volume(data)
    check_grid(volume.grid, volume.dtype)
    on_dask = sliced if sliced is not None and is_dask(sliced.data) and checkpoint is None else None
    if on_dask is not None:
        from .on_dask import chunk_cuts, reduce_on_dask
    if on_dask is not None and blocks is None:
        layout = Layout(volume.grid, chunk_cuts(on_dask))
    else:
        shape = sliced.shape if sliced else (3,) * 3
        layout = Layout.even(volume.grid, _sizes(blocks, volume.grid, shape, sliced is None))
    steps = steps_for(layout, volume.dtype, homology, features)

    memory = PartStore() if checkpoint is None else Checkpoint(checkpoint, steps, volume.box, job)
    whole: Part | None
    if on_dask is not None:
        whole = reduce_on_dask(steps, on_dask, job)
    elif ranks is not None:
        owners = even_shares(layout, ranks.size)
        whole = reduce_on_ranks(steps, owners, volume.box, memory, ranks, job)
    else:
        whole = reduce_on_threads(steps, [layout.root], volume.box, memory, job)[layout.root]
    if whole is None:
        return None
    # A box takes several copies of its values and ids, and its cycles need room too.
    largest_box = min(_core.MAX_VERTICES, available_bytes() // 128)
    return PairsInBlocks.of_grid(volume, steps, whole, homology, largest_box)


def _in_memory(data: Any, input_options: InputOptions, job: Job) -> Volume:
    grid, field = prepare(data, input_options, job)
    if not isinstance(grid, Grid):
        raise NotInBlocks("a mesh in memory, or a grid with blanked cells,")
    return Volume(grid, field.name, field.values.dtype, Samples.of(field, grid).within)


def _sizes(blocks: Any, grid: Grid, shape: tuple[int, ...], is_xyz: bool) -> list[int]:
    """Along z, y and x."""
    if blocks is None:
        blocks = default_size(grid.dimension)
    sizes = [blocks] * len(shape) if np.ndim(blocks) == 0 else list(blocks)
    if len(sizes) != len(shape):
        meaning = "x, y and z" if is_xyz else "array axis"
        raise ValueError(
            f"blocks has {len(sizes)} sizes, but needs {len(shape)}: one per {meaning}"
        )
    sizes = [whole_number(size, "blocks", least=2 if np.ndim(blocks) == 0 else 1) for size in sizes]
    xyz = sizes if is_xyz else [*(sizes[axis] for axis in grid_axes(shape)), 1, 1][:3]
    return xyz[::-1]
