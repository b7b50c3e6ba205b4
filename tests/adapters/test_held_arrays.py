"""Arrays as people hold them give what their plain values and masks give."""

import netCDF4
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from scipy import ndimage

import morse_sandwich as ms
from samples import noise

VALUES, GONE = noise((8, 8)).astype("f4"), noise((8, 8), 1) < 0.2
EXPECTED = ms.persistence(VALUES, mask=~GONE)


def check(diagram, expected=EXPECTED):
    for name in ("birth", "death", "birth_vertex"):
        assert getattr(diagram, name).tolist() == getattr(expected, name).tolist()


def test_a_masked_array_stays_masked():
    field = np.ma.masked_equal(np.where(GONE, -9999, VALUES), -9999)
    simplified = ms.simplify(field, min_persistence=0.2)
    assert np.array_equal(simplified.mask, GONE) and simplified.fill_value == -9999
    assert np.array_equal(simplified[~GONE], ms.simplify(VALUES, None, 0.2, mask=~GONE)[~GONE])
    check(ms.persistence(list(field)))
    check(ms.persistence_many(np.ma.stack([field, field]))[1])
    check(ms.persistence(VALUES, mask=np.ma.masked_array(np.ones((8, 8), bool), GONE)))


def test_an_open_netcdf_variable(tmp_path):
    with netCDF4.Dataset(tmp_path / "a.nc", "w") as file:
        file.createDimension("y", 8), file.createDimension("x", 8)
        variable = file.createVariable("v", "f4", ("y", "x"), fill_value=-5)
        variable[:] = np.ma.masked_array(VALUES, GONE)
        check(ms.persistence(variable))
        check(ms.persistence(variable, blocks=4))
        assert np.array_equal(ms.simplify(variable).mask, GONE)
        assert np.array_equal(ms.segment(variable) == 0, GONE)


def test_an_xarray_mask_goes_by_name_and_by_coordinate():
    where = {"lat": np.arange(8.0), "lon": np.arange(8.0)}
    field, mask = (xr.DataArray(values, where) for values in (VALUES, ~GONE))
    for given in (mask.T, mask[::-1], mask.expand_dims("time")):
        check(ms.persistence(field, mask=given))
        check(ms.persistence(field, mask=given, blocks=4))
    rows = np.broadcast_to(~GONE[:, :1], (8, 8))
    check(ms.persistence(field, mask=mask[:, 0]), ms.persistence(VALUES, mask=rows))
    with pytest.raises(ValueError, match="other coordinates along 'lat'"):
        ms.persistence(field, mask=mask.assign_coords(lat=mask.lat + 0.5))


def test_a_data_frame():
    check(ms.persistence(pd.DataFrame(VALUES), mask=pd.DataFrame(~GONE)[::-1]))
    check(ms.persistence(pd.DataFrame(np.where(GONE, np.nan, VALUES)).astype("Float32")))


def test_tensors():
    torch = pytest.importorskip("torch")
    tensor, mask = torch.tensor(VALUES, requires_grad=True), torch.tensor(~GONE)
    check(ms.persistence(tensor, mask=mask, min_persistence=torch.tensor(0.0)))
    rounded = tensor.bfloat16()
    check(ms.persistence(rounded), ms.persistence(rounded.detach().float().numpy()))


def test_a_number_with_no_axes():
    given = {"min_persistence": np.array(0.3), "threads": xr.DataArray(2)}
    check(ms.persistence(VALUES, **given), ms.persistence(VALUES, min_persistence=0.3))
    with pytest.raises(TypeError, match="write min_persistence="):
        ms.segment(VALUES, 0.1)


@pytest.mark.parametrize("dtype", ["f2", "f4", "f8"])
@pytest.mark.parametrize("superlevel", [False, True])
def test_betti_is_what_a_plain_threshold_shows(dtype, superlevel):
    field = noise((12, 12)).round(1).astype(dtype)
    diagram = ms.persistence(field, superlevel=superlevel, connectivity="faces")
    for level in (0.1, 0.3, 0.6, 0.7):
        shown = field >= level if superlevel else field <= level
        assert diagram.betti(level)[0] == ndimage.label(shown)[1]


def test_a_terrain_is_filled_to_drain_at_its_edge():
    from skimage.morphology import reconstruction

    heights = noise((15, 17))
    framed = np.pad(heights, 1, constant_values=heights.min())
    filled = ms.simplify(framed, None, np.inf, "minima", connectivity="corners")[1:-1, 1:-1]
    seed = heights.copy()
    seed[1:-1, 1:-1] = heights.max()
    assert np.array_equal(filled, reconstruction(seed, heights, "erosion"))
    framed = np.pad(heights, 1, constant_values=-1e6)
    framed[8, 9] = heights[7, 8] = seed[7, 8] = -1e6  # A lake that takes water too.
    filled = ms.simplify(framed, None, 5e5, "minima", connectivity="corners")[1:-1, 1:-1]
    assert np.array_equal(filled, reconstruction(seed, heights, "erosion"))
