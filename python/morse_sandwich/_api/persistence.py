"""This module has `persistence`, the main public function."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from .._adapters.sliced import is_dask
from .._base.job import Job, Progress
from .._base.types import PathLike
from .._compute.blocks.ranks import Messenger
from .._compute.known_pairs import KnownPairs
from .._compute.pairing import Pairing
from .._model.diagram import Diagram
from .._model.options import Blocks, Features, Homology, InputOptions
from .._model.partitioned import StoredPieces
from .._model.volume import NotInBlocks
from .blocks import check_options, pair_in_blocks
from .inputs import prepare


def persistence(
    data: Any,
    scalars: Any = None,
    *,
    component: int | str | None = None,
    dimensions: int | Iterable[int] | None = None,
    superlevel: bool = False,
    min_persistence: float = 0,
    relative: bool = False,
    cycles: bool | str = False,
    ring_age: float = 0.5,
    ring_level: float | None = None,
    membranes: bool = False,
    max_cycles: int | None = None,
    regions: bool = False,
    max_regions: int | None = None,
    mask: Any = None,
    periodic: bool | Sequence[bool] = False,
    connectivity: str | None = None,
    stitch: bool = False,
    ignore_boundary: bool = False,
    order: Any = None,
    nodata: float | Sequence[float] | None = None,
    spacing: float | Sequence[float] | None = None,
    origin: float | Sequence[float] | None = None,
    blocks: int | Sequence[int] | None = None,
    checkpoint: PathLike | None = None,
    threads: int | None = None,
    progress: Progress | bool | None = None,
) -> Diagram:
    """Compute the exact persistence diagram of a volume, an image, a line or a field on a mesh.

    This is the persistent homology of the lower-star filtration, with coefficients in Z/2. The
    method is Discrete Morse Sandwich (Guillou, Vidal and Tierny, arXiv:2206.13932).

    Args:
        data: An array of 1 to 3 axes, an xarray DataArray, VTK or PyVista data, or a `Mesh`.
        scalars: The field, as an array's name, as `("POINTS" or "CELLS", name)`, or as one value
            per vertex. The default is the active scalars, or the only scalar array.
        component: The part of a vector array to use: an index or "magnitude". For a NumPy array,
            the components are along its last axis.
        dimensions: The dimensions to compute, such as (0, 2). Leaving one out saves time.
        superlevel: Sweep from high to low values. Use it when the features are bright or dense.
        min_persistence: The persistence threshold. The pairs strictly above it are kept, and so is
            every infinite class. A negative threshold also keeps the pairs of zero persistence.
        relative: Read `min_persistence` as a fraction of the field's range, so that 0.05 means 5%.
        cycles: The kind of cycle to compute for each class of dimension 1. "ring" is the rim of its
            hole. True is the raw cycle that the algorithm finds, and "short" is that cycle
            tightened. Raw and short cycles pass through the birth vertex, so they may wander round
            several holes.
        ring_age: Draw each ring at this fraction of its class's life, from 0 up to but not
            including 1. An older ring lies further inside its hole.
        ring_level: Draw all the rings at this value of the field, instead of at an age. Only the
            classes that are alive at that value get a ring. They are the tunnels of that
            isosurface.
        membranes: Fill the cycle of each finite class with the surface of least area that spans it
            when the class dies. If `cycles` is not given, then `membranes`, `ring_age` and
            `ring_level` each imply `cycles="ring"`.
        max_cycles: Compute cycles for at most this many classes. The most persistent are chosen.
        regions: Find the vertices of each component and each void.
        max_regions: Compute regions for at most this many classes. The most persistent are chosen.
        mask: One flag per vertex, or an array's name. False removes the vertex, as NaN does.
        periodic: Which axes of a grid are periodic. Give one flag for all, or one for each axis of
            the array. For VTK data, the order is (x, y, z).
        connectivity: Which voxels of a grid are neighbours. "faces" joins those that share a face,
            so a voxel has 4 neighbours in 2D and 6 in 3D. "corners" joins all that touch, which
            gives 8 or 26. None triangulates the grid, which gives 6 or 14.
        stitch: Join the cells of a mesh that touch without sharing their points, as at repeated
            points and hanging nodes. Real cracks are closed too, as they look the same.
        ignore_boundary: Treat maxima on the boundary like those in the interior. The global maximum
            then has no pair.
        order: One number per vertex, or an array's name. It breaks ties between equal values, and
            the vertex id breaks any that remain.
        nodata: A value, or several, that marks a missing sample. It is removed, as NaN is.
        spacing: The distance between the vertices of an array, as one number or one per array axis.
            It places and measures the features, and does not change the pairs.
        origin: The position of an array's first vertex, in the same form as `spacing`.
        blocks: Work on a 2D or 3D grid in blocks of this many vertices along each axis, or of one
            size per axis, and read only a few at a time. The diagram is the same. A Dask array
            needs no `blocks`: its chunks are used, on Dask's current scheduler.
        checkpoint: A folder in which to save the finished blocks, so that an interrupted run can
            resume.
        threads: The number of threads. The default uses all cores. The result is the same for any
            number.
        progress: True shows a progress bar. You can also give a function, which is called with
            (stage, fraction) as the work goes on. If it raises an exception, the call is cancelled.

    Returns:
        A `Diagram`, with a row for each component, loop and void.

    Raises:
        ValueError, TypeError: For bad input. The message names the cause.

    Example:
        >>> import morse_sandwich as ms
        >>> ms.persistence([1, 4, 0, 3, 2]).intervals(0).tolist()
        [[1.0, 4.0], [0.0, inf], [2.0, 3.0]]
    """
    return diagram_of(data, locals())


def diagram_of(data: Any, given: Mapping[str, Any]) -> Diagram:
    solved = solve(data, given)
    assert solved is not None
    return solved.diagram


class Solved(NamedTuple):
    diagram: Diagram
    pairs: KnownPairs


def solve(data: Any, given: Mapping[str, Any], ranks: Messenger | None = None) -> Solved | None:
    """`given` has keywords of `persistence`. Ranks share the blocks, and only the first gets it."""
    job, input_options = Job.of(given), InputOptions.of(given)
    homology, features, blocks = (
        Homology.of(given),
        Features.of(given).as_called(),
        Blocks.of(given),
    )
    if isinstance(data, StoredPieces):
        from .pieces import solve_in_pieces

        found = solve_in_pieces(
            data, input_options, homology, features, ranks, job, not blocks.are_asked_for
        )
        return None if found is None else Solved(*found)
    pairs: KnownPairs | None = None
    if blocks.are_asked_for or is_dask(data):
        try:
            check_options(input_options, homology, features)
            if (
                pairs := pair_in_blocks(data, input_options, homology, features, blocks, ranks, job)
            ) is None:
                return None
        except NotInBlocks:
            if blocks.are_asked_for:
                raise
    if pairs is None:
        domain, field = prepare(data, input_options, job)
        if features.cycles:  # They are tightened across triangles that the pairs do not need.
            domain = domain.with_every_triangle()
        pairs = Pairing(domain, field, homology, job, expects_cycles=bool(features.cycles))
    diagram = pairs.diagram(features, job)
    job.report("done")
    return Solved(diagram, pairs)
