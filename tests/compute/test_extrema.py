"""simplify and segment, against their definitions and against scikit-image."""

import numpy as np
import pytest
import pyvista as pv
from scipy.ndimage import distance_transform_edt
from skimage.morphology import reconstruction

import morse_sandwich as ms
from features import CONNECTIVITIES, NEIGHBOURS, Graph, random_case
from reference import cubical_edges, grid_simplices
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
    heights = graph.rank if t < 0 else values.astype(float) * (-1 if superlevel else 1)
    lowest = graph.passes(heights, extrema)
    for label, extremum in enumerate(extrema, 1):
        basin = labels == label
        assert np.array_equal(graph.passes(heights, [extremum], basin)[basin], lowest[basin])


@pytest.mark.parametrize("angle", np.arange(8) * np.pi / 8)
def test_the_divide_between_two_bowls_does_not_lean(angle):
    y, x = np.mgrid[-60:61, -60:61]
    along = x * np.cos(angle) + y * np.sin(angle)
    across = y * np.cos(angle) - x * np.sin(angle)
    labels = ms.segment(np.hypot(abs(along) - 25, across), min_persistence=5)
    first = labels == labels.flat[along.argmax()]
    assert (first == (along > 0))[(abs(along) > 2) & (abs(across) < 25)].all()


def as_kind(kind, values, spacing):
    """The arguments for the same field as an array, a curvilinear grid or a mesh."""
    if kind in CONNECTIVITIES:
        return (values,), {"spacing": spacing, "connectivity": kind}
    points = np.indices(values.shape).reshape(values.ndim, -1).T[:, ::-1] * spacing[::-1]
    if kind == "mesh":
        return (ms.Mesh(grid_simplices(values.shape), points), values.ravel()), {}
    grid = pv.StructuredGrid()
    grid.points, grid.dimensions = (
        np.pad(points, [(0, 0), (0, 3 - values.ndim)]),
        (*values.shape[::-1], 1)[:3],
    )
    return (grid, values.ravel()), {}


def edges_of(kind, shape):
    is_cubical = kind in CONNECTIVITIES[1:]
    cells = (
        cubical_edges(shape, kind, [False] * len(shape)) if is_cubical else grid_simplices(shape)
    )
    return Graph(np.zeros(shape).ravel(), cells).edges


KINDS = [*CONNECTIVITIES, "mesh", "curvilinear"]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(12))
def test_a_plateau_is_shared_by_distance(seed, kind):
    rng = np.random.default_rng(seed)
    shape = [(50, 60), (14, 16, 18)][seed % 2]
    spacing = rng.choice([1.0, 1.0, 2.5], len(shape)) * 10.0 ** rng.integers(-6, 6)
    values = np.full(shape, 9, ["u1", "f4", "g"][seed % 3])
    pits = [tuple(rng.integers(shape) // 3 * 3) for _ in range(5)]
    for depth, pit in enumerate(pits):
        values[pit] = depth
    sign = -1 if seed % 3 else 1
    data, options = as_kind(kind, values * sign, spacing)
    labels = ms.segment(*data, superlevel=sign < 0, **options).reshape(shape)
    edges = edges_of(kind, shape)
    distances = []
    for label in range(1, labels.max() + 1):
        (pit,) = np.flatnonzero((labels == label) & (values < 9))
        is_exit = np.zeros(shape, bool)
        is_exit.flat[edges[(edges == pit).any(axis=1)]] = True
        distances.append(distance_transform_edt(~is_exit, spacing))
    excess = np.choose(labels - 1, distances) - np.min(distances, axis=0)
    assert excess.max() <= 0.75 * spacing.max()


def test_a_plateau_is_shared_round_corners_and_across_seams():
    corridor = np.full((3, 41), 5.0)
    corridor[1, :-1], corridor[0, 0], corridor[2, 20] = np.nan, 0, 1
    with pytest.warns(UserWarning, match="NaN"):
        labels = ms.segment(corridor, connectivity="faces")
    assert (labels[0, :30] == 1).all() and (labels[0, 33:] == 2).all() and (labels[2] == 2).all()
    ring = np.full(41, 5)
    ring[[2, 11]] = 0, 1
    assert np.flatnonzero(ms.segment(ring, periodic=True) == 2).tolist() in (
        list(range(7, 27)),
        list(range(7, 28)),
    )


@pytest.mark.parametrize("kind", KINDS)
def test_descent_goes_by_world_distance(kind):
    y, x = np.mgrid[0:80:5, 0:80]
    pits = -sum(np.exp(-((x - c) ** 2 + (y - c) ** 2) / 300) for c in (28, 52))
    data, options = as_kind(kind, pits, np.array([5.0, 1.0]))
    labels = ms.segment(*data, min_persistence=0.01, **options).reshape(pits.shape)
    assert ((labels == labels[-1, -1]) != (x + y > 80))[x + y != 80].mean() < (
        0.08 if kind in CONNECTIVITIES else 0.12
    )


@pytest.mark.parametrize("kind", KINDS)
def test_a_vertex_has_the_basin_of_its_steepest_neighbour(kind):
    values, spacing = noise((6, 7, 8)), np.array([2.5, 0.9, 1.3])
    data, options = as_kind(kind, values, spacing)
    labels, f = ms.segment(*data, **options).ravel(), values.ravel()
    edges = edges_of(kind, values.shape)
    v, u = np.concatenate([edges, edges[:, ::-1]]).T
    points = np.indices(values.shape).reshape(3, -1).T * spacing
    slopes = (f[v] - f[u]) / np.linalg.norm(points[v] - points[u], axis=1)
    steepest = np.zeros(len(f))
    np.maximum.at(steepest, v, slopes)
    assert (labels[v] == labels[u])[slopes == steepest[v]].all()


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
