from collections.abc import Sequence
from enum import Enum
from typing import Any, Protocol

from ._base.job import Job
from ._base.types import Array
from ._model.cut_cells import Simplices

MAX_VERTICES: int
Geometry = dict[str, Any]

class Shape(Protocol):
    @property
    def size(self) -> Sequence[int]: ...
    @property
    def periodic(self) -> Sequence[bool]: ...
    @property
    def connectivity(self) -> str | None: ...

class Crew: ...

def swap_modelled_gain(gain: float | None, /) -> float | None: ...

class Memo:
    conforms: object

class CycleKind(Enum):
    RAW = 0
    SHORT = 1
    RING = 2

class Pairing:
    @property
    def nan_count(self) -> int: ...
    @property
    def dimension(self) -> int: ...
    @property
    def was_paired_in_reverse(self) -> bool: ...
    def pairs(self, job: Job, /) -> tuple[Array, Array, Array, Array]: ...
    def cycles(
        self,
        classes: Array,
        kind: CycleKind,
        levels: Array,
        is_part: bool,
        geometry: Geometry,
        job: Job,
        /,
    ) -> tuple[Array, Array, Array, Array]: ...
    def membranes(
        self,
        cycles: Sequence[Array],
        shifts: Array,
        cells: Sequence[Simplices],
        geometry: Geometry,
        memory: int,
        job: Job,
        /,
    ) -> tuple[Array, Array, Array, Array, Array, Array]: ...
    def skeleton(
        self, wanted: Sequence[Array], geometry: Geometry, job: Job, /
    ) -> tuple[Array, Array, Array, Array, Array]: ...

class Tree:
    @property
    def nan_count(self) -> int: ...
    @property
    def dimension(self) -> int: ...
    def branches(
        self, markers: Array, limit: int, job: Job, /
    ) -> tuple[Array, Array, Array, Array, Array]: ...
    def classes(self) -> tuple[Array, Array, Array]: ...
    def basins(self, vertices: Array, /) -> Array: ...
    def segment(self, markers: Array, limit: int, job: Job, /) -> Array: ...
    def nest(
        self, vertices: Array, levels: Array, job: Job, /
    ) -> tuple[Array, Array, Array, Array]: ...

def grid_tree(
    grid: Shape,
    values: Array,
    keep: Array | None,
    superlevel: bool,
    steepest: Geometry | None,
    shares_plateaus: bool,
    job: Job,
    /,
) -> Tree: ...
def mesh_tree(
    cells: Sequence[Simplices],
    memo: Memo,
    values: Array,
    keep: Array | None,
    superlevel: bool,
    steepest: Geometry | None,
    shares_plateaus: bool,
    job: Job,
    /,
) -> Tree: ...
def simplify(
    pits: Tree | None, pit_markers: Array, peaks: Tree | None, peak_markers: Array, job: Job, /
) -> Array: ...
def surfaces(
    size: Sequence[int] | None,
    cells: Sequence[Simplices],
    geometry: Geometry,
    values: Array,
    keep: Array | None,
    labels: Array,
    stops: Array,
    wanted: Array,
    levels: Array,
    job: Job,
    /,
) -> tuple[Array, Array, Array, Array]: ...
def sum_basins(
    labels: Array,
    basins: int,
    values: Array,
    weights: Sequence[Array],
    geometry: Geometry,
    job: Job,
    /,
) -> Array: ...
def vertex_weights(
    cells: Sequence[Simplices], labels: Array, geometry: Geometry, job: Job, /
) -> Array: ...
def distinct_simplices(cells: Sequence[Simplices], vertices: int, job: Job, /) -> Array: ...
def boundary_vertices(cells: Sequence[Simplices], vertices: int, job: Job, /) -> Array: ...
def grid_wall_areas(
    grid: Shape,
    widths: Sequence[Array],
    end_share: float,
    labels: Array,
    passes: Array,
    geometry: Geometry,
    job: Job,
    /,
) -> Array: ...
def mesh_wall_areas(
    cells: Sequence[Simplices], labels: Array, passes: Array, geometry: Geometry, job: Job, /
) -> Array: ...
def grid_passes(
    grid: Shape, values: Array, superlevel: bool, labels: Array, job: Job, /
) -> Array: ...
def mesh_passes(
    cells: Sequence[Simplices], values: Array, superlevel: bool, labels: Array, job: Job, /
) -> Array: ...
def singular_vertices(cells: Sequence[Simplices], vertices: int, job: Job, /) -> Array: ...
def pair_grid(
    grid: Shape,
    values: Array,
    keep: Array | None,
    superlevel: bool,
    dimensions: int,
    expects_cycles: bool,
    job: Job,
) -> Pairing: ...

# For the benchmark alone.
pair_grid_without_sandwich = pair_grid

def pair_mesh(
    cells: Sequence[Simplices],
    memo: Memo,
    values: Array,
    keep: Array | None,
    superlevel: bool,
    dimensions: int,
    job: Job,
    /,
) -> Pairing: ...

class CellShape:
    @staticmethod
    def strip(width: int, /) -> CellShape: ...
    @staticmethod
    def polygon() -> CellShape: ...
    @staticmethod
    def polyhedron() -> CellShape: ...
    @staticmethod
    def pieces(pieces: Sequence[Sequence[Sequence[int]]], /) -> CellShape: ...

class Cuts:
    def __len__(self) -> int: ...
    def copy(self) -> Cuts: ...

def cut_cells(
    ids: Array,
    offsets: Array,
    types: Array,
    shape_of_kind: Array,
    shapes: Sequence[CellShape],
    keep: Array | None,
    points: Array,
    job: Job,
    /,
) -> Cuts | None: ...
def rows_of(cells: Sequence[Simplices], is_wanted: Array | None, job: Job, /) -> Array: ...
def vertices_in_use(cells: Sequence[Simplices], count: int, job: Job, /) -> Array: ...
def means_at_vertices(
    lists: Sequence[tuple[Array, Array, Array, Array | None, Array]], count: int, job: Job, /
) -> Array: ...
def subdivide(
    ids: Array,
    starts: Array,
    stops: Array,
    shape_of_cell: Array,
    shapes: Sequence[CellShape],
    points: Array,
    job: Job,
    /,
) -> Array: ...

concave_corners = subdivide

class MeshBoundary:
    def __init__(
        self, cells: Sequence[Simplices], points: Array, memo: Memo, job: Job, /
    ) -> None: ...
    def vertices(self) -> Array: ...
    def facets(self) -> Array: ...
    def vertices_at(self, places: Array, like: Array, job: Job, /) -> Array: ...
    def touches_itself(self, job: Job, /) -> bool: ...
    def hanging_vertices(self, job: Job, /) -> Array: ...

def rips(
    rows: Array, is_distance_matrix: bool, diameter: float, limit: int, job: Job, /
) -> tuple[Array, Array, Array, Array, Array] | None: ...
def needed_triangles(
    graph: Array, values: Array, keep: Array | None, superlevel: bool, job: Job, /
) -> Array: ...
def pair_stack(
    grid: Shape, values: Array, keep: Array | None, superlevel: bool, dimensions: int, job: Job, /
) -> tuple[Array, int, Array, Array, Array, Array, Array, Array]: ...
def distance(first: Array, second: Array, p: float, job: Job, /) -> float: ...
def smooth_lines(
    offsets: Array, rounds: Array, points: Array, pull: Array, reach: Array, job: Job, /
) -> Array: ...
def match(first: Array, second: Array, p: float, job: Job, /) -> Array: ...
def signed_distance(
    solid: Array,
    ticks: Sequence[Array],
    units: Sequence[float],
    periods: Sequence[float],
    job: Job,
    /,
) -> Array: ...
def take(values: Array, ids: Array, job: Job, /) -> Array: ...
def compress(columns: Sequence[Array], kept: Array, job: Job, /) -> list[Array]: ...
def prefer_huge_pages(array: Array, /) -> None: ...
def reduce_piece(
    cells: Sequence[Simplices],
    ids: Array,
    levels: Array,
    number: int,
    values: Array,
    keep: Array | None,
    rules: object,
    job: Job,
    /,
) -> tuple[list[Array], list[Array], int]: ...
def merge_pieces(
    summaries: Sequence[list[Array]], level: int, rules: object, job: Job, /
) -> tuple[list[Array], list[Array]]: ...
def reduce_block(
    ids: Sequence[Array],
    shared: Sequence[Sequence[bool]],
    is_cubical: bool,
    values: Array,
    keep: Array | None,
    rules: object,
    job: Job,
    /,
) -> tuple[list[Array], list[Array]]: ...
def merge_summaries(
    summaries: Sequence[list[Array]], rules: object, job: Job, /
) -> tuple[list[Array], list[Array]]: ...
