"""A field that ends in a wide plateau has its loops paired in the reversed order."""

import numpy as np
import pytest

from morse_sandwich import _core
from reference import CubicalFiltration, Filtration, grid_simplices
from samples import everything, noise


@pytest.fixture
def pairings(monkeypatch):
    """The core's pairings of grids, which say in which order they were made."""
    made, pair_grid = [], _core.pair_grid

    def spy(*arguments):
        made.append(pair_grid(*arguments))
        return made[-1]

    monkeypatch.setattr(_core, "pair_grid", spy)
    return made


def test_a_field_with_no_plateau_is_paired_in_its_own_order(pairings):
    everything(noise((12, 12, 12)))
    assert [pairing.was_paired_in_reverse for pairing in pairings] == [False]


@pytest.mark.parametrize("connectivity", [None, "faces", "corners"])
@pytest.mark.parametrize("seed", range(8))
def test_pairs_and_cycles_of_a_tangle_on_a_background(seed, connectivity, pairings):
    rng = np.random.default_rng(seed)
    shape, superlevel = tuple(rng.integers(10, 13, 3)), bool(seed % 2)
    periodic = rng.random(3) < (0.5 if seed >= 4 else 0)
    share = {None: 0.45, "faces": 0.62, "corners": 0.35}[connectivity]
    values = rng.integers(1, rng.choice([9, 9000]), shape) * (rng.random(shape) < share)
    values = values if superlevel else -values
    diagram = everything(
        values, superlevel=superlevel, periodic=periodic, connectivity=connectivity
    )

    assert [pairing.was_paired_in_reverse for pairing in pairings] == [True]
    if connectivity is None:
        Filtration(values, grid_simplices(shape, periodic), superlevel).check(diagram)
    else:
        CubicalFiltration(values, connectivity, superlevel=superlevel, periodic=periodic).check(
            diagram
        )
