"""Perimeters, areas and centres, on holes whose true size is known."""

import numpy as np
import pytest
import pyvista as pv

import morse_sandwich as ms
from reference import grid_simplices
from samples import image, ring
from shapes import round_hole

NORMALS = [(0, 0, 1), (0, 1, 1), (1, 1, 1), (1, 1, -1), (-0.9, -0.44, 0.03), (0.88, -0.43, 0.23)]


def centres(table):
    return np.column_stack([table[f"centre_{axis}"] for axis in "xyz"])


def assert_round(table, radius):
    """The hole of `round_hole` narrows as the level rises."""
    radius = 2 * radius - table["level"][0]
    assert table["perimeter"][0] == pytest.approx(2 * np.pi * radius, rel=0.05)
    assert table["area"][0] == pytest.approx(np.pi * radius**2, rel=0.08)
    assert np.linalg.norm(centres(table)[0]) < 0.15 * radius


@pytest.mark.parametrize("connectivity", [None, "faces", "corners"])
@pytest.mark.parametrize("normal", NORMALS)
@pytest.mark.parametrize("spacing", [(1, 1, 1), (0.2, 0.1, 0.15)])
def test_a_round_hole_at_any_tilt(spacing, normal, connectivity):
    radius = 15 * max(spacing)
    values, place = round_hole(radius, normal, spacing)
    options = {"membranes": True, "max_cycles": 1, "connectivity": connectivity}
    assert_round(ms.persistence(values, **options, **place).cycle_table(), radius)


@pytest.mark.parametrize("normal", [(-0.968, -0.2, -0.153), (0.189, -0.198, 0.962)])
def test_a_ring_that_is_tilted_a_little_leaves_the_plane_of_the_grid(normal):
    values, place = round_hole(45, normal, (1, 1, 3), (0.48, 0.26, 0.07))
    options = {"membranes": True, "max_cycles": 1, "connectivity": "faces"}
    assert_round(ms.persistence(values, **options, **place).cycle_table(), 45)


@pytest.mark.parametrize("connectivity", [None, "faces", "corners"])
@pytest.mark.parametrize("spacing", [(1, 1), (1, 3)])
def test_a_round_hole_in_an_image(spacing, connectivity):
    values, place = round_hole(
        45 if spacing[1] > 1 else 15, (1, 0, 0), (1000, *spacing), (0, 0.3, 0.6)
    )
    options = {"spacing": spacing, "origin": place["origin"][1:], "connectivity": connectivity}
    diagram = ms.persistence(values[len(values) // 2], membranes=True, max_cycles=1, **options)
    assert_round(diagram.cycle_table(), 45 if spacing[1] > 1 else 15)


def test_a_round_hole_in_a_mesh_of_hexahedra():
    values, place = round_hole(15, NORMALS[2])
    mesh = image(values, origin=place["origin"][::-1]).cast_to_unstructured_grid()
    assert_round(ms.persistence(mesh, membranes=True, max_cycles=1).cycle_table(), 15)


def test_a_cap_of_a_sphere_has_its_curved_area():
    sphere = pv.Sphere(radius=1, theta_resolution=200, phi_resolution=201)
    height = sphere.points[:, 2]
    diagram = ms.persistence(sphere, height, mask=height > -0.01, ring_level=0.51, membranes=True)
    table = diagram.cycle_table()
    assert table["perimeter"] == pytest.approx([2 * np.pi * 0.75**0.5], rel=0.02)
    assert table["area"] == pytest.approx([np.pi], rel=0.03)


@pytest.mark.parametrize("blocks", [None, 32])
@pytest.mark.parametrize("connectivity", [None, "faces", "corners"])
def test_a_hole_across_periodic_seams(connectivity, blocks):
    values, place = round_hole(15, NORMALS[2])
    shift = np.array([30, 0, 40])
    options = {"periodic": True, "connectivity": connectivity, "blocks": blocks}
    diagram = ms.persistence(
        np.roll(values, shift, (0, 1, 2)), membranes=True, max_cycles=4, **options
    )
    table = {name: column[3:] for name, column in diagram.cycle_table().items()}
    radius = 30 - table["level"][0]
    assert table["perimeter"][0] == pytest.approx(2 * np.pi * radius, rel=0.05)
    assert table["area"][0] == pytest.approx(np.pi * radius**2, rel=0.08)
    middle = (shift - place["origin"]) % values.shape
    assert np.linalg.norm(centres(table)[0] - middle[::-1]) < 2
    # No face is drawn across the box.
    assert diagram.membranes_to_polydata().compute_cell_sizes()["Area"].max() < 1.01


@pytest.mark.parametrize("on_mesh", [False, True])
def test_the_table_measures_what_is_drawn(on_mesh):
    values = ring(24)
    grid = image(values, spacing=(1, 2, 0.5), direction_matrix=[[0, 1, 0], [-1, 0, 0], [0, 0, 1]])
    data = ms.Mesh(np.array(grid_simplices(values.shape)), grid.points) if on_mesh else grid
    diagram = ms.persistence(data, values.ravel(), membranes=True, max_cycles=1)
    table, row = diagram.cycle_table(), diagram.cycle_table()["row"][0]
    lines, film = (
        diagram.cycles_to_polydata(smooth=True),
        diagram.membranes_to_polydata(smooth=True),
    )
    assert table["perimeter"] == pytest.approx(lines.compute_cell_sizes()["Length"])
    assert table["length"] == pytest.approx(
        diagram.cycles_to_polydata().compute_cell_sizes()["Length"]
    )
    assert table["area"] == pytest.approx([film.area])
    assert centres(table)[0] == pytest.approx(grid.center, abs=0.5)
    for drawn in (lines, film):
        for name in ("Level", "Perimeter", "Area"):
            assert set(drawn.cell_data[name]) == {table[name.lower()][0]}
        assert set(drawn.cell_data["PairIdentifier"]) == {row}
    # The film ends on the smoothed line, and the steps are on the vertices.
    place = dict(zip(film["ttkVertexScalarField"], film.points))
    np.testing.assert_allclose(
        [place[v] for v in lines["ttkVertexScalarField"]], lines.points, atol=1e-9
    )
    steps = diagram.membranes_to_polydata()
    np.testing.assert_allclose(
        steps.points[steps.regular_faces], grid.points[diagram.membrane(row)]
    )


def test_smoothing_keeps_a_ring_within_half_a_voxel():
    values, place = round_hole(15, NORMALS[2], (2, 1, 1))
    diagram = ms.persistence(values, cycles="ring", max_cycles=1, **place)
    moves = diagram.cycles_to_polydata(smooth=True).points - diagram.cycles_to_polydata().points
    assert abs(moves).max(axis=0) == pytest.approx([0.5, 0.5, 1])
