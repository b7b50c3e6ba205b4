"""Point clouds."""

import re
import runpy
from itertools import combinations

import gudhi
import numpy as np
import pytest
import pyvista as pv
from scipy.spatial.distance import pdist, squareform

import morse_sandwich as ms
from conftest import ROOT
from morse_sandwich._compute import rips as rips_module
from morse_sandwich.filters import RipsComplexFilter
from reference import Filtration, betti, rows
from samples import everything, noise, outputs, run_filter, watched


def faces(complex_):
    simplices = [simplex for block in complex_.cells for simplex in block]
    return Filtration(complex_.scalars, simplices).faces


@pytest.mark.parametrize("seed", range(30))
def test_the_complex_and_its_field(seed):
    rng = np.random.default_rng(seed)
    points = np.round(rng.random((rng.integers(1, 30), rng.integers(1, 7))) * 8)
    diameter, distances = float(rng.integers(0, 9)), squareform(pdist(points))
    tree = gudhi.RipsComplex(points=points, max_edge_length=diameter).create_simplex_tree(2)
    expected = {tuple(simplex) for simplex, _ in tree.get_simplices()}
    for complex_ in (ms.rips(points, diameter), ms.rips(distances, diameter, distance_matrix=True)):
        assert faces(complex_) == expected
        for v, value in enumerate(complex_.scalars):
            star = [face for face in expected if v in face]
            largest = [face for face in star if len(face) == max(map(len, star))]
            sizes = [max([0, *(distances[e] for e in combinations(f, 2))]) for f in largest]
            assert value == pytest.approx(np.mean(sizes))
    pairs = Filtration(complex_.scalars, expected).pairs()
    assert rows(everything(complex_)) == [row for row in pairs if row[0] < 2]
    assert rows(everything(complex_, dimensions=range(3))) == pairs


@pytest.mark.parametrize("seed", range(24))
def test_the_triangles_that_are_left_out_change_no_pair(seed):
    rng = np.random.default_rng(seed)
    points = rng.random((rng.choice([30, 170]), rng.integers(2, 8)))
    complex_ = ms.rips(points, np.quantile(pdist(points), rng.uniform(0.05, 0.6)))
    values = rng.integers(0, rng.choice([3, 1000]), len(points))
    options = {"superlevel": seed % 2, "mask": rng.random(len(points)) < 0.9, "min_persistence": -1}
    expected = ms.persistence(ms.Mesh(complex_.cells), values, dimensions=(0, 1), **options)
    assert rows(ms.persistence(complex_, values, **options)) == rows(expected)


@pytest.mark.parametrize(("count", "width"), [(40, 9), (9, 40), (1600, 4)])
def test_mds_recovers_points_that_lie_in_three_dimensions(count, width):
    flat = noise((count, 3))
    points = flat @ np.linalg.qr(noise((width, 3), 1))[0].T + 5
    for given in (points, squareform(pdist(points))):
        np.testing.assert_allclose(pdist(ms.rips(given, 0.01).points), pdist(flat), atol=1e-6)


def test_every_form_of_table_gives_the_same_complex():
    points = noise((25, 3))
    table = {"when": np.array(["noon"] * 25), **dict(zip("xyz", points.T)), "id": np.arange(25)}
    expected = faces(ms.rips(points, 0.5))
    for given, columns in [
        (table, ["x", "y", "z"]),
        (pv.Table(table), [1, 2, 3]),
        (np.rec.fromarrays(points.T), None),
        (np.column_stack([noise(25), points]), range(1, 4)),
        (pv.PolyData(points), None),
        (squareform(pdist(points)), None),
    ]:
        assert faces(ms.rips(given, 0.5, columns=columns)) == expected


def test_pictures_from_round_a_circle_give_one_loop_that_goes_round():
    pictures = runpy.run_path(ROOT / "examples" / "terrain_views.py")["pictures"]()
    with pytest.warns(UserWarning, match="no diameter was given") as caught:
        complex_ = ms.rips(pictures)
    assert f" {complex_.diameter:g} " in str(caught[0].message)
    diagram = ms.persistence(complex_, cycles="short")
    assert betti(diagram) == (1, 1, 0)
    edges = diagram.top(1, dimension=1).cycle(0)
    assert abs(((edges[:, 1] - edges[:, 0] + 50) % 100 - 50).sum()) == 100


@pytest.mark.parametrize("cluster", [0, 150])
def test_too_large_is_refused_with_a_diameter_that_fits(monkeypatch, cluster):
    monkeypatch.setattr(rips_module, "available_bytes", lambda: 20_000_000)
    # A small dense cluster in a large sparse cloud can escape the sample.
    points = np.vstack([noise((30_000, 3)), noise((cluster, 3), 1) * 1e-3])
    with pytest.raises(MemoryError, match="would fit") as caught:
        ms.rips(points, 0.005 if cluster else 2)
    diameter = float(re.search(r"diameter of (\S+)", str(caught.value))[1])
    assert len(ms.rips(points, diameter).cells[0]) <= 200_000


@pytest.mark.parametrize(
    ("points", "options", "cause"),
    [
        ([[0, 1], [np.nan, 2]], {}, "row 1, column 0"),
        (noise((4, 2)), {"diameter": -1}, "must not be negative"),
        (noise((4, 2)), {"columns": [2]}, "no column 2"),
        ({"a": [1, 2]}, {"columns": ["b"]}, "no column 'b'.*by name 'a'"),
        ({"a": ["x"]}, {}, "no numeric column"),
        (noise((4, 4)), {"distance_matrix": True}, "diagonal must be 0"),
        (np.zeros((50_000, 2)), {}, "too many points coincide"),
    ],
)
def test_errors(points, options, cause):
    with pytest.raises(ValueError, match=cause):
        ms.rips(points, **{"diameter": 1, **options})


def test_no_points():
    assert len(ms.persistence(ms.rips(np.empty((0, 5)), 1))) == 0


def test_the_filter_feeds_persistence_without_artificial_classes():
    angle = np.linspace(0, 2 * np.pi, 40, endpoint=False)
    table = pv.Table({"x": np.cos(angle), "id": np.arange(40), "y": np.sin(angle)})
    rips = watched(RipsComplexFilter(), table, Columns=["y", "x"])
    (complex_,) = outputs(rips)
    assert f"{complex_['RipsDiameter'][0]:g} is used" in rips.warnings[0]
    assert complex_["id"].tolist() == list(range(40))
    diagram, cycles = run_filter(complex_)
    assert diagram["PairType"][diagram["IsFinite"] == 0].tolist() == [0, 1, -1]
    assert cycles.n_cells == 1


def test_household(data):
    complex_ = ms.rips(data / "household_part1_ID_daily.csv", 18, columns=range(2, 9))
    assert round(len(complex_.cells[0]), -5) == 24_700_000
    assert betti(ms.persistence(complex_)) == (1, 2, 0)
