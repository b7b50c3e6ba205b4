"""Membranes: their area against a linear program, and what is done with them."""

import numpy as np
import pytest
from scipy import ndimage
from scipy.spatial import Delaunay

import morse_sandwich as ms
from morse_sandwich._compute import cycles
from reference import CubicalFiltration, Filtration, grid_simplices
from ring_reference import areas, check_membranes, least_area
from samples import everything, noise, random_complex, ring
from shapes import lattice


def assert_near_the_least(reference, diagram, points):
    check_membranes(reference, diagram)
    cells, ratios = reference.two_cells(), []
    for row in diagram.cycle_table()["row"]:
        if diagram.is_finite[row]:
            death = reference.rank[diagram.death_vertex[row]]
            allowed = [cell for cell in cells if reference.time(cell) <= death]
            least = least_area(allowed, diagram.cycle(row), points)
            ratios.append(areas(diagram.membrane(row), points).sum() / least)
    assert 0.999 < max(ratios) <= 1.1


@pytest.mark.parametrize("connectivity", [None, "faces", "corners"])
@pytest.mark.parametrize("seed", range(6))
def test_the_area_on_a_grid_is_near_the_least(seed, connectivity):
    shape = (5, 6, 7) if connectivity == "corners" else (7, 8, 9)
    values = np.round(ndimage.gaussian_filter(noise(shape, seed), 0.7 * (seed % 2)) * 60)
    mask, spacing = noise(shape, seed + 10) < (0.95, 1)[seed < 4], (1, 1.7, 0.8) if seed % 3 else 1
    if connectivity is None:
        reference = Filtration(values, grid_simplices(shape), False, mask)
    else:
        reference = CubicalFiltration(values, connectivity, False, mask)
    options = {"mask": mask, "spacing": spacing, "connectivity": connectivity}
    kind, infinite = ["ring", True, "short"][seed % 3], ~ms.persistence(values, **options).is_finite
    diagram = ms.persistence(
        values, cycles=kind, membranes=True, max_cycles=4 + sum(infinite), **options
    )
    assert_near_the_least(reference, diagram, np.indices(shape).reshape(3, -1).T * spacing)


@pytest.mark.parametrize("seed", range(4))
def test_the_area_on_a_mesh_is_near_the_least(seed):
    points = noise((250, 3), seed)
    cells, values = Delaunay(points).simplices, np.sin(11 * points + seed).sum(axis=1)
    mesh = ms.Mesh([cells, cells[:: 5 + seed, ::-1]], points)  # Some cells come twice.
    diagram = ms.persistence(
        mesh, values, cycles=["ring", True][seed % 2], membranes=True, max_cycles=5
    )
    assert_near_the_least(Filtration(values, cells), diagram, points)


@pytest.mark.parametrize("kind", [True, "short"])
@pytest.mark.parametrize("seed", range(30))
def test_any_kind_of_cycle_has_one(seed, kind):
    blocks, values = random_complex(np.random.default_rng(seed))
    diagram = everything(
        ms.Mesh(blocks, noise((len(values), 3))), values, cycles=kind, membranes=True
    )
    check_membranes(Filtration(values, [row for block in blocks for row in block]), diagram)
    np.testing.assert_array_equal(*map(diagram.cycle_table().get, ("level", "birth")))


def test_a_window_is_filled_by_its_own_squares():
    distance = ms.signed_distance(lattice((0, 2, 2)))
    diagram = ms.persistence(distance, ring_level=0, membranes=True, connectivity="faces")
    assert [diagram.membrane(row).shape for row in diagram.cycle_table()["row"]] == [(144, 4)] * 4


@pytest.mark.parametrize("superlevel", [False, True])
def test_the_order_of_equal_values_does_not_decide_the_area(superlevel):
    """A rod of equal values goes through the ring, and is cut at its first voxel, far from it."""
    z, y, x = np.ogrid[-30:31, -14:15, -14:15]
    rod = np.hypot(x, y) < 1.5
    values = np.where(rod, 99, np.hypot(np.hypot(x, y) - 10, z)) * (-1 if superlevel else 1)
    diagram = ms.persistence(
        values, superlevel=superlevel, ring_age=0.01, membranes=True, max_cycles=1
    )
    table = diagram.cycle_table()
    assert np.ptp(diagram.membrane(table["row"][0]) // 29**2) > 25
    assert table["area"] == pytest.approx(table["perimeter"] ** 2 / (4 * np.pi), rel=0.08)


def test_a_membrane_follows_a_bowl_that_it_must_not_leave():
    """The loop is the rim of a half sphere, which is filled long before the space inside it."""
    z, y, x = np.mgrid[-4:24, -24:25, -24:25]
    radius = np.sqrt(x**2 + y**2 + z**2)
    values = np.where((abs(radius - 20) < 1.5) & (z >= 0), z / 20, 9)
    diagram = ms.persistence(values, ring_age=0, membranes=True, max_cycles=1)
    assert diagram.cycle_table()["area"] == pytest.approx([2 * np.pi * 18.5**2], rel=0.06)
    points = diagram.membranes_to_polydata(smooth=True).cell_centers().points - [24, 24, 4]
    assert np.linalg.norm(points, axis=1).min() > 17


def test_one_that_is_too_large_for_memory_is_left_out(monkeypatch):
    values = np.concatenate([ring(40), np.pad(ring(8), 16, constant_values=9)])
    monkeypatch.setattr(cycles, "available_bytes", lambda: 3_000_000)
    for threads in (1, 8):
        with pytest.warns(UserWarning, match="1 of 2 membranes are left out.*too large for memory"):
            diagram = ms.persistence(values, membranes=True, max_cycles=2, threads=threads)
        table = diagram.cycle_table()
        large, small = np.argsort(-table["length"])
        assert np.isnan(table["area"][large]) and table["area"][small] > 0
        assert len(diagram.membrane(table["row"][large])) == 0
        assert "2 with a ring, 1 with a membrane" in repr(diagram)


def test_asking_for_what_was_not_computed():
    diagram = ms.persistence(ring(), cycles="ring")
    for ask in (lambda: diagram.membrane(len(diagram) - 1), diagram.membranes_to_polydata):
        with pytest.raises(ValueError, match="compute it with membranes=True"):
            ask()
    assert np.isnan(diagram.cycle_table()["area"]).all()
    with pytest.raises(ValueError, match="only 1 has cycles"):
        ms.persistence(ring(), membranes=True).membrane(0)
    with pytest.raises(ValueError, match="has no cycles"):
        ms.persistence(ring()).cycle_table()


@pytest.mark.parametrize("values", [[1, 0, 2], np.zeros((0, 3)), np.arange(27).reshape(3, 3, 3)])
def test_data_with_no_loops(values, tmp_path):
    ms.persistence(values, membranes=True).save(tmp_path / "d.npz")
    diagram = ms.load(tmp_path / "d.npz")
    assert {len(column) for column in diagram.cycle_table().values()} == {0}
    assert diagram.membranes_to_polydata(smooth=True).GetNumberOfCells() == 0
