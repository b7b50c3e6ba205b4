"""Smoothed cycles keep to the bounds that the manual gives."""

from itertools import combinations

import numpy as np
import pytest
import pyvista as pv
from scipy.spatial import Delaunay

import morse_sandwich as ms
from conftest import ROOT
from morse_sandwich._cli import main
from samples import image, noise, polylines, ring, run_filter

VERTEX = "ttkVertexScalarField"


def moves(diagram):
    """Each point's vertex and its move, once all else is seen to be the same."""
    plain, smooth = diagram.cycles_to_polydata(), diagram.cycles_to_polydata(smooth=True)
    assert polylines(smooth) == polylines(plain)
    for name in plain.array_names:
        np.testing.assert_array_equal(smooth[name], plain[name])
    return plain[VERTEX], smooth.points - plain.points


@pytest.mark.parametrize("seed", range(12))
def test_half_a_voxel_along_each_axis(seed):
    rng = np.random.default_rng(seed)
    shape = rng.integers(9, 14, 3) if seed % 3 else (1, 30, 25)
    spacing, turn = rng.uniform(0.2, 5, 3), np.linalg.qr(rng.normal(size=(3, 3)))[0]
    grid = image(noise(shape, seed), spacing=spacing, origin=rng.normal(size=3))
    grid.SetDirectionMatrix(*turn.ravel())
    options = {"connectivity": [None, "faces", "corners"][seed // 4], "periodic": [seed % 2, 0, 0]}
    _, move = moves(ms.persistence(grid, cycles=[True, "short"][seed % 2], **options))
    assert 0.3 < abs(move @ turn / spacing).max() <= 0.5 + 1e-9


def test_uneven_steps():
    ticks = [np.cumsum(noise(n, n) + 0.05) for n in (9, 10, 11)]
    grid = pv.RectilinearGrid(*ticks)
    grid["f"] = noise(grid.n_points)
    vertices, move = moves(ms.persistence(grid, cycles=True))
    for axis, index in enumerate(np.unravel_index(vertices, grid.dimensions, "F")):
        steps = np.r_[np.inf, np.diff(ticks[axis]), np.inf]
        assert (abs(move[:, axis]) <= np.minimum(steps[index], steps[index + 1]) / 2 + 1e-12).all()
    assert move.any()


@pytest.mark.parametrize("axes", [2, 3])
def test_half_the_shortest_edge_of_a_mesh_also_once_saved(axes, tmp_path):
    points = np.pad(noise((400, axes)), [(0, 0), (0, 3 - axes)])
    cells = Delaunay(points[:, :axes]).simplices
    shortest = np.full(len(points), np.inf)
    for a, b in combinations(cells.T, 2):
        for end in (a, b):
            np.minimum.at(shortest, end, np.linalg.norm(points[a] - points[b], axis=1))
    diagram = ms.persistence(ms.Mesh(cells, points), noise(400, 1), cycles=True)
    vertices, move = moves(diagram)
    assert (np.linalg.norm(move, axis=1) / shortest[vertices]).max() == pytest.approx(0.5)
    diagram.save(tmp_path / "d.npz")
    np.testing.assert_array_equal(moves(ms.load(tmp_path / "d.npz"))[1], move)


def test_a_mesh_that_an_earlier_release_saved():
    with pytest.warns(UserWarning, match="saved without its mesh's edges"):
        assert moves(ms.load(ROOT / "tests/release/version2_mesh.npz"))[1].any()


def test_a_tilted_ring_becomes_round():
    z, y, x = np.mgrid[-20:21, -20:21, -20:21]
    height = 0.36 * x + 0.48 * y + 0.8 * z
    values = np.hypot(np.sqrt(abs(x * x + y * y + z * z - height**2)) - 14, height)
    diagram = ms.persistence(values, cycles="short", max_cycles=1)

    def turns(lines):
        steps = np.diff(lines.points[polylines(lines)[0]], axis=0)
        steps /= np.linalg.norm(steps, axis=1, keepdims=True)
        return np.arccos((steps * np.roll(steps, 1, 0)).sum(1).clip(-1, 1)).sum() / (2 * np.pi)

    assert turns(diagram.cycles_to_polydata()) > 4
    assert turns(diagram.cycles_to_polydata(smooth=True)) < 1.6


def test_the_smallest_loop_keeps_its_size():
    values = np.array([[0, 1, 2], [7, 9, 3], [6, 5, 4]])
    lines = ms.persistence(values, cycles="short", connectivity="corners").cycles_to_polydata(True)
    assert np.ptp(lines.points[:, :2], axis=0).min() > 1.7


def test_the_filter_and_the_command(tmp_path, capsys):
    expected = ms.persistence(ring(), cycles="short", max_cycles=100).cycles_to_polydata(True)
    np.testing.assert_array_equal(run_filter(image(ring()), Smooth=True)[1].points, expected.points)
    np.save(tmp_path / "ring.npy", ring())
    command = ["diagram", str(tmp_path / "ring.npy"), "--short", "--smooth", "--cycles"]
    assert main([*command, str(tmp_path / "c.vtp")]) == 0
    np.testing.assert_array_equal(pv.read(tmp_path / "c.vtp").points, expected.points)
    assert main([*command, str(tmp_path / "c.npz")]) != 0
    assert "--smooth is for drawn lines" in capsys.readouterr().err
