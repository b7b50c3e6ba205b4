"""Eigenfunctions, and the handles that they bring out."""

import sys

import numpy as np
import pytest
import pyvista as pv

import morse_sandwich as ms
from morse_sandwich.filters import EigenfunctionFilter
from reference import Filtration, betti
from samples import outputs, run_filter, watched


@pytest.mark.parametrize("resolution", [(16, 4), (70, 12)])
@pytest.mark.parametrize("k", [0, 1, 2, 3])
def test_a_strip_has_cosines(resolution, k):
    strip = pv.Plane(i_size=4, j_size=0.9, i_resolution=resolution[0], j_resolution=resolution[1])
    values, expected = ms.eigenfunction(strip, k), np.cos(k * np.pi * (strip.points[:, 0] + 2) / 4)
    assert abs(np.corrcoef(values, expected)[0, 1]) > 0.995 if k else (values == 1).all()
    assert values.max() == pytest.approx(1)


def test_it_depends_on_the_shape_alone():
    egg = pv.Icosphere(nsub=3).scale([1, 1.5, 2])
    egg.points[:, 0] += 0.3 * egg.points[:, 2] ** 2 + 0.1 * egg.points[:, 2] ** 3
    expected = ms.eigenfunction(egg, 4)
    assert ms.eigenfunction(egg, 4).tobytes() == expected.tobytes()
    moved = ms.Mesh(egg.regular_faces[::-1], egg.rotate_x(40).points.astype(float) * 1e-6)
    np.testing.assert_allclose(ms.eigenfunction(moved, 4), expected, atol=1e-4)


def test_flawed_meshes():
    plane = pv.Plane().triangulate()
    n = plane.n_points
    points = np.vstack([plane.points, plane.points + 5, [[9, 9, 9]]])
    faces = np.vstack([plane.regular_faces, plane.regular_faces + n, [[0, 1, 2], [3, 3, 4]]])
    values = ms.eigenfunction(ms.Mesh(faces, points), 1)
    assert np.isfinite(values).all()
    assert (values[:n].max(), values[n:-1].max(), values[-1]) == pytest.approx((1, 1, 0))


@pytest.mark.parametrize(
    ("surface", "k", "cause"),
    [
        (pv.ImageData(dimensions=(3, 3, 3)), 1, "Extract Surface"),
        (pv.Line(), 1, "no 2D cells"),
        (pv.Triangle(), 3, "eigenfunctions 0 to 2"),
        (pv.Triangle(), -1, "k must be at least 0"),
        (ms.Mesh([[0, 1, 2]]), 1, "points"),
    ],
)
def test_errors(surface, k, cause):
    with pytest.raises(ValueError, match=cause):
        ms.eigenfunction(surface, k)


def test_without_scipy(monkeypatch):
    monkeypatch.setitem(sys.modules, "scipy.sparse", None)
    eigenfunction = watched(EigenfunctionFilter(), pv.Sphere())
    assert outputs(eigenfunction)[0].n_points == 0
    assert "pip install scipy" in eigenfunction.errors[0]


def test_the_filter_finds_the_two_loops_of_a_torus_in_blocks():
    torus = pv.ParametricTorus(u_res=30, v_res=30, clean=True)
    halves = pv.MultiBlock([torus.extract_cells(np.arange(torus.n_cells) % 2 == i) for i in (0, 1)])
    (with_field,) = outputs(watched(EigenfunctionFilter(), halves, K=2))
    assert "Eigenfunction" not in halves[0].point_data
    _, cycles = run_filter(with_field, MinPersistence=2)
    assert cycles["IsFinite"].tolist() == [0, 0]
    assert betti(ms.persistence(halves, ms.eigenfunction(halves, 2))) == (1, 2, 1)


@pytest.mark.parametrize(("name", "handles"), [("fertility.vtu", 8), ("casting.vtu", 18)])
def test_handles_are_independent(data, name, handles):
    surface = pv.wrap(ms.read(data / name))
    values = ms.eigenfunction(surface, 4)
    diagram = ms.persistence(surface, values, cycles="short", min_persistence=2, dimensions=1)
    reference = Filtration(values, surface.cell_connectivity.reshape(-1, 3))
    assert len(diagram) == handles
    assert reference.independent([diagram.cycle(i).tolist() for i in range(handles)])
