"""Betti numbers and the suggested threshold."""

import gudhi
import numpy as np
import pytest

import morse_sandwich as ms
from reference import Filtration, grid_simplices
from samples import noise


@pytest.mark.parametrize("superlevel", [False, True])
def test_betti_numbers_are_those_of_the_level_sets(superlevel):
    values = np.round(noise((5, 5, 6)) * 9).astype(np.int16)
    levels = np.arange(-1, 11)
    found = ms.persistence(values, superlevel=superlevel, periodic=True).betti(levels)
    for level, row in zip(levels, found):
        keep, tree = values >= level if superlevel else values <= level, gudhi.SimplexTree()
        for face in Filtration(values, grid_simplices(values.shape, True), keep=keep).faces:
            tree.insert(face)
        tree.compute_persistence(2, persistence_dim_max=True)
        assert row.tolist() == [*tree.betti_numbers(), 0, 0, 0, 0][:4]


def test_betti_at_one_level():
    diagram = ms.persistence(np.array([2**63, 2**63 + 2, 2**63 + 1], np.uint64))
    assert [diagram.betti(level).tolist() for level in (5, 2**63 + 1, np.inf)] == [
        [0, 0],
        [2, 0],
        [1, 0],
    ]
    assert [
        len(line.get_xdata()) > 2 for line in ms.persistence(noise((9, 9))).plot_betti().lines
    ] == [True] * 2


def test_the_suggested_threshold_parts_features_from_noise():
    y, x = np.mgrid[:90, :120]
    heights = np.linspace(1, 0.6, 12).reshape(3, 4)[y // 30, x // 30]
    blobs = heights * np.exp(-((x % 30 - 15) ** 2 + (y % 30 - 15) ** 2) / 40) + noise(x.shape) / 10
    threshold = ms.persistence(blobs, superlevel=True).suggest_threshold()
    assert ms.segment(blobs, min_persistence=threshold, superlevel=True).max() == 12
    assert ms.persistence([1, 2, 3]).suggest_threshold() == 0


@pytest.mark.parametrize("count", [30, 31, 32, 500])
@pytest.mark.parametrize(("speck", "expected"), [(0, 4), (2, 5)])
def test_the_suggested_threshold_keeps_equal_features(count, speck, expected):
    line = [speck, 0, *[8, 0] * (count + 1)]
    assert ms.persistence(line, superlevel=True).suggest_threshold() == expected


@pytest.mark.parametrize("count", [31, 64, 1000])
@pytest.mark.parametrize("specks", [0, 5000])
def test_a_clear_gap_is_found_however_many_features_lie_above_it(count, specks):
    heights = np.concatenate([0.8 + 0.4 * noise(count + 1), 0.09 * noise(specks)])
    diagram = ms.persistence(np.c_[heights, 0 * heights].ravel(), superlevel=True)
    assert np.count_nonzero(diagram.persistence > diagram.suggest_threshold()) == count + 1
