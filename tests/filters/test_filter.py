"""DMS Persistence and its two outputs, in plain VTK."""

import numpy as np
import pytest
import pyvista as pv

import morse_sandwich as ms
from morse_sandwich.filters import PersistenceFilter
from reference import as_bytes
from samples import everything, image, noise, outputs, polylines, ring, run_filter, watched

VALUES = noise((6, 7, 8))


def placed_image():
    grid = image(VALUES, origin=(5, -3, 2))
    grid.SetSpacing(0.5, 2, -1)
    grid.SetExtent(3, 10, -2, 4, 10, 15)
    grid.SetDirectionMatrix(0, -1, 0, 0.6, 0, 0.8, -0.8, 0, 0.6)
    return grid


def rectilinear():
    grid = pv.RectilinearGrid(*(np.cumsum(noise(n) + 0.1) for n in (8, 7, 6)))
    grid["f"] = VALUES.ravel()
    return grid


def curvilinear():
    grid = rectilinear().cast_to_structured_grid()
    grid.points = grid.points + np.sin(grid.points[:, ::-1])
    return grid


GRIDS = pytest.mark.parametrize("make", [placed_image, rectilinear, curvilinear])


@GRIDS
def test_a_vtk_grid_gives_the_diagram_of_its_array(make):
    assert as_bytes(everything(make())) == as_bytes(everything(VALUES))


@GRIDS
def test_outputs_are_placed_where_vtk_puts_the_points(make):
    grid = make()
    diagram, cycles = run_filter(grid, EmbedInDomain=True)
    assert cycles.n_cells > 10
    for output in (diagram, cycles):
        expected = [grid.GetPoint(i) for i in output["ttkVertexScalarField"]]
        np.testing.assert_allclose(output.points, expected, atol=1e-9)
    np.testing.assert_array_equal(diagram["Coordinates"], diagram.points)
    assert diagram.n_cells == len(ms.persistence(grid))

    drawn = [
        np.linalg.norm(np.diff(cycles.points[p], axis=0), axis=1).sum() for p in polylines(cycles)
    ]
    total = np.bincount(cycles["CycleId"], drawn)
    np.testing.assert_allclose(cycles["Length"], total[cycles["CycleId"]])


def test_diagram_output():
    expected, (lines, _) = ms.persistence(VALUES), run_filter(image(VALUES))
    n = len(expected)
    assert lines["PairIdentifier"].tolist() == [*range(n), -1]
    assert lines["PairType"].tolist() == [*expected.dimension, -1]
    for name in ("Birth", "Death", "Persistence"):
        np.testing.assert_array_equal(lines[name][:n], getattr(expected, name.lower()))
    np.testing.assert_array_equal(lines["IsFinite"][:n], expected.is_finite)

    first, second = np.array(polylines(lines))[:n].T
    zero = np.zeros(n)
    np.testing.assert_array_equal(lines.points[first].T, [expected.birth, expected.birth, zero])
    np.testing.assert_array_equal(lines.points[second].T, [expected.birth, expected.death, zero])
    np.testing.assert_array_equal(lines["ttkVertexScalarField"][first], expected.birth_vertex)
    np.testing.assert_array_equal(lines["ttkVertexScalarField"][second], expected.death_vertex)
    assert lines.points[-2:, :2].tolist() == [[VALUES.min()] * 2, [VALUES.max()] * 2]


@pytest.mark.parametrize(
    ("shape", "superlevel", "expected"),
    [
        ((30,), False, {(0, 3)}),
        ((9, 9), False, {(0, 1), (1, 3), (0, 3)}),
        ((7, 7, 7), False, {(0, 1), (1, 2), (2, 3), (0, 3)}),
        ((7, 7, 7), True, {(3, 2), (2, 1), (1, 0), (3, 0)}),
    ],
)
def test_critical_types(shape, superlevel, expected):
    lines, _ = run_filter(image(noise(shape)), Superlevel=superlevel, EmbedInDomain=True)
    assert set(map(tuple, lines["CriticalType"].reshape(-1, 2).tolist())) == expected


@pytest.mark.parametrize("cycles", [True, "short"])
def test_cycles_output_has_the_edges_of_each_cycle(cycles):
    values = noise((9, 9, 9))
    expected = ms.persistence(values, cycles=cycles)
    _, lines = run_filter(image(values), Cycles=cycles, MaxCycles=0)
    ids = lines["ttkVertexScalarField"]
    edges = {}
    for row, path in zip(lines["PairIdentifier"], polylines(lines)):
        assert path[0] == path[-1]
        edges.setdefault(row, []).extend(zip(ids[path[:-1]], ids[path[1:]]))
    assert sorted(edges) == np.flatnonzero(expected.dimension == 1).tolist()
    for row, found in edges.items():
        np.testing.assert_array_equal(found, expected.cycle(row))
    np.testing.assert_array_equal(lines["f"], values.ravel()[ids])
    np.testing.assert_array_equal(
        lines["Persistence"], expected.persistence[lines["PairIdentifier"]]
    )
    assert (np.diff(lines["Persistence"]) <= 0).all()


def test_the_ring_is_found():
    _, cycles = run_filter(image(ring(21), origin=(-1, -1, -1), spacing=[0.1] * 3), MaxCycles=1)
    assert np.hypot(*cycles.points.T[:2]) == pytest.approx(0.6, abs=0.1)
    assert cycles["Length"] == pytest.approx(2 * np.pi * 0.6, rel=0.25)


def test_infinite_values_are_drawn_at_finite_places():
    lines, _ = run_filter(image(np.array([-np.inf, 1, 0, np.inf, 2])))
    assert np.isfinite(lines.points).all()
    assert lines["Birth"][0] == -np.inf


def test_an_error_is_one_message_and_empties_the_outputs():
    dms = watched(PersistenceFilter(), image(VALUES))
    assert outputs(dms)[0].n_cells > 0
    dms.SetInputArrayToProcess(0, 0, 0, 0, "pressure")
    assert [output.n_points for output in outputs(dms)] == [0, 0, 0, 0]
    assert dms.errors == [
        "DMS Persistence: the data has no array 'pressure' on its points; "
        "its point arrays are 'f'\n"
    ]
    dms.SetInputArrayToProcess(0, 0, 0, 0, "f")
    assert outputs(dms)[0].n_cells > 0
