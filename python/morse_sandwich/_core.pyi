from collections.abc import Sequence

from ._base.job import Job
from ._base.types import Array

MAX_VERTICES: int

class Pairing:
    @property
    def nan_count(self) -> int: ...
    @property
    def dimension(self) -> int: ...
    def pairs(self, job: Job, /) -> tuple[Array, Array, Array, Array]: ...
    def cycles(
        self,
        classes: Array,
        tighten: bool,
        job: Job,
        points: Array | None = None,
        axes: Sequence[Array] | None = None,
        period: Sequence[float] = ...,
        direction: Sequence[Sequence[float]] | None = None,
    ) -> tuple[Array, Array, Array]: ...

def pair_grid(
    size: Sequence[int],
    periodic: Sequence[bool],
    values: Array,
    keep: Array | None,
    superlevel: bool,
    dimensions: int,
    job: Job,
) -> Pairing: ...

# For the benchmark alone.
pair_grid_without_sandwich = pair_grid

def pair_mesh(
    cells: Sequence[Array],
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
def rips(
    rows: Array, is_distance_matrix: bool, diameter: float, limit: int, job: Job, /
) -> tuple[Array, Array, Array, Array] | None: ...
def take(values: Array, ids: Array, job: Job, /) -> Array: ...
def compress(columns: Sequence[Array], kept: Array, job: Job, /) -> list[Array]: ...
def prefer_huge_pages(array: Array, /) -> None: ...
