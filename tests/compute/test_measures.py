"""Lengths, areas, volumes and integrals, on shapes whose true size is known."""

import numpy as np
import pytest
import pyvista as pv
import xarray as xr
from scipy import ndimage
from scipy.spatial.transform import Rotation

import morse_sandwich as ms
from samples import noise

FORMS = "rectilinear", "curvilinear", "hexahedra", "tetrahedra"


def box(form, *axes, turn=None):
    grid = pv.RectilinearGrid(*axes)
    if form == "rectilinear":
        return grid
    grid = grid.cast_to_structured_grid()
    grid.points = grid.points if turn is None else turn.apply(grid.points)
    return {"hexahedra": grid.cast_to_unstructured_grid, "tetrahedra": grid.triangulate}.get(
        form, grid.copy
    )()


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("in_cells", [False, True])
@pytest.mark.parametrize("layers", [1, 2, 5])
def test_a_graded_box(form, in_cells, layers):
    x = np.r_[np.linspace(0, 0.1, 41), np.linspace(0.15, 1, 18)]
    turn = Rotation.random(random_state=layers)
    data = box(form, x, np.linspace(0, 2, 5), np.linspace(0, 3, layers), turn=turn)
    back = (lambda p: p) if form == "rectilinear" else turn.inv().apply
    places = data.cell_centers().points if in_cells else data.points
    (data.cell_data if in_cells else data.point_data)["f"] = back(places)[:, 0]
    nodes = ms.basins(data, "f", np.inf).nodes
    size = 6 if layers > 1 else 2
    if form == "rectilinear" and not in_cells:  # Each vertex stands for a whole voxel.
        size = 1.02625 * 2.5 * (3 * layers / (layers - 1) if layers > 1 else 1)
    assert nodes["measure"] == pytest.approx([size])
    assert nodes["mean"] == pytest.approx([0.5], abs=0.015)
    assert nodes["integral"] == pytest.approx(nodes["mean"] * size)
    assert back([nodes[f"centroid_{a}"][0] for a in "xyz"])[:2] == pytest.approx(
        [0.5, 1], abs=0.015
    )
    tree = ms.merge_tree(data, "f")
    for name in ("measure", "integral"):
        assert tree.arcs[name].sum() == pytest.approx(nodes[name][0])


def test_a_cell_that_is_listed_twice_counts_once():
    mesh = box("tetrahedra", *[np.arange(4.0)] * 3)
    cells = mesh.cells_dict[pv.CellType.TETRA]
    twice = ms.Mesh(np.concatenate([cells, cells[::3, ::-1]]), mesh.points)
    found, expected = (ms.basins(each, noise(64)) for each in (twice, mesh))
    assert found.nodes["measure"].sum() == pytest.approx(27)
    assert found.arcs["area"] == pytest.approx(expected.arcs["area"])


@pytest.mark.parametrize("repeats_seam", [False, True])
def test_a_grid_that_bends_round(repeats_seam):
    angle, radius = np.meshgrid(
        np.arange(180 + repeats_seam) * np.pi / 90, np.linspace(1, 2, 6), indexing="ij"
    )
    grid = pv.StructuredGrid(radius * np.cos(angle), radius * np.sin(angle), 0 * angle)
    nodes = ms.basins(grid, -grid.points[:, 0], np.inf, periodic=(True, False, False)).nodes
    assert nodes["measure"] == pytest.approx([3 * np.pi], rel=1e-3)
    assert nodes["centroid_x"] == pytest.approx([0], abs=1e-6)


def two_balls(points, way, throat=10):
    """The depth within two balls of radius 15, which meet in a disc."""
    centre = way * np.sqrt(15**2 - throat**2)
    return 15 - np.minimum(*(np.linalg.norm(points - c, axis=-1) for c in (centre, -centre)))


def throat_error(seed, form="image", spacing=(1, 1, 1), connectivity=None):
    turn = Rotation.random(random_state=seed)
    axes = [np.arange(-28, 28, step) + shift for step, shift in zip(spacing, noise(3, seed))]
    data = box("rectilinear" if form == "image" else form, *axes, turn=turn.inv())
    depth = two_balls(data.points, turn.apply([1, 0, 0]) if seed else np.eye(3)[0])
    graph = ms.basins(data, depth, 2, True, level=0, connectivity=connectivity)
    (area,) = graph.arcs["area"]
    assert np.hypot.reduce([graph.arcs[axis][0] for axis in "xyz"]) < 2.5 * max(spacing)
    assert graph.nodes["touches_boundary"].tolist() == [False, False]
    return area / (np.pi * 10**2) - 1


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("connectivity", [None, "faces", "corners"])
def test_a_throat_on_an_even_grid(seed, connectivity):
    assert abs(throat_error(seed, connectivity=connectivity)) < 0.1


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("form", ["image", *FORMS[1:]])
def test_a_throat_on_stretched_grids_and_on_meshes(seed, form):
    assert abs(throat_error(seed, form, (1, 1.5, 2))) < 0.15


@pytest.mark.parametrize("form", FORMS)
def test_a_wall_that_closes_and_the_boundary(form):
    """A round pit lies within a moat, which reaches the sides."""
    data = box(form, *[np.arange(-40.0, 41)] * 2, [0.0], turn=Rotation.random(random_state=1))
    radius = np.linalg.norm(data.points, axis=1)
    graph = ms.basins(data, -abs(radius - 25.3), 5)
    inner = graph.nodes["value"] == -25.3
    assert np.array_equal(graph.nodes["touches_boundary"], ~inner)
    is_rim = inner[graph.arcs["source"]] | inner[graph.arcs["target"]]
    assert graph.arcs["area"][is_rim].sum() == pytest.approx(2 * np.pi * 25.3, rel=0.04)


def ridge_error(degrees, connectivity=None):
    y, x = np.mgrid[-60:61, -60:61]
    along = (x + 1j * y) * np.exp(-1j * np.radians(degrees))
    ridge = np.exp(-(along.imag**2) / 18) * (1 - 0.3 * np.cos(np.pi * along.real / 40))
    found = ms.skeleton(ridge * (abs(along.real) < 50), None, 0.2, True, connectivity=connectivity)
    return found.arcs["length"].sum() / np.hypot(*(np.ptp(found.nodes[a]) for a in "xy")) - 1


@pytest.mark.parametrize("degrees", range(0, 180, 9))
@pytest.mark.parametrize("connectivity", [None, "faces", "corners"])
def test_a_straight_ridge(degrees, connectivity):
    assert abs(ridge_error(degrees, connectivity)) < 0.03


def test_a_mesh_of_edges_keeps_its_corners():
    zigzag = np.c_[np.arange(9), np.arange(9) % 2, np.zeros(9)]
    lines = ms.skeleton(ms.Mesh(np.c_[:8, 1:9], zigzag), -abs(np.arange(9) - 4.2))
    assert lines.arcs["length"].sum() == pytest.approx(8 * 2**0.5)


def globe(lon):
    lat = np.arange(-89.0, 90, 2)
    values = np.exp(-(((lon % 360 - 180) ** 2) + lat[:, None] ** 2) / 200)
    return xr.DataArray(values, {"lat": lat, "lon": lon}, ("lat", "lon"), "rain")


def test_weights_give_areas_on_a_globe():
    rain = globe(np.arange(0.0, 360, 2))
    cosines = np.cos(np.radians(rain.lat))
    for weights in (cosines, cosines.values[:, None]):
        graph = ms.basins(rain, None, np.inf, True, weights=weights)
        assert graph.nodes["measure"] * np.radians(1) ** 2 == pytest.approx([4 * np.pi], rel=1e-3)
        assert graph.nodes["mean"] == pytest.approx([float(rain.weighted(cosines).mean())])
    assert "'rain'" in repr(graph)
    with pytest.raises(ValueError, match="none may be negative"):
        ms.basins(rain, weights=-cosines)


@pytest.mark.parametrize("as_maps", [False, True])
def test_longitudes_that_wrap(as_maps):
    rain = globe((np.arange(140.0, 221, 2) + 180) % 360 - 180)
    if as_maps:
        places = dict(zip(("lon", "lat"), np.meshgrid(rain.lon, rain.lat)))
        rain = xr.DataArray(
            rain.values, {k: (("j", "i"), v) for k, v in places.items()}, ("j", "i")
        )
    nodes = ms.basins(rain, superlevel=True, level=0.1).nodes
    assert nodes["measure"] == pytest.approx([4 * np.count_nonzero(rain >= 0.1)])
    assert nodes["centroid_x"] == pytest.approx([180])


def test_a_curvilinear_grid_that_repeats_along_an_axis():
    """A spot lies on the corner where both seams meet."""
    grid = box("curvilinear", np.arange(40.0), np.arange(30.0), [0.0])
    squares = (((grid.points[:, :2] - [38, 1] + [20, 15]) % [40, 30] - [20, 15]) ** 2).sum(axis=1)
    nodes = ms.basins(grid, squares, level=30, periodic=True).nodes
    assert nodes["measure"] == pytest.approx([np.count_nonzero(squares <= 30)])
    assert [nodes["centroid_x"][0], nodes["centroid_y"][0]] == pytest.approx([38, 1])
    assert not nodes["touches_boundary"].any()


@pytest.mark.parametrize("connectivity", [None, "faces"])
def test_basins_do_not_depend_on_a_wide_type_or_an_offset(connectivity):
    steep, whole = noise((30, 30)) ** 8, (noise((30, 30)) * 1000).astype("i8")
    for one, other in ((steep, steep.astype(np.longdouble)), (whole, whole + 2**62)):
        assert np.array_equal(
            *(ms.segment(each, connectivity=connectivity) for each in (one, other))
        )


@pytest.mark.parametrize("spacing", [1, (1, 1.1, 3)])
def test_basins_are_the_same_in_every_type_that_holds_the_values(spacing):
    whole = (noise((40, 60, 60)) * 60000).astype("u2")
    for values, types in ((whole, "f4 f8 i4 u8"), (noise(whole.shape).astype("f4") ** 3, "f8")):
        expected = ms.segment(values, spacing=spacing)
        for dtype in types.split():
            assert np.array_equal(ms.segment(values.astype(dtype), spacing=spacing), expected)


@pytest.mark.parametrize("form", FORMS[:2])
@pytest.mark.parametrize("dtype", ["f8", "f4", "u1"])
@pytest.mark.parametrize("stretch", [1, 3, 4])
def test_basins_do_not_depend_on_whether_the_spacing_is_exactly_even(form, dtype, stretch):
    values = ndimage.gaussian_filter(noise((16, 48, 48)), (1, 3, 3))
    values = (255 * (values - values.min()) / np.ptp(values)).astype(dtype)
    z = np.arange(16.0) * stretch + 1e-4 * (np.arange(16) == 15)
    found = ms.segment(box(form, np.arange(48.0), np.arange(48.0), z), values.ravel())
    assert (found.ravel() != ms.segment(values, spacing=(stretch, 1, 1)).ravel()).mean() < 0.002
