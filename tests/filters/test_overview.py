"""Which features are shown, and how a selection stays with them."""

import numpy as np
import pytest
import pyvista as pv
from scipy.ndimage import gaussian_filter

import morse_sandwich as ms
from morse_sandwich import filters
from morse_sandwich._adapters.drawing import resurfacing
from samples import image, noise, outputs, run_filter, watched

PAIR = "PairIdentifier"


def pairs_in(output):
    return sorted(set(output[PAIR].tolist())) if output.n_cells else []


def pits_and_a_faint_ring():
    z, y, x = np.mgrid[:15, :21, :63]
    pits = sum(np.exp(-((x - c) ** 2 + (y - 10) ** 2 + (z - 7) ** 2) / 8) for c in (6, 18, 30))
    ring = np.exp(-(np.hypot(np.hypot(x - 50, y - 10) - 7, z - 7) ** 2) / 3)
    return noise(x.shape) / 500 - pits - ring / 20


def test_each_dimension_has_its_own_threshold_and_the_curve_marks_it():
    values = pits_and_a_faint_ring()
    diagram = ms.persistence(values)
    (loop,) = np.flatnonzero((diagram.dimension == 1) & (diagram.persistence > 0.02))
    assert diagram.persistence[loop] < diagram.suggest_threshold()
    lines, cycles, regions = run_filter(image(values), Overview=True, Regions=True)
    assert pairs_in(cycles) == [loop]
    assert set(regions["PairType"]) == {0}  # The voids are noise.

    (curve,) = outputs(watched(filters.PersistenceCurveFilter(), lines))
    marks = [curve["threshold"][curve[f"dimension {p}, threshold"] > 0][0] for p in (0, 1)]
    assert marks == [diagram.suggest_threshold(p) for p in (0, 1)]
    above = ~diagram.is_finite | (diagram.persistence > np.take([*marks, 1], diagram.dimension))
    (points,) = outputs(watched(filters.PairPointsFilter(), lines))
    assert pairs_in(points) == np.flatnonzero(above).tolist()


@pytest.mark.parametrize("option", ["MinPersistence", "FeatureThreshold"])
def test_a_given_threshold_is_for_all_dimensions(option):
    values = noise((7, 8, 9)) * 10
    lines, cycles = run_filter(image(values), Overview=True, Relative=True, **{option: 0.2})
    expected = ms.persistence(values, min_persistence=0.2, relative=True, dimensions=1)
    assert sorted(set(cycles["Persistence"])) == sorted(expected.persistence)
    assert lines["FeatureThresholds"] == pytest.approx([0.2 * np.ptp(values)] * 4)


def test_a_loop_in_an_image_is_drawn_once():
    grid, options = image(noise((15, 15))), {"Overview": True, "Regions": True}
    _, cycles, regions = run_filter(grid, **options)
    assert (cycles.n_cells > 0, set(regions["PairType"])) == (True, {0})
    assert set(run_filter(grid, Cycles=0, **options)[2]["PairType"]) == {0, 1}


def test_a_curve_has_no_empty_series():
    values = gaussian_filter(noise((9, 9, 9)), 1)
    values += 1e4 * (np.arange(9) % 4 == 2)
    lines = ms.persistence(values).to_polydata()
    (curve,) = outputs(watched(filters.PersistenceCurveFilter(), lines))
    assert 2 in lines["PairType"]
    assert "dimension 2" not in curve.keys()  # noqa: SIM118
    assert all(np.isfinite(column).any() for column in curve.values())


def known_by(lines, rows):
    ends = lines["ttkVertexScalarField"].reshape(-1, 2)
    return sorted((lines["PairType"][i], *ends[i], lines["Persistence"][i]) for i in rows)


@pytest.mark.parametrize("seed", range(8))
def test_a_selection_and_a_mark_follow_their_pairs(seed):
    rng = np.random.default_rng(seed)
    dms = watched(filters.PersistenceFilter(), image(noise((8, 8, 8), seed)), Regions=True)
    chart = filters.DiagramChartFilter()
    chart.SetInputConnection(dms.GetOutputPort(0))
    lines = outputs(dms)[0]
    rows = rng.choice(np.flatnonzero(lines["IsFinite"]), 60, replace=False)
    dms.SetSelectedPairs(rows[:30]), chart.SetMarkedPairs(rows[30:])
    chosen, marked = known_by(lines, rows[:30]), known_by(lines, rows[30:])
    outputs(chart)
    for threshold in (0.02, 0.1, 0.05, -1):
        dms.SetMinPersistence(threshold)
        (table,), (lines, cycles, regions, _) = outputs(chart), outputs(dms)
        chosen, marked = ([p for p in some if p[3] > threshold] for some in (chosen, marked))
        assert known_by(lines, dms.GetSelectedPairs()) == chosen != []
        assert known_by(lines, chart.GetMarkedPairs()) == marked
        assert known_by(lines, pairs_in(cycles) + pairs_in(regions)) == chosen
        crosses = table[PAIR][~np.isnan(table["selected"])]
        assert known_by(lines, crosses) == sorted(chosen + marked)


def test_a_selection_ends_with_its_data_and_a_new_one_names_rows():
    row = int(np.flatnonzero(ms.persistence(noise((9, 9))).dimension == 1)[0])
    dms = watched(filters.PersistenceFilter(), image(noise((9, 9))), SelectedPairs=row)
    assert pairs_in(outputs(dms)[1]) == [row]
    dms.SetMinPersistence(0.03), dms.SetSelectedPairs(row)
    assert pairs_in(outputs(dms)[1]) == [row]
    dms.SetInputDataObject(image(noise((9, 9), 1)))
    assert (len(pairs_in(outputs(dms)[1])) > 1, dms.GetSelectedPairs()) == (True, ())


def test_kept_regions_get_their_new_numbers():
    grid, options = image(noise((8, 8, 8))), {"Regions": True, "MaxRegions": 5}
    dms = watched(filters.PersistenceFilter(), grid, **options)
    for threshold in (0, 0.05, 0.3, 0.05):
        dms.SetMinPersistence(threshold)
        assert outputs(dms)[:3] == run_filter(grid, MinPersistence=threshold, **options)


def test_crowded_dimensions_take_turns_on_top():
    layers = [tuple(noise((2, 20_000), seed)) for seed in range(3)]
    shares = [len(again) / 64**2 for again in resurfacing(layers, 0, 1)]
    assert shares == pytest.approx([1 / 3] * 3, abs=0.03)

    (table,) = outputs(
        watched(filters.DiagramChartFilter(), ms.persistence(noise((30, 30, 30))).to_polydata())
    )
    for p in range(3):
        again = ~np.isnan(table[f"on top: dimension {p}"])
        assert again.sum() > 10
        assert (table[f"on top: dimension {p}"] == table[f"dimension {p}"])[again].all()


def test_an_infinite_class_hides_no_dot():
    lines = ms.persistence([0, 1, 0]).to_polydata()
    (table,) = outputs(watched(filters.DiagramChartFilter(), lines))
    assert np.nansum(table["on top: dimension 0"]) == 1


@pytest.mark.parametrize("ends", ["births", "deaths"])
def test_one_end_of_each_pair(ends):
    diagram = ms.persistence(noise((6, 7)))
    (points,) = outputs(watched(filters.PairPointsFilter(), diagram.to_polydata(), Ends=ends))
    wanted = diagram.birth_vertex if ends == "births" else diagram.death_vertex[diagram.is_finite]
    assert points["ttkVertexScalarField"].tolist() == wanted.tolist()


def test_the_table_of_some_of_the_lines():
    grid = image(noise((6, 7, 8)), origin=(1, 2, 3), spacing=(2, 1, 0.5))
    diagram = ms.persistence(grid)
    some = diagram.to_polydata().threshold(0.2, scalars="Persistence")
    (table,) = outputs(watched(filters.PairTableFilter(), some))
    rows = np.flatnonzero(diagram.persistence >= 0.2)
    assert table[PAIR].tolist() == rows.tolist()
    for end in ("Birth", "Death"):
        vertices = getattr(diagram, f"{end.lower()}_vertex")[rows]
        assert table[end].tolist() == grid["f"][vertices].tolist()
        assert table[f"{end}Vertex"].tolist() == vertices.tolist()
        assert np.array_equal([table[end + axis] for axis in "XYZ"], grid.points[vertices].T)


def test_other_data_is_no_diagram():
    table = watched(filters.PairTableFilter(), pv.Sphere())
    table.Update()
    assert table.errors == [
        "DMS Pair Table: its input must be the output Diagram of DMS Persistence\n"
    ]
