"""A whole image has a quicker way to its pairs, which must agree with the general method."""

import numpy as np
import pytest

import morse_sandwich as ms
from morse_sandwich import filters
from samples import image, outputs, watched

COLUMNS = ("dimension", "birth_vertex", "death_vertex", "is_finite")
TYPES = ["u1", "i1", "u2", "i2", "u4", "i4", "u8", "i8", "f2", "f4", "f8", "?"]


def assert_same_rows(values, **options):
    options["min_persistence"] = -1
    quick = ms.persistence(values, **options)
    general = ms.persistence(values, cycles=True, max_cycles=1, **options)
    for name in COLUMNS:
        assert np.array_equal(getattr(quick, name), getattr(general, name)), name


@pytest.mark.parametrize("connectivity", [None, "faces", "corners"])
@pytest.mark.parametrize("dtype", TYPES)
@pytest.mark.filterwarnings("ignore")
def test_small_images_of_every_type(dtype, connectivity):
    rng = np.random.default_rng(TYPES.index(dtype))
    for i in range(24):
        values = rng.integers(-(2 ** (i % 8)), 2 ** (i % 8), rng.integers(2, [9, 80][:: (-1) ** i]))
        assert_same_rows(values.astype(dtype), connectivity=connectivity, superlevel=i % 3 == 0)


@pytest.mark.parametrize("threads", [1, 2, 7])
@pytest.mark.parametrize("superlevel", [False, True])
def test_large_images_with_values_that_differ_only_in_their_last_bits(threads, superlevel):
    rng = np.random.default_rng(0)
    values = rng.integers(-3, 3, (700, 650)) + 1e-13 * rng.integers(0, 50, (700, 650))
    values[rng.random(values.shape) < 0.01] = -0.0
    values[5, 5], values[9, 9] = np.inf, -np.inf
    assert_same_rows(values, connectivity="corners", superlevel=superlevel, threads=threads)


def test_cycles_that_are_asked_for_later_are_those_of_the_general_method():
    data = image(np.random.default_rng(1).random((1, 30, 40)))
    late = watched(filters.PersistenceFilter(), data, Cycles=0)
    assert outputs(late)[1].n_cells == 0
    early = watched(filters.PersistenceFilter(), data)
    late.SetCycles(early.GetCycles())
    found, expected = outputs(late)[1], outputs(early)[1]
    assert expected.n_cells > 0
    assert np.array_equal(found.points, expected.points)
    assert np.array_equal(found.lines, expected.lines)
