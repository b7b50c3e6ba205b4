"""Every cell type is cut into simplices without changing the topology."""

import warnings
from itertools import product

import numpy as np
import pytest
import pyvista as pv
from pyvista import CellType
from vtkmodules.vtkFiltersSources import vtkCellTypeSource

import morse_sandwich as ms
from reference import betti, rows
from samples import everything, noise


def block_of(cell_type, order=2):
    source = vtkCellTypeSource()
    source.SetCellType(cell_type)
    source.SetCellOrder(order)
    source.SetBlocksDimensions(3, 3, 3)
    source.Update()
    return pv.wrap(source.GetOutput()).clean(tolerance=1e-5)


def used_points(mesh):
    return np.unique(mesh.cell_connectivity)


def check_ball(mesh, seed=0):
    """Also that the value of every point counts."""
    assert betti(ms.persistence(mesh, noise(mesh.n_points, seed))) == (1, 0, 0)
    for point in used_points(mesh)[:: max(1, mesh.n_points // 60)]:
        assert ms.persistence(mesh, np.arange(mesh.n_points) != point).birth_vertex[0] == point


def shuffled(mesh, seed):
    """The same cells at random places, which gives every order in which to cut them."""
    mesh = mesh.copy()
    mesh.points = noise((mesh.n_points, 3), seed)
    return mesh


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize(
    "name",
    """LINE QUAD TETRA HEXAHEDRON WEDGE PYRAMID HEXAGONAL_PRISM POLYHEDRON
    QUADRATIC_EDGE CUBIC_LINE QUADRATIC_TRIANGLE QUADRATIC_QUAD BIQUADRATIC_QUAD QUADRATIC_TETRA
    QUADRATIC_HEXAHEDRON TRIQUADRATIC_HEXAHEDRON QUADRATIC_WEDGE QUADRATIC_PYRAMID
    TRIQUADRATIC_PYRAMID LAGRANGE_CURVE LAGRANGE_TRIANGLE LAGRANGE_QUADRILATERAL
    LAGRANGE_TETRAHEDRON LAGRANGE_HEXAHEDRON LAGRANGE_WEDGE""".split(),  # noqa: SIM905
)
def test_a_block_of_one_type_is_a_ball(name):
    mesh = block_of(CellType[name])
    assert mesh.n_cells >= 3
    check_ball(mesh)
    # A wrong numbering would join far points, and a linear field would then have features.
    assert len(ms.persistence(mesh, mesh.points @ [1, 0.31, 0.17])) == 1
    for seed in range(5):
        assert betti(ms.persistence(shuffled(mesh, seed), noise(mesh.n_points))) == (1, 0, 0)


@pytest.mark.parametrize(
    ("name", "size"),
    [
        ("PIXEL", 4),
        ("VOXEL", 8),
        ("PENTAGONAL_PRISM", 10),
        ("POLYGON", 7),
        ("TRIANGLE_STRIP", 6),
        ("POLY_LINE", 5),
        ("QUADRATIC_POLYGON", 10),
        ("BIQUADRATIC_TRIANGLE", 7),
        ("QUADRATIC_LINEAR_QUAD", 6),
        ("QUADRATIC_LINEAR_WEDGE", 12),
        ("BIQUADRATIC_QUADRATIC_WEDGE", 18),
        ("BIQUADRATIC_QUADRATIC_HEXAHEDRON", 24),
    ],
)
def test_one_cell_is_a_ball(name, size):
    for seed in range(5):
        check_ball(
            pv.UnstructuredGrid([size, *range(size)], [CellType[name]], noise((size, 3), seed))
        )


def test_a_convex_point_set_is_a_ball():
    points = pv.Icosahedron().points
    check_ball(pv.UnstructuredGrid([12, *range(12)], [CellType.CONVEX_POINT_SET], points))


@pytest.mark.parametrize("name", ["LAGRANGE_HEXAHEDRON", "LAGRANGE_WEDGE", "BEZIER_TETRAHEDRON"])
def test_higher_orders_are_reduced_with_a_warning(name):
    mesh = block_of(CellType[name], order=3)
    with pytest.warns(UserWarning, match="reduced to their corners") as caught:
        assert betti(ms.persistence(mesh, noise(mesh.n_points))) == (1, 0, 0)
    assert [warning.category for warning in caught].count(UserWarning) == 1
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        check_ball(block_of(CellType[name], order=1))


HEXAHEDRON_FACES = [
    [0, 3, 2, 1],
    [4, 5, 6, 7],
    [0, 1, 5, 4],
    [1, 2, 6, 5],
    [2, 3, 7, 6],
    [3, 0, 4, 7],
]


def mixed_block(rng, n=4, hollow=False):
    """Cubes filled in different ways that fit together, randomly numbered."""
    side = np.arange(n + 1)
    points = [list(p) for p in product(side, side, side)]
    in_wedges = rng.random((n, n)) < 0.3  # by column, as wedges have triangles for lids
    cells = []
    for i, j, k in product(range(n), repeat=3):
        if hollow and (i, j, k) == (1, 1, 1):
            continue
        square = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)]
        c = np.array([(x * (n + 1) + y) * (n + 1) + z for z in (k, k + 1) for x, y in square])
        way = rng.integers(4)
        if in_wedges[i, j]:
            cells.append((CellType.WEDGE, c[[0, 1, 2, 4, 5, 6]]))
            cells.append((CellType.HEXAHEDRON, c[[0, 2, 3, 3, 4, 6, 7, 7]]))
        elif way == 0:
            cells.append((CellType.HEXAHEDRON, c))
        elif way == 1:
            cells.append((CellType.VOXEL, c[[0, 1, 3, 2, 4, 5, 7, 6]]))
        elif way == 2:
            cells.append((CellType.POLYHEDRON, c))
        else:
            points.append([i + 0.5, j + 0.5, k + 0.5])
            for face in HEXAHEDRON_FACES[1:]:
                cells.append((CellType.PYRAMID, np.append(c[face], len(points) - 1)))
            cells.append((CellType.HEXAHEDRON, np.append(c[:4], [len(points) - 1] * 4)))

    new_id = rng.permutation(len(points))
    stream = []
    for cell_type, ids in cells:
        ids = new_id[ids]
        if cell_type == CellType.POLYHEDRON:
            ids = [6, *(i for face in HEXAHEDRON_FACES for i in (4, *ids[face]))]
        stream += [len(ids), *ids]
    points = np.array(points, float)[np.argsort(new_id)]
    return pv.UnstructuredGrid(stream, [cell_type for cell_type, _ in cells], points)


@pytest.mark.parametrize("seed", range(25))
def test_a_renumbered_block_of_mixed_cells_stays_a_ball(seed):
    for hollow in (False, True):
        mesh = mixed_block(np.random.default_rng(seed), hollow=hollow)
        for placed in (mesh, shuffled(mesh, seed)):
            assert betti(ms.persistence(placed, noise(mesh.n_points, seed))) == (1, 0, int(hollow))


def test_the_diagram_does_not_depend_on_the_numbering():
    grid = pv.ImageData(dimensions=(6, 6, 6)).cast_to_structured_grid().cast_to_unstructured_grid()
    values, new_id = noise(216), np.random.default_rng(0).permutation(216)
    old_id = np.argsort(new_id)
    cells = {CellType.HEXAHEDRON: new_id[grid.cell_connectivity.reshape(-1, 8)]}
    renumbered = ms.persistence(pv.UnstructuredGrid(cells, grid.points[old_id]), values[old_id])
    for p in range(3):
        np.testing.assert_array_equal(
            renumbered.intervals(p), ms.persistence(grid, values).intervals(p)
        )


def test_a_hanging_vertex_of_a_polyhedron_counts():
    faces = [[0, 3, 2, 1, 8], HEXAHEDRON_FACES[1], [0, 8, 1, 5, 4], *HEXAHEDRON_FACES[3:]]
    stream = [6, *(i for face in faces for i in (len(face), *face))]
    for seed in range(20):
        check_ball(
            pv.UnstructuredGrid([len(stream), *stream], [CellType.POLYHEDRON], noise((9, 3), seed))
        )


def test_polydata_with_all_four_kinds_of_cell():
    data = pv.PolyData(
        noise((14, 3)),
        verts=[2, 0, 1],
        lines=[4, 2, 3, 4, 2],
        faces=[3, 5, 6, 7, 3, 7, 7, 8],
        strips=[5, 8, 9, 10, 11, 12],
    )
    same = ms.Mesh(
        [[0], [1], [2, 3], [3, 4], [4, 2], [5, 6, 7], [7, 8], [8, 9, 10], [9, 10, 11], [10, 11, 12]]
    )
    assert rows(everything(data, noise(14))) == rows(everything(same, noise(14)))
    assert betti(ms.persistence(data, noise(14))) == (4, 1, 0)
