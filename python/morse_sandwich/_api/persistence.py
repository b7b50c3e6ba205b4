"""The one-call entry point."""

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
from .._model.options import Blocks, Features, Homology, Selection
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
    """The exact persistence diagram of a volume, an image, a line or a field on a mesh.

    Args:
        data: An array of 1 to 3 axes, an xarray DataArray, VTK or PyVista data, or a `Mesh`.
        scalars: An array's name, `("POINTS" or "CELLS", name)`, or one value per vertex. The
            default is the active or only scalars.
        component: Of a vector array, or of an array's last axis: an index or "magnitude".
        dimensions: The dimensions wanted, such as (0, 2). Work for the others is skipped.
        superlevel: Sweep from high to low values. Use it when the features are bright or dense.
        min_persistence: Keep the pairs strictly above this, and every infinite class. A negative
            value keeps the pairs of equal values too.
        relative: Take `min_persistence` as a share of the field's range, so that 0.05 is 5%.
        cycles: "ring" gives each class of dimension 1 the rim of its hole. True gives it the cycle
            that the pairing leaves, and "short" that cycle tightened. Those two pass through the
            birth vertex, so they may wander.
        ring_age: Draw each ring at this share of its class's life, from 0 up to but not
            including 1. An older ring lies further inside its hole.
        ring_level: In place of an age: draw the rings at this value, for the classes that are
            alive there. They are the tunnels of that isosurface.
        membranes: Fill the cycle of each finite class with the least surface that spans it at its
            death. If `cycles` is not given, this and the two options above ask for rings.
        max_cycles: Give cycles to this many classes only, the most persistent.
        regions: Find the component or the void behind each class that has one.
        max_regions: Give regions to this many classes only, the most persistent.
        mask: One flag per vertex, or an array's name. False removes the vertex, as NaN does.
        periodic: For grids: one flag, or one per array axis; (x, y, z) for VTK data.
        connectivity: For grids: "faces" joins voxels that share a face (4 neighbours, or 6 in 3D),
            and "corners" those that touch at all (8, or 26). None is the triangulation (6, or 14).
        stitch: For meshes: join the cells that touch without sharing their points, as at repeated
            points and hanging nodes. It closes cracks too.
        ignore_boundary: Let maxima on the boundary count as those inside do. The highest of all
            then has no pair.
        order: One number per vertex, or an array's name, that breaks ties before the vertex id.
        nodata: A value, or several, that marks a missing sample. It is removed, as NaN is.
        spacing: For an array: the distance between vertices, as one number or one per array axis.
            It places and measures the features, and does not change the pairs.
        origin: For an array: the place of its first vertex, in the same way.
        blocks: Work on a 2D or 3D grid in blocks of this many vertices along each axis, or of one
            size per axis, and read only a few at a time. The diagram is the same. A Dask array
            needs no `blocks`: its chunks are used, on Dask's current scheduler.
        checkpoint: A folder in which a run in blocks keeps its work, to go on if it is interrupted.
        threads: The default is one per usable core. The result does not depend on it.
        progress: True shows a bar. A function is called with (stage, fraction) as the work goes on,
            and an exception in it cancels the call.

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
    job, selection = Job.of(given), Selection.of(given)
    homology, features, blocks = (
        Homology.of(given),
        Features.of(given).as_called(),
        Blocks.of(given),
    )
    if isinstance(data, StoredPieces):
        from .pieces import solve_in_pieces

        found = solve_in_pieces(
            data, selection, homology, features, ranks, job, not blocks.are_asked_for
        )
        return None if found is None else Solved(*found)
    pairs: KnownPairs | None = None
    if blocks.are_asked_for or is_dask(data):
        try:
            check_options(selection, homology, features)
            if (
                pairs := pair_in_blocks(data, selection, homology, features, blocks, ranks, job)
            ) is None:
                return None
        except NotInBlocks:
            if blocks.are_asked_for:
                raise
    if pairs is None:
        domain, field = prepare(data, selection, job)
        if features.cycles:  # They are tightened across triangles that the pairs do not need.
            domain = domain.with_every_triangle()
        pairs = Pairing(domain, field, homology, job, expects_cycles=bool(features.cycles))
    diagram = pairs.diagram(features, job)
    job.report("done")
    return Solved(diagram, pairs)
