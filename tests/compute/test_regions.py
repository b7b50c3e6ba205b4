"""Regions against SciPy's connected components, and their surfaces against winding numbers."""

from collections import Counter

import numpy as np
import pytest
import pyvista as pv
from scipy import ndimage
from vtkmodules.util.numpy_support import vtk_to_numpy

import morse_sandwich as ms
from features import CONNECTIVITIES, NEIGHBOURS, Graph, random_case
from reference import grid_simplices
from samples import image, noise


def rows_with_regions(diagram, top):
    is_void = (diagram.dimension == top - 1) & diagram.is_finite
    return np.flatnonzero((diagram.dimension == 0) | is_void)


@pytest.mark.parametrize("connectivity", CONNECTIVITIES)
@pytest.mark.parametrize("seed", range(80))
def test_the_definition(seed, connectivity):
    data, values, simplices, options = random_case(seed, connectivity)
    superlevel, top = seed % 2 == 1, data[0].ndim if connectivity else len(simplices[0]) - 1
    ignoring = seed % 5 == 0
    diagram = ms.persistence(
        *data,
        regions=True,
        min_persistence=-1,
        superlevel=superlevel,
        ignore_boundary=ignoring,
        **options,
    )
    graph = Graph(values, simplices, options.get("mask"), superlevel)
    other = {"faces": "corners", "corners": "faces"}.get(connectivity)
    outside = Graph(values, random_case(seed, other)[2], options.get("mask"), superlevel)
    for i in rows_with_regions(diagram, top):
        birth, death = diagram.birth_vertex[i], diagram.death_vertex[i]
        if diagram.dimension[i] == 0:
            among = graph.rank < (graph.rank[death] if diagram.is_finite[i] else np.inf)
            expected = graph.component(birth, among)
        else:
            expected = outside.component(death, graph.rank > graph.rank[birth])
        assert diagram.region(i).tolist() == expected.tolist()


def test_against_scipys_label_with_many_regions():
    values = noise((14, 15, 16))
    diagram = ms.persistence(values, regions=True)
    rows = rows_with_regions(diagram, 3)
    assert np.count_nonzero(diagram.dimension == 0) > 256
    for i in rows[diagram.is_finite[rows]]:
        if diagram.dimension[i] == 0:
            inside, seed = values < diagram.death[i], diagram.birth_vertex[i]
        else:
            inside, seed = values > diagram.birth[i], diagram.death_vertex[i]
        labels = ndimage.label(inside, NEIGHBOURS[3])[0].ravel()
        assert diagram.region(i).tolist() == np.flatnonzero(labels == labels[seed]).tolist()


def cells_by_row(polydata):
    cells = polydata.GetPolys() if polydata.GetNumberOfPolys() else polydata.GetLines()
    ids = vtk_to_numpy(cells.GetConnectivityArray()).reshape(polydata.n_cells, -1)
    return {row: ids[polydata["PairIdentifier"] == row] for row in set(polydata["PairIdentifier"])}


def winding(corners, points):
    """How often triangles wind round each point, from their solid angles."""
    a, b, c = (corners[None, :, i] - points[:, None] for i in range(3))
    la, lb, lc = (np.linalg.norm(v, axis=-1) for v in (a, b, c))
    under = la * lb * lc + (a * b).sum(-1) * lc + (b * c).sum(-1) * la + (c * a).sum(-1) * lb
    return np.arctan2((a * np.cross(b, c)).sum(-1), under).sum(axis=1) / (2 * np.pi)


def crossings(segments, points):
    """The parity of those that a ray from each point crosses."""
    a, b = (segments[None, :, i, :2] - points[:, None, :2] for i in range(2))
    a, b = (v @ [[1, 0.0123], [-0.0123, 1]] for v in (a, b))
    side = a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]
    return (((a[..., 1] > 0) != (b[..., 1] > 0)) & ((side > 0) == (b[..., 1] > 0))).sum(axis=1) % 2


@pytest.mark.parametrize("kind", ["image", "mirrored", "curvilinear", "mesh", "masked", "periodic"])
@pytest.mark.parametrize("shape", [(5, 6, 7), (9, 11)])
@pytest.mark.parametrize("levels", [4, 1000])
def test_a_surface_is_closed_and_encloses_just_its_region(kind, shape, levels):
    values = np.round(noise(shape) * levels)
    grid = image(values, spacing=(1, 2, 0.5), origin=(3, 4, 0))
    if kind == "mirrored":
        grid.direction_matrix = [[0, 1, 0], [1, 0, 0], [0, 0, 1]]
    data = (grid.cast_to_structured_grid() if kind == "curvilinear" else grid, "f")
    if kind == "mesh":
        data = ms.Mesh(grid_simplices(shape), grid.points), values.ravel()
    options = {"masked": {"mask": noise(shape, 1) < 0.9}, "periodic": {"periodic": True}}
    diagram = ms.persistence(*data, regions=True, superlevel=levels == 4, **options.get(kind, {}))
    surfaces = pv.wrap(diagram.regions_to_polydata())
    by_row = cells_by_row(surfaces)
    assert sorted(by_row) == rows_with_regions(diagram, len(shape)).tolist()
    # A mesh's surface runs along its boundary, so look just inside that.
    points = np.array(grid.points)
    points += (points.mean(axis=0) - points) * 1e-6
    for row, cells in by_row.items():
        sides = Counter(frozenset(cell) - {corner} for cell in cells.tolist() for corner in cell)
        assert {count % 2 for count in sides.values()} == {0}
        inside = (winding if len(shape) == 3 else crossings)(surfaces.points[cells], points)
        expected = np.isin(np.arange(values.size), diagram.region(row))
        np.testing.assert_allclose(inside, expected, atol=1e-3)


def test_a_surface_lies_at_its_level_and_has_the_pairs_arrays():
    z, y, x = np.mgrid[-1:1:41j, -1:1:41j, -1:1:41j]
    values = -np.minimum(np.sqrt(x**2 + y**2 + z**2), 0.8)
    diagram = ms.persistence(values, spacing=0.05, regions=True, dimensions=2, min_persistence=0.1)
    surface = pv.wrap(diagram.regions_to_polydata())
    names = [
        "CycleId",
        "PairIdentifier",
        "PairType",
        "Birth",
        "Death",
        "Persistence",
        "IsFinite",
        "Length",
    ]
    assert [np.unique(surface[name]).item() for name in names[:-1]] == [0, 0, 2, -0.8, 0, 0.8, 1]
    assert surface["Length"][0] == pytest.approx(surface.area)
    assert surface.area == pytest.approx(4 * np.pi * 0.8**2, rel=0.15)


def test_limits_selections_and_errors():
    values = noise((7, 8, 9))
    whole, few = (ms.persistence(values, regions=True, max_regions=n) for n in (None, 5))
    rows = rows_with_regions(few, 3)
    top = set(few[rows].top(5).birth_vertex)
    for i in rows:
        expected = whole.region(i).tolist() if few.birth_vertex[i] in top else []
        assert few.region(i).tolist() == expected
    assert whole[rows[::-1]].region(0).tolist() == whole.region(rows[-1]).tolist()
    assert set(whole.top(2, dimension=2).regions_to_polydata()["PairIdentifier"]) == {0, 1}
    with pytest.raises(
        ValueError, match="only classes of dimension 0, and finite ones of dimension 2"
    ):
        whole.top(1, dimension=1).region(0)
    with pytest.raises(ValueError, match="regions=True"):
        ms.persistence(values).region(0)
    for empty in ([1, 0, 2], np.empty((0, 3)), [[5]]):
        assert ms.persistence(empty, regions=True).regions_to_polydata().n_cells == 0


def test_a_void_where_sheets_meet_is_not_defined():
    sheet = np.array(grid_simplices((5, 9)))
    values = np.zeros(46)
    values[[20, 24]] = 1, 2
    fin = [[24, 25, 45]]
    with pytest.warns(UserWarning, match="1 of 2 voids are not defined.*not a manifold"):
        diagram = ms.persistence(
            ms.Mesh([sheet, fin]), values, regions=True, superlevel=False, min_persistence=0.5
        )
    loops = diagram.top(2, dimension=1)
    assert 20 in loops.region(1)
    with pytest.raises(ValueError, match="not a manifold"):
        loops.region(0)


@pytest.mark.parametrize("kind", ["array", "image", "curvilinear", "mesh"])
def test_they_are_saved_and_are_the_same_on_any_threads(tmp_path, kind):
    values = noise((40, 60, 70) if kind == "array" else (6, 7, 8)).astype("f4")
    grid = image(values, spacing=(1, 2, 3), origin=(4, 5, 6))
    casts = {"curvilinear": grid.cast_to_structured_grid, "mesh": grid.cast_to_unstructured_grid}
    data = values if kind == "array" else casts.get(kind, lambda: grid)()
    options = {"regions": True, "max_regions": 300, "mask": noise(values.size, 1) < 0.97}
    one, many = (ms.persistence(data, threads=n, **options).top(400) for n in (1, 5))
    many.save(tmp_path / "d.npz")
    values[...] = 0
    for other in (many, ms.load(tmp_path / "d.npz")):
        assert other.regions_to_polydata() == one.regions_to_polydata()
        for i in rows_with_regions(one, 3)[::20]:
            assert other.region(i).tolist() == one.region(i).tolist()
    with np.load(tmp_path / "d.npz") as saved:
        assert saved["format_version"] == 2


def test_nested_regions_take_linear_room(tmp_path):
    """Each of 50,000 components holds all the earlier ones."""
    values = np.arange(100_001.0) * (-1) ** np.arange(1, 100_002)
    diagram = ms.persistence(values, regions=True)
    assert [len(diagram.region(i)) for i in (0, 1000, -1)] == [1, 2001, 100_001]
    diagram.save(tmp_path / "d.npz")
    assert (tmp_path / "d.npz").stat().st_size < 70 * len(values)
