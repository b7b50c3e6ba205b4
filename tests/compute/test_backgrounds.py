"""A field that ends in a wide plateau has its loops paired from the other end."""

import numpy as np
import pytest

from reference import CubicalFiltration, Filtration, grid_simplices
from samples import everything


@pytest.mark.parametrize("connectivity", [None, "faces", "corners"])
@pytest.mark.parametrize("seed", range(8))
def test_pairs_and_cycles_of_a_tangle_on_a_background(seed, connectivity):
    rng = np.random.default_rng(seed)
    shape, superlevel = tuple(rng.integers(10, 13, 3)), bool(seed % 2)
    periodic = rng.random(3) < (0.5 if seed >= 4 else 0)
    share = {None: 0.45, "faces": 0.62, "corners": 0.35}[connectivity]
    values = rng.integers(1, rng.choice([9, 9000]), shape) * (rng.random(shape) < share)
    values = values if superlevel else -values
    diagram = everything(
        values, superlevel=superlevel, periodic=periodic, connectivity=connectivity
    )

    # That is twice what sends it there.
    loops = diagram[(diagram.dimension == 1) & diagram.is_finite]
    assert np.sum((loops.death == 0) & (loops.birth != 0)) * (1 - share) > 2 * max(shape)
    if connectivity is None:
        Filtration(values, grid_simplices(shape, periodic), superlevel).check(diagram)
    else:
        CubicalFiltration(values, connectivity, superlevel=superlevel, periodic=periodic).check(
            diagram
        )
