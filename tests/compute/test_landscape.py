"""simplify and segment, against their definitions and against scikit-image."""

import numpy as np
import pytest
from skimage.morphology import reconstruction

import morse_sandwich as ms
from features import CONNECTIVITIES, NEIGHBOURS, Graph, random_case
from samples import awkward_values, noise


def survivors(data, threshold, superlevel=False, **options):
    diagram = ms.persistence(
        *data, dimensions=0, min_persistence=threshold, superlevel=superlevel, **options
    )
    return diagram.top(len(diagram)).birth_vertex


def threshold_for(seed, values):
    return [0, 1, 0.3 * float(values.max()), 0.7 * float(values.max()), 1000][seed % 5]


@pytest.mark.parametrize("connectivity", CONNECTIVITIES)
@pytest.mark.parametrize("seed", range(150))
def test_simplify(seed, connectivity):
    data, values, simplices, options = random_case(seed, connectivity)
    graph, t, f = (
        Graph(values, simplices, options.get("mask")),
        threshold_for(seed, values),
        values.astype(float),
    )
    minima, maxima = (survivors(data, t, way, **options) for way in (False, True))
    found = {}
    for extrema in ("minima", "maxima", "both"):
        simple = ms.simplify(*data, min_persistence=t, extrema=extrema, **options)
        assert (simple.dtype, simple.shape) == (values.dtype, data[-1].shape)
        found[extrema] = simple.ravel().astype(float)
    assert found["minima"].tolist() == np.where(graph.keep, graph.passes(f, minima), f).tolist()
    assert found["maxima"].tolist() == np.where(graph.keep, -graph.passes(-f, maxima), f).tolist()
    both = found["both"]
    assert (
        both.tolist() == np.where(graph.keep, -graph.passes(-found["minima"], maxima), f).tolist()
    )
    assert abs(both - f).max() <= t
    for sign, extrema in ((1, minima), (-1, maxima)):
        held = [plateau & set(extrema) for plateau in graph.minima(sign * both)]
        assert sorted(map(tuple, held)) == [(vertex,) for vertex in sorted(extrema)]


@pytest.mark.parametrize("shape", [(70, 90), (17, 19, 23)])
@pytest.mark.parametrize("levels", [6, 1000])
def test_simplify_against_reconstruction(shape, levels):
    values, t = np.round(noise(shape) * levels), levels / 2
    expected = values
    for method, superlevel, far in (("erosion", False, np.inf), ("dilation", True, -np.inf)):
        seed, kept = np.full(shape, far), survivors((values,), t, superlevel)
        seed.flat[kept] = values.flat[kept]
        expected = reconstruction(seed, expected, method, NEIGHBOURS[len(shape)])
        found = ms.simplify(values, min_persistence=t, extrema="both" if superlevel else "minima")
        assert np.array_equal(found, expected)


@pytest.mark.parametrize("connectivity", CONNECTIVITIES)
@pytest.mark.parametrize("seed", range(150))
def test_segment(seed, connectivity):
    data, values, simplices, options = random_case(seed, connectivity)
    superlevel, t = seed % 2 == 1, -1 if seed % 7 == 0 else threshold_for(seed, values)
    graph = Graph(values, simplices, options.get("mask"), superlevel)
    extrema = survivors(data, t, superlevel, **options)
    labels = ms.segment(*data, min_persistence=t, superlevel=superlevel, **options)
    assert labels.shape == data[-1].shape
    labels = labels.ravel()
    assert np.array_equal(labels > 0, graph.keep)
    assert labels[extrema].tolist() == list(range(1, labels.max() + 1))
    # Within its basin, each vertex is reached as low as any extremum reaches it by any way.
    lowest = graph.passes(graph.rank, extrema)
    for label, extremum in enumerate(extrema, 1):
        basin = labels == label
        assert np.array_equal(graph.passes(graph.rank, [extremum], basin)[basin], lowest[basin])


@pytest.mark.parametrize("angle", np.arange(8) * np.pi / 8)
def test_the_divide_between_two_bowls_does_not_lean(angle):
    y, x = np.mgrid[-60:61, -60:61]
    along = x * np.cos(angle) + y * np.sin(angle)
    across = y * np.cos(angle) - x * np.sin(angle)
    labels = ms.segment(np.hypot(abs(along) - 25, across), min_persistence=5)
    first = labels == labels.flat[along.argmax()]
    assert (first == (along > 0))[(abs(along) > 2) & (abs(across) < 25)].all()


@pytest.mark.parametrize("shape", [(50, 80, 90), (700, 600)])
def test_the_same_bytes_on_any_threads(shape):
    values = np.round(noise(shape) * 50).astype("f4")
    for function in (ms.simplify, ms.segment):
        one, many = (function(values, min_persistence=30, threads=n, periodic=True) for n in (1, 5))
        assert one.tobytes() == many.tobytes()


@pytest.mark.filterwarnings("ignore:.*fill value")
@pytest.mark.parametrize("dtype", "?bQqefd")
def test_extreme_values_are_never_rounded(dtype):
    values = np.random.default_rng(0).choice(awkward_values(np.dtype(dtype)), (6, 7, 8))
    assert np.array_equal(ms.simplify(values), values)
    kept = survivors((values,), 1)
    assert ms.segment(values, min_persistence=1).flat[kept].tolist() == list(
        range(1, len(kept) + 1)
    )
    assert sorted(
        ms.persistence(ms.simplify(values, None, 1, "minima"), dimensions=0).birth
    ) == sorted(values.flat[kept])


def test_a_relative_threshold_and_missing_values():
    values = noise((20, 20)) * 8
    values.flat[:4] = 0, 8, np.nan, np.inf
    for function in (ms.simplify, ms.segment, lambda *a, **k: ms.persistence(*a, **k).birth):
        with pytest.warns(UserWarning, match="1 NaN"):
            found, expected = (
                function(values, min_persistence=0.25, relative=True),
                function(values, min_persistence=2),
            )
        np.testing.assert_array_equal(found, expected)
    assert ms.segment(np.empty((0, 4))).shape == ms.simplify(np.empty((0, 4))).shape == (0, 4)
    assert ms.segment([[7]]).tolist() == [[1]]
    with pytest.raises(ValueError, match="extrema must be"):
        ms.simplify(values, extrema="saddles")
