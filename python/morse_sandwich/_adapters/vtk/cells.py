"""This module reads the cells of a data set, and has the core cut them into simplices."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from vtkmodules import vtkCommonDataModel as vtk
from vtkmodules.vtkCommonCore import vtkIdList
from vtkmodules.vtkFiltersCore import vtkAppendFilter

from ... import _core
from ..._base.checks import native, native_points
from ..._base.job import Job
from ..._base.ragged import checksum, offsets_of, ranges
from ..._base.types import Array, VTKObject
from ..._model.cut_cells import CutCells, Simplices
from ..._model.field import all_of
from .blocks import Block, to_numpy
from .shapes import ANY_SIZE, SIMPLICES, needs_reduction, shape_of

# A cell with more points than a hexahedron has its simplices written out.
_MOST_POINTS = 8


@dataclass(frozen=True)
class Cells:
    """Cell i has the VTK type `types[i]` and the points `ids[starts[i]:stops[i]]`."""

    types: Array
    starts: Array
    stops: Array
    ids: Array
    # The starts and the last stop, if these are all the cells of a list.
    offsets: Array | None = None

    @classmethod
    def of(cls, array: VTKObject, types: Array | int) -> Cells:
        offsets, ids = to_numpy(array.GetOffsetsArray()), to_numpy(array.GetConnectivityArray())
        count = len(offsets) - 1
        if np.size(types) not in (1, count):
            raise ValueError(f"the mesh has {count:,} cells, but {np.size(types):,} cell types")
        if offsets[0] != 0 or offsets[-1] > len(ids) or (offsets[1:] < offsets[:-1]).any():
            raise ValueError("the mesh is malformed: its offsets do not match its connectivity")
        return cls(np.broadcast_to(types, count), offsets[:-1], offsets[1:], ids, offsets)

    def __len__(self) -> int:
        return len(self.types)

    def __getitem__(self, chosen: Array) -> Cells:
        return Cells(self.types[chosen], self.starts[chosen], self.stops[chosen], self.ids)

    @property
    def sizes(self) -> Array:
        return self.stops - self.starts

    def points(self) -> Array:
        """The points of each cell in turn."""
        return self.ids[ranges(self.starts, self.sizes)]

    @cached_property
    def kinds(self) -> list[tuple[int, int]]:
        """The types present, each with each of its sizes."""
        found: set[int] = set()
        for start in range(0, len(self), 1 << 16):  # In runs, which mostly have one kind each.
            run = slice(start, start + (1 << 16))
            types, sizes = self.types[run], self.stops[run] - self.starts[run]
            if types.min() == types.max() and sizes.min() == sizes.max():
                types, sizes = types[:1], sizes[:1]
            codes = sizes.astype(np.int64) << 8 | types
            found.update(np.unique(codes[np.append(True, codes[1:] != codes[:-1])]).tolist())
        return sorted((code & 0xFF, code >> 8) for code in found)

    def has_high_order(self) -> bool:
        return any(needs_reduction(t, size) for t, size in self.kinds if t not in ANY_SIZE)


def as_explicit(data: VTKObject) -> VTKObject:
    """Polydata or an unstructured grid, with the same point and cell ids."""
    if data.IsA("vtkPolyData") or data.IsA("vtkUnstructuredGrid"):
        return data
    bare = data.NewInstance()
    bare.CopyStructure(data)
    bare.GetPointData().Initialize()  # Blanking is applied later, from the original.
    bare.GetCellData().Initialize()
    append = vtkAppendFilter()
    append.SetOutputPointsPrecision(vtkAppendFilter.DOUBLE_PRECISION)
    append.AddInputData(bare)
    append.Update()
    return append.GetOutput()


def positions_of(block: Block) -> Array:
    data = block.data if block.data.IsA("vtkPointSet") else as_explicit(block.data)
    return to_numpy(data.GetPoints().GetData())


def cell_lists(data: VTKObject) -> list[Cells]:
    """Lists that together hold the cells of an explicit data set, in the order of their ids."""
    if data.IsA("vtkUnstructuredGrid"):
        return [Cells.of(data.GetCells(), _cell_types(data))] if data.GetNumberOfCells() else []
    arrays = {
        vtk.VTK_POLY_VERTEX: data.GetVerts(),
        vtk.VTK_POLY_LINE: data.GetLines(),
        vtk.VTK_POLYGON: data.GetPolys(),
        vtk.VTK_TRIANGLE_STRIP: data.GetStrips(),
    }
    return [Cells.of(a, cell_type) for cell_type, a in arrays.items() if a.GetNumberOfCells()]


def checksum_of_cells(blocks: list[Block]) -> tuple[int, int]:
    """The simplices would not do: how a cell is cut depends on where its points are."""
    return checksum(cells.ids for block in blocks for cells in cell_lists(as_explicit(block.data)))


def _cell_types(grid: VTKObject) -> Array:
    # Older VTK has that name for a method that takes an argument, and newer deprecates the other.
    is_new = "GetCellTypes(self) ->" in (grid.GetCellTypes.__doc__ or "")
    return to_numpy(grid.GetCellTypes() if is_new else grid.GetCellTypesArray())


def simplices_of(
    data: VTKObject, points: Array, cells: Cells, keep: Array | None, corners_only: bool, job: Job
) -> list[Simplices]:
    """`cells` is one of the `cell_lists` of `data`, and `keep` has a flag for each.

    The cells are cut as if they were at `points`.
    """
    width = _simplex_width(cells)
    if width is not None:
        ids = native(cells.ids[: cells.stops[-1]]).reshape(-1, width)
        return [ids if keep is None else ids[keep]]
    cut = _cut(points, cells, keep, corners_only, job)
    groups = _for_the_core(data, points, cells, keep, corners_only, cut is not None)
    written: list[Simplices] = [_core.subdivide(*each, job) for each in groups]
    return written if cut is None else [cut, *written]


def _cut(
    points: Array, cells: Cells, keep: Array | None, corners_only: bool, job: Job
) -> CutCells | None:
    """All but the polyhedra, unless one of them has too many points."""
    kinds = [(cell_type, size) for cell_type, size in cells.kinds if cell_type not in _FACES]
    if not kinds or max(size for _, size in kinds) > _MOST_POINTS:
        return None
    if len(kinds) < len(cells.kinds):
        keep = all_of(keep, ~np.isin(cells.types, list(_FACES)))
    shapes: list[_core.CellShape] = []
    shape_of_kind = np.full((256, _MOST_POINTS + 1), -1, np.int32)
    for cell_type, size in kinds:
        try:
            shapes.append(shape_of(cell_type, size, corners_only))
        except ValueError:
            return None  # It is no fault if those cells are left out.
        shape_of_kind[cell_type, size] = len(shapes) - 1
    points = native_points(points)
    assert cells.offsets is not None
    ids, offsets = native(cells.ids), native(cells.offsets)
    cuts = _core.cut_cells(ids, offsets, cells.types, shape_of_kind, shapes, keep, points, job)
    return None if cuts is None else CutCells(ids, cuts)


def concave_corners_of(
    data: VTKObject, points: Array, cells: Cells, keep: Array | None, corners_only: bool, job: Job
) -> list[Array]:
    """The rows of `_core.concave_corners`. Each array numbers its cells from 0."""
    if _simplex_width(cells) is not None:
        return []
    groups = _for_the_core(data, points, cells, keep, corners_only)
    return [_core.concave_corners(*each, job) for each in groups]


def _for_the_core(
    data: VTKObject,
    points: Array,
    cells: Cells,
    keep: Array | None,
    corners_only: bool,
    polyhedra_only: bool = False,
) -> Iterator[tuple[Array, Array, Array, Array, list[_core.CellShape], Array]]:
    """In groups, as polyhedra are listed by their faces."""
    keep = np.ones(len(cells), bool) if keep is None else keep
    groups = [] if polyhedra_only else [cells[keep & ~np.isin(cells.types, list(_FACES))]]
    for cell_type, faces_of in _FACES.items():
        if len(chosen := np.flatnonzero(keep & (cells.types == cell_type))):
            starts, stream = faces_of(data, chosen)
            stops = np.full(len(starts), len(stream))
            groups.append(replace(cells[chosen], starts=starts, stops=stops, ids=stream))
    for group in filter(len, groups):
        yield group.ids, group.starts, group.stops, *_shapes_of(group, corners_only), points


def _simplex_width(cells: Cells) -> int | None:
    """The size of the cells if they are all the same simplex, and so need no subdivision."""
    (cell_type, width), *others = cells.kinds
    in_polydata = {vtk.VTK_POLY_VERTEX: 1, vtk.VTK_POLY_LINE: 2, vtk.VTK_POLYGON: 3}
    return None if others or (SIMPLICES | in_polydata).get(cell_type) != width else width


def _shapes_of(cells: Cells, corners_only: bool) -> tuple[Array, list[_core.CellShape]]:
    shapes: list[_core.CellShape] = []
    shape_of_cell, sizes = np.empty(len(cells), np.int32), cells.sizes
    for cell_type, size in dict.fromkeys((t, None if t in ANY_SIZE else n) for t, n in cells.kinds):
        same_size = True if size is None else sizes == size
        shape_of_cell[(cells.types == cell_type) & same_size] = len(shapes)
        shapes.append(shape_of(cell_type, size, corners_only))
    return shape_of_cell, shapes


def _polyhedron_faces(grid: VTKObject, chosen: Array) -> tuple[Array, Array]:
    """Where each cell starts in a stream of: a face count, then each face's size and points."""
    modern = hasattr(grid, "GetPolyhedronFaces")
    faces = grid.GetPolyhedronFaces() if modern else grid.GetFaces()
    locations = grid.GetPolyhedronFaceLocations() if modern else grid.GetFaceLocations()
    if faces is None or locations is None:
        raise ValueError("the mesh is malformed: it has polyhedra, but not their faces")
    try:
        if not modern:
            return to_numpy(locations)[chosen], to_numpy(faces)
        of_cell = Cells.of(locations, 0)[chosen]
        listed = Cells.of(faces, 0)[of_cell.points()]
    except IndexError:
        raise ValueError("the mesh is malformed: a polyhedron's faces are out of range") from None
    stream = np.insert(listed.points(), offsets_of(listed.sizes)[:-1], listed.sizes)
    starts = offsets_of(listed.sizes + 1)[offsets_of(of_cell.sizes)[:-1]]
    return starts + np.arange(len(starts)), np.insert(stream, starts, of_cell.sizes)


def _hull_faces(grid: VTKObject, chosen: Array) -> tuple[Array, Array]:
    """The same for convex point sets, whose faces VTK finds one cell at a time."""
    stream: list[int] = []
    starts, ids = [], vtkIdList()
    for i in chosen.tolist():
        grid.GetCellPoints(i, ids)
        if not all(
            0 <= ids.GetId(k) < grid.GetNumberOfPoints() for k in range(ids.GetNumberOfIds())
        ):
            raise ValueError(f"cell {i} has a vertex index that is out of range")
        cell = grid.GetCell(i)
        starts.append(len(stream))
        stream.append(cell.GetNumberOfFaces())
        for face in map(cell.GetFace, range(stream[-1])):
            stream += [3, *map(face.GetPointId, range(3))]
    return np.array(starts), np.array(stream)


_FACES = {vtk.VTK_POLYHEDRON: _polyhedron_faces, vtk.VTK_CONVEX_POINT_SET: _hull_faces}
