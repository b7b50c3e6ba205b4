"""A grid's background is shared among the basins by a distance transform."""

import numpy as np
import pytest
from scipy import ndimage

import morse_sandwich as ms
from features import CONNECTIVITIES, NEIGHBOURS


def rough_blobs(shape, seed):
    """Each blob's surface has many small basins, whose shares of the background are thin."""
    rng = np.random.default_rng(seed)
    blobs = ndimage.gaussian_filter(rng.standard_normal(shape), 4)
    return np.where(blobs < np.quantile(blobs, 0.04), rng.random(shape), 2)


def structure(connectivity, axes):
    if connectivity in CONNECTIVITIES[1:]:
        return ndimage.generate_binary_structure(axes, 1 if connectivity == "faces" else axes)
    return NEIGHBOURS[axes]


@pytest.mark.parametrize("connectivity", CONNECTIVITIES)
@pytest.mark.parametrize("shape", [(150, 170), (30, 34, 38)])
@pytest.mark.parametrize("seed", range(3))
def test_every_basin_is_connected_and_near_its_exits(seed, shape, connectivity):
    values, joins = rough_blobs(shape, seed), structure(connectivity, len(shape))
    spacing = np.roll([1.0, 1.0, 2.0], seed)[: len(shape)]
    options = {"connectivity": connectivity, "spacing": spacing}
    labels = ms.segment(values, **options)
    assert np.array_equal(labels, ms.segment(values, threads=1, **options))
    is_exit = ndimage.binary_dilation(values < 2, joins) & (values == 2)
    is_beyond = (values == 2) & ~is_exit
    nearest = ndimage.distance_transform_edt(~is_exit, spacing)
    assert labels.max() > 20
    for label in range(1, labels.max() + 1):
        own = labels == label
        assert ndimage.label(own, joins)[1] == 1
        if (own & is_beyond).any():
            distance = ndimage.distance_transform_edt(~(own & is_exit), spacing)
            assert (distance - nearest)[own & is_beyond].max() <= spacing.max()


def test_uneven_and_falling_coordinates_are_measured_in_the_world():
    import pyvista as pv

    x, y = -(np.arange(60.0) ** 1.5), np.arange(20.0)
    grid = pv.RectilinearGrid(x, y)
    values = np.full((20, 60), 5.0)
    values[:, 0], values[:, -1] = 0, 1
    labels = ms.segment(grid, values.ravel()).reshape(values.shape)
    assert (labels == np.where(abs(x - x[1]) < abs(x - x[-2]), 1, 2)).all()
