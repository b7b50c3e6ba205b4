"""This module declares the options that Python, the commands and the filters share."""

from __future__ import annotations

from argparse import BooleanOptionalAction
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from .._base import kinds
from .._base.checks import flag
from .._base.kinds import ARRAY, LIMIT, NUMBER, SWITCH, choice, with_flag
from .._base.options import Kind, Options, declare
from .._base.spelling import option
from .._base.types import Array
from .._core import CycleKind
from .diagram import Diagram, source_of

# In the order of ParaView's panel and of a command's help.
HEADINGS = FIELD, THRESHOLD, FEATURES, LOOPS, REGIONS, DOMAIN, POINTS, DIAGRAM, COMPUTATION = (
    "Field", "Threshold", "Features", "Loops", "Regions", "Domain", "Points", "Diagram",
    "Computation",
)  # fmt: skip


# The options that have an entry for each vertex.
PER_VERTEX = "mask", "order", "weights"


@dataclass(frozen=True)
class InputOptions(Options):
    """Which field and which part of the domain to compute on, for any kind of data."""

    scalars: Any = declare(
        kinds.FIELD,
        None,
        "The array to compute on. The default is the active scalars, or the only scalar array.",
        FIELD,
        in_panel="On a grid, cell data is placed at the cells' centres. On a mesh, it is averaged "
        "to the points.",
    )
    component: int | str | None = declare(
        kinds.COMPONENT,
        None,
        "The part of a vector or tensor array to use: 'magnitude', or the index of a component.",
        FIELD,
    )
    connectivity: str | None = declare(
        choice(
            {"faces": "4 neighbours, or 6 in 3D", "corners": "8, or 26"},
            triangulation=None,
            faces="faces",
            corners="corners",
        ),
        None,
        "Which voxels of a grid count as neighbours. With the default triangulation, a voxel has "
        "6 neighbours in 2D and 14 in 3D. With faces it has 4 or 6, and with corners 8 or 26, as "
        "in programs for cubical complexes.",
        DOMAIN,
    )
    mask: Any = declare(
        ARRAY,
        None,
        "Leave out the vertices where this array is 0.",
        DOMAIN,
        in_panel="NaN, blanked and invalid points are always left out.",
        is_advanced=True,
    )
    nodata: tuple[float, ...] = declare(
        kinds.NUMBERS,
        (),
        "Leave out the vertices with this value, such as -9999. You can give several values.",
        DOMAIN,
        is_advanced=True,
    )
    periodic: Any = declare(
        kinds.AXES,
        False,
        "The periodic axes of a grid, among x, y and z. Along a periodic axis, the last layer of "
        "vertices is a neighbour of the first.",
        DOMAIN,
        in_panel="Enter 1 for each periodic axis, and 0 for the others.",
        is_advanced=True,
    )
    stitch: bool = declare(
        SWITCH,
        False,
        "Join the cells of a mesh that touch without sharing their points. Coincident points are "
        "merged, and get the mean of their values. The gaps at hanging nodes are closed. Real "
        "cracks are closed too, as they look the same.",
        DOMAIN,
    )
    spacing: Any = declare(
        kinds.PER_AXIS,
        None,
        "The distance between the voxels of an array or image, along x, y and z.",
        DOMAIN,
    )
    origin: Any = declare(
        kinds.PER_AXIS, None, "The x, y and z of the first voxel of an array or image.", DOMAIN
    )
    order: Any = declare(
        ARRAY,
        None,
        "An array that breaks ties between equal values. Any ties that remain are broken by the "
        "vertex id.",
        FIELD,
        is_advanced=True,
    )

    def periodic_flags(self, axes: int, meaning: str) -> tuple[bool, ...]:
        if np.ndim(self.periodic) == 0:
            return (flag(self.periodic, "periodic"),) * axes
        if len(self.periodic) != axes:
            raise ValueError(
                f"periodic has {len(self.periodic)} flags, but needs {axes}: {meaning}"
            )
        return tuple(flag(wraps, "periodic") for wraps in self.periodic)

    def refuse_grid_options(self) -> None:
        if self.connectivity is not None:
            raise ValueError("connectivity is for grids; a mesh is connected as its cells say")
        if np.any(self.periodic):
            raise ValueError("periodic is for grids; a mesh wraps round where its cells say so")

    def refuse_placement(self) -> None:
        if self.spacing is not None or self.origin is not None:
            raise TypeError("spacing and origin are for a bare array; this data has its own")


@dataclass(frozen=True)
class WeightedInputOptions(InputOptions):
    weights: Any = declare(
        ARRAY,
        None,
        "An array that multiplies each vertex's length, area or volume. On a globe, give the "
        "cosine of the latitude.",
        DOMAIN,
        is_advanced=True,
    )


def weights_of(input_options: InputOptions) -> Any:
    return input_options.weights if isinstance(input_options, WeightedInputOptions) else None


@dataclass(frozen=True)
class Sweep(Options):
    superlevel: bool = declare(
        SWITCH,
        False,
        "Sweep from high to low values. Use it when the features are bright or dense.",
        FIELD,
    )


@dataclass(frozen=True)
class Homology(Sweep):
    """Which pairs are computed."""

    dimensions: tuple[int, ...] | None = declare(
        kinds.DIMENSIONS,
        None,
        "The dimensions to compute, such as 0 2. Dimension 0 is components, 1 is loops and 2 is "
        "voids. Leaving one out saves time. For a point cloud, the default is 0 and 1.",
        THRESHOLD,
        is_advanced=True,
    )
    ignore_boundary: bool = declare(
        SWITCH,
        False,
        "Treat maxima on the boundary like those in the interior, so that their pairs do not "
        "depend on where the data was cropped. The global maximum then has no pair.",
        DOMAIN,
        is_advanced=True,
    )

    def dimension_bits(self, default: int) -> int:
        return default if self.dimensions is None else sum(1 << p for p in self.dimensions)


@dataclass(frozen=True)
class Threshold(Options):
    min_persistence: float = declare(
        kinds.THRESHOLD,
        0,
        "Keep the features whose persistence is strictly above this, and those that never die. A "
        "negative threshold also keeps the pairs of zero persistence.",
        THRESHOLD,
    )
    relative: bool = declare(
        SWITCH,
        False,
        "Read each persistence threshold as a fraction of the field's range, so that 0.05 "
        "means 5%.",
        THRESHOLD,
    )

    def absolute(self, span: Callable[[], float]) -> float:
        least = self.min_persistence
        return least * span() if self.relative and least > 0 else least

    def includes(self, other: Threshold) -> bool:
        """Whether it keeps every pair that the other does, whatever the field."""
        return self.relative == other.relative and self.min_persistence <= other.min_persistence

    def keeps(self, pairs: Diagram, span: Callable[[], float]) -> Array:
        least = self.absolute(span)
        if least < 0:
            return np.ones(len(pairs), bool)
        kept = pairs.birth != pairs.death if least == 0 else pairs.persistence > least
        kept |= ~pairs.is_finite
        return kept


@dataclass(frozen=True)
class Features(Threshold):
    """Which pairs are kept once they are known, and which of those get a cycle or a region."""

    overview: bool = declare(
        with_flag(SWITCH),
        False,
        "Draw cycles and regions only for the pairs that stand out in their own dimension. This "
        "applies while Min Persistence and Feature Threshold are both 0. In an image, a loop then "
        "gets its cycle but no outline. The macro DMS Show Diagram turns this on.",
        FEATURES,
    )
    feature_threshold: float = declare(
        with_flag(kinds.THRESHOLD),
        0,
        "If this is above 0, cycles and regions are drawn only for the pairs of a higher "
        "persistence, and for the loops that never die. The other pairs stay in the diagram. In a "
        "volume, a region that encloses another is shown only when it is selected.",
        FEATURES,
    )
    loops_only: bool = declare(
        with_flag(SWITCH),
        False,
        "Draw only the loops on the data. The components and the voids stay in the diagram, and "
        "their regions are drawn if you select their dots.",
        FEATURES,
    )
    # No user sets it: the filter says whether its input has time steps.
    is_series: bool = declare(Kind(), False, "", FEATURES)
    cycles: bool | str = declare(
        with_flag(choice(none=False, raw=True, short="short", ring="ring")),
        False,
        "The kind of cycle to draw for each loop. A ring is the rim of the loop's hole, and is "
        "the best kind to look at and to measure. A raw cycle is the one that the algorithm "
        "finds, and a short cycle is a tightened raw one. Raw and short cycles pass through the "
        "birth vertex, so they may wander round several holes.",
        LOOPS,
    )
    ring_age: float = declare(
        kinds.AGE,
        0.5,
        "Draw each ring at this fraction of its loop's life. 0 is the birth, and the value must "
        "be below 1, which is the death. An older ring lies further inside its hole.",
        LOOPS,
    )
    ring_level: float | None = declare(
        kinds.LEVEL,
        None,
        "Draw all the rings at this value of the field, instead of at an age. Only the loops that "
        "are alive at that value get a ring. They are the tunnels of that isosurface.",
        LOOPS,
        in_panel="Leave the list empty to use the age. Use Level has the same effect, with a "
        "slider.",
        is_advanced=True,
    )
    membranes: bool = declare(
        with_flag(SWITCH),
        False,
        "Fill each cycle with its membrane, and measure the area. A membrane is the surface of "
        "least area that spans the cycle when the loop dies.",
        LOOPS,
    )
    max_cycles: int | None = declare(
        LIMIT,
        None,
        "Compute cycles for at most this many loops. The most persistent are chosen.",
        LOOPS,
        in_panel="0 means no limit.",
    )
    regions: bool = declare(
        with_flag(SWITCH),
        False,
        "Compute the surface round each component and each void.",
        REGIONS,
    )
    max_regions: int | None = declare(
        LIMIT,
        None,
        "Compute regions for at most this many pairs. The most persistent are chosen.",
        REGIONS,
        in_panel="0 means no limit.",
    )
    selected_pairs: tuple[int, ...] = declare(
        kinds.ROWS,
        (),
        "Draw cycles and regions only for the pairs with these values of PairIdentifier. "
        "Selecting dots in the diagram sets this list, and -1 is ignored. If the pairs are "
        "renumbered, the list is updated, and drops any pair that no longer exists.",
        FEATURES,
        is_advanced=True,
    )

    @property
    def cycle_kind(self) -> CycleKind:
        return {"short": CycleKind.SHORT, "ring": CycleKind.RING}.get(self.cycles, CycleKind.RAW)  # type: ignore[arg-type]

    def as_called(self) -> Features:
        """The options of a call or a command, in which those that need rings ask for them."""
        given = {
            "ring_level": self.ring_level is not None,
            "ring_age": self.ring_age != Features.ring_age,
        }
        if not self.cycles and (self.membranes or any(given.values())):
            return replace(self, cycles="ring").as_called()
        if all(given.values()):
            raise ValueError(
                f"{option('ring_level')} takes the place of {option('ring_age')}; give only one"
            )
        for name in filter(given.get, given):
            if self.cycles != "ring":
                raise ValueError(f"{option(name)} is for rings, and not for raw or short cycles")
        return self

    @property
    def threshold(self) -> Threshold:
        return Threshold.of(vars(self))

    @property
    def of_features(self) -> Threshold | None:
        further = replace(self.threshold, min_persistence=self.feature_threshold)
        return further if self.feature_threshold > 0 else None

    @property
    def drops_holders(self) -> bool:
        """Whether a region is left out where it would hide others."""
        return (self.overview or self.feature_threshold > 0) and not self.selected_pairs


def _check_diagrams(given: Any, name: str) -> tuple[Diagram, ...]:
    diagrams = tuple(given) if isinstance(given, (list, tuple)) and given else (given,)
    for diagram in diagrams:
        if not isinstance(diagram, Diagram):
            raise TypeError(
                f"{name} must be a diagram, such as diagram[rows], not {type(diagram).__name__}"
            )
    if len({source_of(diagram).superlevel for diagram in diagrams}) < len(diagrams):
        raise ValueError(f"{option(name)} takes at most one sublevel and one superlevel diagram")
    return diagrams


@dataclass(frozen=True)
class WantedFeatures(Threshold):
    """Which extrema stay: those above the threshold, or else those of a diagram."""

    keep: Any = declare(
        Kind(_check_diagrams, {"nargs": "+", "type": Path, "metavar": "DIAGRAM"}),
        None,
        "A saved diagram of this data, to use instead of a persistence threshold. Its rows of "
        "dimension 0 are the extrema to keep. For a skeleton, its rows of dimension 1 are the "
        "loops to keep.",
        THRESHOLD,
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.keep is not None and self.min_persistence != 0:
            raise ValueError(
                f"{option('keep')} takes the place of {option('min_persistence')}; give only one"
            )

    @property
    def diagrams(self) -> dict[bool, Diagram]:
        """By whether each is of superlevel sets."""
        return {source_of(diagram).superlevel: diagram for diagram in self.keep or ()}

    def direction(self, superlevel: bool) -> bool:
        """Whether the sweep is superlevel. A diagram decides that, if there is one."""
        if len(self.diagrams) > 1:
            raise ValueError(
                f"the features are minima or maxima; give {option('keep')} one diagram"
            )
        for way, diagram in self.diagrams.items():
            if superlevel and not way and len(diagram):
                raise ValueError(
                    f"{option('superlevel')} is set, but {option('keep')} is a sublevel diagram"
                )
            return way
        return superlevel


@dataclass(frozen=True)
class FeatureLimits(Options):
    """Where the features end, and how large they must be."""

    level: float | None = declare(
        kinds.LEVEL,
        None,
        "The value at which the features end. Higher values, or lower ones for superlevel sets, "
        "are the background. The background gets the label 0 and no lines.",
        THRESHOLD,
        in_panel="Enter one value, or leave the list empty.",
    )
    min_size: int | None = declare(
        LIMIT,
        None,
        "Keep an extremum only if its region has at least this many vertices. If a level is set, "
        "only the part of the region within that level counts.",
        THRESHOLD,
    )


@dataclass(frozen=True)
class Simplification(Options):
    extrema: str = declare(
        choice(both="both", minima="minima", maxima="maxima"),
        "both",
        "The kind of extrema to remove. Removing a minimum fills its pit, and removing a maximum "
        "cuts off its peak.",
        FIELD,
    )


@dataclass(frozen=True)
class Solid(Options):
    """What a signed distance is measured to."""

    solid_from: float | None = declare(
        kinds.LEVEL,
        None,
        "The lowest value that counts as solid, for the signed distance of an image. If no range "
        "is given, every value but 0 is solid. If the image has two values and neither is 0, the "
        "higher one is solid.",
        FIELD,
        in_panel="Enter one value, or leave the list empty.",
    )
    solid_to: float | None = declare(
        kinds.LEVEL,
        None,
        "The highest value that counts as solid, for the signed distance of an image.",
        FIELD,
        in_panel="Enter one value, or leave the list empty.",
    )
    resolution: int = declare(
        kinds.RESOLUTION,
        128,
        "The number of voxels along the longest side of a closed surface, for its signed distance.",
        DOMAIN,
    )


@dataclass(frozen=True)
class LineOptions(Options):
    smooth: bool = declare(
        SWITCH,
        False,
        "Smooth the staircase out of the lines that are drawn. A point moves by at most half a "
        "voxel along each axis. On a mesh, it moves by at most half its shortest edge.",
        FEATURES,
    )


@dataclass(frozen=True)
class Blocks(Options):
    blocks: Any = declare(
        Kind(flag={"nargs": "*", "type": int, "metavar": "N"}),
        None,
        "Process a grid in blocks of N vertices a side, or give three sizes for x, y and z. For a "
        "partitioned mesh, give no N, and its pieces are processed a few at a time. By default, "
        "blocks are used only if the data would not fit in memory.",
        COMPUTATION,
    )
    checkpoint: Any = declare(
        Kind(flag={"type": Path, "metavar": "DIR"}),
        None,
        "Save the finished blocks in this folder. If it already has some, resume from there.",
        COMPUTATION,
    )

    @property
    def are_asked_for(self) -> bool:
        return self.blocks is not None or self.checkpoint is not None


@dataclass(frozen=True)
class Rips(Options):
    columns: Any = declare(
        kinds.COLUMNS,
        (),
        "The columns that are coordinates. The default is every numeric column of a table, or the "
        "positions of a point set.",
        POINTS,
    )
    distance_matrix: bool | None = declare(
        replace(SWITCH, flag={"action": BooleanOptionalAction}),
        None,
        "Whether the table is a distance matrix. By default, a symmetric table with a zero "
        "diagonal is taken to be one.",
        POINTS,
        is_advanced=True,
    )
    diameter: float | None = declare(
        replace(
            with_flag(NUMBER, metavar="D"), hold=lambda value, _: float(value or 0), domain="from 0"
        ),
        None,
        "Points at most this far apart are joined. If you give no diameter, one is chosen for "
        "you, and a warning reports it.",
        POINTS,
        in_panel="Enter 0 to have it chosen.",
    )


@dataclass(frozen=True)
class Threads(Options):
    threads: int | None = declare(
        LIMIT,
        None,
        "The number of threads. The default uses all cores. The result is the same for any number.",
        COMPUTATION,
        in_panel="0 is the default.",
        is_advanced=True,
    )
