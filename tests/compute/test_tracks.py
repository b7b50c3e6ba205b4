"""Tracks that begin and end, and their times."""

import warnings

import numpy as np
import pytest
import pyvista as pv
import xarray as xr

import morse_sandwich as ms
from samples import blobs, noise


def blob(x):
    return blobs([(30, x, 1)], (60, 200), 18**0.5)


@pytest.mark.parametrize("how", ["level", "masked", "masks", "list"])
def test_a_feature_that_outruns_its_extremum_is_followed_by_overlap(how):
    steps = np.array([blob(20 + 6 * i) for i in range(15)])
    options = {
        "level": {"level": 0.5},
        "masks": {"mask": steps >= 0.5},
        "list": {"mask": list(steps >= 0.5)},
    }
    steps = np.ma.masked_less(steps, 0.5) if how == "masked" else steps
    graph = ms.track(steps, None, 0.2, True, **options.get(how, {}))
    assert (graph.nodes["track"].tolist(), set(graph.arcs["kind"])) == ([1] * 15, {"continues"})


@pytest.mark.parametrize("has_wall", [False, True])
def test_steps_of_noise_have_no_feature(has_wall):
    steps = (
        np.array([blob(20)] * 3 + [0 * blob(0)] * 2 + [blob(180)] * 3) + noise((8, 60, 200)) / 20
    )
    mask = np.broadcast_to(np.arange(200) != 100, (60, 200)) if has_wall else None
    nodes = ms.track(steps, None, 0.2, True, mask=mask).nodes
    assert (nodes["step"].tolist(), nodes["track"].tolist()) == (
        [0, 1, 2, 5, 6, 7],
        [1] * 3 + [2] * 3,
    )


@pytest.mark.parametrize("name", ["time", "valid", "frame"])
def test_the_time_axis_of_a_data_array(name, tmp_path):
    times = (
        np.arange(5) * 0.5
        if name == "frame"
        else np.datetime64("2020-01-01", "ns") + np.arange(5).astype("m8[s]")
    )
    data = xr.DataArray(noise((20, 30, 5)), {name: times}, ("lat", "lon", name))
    graph = ms.track(data, mask=data > 0.1)
    steps = np.moveaxis(data.values, 2, 0)
    expected = ms.track(steps, mask=steps > 0.1, times=times)
    graph.save(tmp_path / "g.npz")
    for column in ("vertex", "track", "time"):
        assert np.array_equal(ms.load(tmp_path / "g.npz").nodes[column], expected.nodes[column])
    assert np.array_equal(np.unique(graph.nodes["time"]), times)


def test_times_and_masks_must_fit_the_steps():
    steps = noise((3, 5, 6))
    assert np.array_equal(*map(ms.track(steps).nodes.get, ("time", "step")))
    with pytest.raises(ValueError, match="there are 3 steps"):
        ms.track(steps, times=[1, 2])
    for count in (2, 4):
        with pytest.raises(ValueError, match=f"mask has parts for {count} steps"):
            ms.track(steps, mask=np.ones((count, 5, 6)))


def test_one_mask_serves_all_the_steps_in_any_of_its_shapes():
    steps, mask = noise((5, 5, 6)), noise((5, 6), 1) < 0.8
    expected = ms.track(np.ma.masked_array(steps, np.broadcast_to(~mask, steps.shape)))
    for given in (mask, mask.ravel(), mask[..., None], mask[None], mask.reshape(-1, 1)):
        assert np.array_equal(ms.track(steps, mask=given).nodes["size"], expected.nodes["size"])


def test_a_grid_with_the_same_ends_is_another_grid():
    grids = [pv.RectilinearGrid(x, np.arange(3.0)) for x in ([0, 1.0, 4], [0, 3.0, 4])]
    with pytest.raises(ValueError, match=r"step 1.*spacing"):
        ms.track([(grid, noise(9)) for grid in grids])


def test_nan_gives_one_warning():
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        ms.track(np.where((values := noise((6, 9, 9))) < 0.3, np.nan, values))
    assert ["NaN" in str(each.message) for each in said] == [True]
