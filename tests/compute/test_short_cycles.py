"""Tightened cycles still meet the contract, and are never longer."""

import numpy as np
import pytest
from scipy import ndimage
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

import morse_sandwich as ms
from reference import Filtration, grid_simplices
from samples import everything, image, noise, random_complex, random_field


def length(edges, points):
    return np.linalg.norm(points[edges[:, 0]] - points[edges[:, 1]], axis=1).sum()


def parts(edges):
    size = edges.max() + 1
    label = connected_components(coo_matrix((np.ones(len(edges)), edges.T), (size, size)))[1]
    return [edges[label[edges[:, 0]] == part] for part in set(label[edges[:, 0]])]


def check(data, scalars, reference, points, **options):
    """Gives the total lengths before and after."""
    raw, short = (everything(data, scalars, cycles=kind, **options) for kind in (True, "short"))
    reference.check(short)
    totals = np.zeros(2)
    for row in np.flatnonzero(short.dimension == 1):
        before, after = raw.cycle(row), short.cycle(row)
        birth = reference.rank[short.birth_vertex[row]]
        assert reference.bounds_at(np.concatenate([before, after]).tolist()) <= birth
        assert all(reference.bounds_at(part.tolist()) > birth for part in parts(after))
        if points is not None:
            assert length(after, points) <= length(before, points) + 1e-9
            totals += length(before, points), length(after, points)
    return totals


@pytest.mark.parametrize("seed", range(60))
def test_random_grids(seed):
    rng = np.random.default_rng(seed)
    values = random_field(rng, longest=8)
    periodic = [bool(n > 2 and seed % 4 == 0) for n in values.shape]
    mask = rng.random(values.shape) < rng.choice([0.8, 1])
    reference = Filtration(values, grid_simplices(values.shape, periodic), seed % 2, mask)
    points = None if any(periodic) else np.indices(values.shape).reshape(values.ndim, -1).T
    check(values, None, reference, points, periodic=periodic, mask=mask, superlevel=seed % 2)


@pytest.mark.parametrize("seed", range(60))
def test_random_complexes(seed):
    blocks, values = random_complex(np.random.default_rng(seed))
    points = np.round(noise((len(values), 3), seed) * 3)  # Some coincide.
    reference = Filtration(values, [simplex for block in blocks for simplex in block])
    check(ms.Mesh(blocks, points), values, reference, points)


@pytest.mark.parametrize(("shape", "ratio"), [((14, 15, 16), 0.92), ((60, 70), 0.97)])
def test_smooth_fields_get_clearly_shorter(shape, ratio):
    values = ndimage.gaussian_filter(noise(shape), 1.2)
    grid = image(values, spacing=(1, 3, 0.5))
    before, after = check(grid, None, Filtration(values, grid_simplices(shape)), grid.points)
    assert after < ratio * before


@pytest.mark.parametrize("seed", range(30))
def test_voids_with_islands_and_holes_in_them(seed):
    rng = np.random.default_rng(seed)
    radius = np.hypot(*np.mgrid[-14:15, -15:16])
    values = np.round(np.cos(radius * rng.uniform(1, 2)) * 9 + rng.normal(0, 3, radius.shape))
    values += radius * rng.uniform(-1, 1)
    mask = rng.random(values.shape) < rng.choice([0.98, 1])
    reference = Filtration(values, grid_simplices(values.shape), seed % 2, mask)
    options = {"mask": mask, "superlevel": seed % 2}
    reference.check(everything(values, **options))
    check(values, None, reference, np.indices(values.shape).reshape(2, -1).T, **options)


def test_a_loop_round_a_lone_peak_is_its_link():
    values = np.zeros((25, 25))
    values[12, 12] = 1
    diagram = ms.persistence(values, cycles="short", dimensions=1)
    assert len(diagram.cycle(0)) == 6


def test_length_is_in_world_coordinates():
    # From vertex 0 to vertex 3 there are two ways of two edges each, with triangles between.
    cells = [[0, 1, 2], [1, 2, 3], [3, 4], [4, 0]]
    for near, far in ((1, 2), (2, 1)):
        points = np.zeros((5, 2))
        points[[3, 4, near, far]] = [2, 0], [1, -1], [1, 0.1], [1, 9]
        diagram = ms.persistence(ms.Mesh(cells, points), np.arange(5), cycles="short", dimensions=1)
        assert set(diagram.cycle(0).ravel()) == {0, near, 3, 4}


def test_the_limit_picks_the_most_persistent_and_changes_no_cycle():
    values = noise((12, 12, 12))
    every = ms.persistence(values, cycles="short")
    few = ms.persistence(values, cycles="short", max_cycles=7)
    rows = [i for i in np.flatnonzero(few.dimension == 1) if len(few.cycle(i))]
    assert sorted(few.persistence[rows]) == sorted(every.top(7, dimension=1).persistence)
    for row in rows:
        np.testing.assert_array_equal(few.cycle(row), every.cycle(row))
