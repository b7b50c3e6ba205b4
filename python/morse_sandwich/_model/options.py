"""Every option that more than one of Python, the commands and the filters has."""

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
class Selection(Options):
    """What to compute on, whatever kind the data is of."""

    scalars: Any = declare(
        kinds.FIELD,
        None,
        "The field. The default is the active or only scalars.",
        FIELD,
        in_panel="Cell data is taken at a grid's cell centres, or averaged to a mesh's points.",
    )
    component: int | str | None = declare(
        kinds.COMPONENT,
        None,
        "For a vector or tensor array: 'magnitude', or a component's index.",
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
        "For a grid: which voxels are neighbours. The default triangulation has 6 in 2D and 14 in "
        "3D. Faces gives 4 or 6, and corners 8 or 26, as in cubical codes.",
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
        "Leave out the vertices with this value, such as -9999. It can be repeated.",
        DOMAIN,
        is_advanced=True,
    )
    periodic: Any = declare(
        kinds.AXES,
        False,
        "For a grid: the axes, among x, y and z, whose last layer of vertices is next to "
        "the first.",
        DOMAIN,
        in_panel="Give those a 1.",
        is_advanced=True,
    )
    stitch: bool = declare(
        SWITCH,
        False,
        "For a mesh: join the cells that touch without sharing their points. Points at one place "
        "become one, with the mean of their values, and the gaps at hanging nodes are closed. It "
        "closes cracks too.",
        DOMAIN,
    )
    spacing: Any = declare(kinds.PER_AXIS, None, "Of an array or image: x, y and z.", DOMAIN)
    origin: Any = declare(kinds.PER_AXIS, None, "Of an array or image: x, y and z.", DOMAIN)
    order: Any = declare(
        ARRAY,
        None,
        "An array that breaks ties between equal values, before the vertex id does.",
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
class WeightedSelection(Selection):
    weights: Any = declare(
        ARRAY,
        None,
        "An array that multiplies each vertex's length, area or volume. On a globe, give the "
        "cosine of the latitude.",
        DOMAIN,
        is_advanced=True,
    )


def weights_of(selection: Selection) -> Any:
    return selection.weights if isinstance(selection, WeightedSelection) else None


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
        "The dimensions wanted, such as 0 2. Work for the others is skipped. A point cloud has 0 "
        "and 1 by default.",
        THRESHOLD,
        is_advanced=True,
    )
    ignore_boundary: bool = declare(
        SWITCH,
        False,
        "Let maxima on the boundary count as those inside do, so that their pairs do not depend "
        "on where the data was cut. The highest of all then has no pair.",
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
        "negative value keeps those of equal values too.",
        THRESHOLD,
    )
    relative: bool = declare(
        SWITCH, False, "Take each threshold as a share of the field's range: 0.05 is 5%.", THRESHOLD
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
        "While both thresholds are 0, only the pairs that stand out in their own dimension get "
        "cycles and regions. A loop in an image gets its cycle, and no outline too. The views "
        "turn it on.",
        FEATURES,
    )
    feature_threshold: float = declare(
        with_flag(kinds.THRESHOLD),
        0,
        "Above 0, only the pairs of a higher persistence, and loops that never die, get cycles "
        "and regions. The diagram keeps the others. In a volume, a region that holds another is "
        "shown only when it is selected.",
        FEATURES,
    )
    loops_only: bool = declare(
        with_flag(SWITCH),
        False,
        "Show the features of the loops alone. The diagram keeps the components and the voids, "
        "and shows theirs if their dots are selected.",
        FEATURES,
    )
    # No user sets it: the filter says whether its input has time steps.
    is_series: bool = declare(Kind(), False, "", FEATURES)
    cycles: bool | str = declare(
        with_flag(choice(none=False, raw=True, short="short", ring="ring")),
        False,
        "A ring is the rim of the hole, and is the one to look at and to measure. A raw cycle is "
        "as the pairing leaves it, and a short one is tightened. Those two pass through the birth "
        "vertex, so they may wander.",
        LOOPS,
    )
    ring_age: float = declare(
        kinds.AGE,
        0.5,
        "Draw each ring at this share of its loop's life: 0 is the birth, and 1 would be the "
        "death. An older ring lies further inside its hole.",
        LOOPS,
    )
    ring_level: float | None = declare(
        kinds.LEVEL,
        None,
        "In place of an age: draw the rings at this value of the field, for the loops that are "
        "alive there. They are the tunnels of that isosurface.",
        LOOPS,
        in_panel="Add one value, or none. Use Level does the same with a slider.",
        is_advanced=True,
    )
    membranes: bool = declare(
        with_flag(SWITCH),
        False,
        "Fill each cycle with the least surface that spans it when it dies, and give its area.",
        LOOPS,
    )
    max_cycles: int | None = declare(
        LIMIT,
        None,
        "Give cycles to this many classes only, the most persistent.",
        LOOPS,
        in_panel="0 lifts the limit.",
    )
    regions: bool = declare(
        with_flag(SWITCH),
        False,
        "Give the surfaces of the components and the voids behind the pairs.",
        REGIONS,
    )
    max_regions: int | None = declare(
        LIMIT,
        None,
        "Give regions to this many classes only, the most persistent.",
        REGIONS,
        in_panel="0 lifts the limit.",
    )
    selected_pairs: tuple[int, ...] = declare(
        kinds.ROWS,
        (),
        "Give cycles and regions to just these pairs, by PairIdentifier. Selecting dots in the "
        "diagram view sets it, and -1 is ignored. When the pairs are numbered anew it follows "
        "them, and drops those that are gone.",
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
class Keep(Threshold):
    """Which extrema stay: those above the threshold, or else those of a diagram."""

    keep: Any = declare(
        Kind(_check_diagrams, {"nargs": "+", "type": Path, "metavar": "DIAGRAM"}),
        None,
        "In place of a threshold: a saved diagram of this data, whose rows of dimension 0 are the "
        "extrema that stay. A skeleton also keeps the loops of its rows of dimension 1.",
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
class Cut(Options):
    """Where the features end, and how large they must be."""

    level: float | None = declare(
        kinds.LEVEL,
        None,
        "The features end at this value. What the sweep meets after it is the background, which "
        "gets the label 0 and no lines.",
        THRESHOLD,
        in_panel="Add one value, or none.",
    )
    min_size: int | None = declare(
        LIMIT,
        None,
        "Keep an extremum only if its region has at least this many vertices. With a level, the "
        "region ends there.",
        THRESHOLD,
    )


@dataclass(frozen=True)
class Simplification(Options):
    extrema: str = declare(
        choice(both="both", minima="minima", maxima="maxima"),
        "both",
        "Which to remove: minima are filled, and maxima are cut.",
        FIELD,
    )


@dataclass(frozen=True)
class Solid(Options):
    """What a signed distance is measured to."""

    solid_from: float | None = declare(
        kinds.LEVEL,
        None,
        "For the signed distance of an image: the lowest value that is solid. With no range, all "
        "but 0 is solid, or else the higher of two values.",
        FIELD,
        in_panel="Add one value, or none.",
    )
    solid_to: float | None = declare(
        kinds.LEVEL,
        None,
        "For the signed distance of an image: the highest value that is solid.",
        FIELD,
        in_panel="Add one value, or none.",
    )
    resolution: int = declare(
        kinds.RESOLUTION,
        128,
        "For the signed distance of a closed surface: the number of voxels along its longest side.",
        DOMAIN,
    )


@dataclass(frozen=True)
class Lines(Options):
    smooth: bool = declare(
        SWITCH,
        False,
        "Round off the steps of the lines, for the eye. A point moves by at most half a voxel "
        "along each axis, or on a mesh by half its shortest edge.",
        FEATURES,
    )


@dataclass(frozen=True)
class Blocks(Options):
    blocks: Any = declare(
        Kind(flag={"nargs": "*", "type": int, "metavar": "N"}),
        None,
        "Work on a grid in blocks of N vertices a side, or of sizes along x, y and z. Work on a "
        "partitioned mesh a few pieces at a time, for which no N is needed. By default, that is "
        "done only if the data would not fit.",
        COMPUTATION,
    )
    checkpoint: Any = declare(
        Kind(flag={"type": Path, "metavar": "DIR"}),
        None,
        "Keep the work on the blocks in this folder, and go on from it if it has some.",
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
        "Whether the columns are distances. By default, a symmetric table with a zero diagonal is.",
        POINTS,
        is_advanced=True,
    )
    diameter: float | None = declare(
        replace(
            with_flag(NUMBER, metavar="D"), hold=lambda value, _: float(value or 0), domain="from 0"
        ),
        None,
        "Points at most this far apart are joined. With none, one is chosen, and a warning "
        "says which.",
        POINTS,
        in_panel="0 stands for none.",
    )


@dataclass(frozen=True)
class Threads(Options):
    threads: int | None = declare(
        LIMIT,
        None,
        "The default is every core. The result does not depend on it.",
        COMPUTATION,
        in_panel="0 stands for that.",
        is_advanced=True,
    )
