"""The Diagram object, and its pictures."""

import pickle

import numpy as np
import pytest
import pyvista as pv
from matplotlib.figure import Figure

import morse_sandwich as ms
from reference import as_bytes
from samples import everything, noise

DIAGRAM = everything(noise((8, 8, 8)), periodic=(True, False, False))


@pytest.mark.parametrize("dtype", ["u1", "f2", "i4", "f8", "g"])
@pytest.mark.parametrize("threshold", [0, 50, 1000])
def test_a_threshold_selects_rows_of_a_large_diagram(dtype, threshold):
    values = np.random.default_rng(0).integers(0, 200, 500_000).astype(dtype)
    values[:250_000:2] = 250  # No pair here is dropped.
    whole = ms.persistence(values, min_persistence=-1)
    expected = whole[(whole.persistence > threshold) | ~whole.is_finite].to_table()
    for name, column in ms.persistence(values, min_persistence=threshold).to_table().items():
        assert column.dtype == expected[name].dtype
        assert np.array_equal(column, expected[name])


def test_selections_carry_their_cycles():
    rows = np.flatnonzero(DIAGRAM.dimension == 1)
    for selection in (DIAGRAM.dimension == 1, rows, list(rows), slice(rows[0], rows[-1] + 1)):
        assert len(DIAGRAM[selection]) == len(rows)
        np.testing.assert_array_equal(DIAGRAM[selection].cycle(-1), DIAGRAM.cycle(rows[-1]))
    assert (len(DIAGRAM[3]), len(DIAGRAM[[]]), len(list(DIAGRAM[:4]))) == (1, 0, 4)
    with pytest.raises(IndexError):
        DIAGRAM[np.ones(3, bool)]


def test_top_puts_infinite_classes_first():
    top, loops = DIAGRAM.top(6, dimension=1), DIAGRAM[DIAGRAM.dimension == 1]
    assert top.is_finite.tolist() == [False] + [True] * 5
    assert top.persistence[1:].tolist() == sorted(loops.persistence[loops.is_finite])[:-6:-1]
    assert (len(DIAGRAM.top(0)), len(DIAGRAM.top(10**6))) == (0, len(DIAGRAM))


def test_intervals():
    assert ms.persistence([1, 4, 0]).intervals(0).tolist() == [[1, 4], [0, np.inf]]
    assert ms.persistence([4, 1, 3], superlevel=True).intervals(0).tolist() == [
        [4, -np.inf],
        [3, 1],
    ]


def test_cycle_errors():
    with pytest.raises(ValueError, match="has dimension 0"):
        DIAGRAM.cycle(0)
    with pytest.raises(ValueError, match="cycles='ring'"):
        ms.persistence(noise((5, 5))).cycle(-1)


def test_repr():
    assert repr(ms.persistence([[0, 1, 2], [7, 9, 3], [6, 5, 4]], cycles=True)) == (
        "Diagram of 'values' (sublevel sets): 2 pairs\n"
        "  dimension 0: 0 finite, 1 infinite\n"
        "  dimension 1: 1 finite (persistence up to 2), 0 infinite, 1 with a cycle"
    )


def test_it_pickles_for_process_pools():
    assert as_bytes(pickle.loads(pickle.dumps(DIAGRAM))) == as_bytes(DIAGRAM)


def test_pyvista_comes_out():
    assert isinstance(DIAGRAM.to_polydata(), pv.PolyData)
    assert DIAGRAM.cycles_to_polydata().tube(radius=0.1).n_cells > 0


@pytest.mark.parametrize("superlevel", [False, True])
def test_polydata_of_more_pairs_than_one_task_takes(superlevel):
    values = noise((500, 600))
    diagram = ms.persistence(values, superlevel=superlevel)
    assert len(diagram) > 2**16
    lines = diagram.to_polydata()
    ids = np.column_stack([diagram.birth_vertex, diagram.death_vertex]).ravel()
    ids = np.append(ids, [values.argmin(), values.argmax()])
    heights, x = values.ravel()[ids], values.ravel()[ids[::2]].repeat(2)
    x[-1] = values.max()
    assert np.array_equal(lines["ttkVertexScalarField"], ids)
    assert np.array_equal(lines["Coordinates"], np.column_stack([ids % 600, ids // 600, 0 * ids]))
    assert np.array_equal(lines.points, np.column_stack([x, heights, 0 * x]))
    assert np.array_equal(lines.lines.reshape(-1, 3)[:, 1:].ravel(), np.arange(len(ids)))
    assert np.array_equal(lines["PairIdentifier"], [*range(len(diagram)), -1])
    assert np.array_equal(lines["Persistence"], abs(np.diff(lines.points[:, 1])[::2]))


def axes():
    return Figure().add_subplot()


def test_the_plot_shows_every_pair_of_a_small_diagram():
    drawn = np.concatenate([points.get_offsets() for points in DIAGRAM.plot(axes()).collections])
    finite = DIAGRAM[DIAGRAM.is_finite]
    assert set(map(tuple, drawn)) >= set(zip(finite.birth, finite.death))
    assert len(drawn) == len(DIAGRAM)


def test_pictures_of_a_large_diagram_draw_little_but_keep_the_outliers():
    large = ms.persistence(noise(3_000_000))
    drawn = large.plot(axes()).collections[0].get_offsets()
    assert len(drawn) < len(large) / 10
    best = large.top(2)[1]
    assert np.hypot(*(drawn - [best.birth[0], best.death[0]]).T).min() < 0.005
    assert len(large.plot_barcode(axes()).collections[0].get_segments()) == 150


def test_the_curve_counts_the_pairs_that_a_threshold_keeps():
    values = noise(500)
    thresholds, counts = ms.persistence(values).plot_curve(axes()).lines[0].get_data()
    for threshold, count in zip(thresholds[::40], counts[::40]):
        assert count == len(ms.persistence(values, min_persistence=threshold))


@pytest.mark.filterwarnings("error::RuntimeWarning", "error:.*[Aa]xis:UserWarning")
@pytest.mark.parametrize("values", [[], [3], [-np.inf, 0, np.inf, 1], [True, False, True]])
@pytest.mark.parametrize("method", ["plot", "plot_barcode", "plot_curve"])
def test_odd_diagrams_draw(values, method, tmp_path):
    getattr(ms.persistence(values), method)(axes()).figure.savefig(tmp_path / "p.png")
    assert (tmp_path / "p.png").stat().st_size > 1000


def test_ascending_intervals_are_what_gudhi_takes():
    import gudhi

    a, b = (ms.persistence(noise((9, 9), seed), superlevel=True) for seed in (0, 1))
    assert gudhi.bottleneck_distance(*(d.intervals(0, ascending=True) for d in (a, b))) > 0.01
    negated = ms.persistence(-noise((9, 9), 0))
    for p in (0, 1):
        assert a.intervals(p, ascending=True).tolist() == negated.intervals(p).tolist()
        assert negated.intervals(p, ascending=True).tolist() == negated.intervals(p).tolist()


def test_top_keeps_equal_persistences_in_the_order_of_their_rows():
    rng = np.random.default_rng(0)
    diagram = ms.persistence(rng.integers(0, 5, (60, 60)), mask=rng.random((60, 60)) < 0.9)
    rows = np.lexsort([-diagram.persistence, diagram.is_finite])
    assert 1 < np.count_nonzero(~diagram.is_finite) < len(diagram) - 100
    for n in (3, 100, len(diagram)):
        assert diagram.top(n).birth_vertex.tolist() == diagram.birth_vertex[rows[:n]].tolist()
