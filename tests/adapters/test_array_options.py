"""nodata, spacing and origin, and what an array's shape or labels say."""

import numpy as np
import pytest
import pyvista as pv
import xarray

import morse_sandwich as ms
from morse_sandwich.filters import PersistenceFilter
from reference import as_bytes, rows
from samples import everything, image, noise, outputs, run_filter, watched

VALUES = noise((5, 6, 7)).astype(np.float32)
GAPS = noise(VALUES.shape, 1) < 0.1
pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def filled(fill, dtype="f4"):
    values = (VALUES * 100).astype(dtype)
    values[GAPS] = fill
    return values


@pytest.mark.parametrize(
    ("fill", "dtype"),
    [(1e35, "f4"), (-9999, "i2"), (-np.inf, "f8"), (2**63 + 1, "u8"), (-0.1, "f2")],
)
def test_nodata_is_a_mask(fill, dtype):
    values = filled(fill, dtype)
    expected = rows(everything(values, mask=~GAPS))
    mesh = image(values.astype("f4") if dtype == "f2" else values).cast_to_structured_grid()
    assert rows(everything(values, nodata=fill)) == expected
    assert rows(everything(values, nodata=[0.123, 2**70, fill, np.nan])) == expected
    assert rows(everything(mesh, nodata=values[GAPS][0])) == expected


def test_nodata_is_judged_before_values_are_combined():
    vectors = np.stack([filled(-1), VALUES], axis=-1)
    lengths = np.linalg.norm(vectors.astype(float), axis=-1)
    assert rows(everything(vectors, component=1, nodata=-1)) == rows(everything(VALUES))
    found = everything(vectors, component="magnitude", nodata=-1)
    assert rows(found) == rows(everything(lengths, mask=~GAPS))

    mesh = pv.Sphere()
    mesh.cell_data["f"] = np.where(noise(mesh.n_cells) < 0.2, -1, 1 + noise(mesh.n_cells))
    mesh.cell_data["keep"] = mesh["f"] > 0
    assert as_bytes(everything(mesh, "f", nodata=-1)) == as_bytes(
        everything(mesh, "f", mask="keep")
    )


def test_nodata_in_the_filter():
    found = run_filter(image(filled(1e35)), NoData=1e35)[0]
    assert found["Birth"][:-1].tolist() == ms.persistence(filled(0), mask=~GAPS).birth.tolist()
    dms = watched(PersistenceFilter(), image(filled(1e35)))
    outputs(dms)
    assert "NoData = 1e+35" in dms.warnings[0]


@pytest.mark.parametrize("options", [{}, {"superlevel": True}, {"dimensions": (0, 2)}])
@pytest.mark.parametrize(("fill", "dtype"), [(1e35, "f4"), (-3.4028235e38, "f4"), (-9999, "i2")])
def test_an_undeclared_fill_value_is_named(fill, dtype, options):
    with pytest.warns(UserWarning, match="fill value") as caught:
        ms.persistence(filled(fill, dtype), **options)
    assert [str(w.message).rpartition(" ")[2] for w in caught] == [f"nodata={fill}"]


@pytest.mark.parametrize(
    "values", [VALUES * 1e30, np.arange(10_000), np.exp(VALUES * 80), [1e35] * 3, [0, 1, np.inf]]
)
def test_a_wide_range_is_no_fill_value(values):
    assert len(ms.persistence(values)) > 0


def test_spacing_and_origin_go_by_array_axis():
    found = everything(VALUES, spacing=(3, 2, 1), origin=(30, 20, 10), cycles="short")
    grid = image(VALUES, name="values", spacing=(1, 2, 3), origin=(10, 20, 30))
    expected = everything(grid, cycles="short")
    assert found.to_polydata(True) == expected.to_polydata(True)
    assert found.cycles_to_polydata() == expected.cycles_to_polydata()
    assert ms.persistence([[3, 0]], spacing=-2).to_polydata(True).GetPoint(0) == (-2, 0, 0)
    for bad in ((1, 2), 0, np.inf):
        with pytest.raises(ValueError, match="spacing must"):
            ms.persistence(VALUES, spacing=bad)
    with pytest.raises(TypeError, match="for a bare array"):
        ms.persistence(grid, origin=1)


def test_a_data_array_has_its_coordinates():
    ticks = {"depth": [0, 1, 5, 9, 20], "lat": np.linspace(50, 40, 6), "lon": np.arange(7) * 2.5}
    data = xarray.DataArray(filled(-1), ticks, list(ticks), attrs={"_FillValue": -1})
    for ordered in (data, data.transpose("depth", "lon", "lat")):
        diagram = ms.persistence(ordered)
        assert rows(diagram) == rows(ms.persistence(ordered.values, nodata=-1))
        points = pv.wrap(diagram.to_polydata(True)).points[::2]
        found = [data.sel(lon=x, lat=y, depth=z).item() for x, y, z in points]
        assert found == diagram.birth.tolist()


@pytest.mark.parametrize("shape", [(1, 5, 6, 7), (5, 6, 7, 1), (1, 5, 1, 6, 7, 1)])
def test_axes_of_length_1_beyond_three_are_dropped(shape):
    periodic = [n == 6 for n in shape]
    found = everything(VALUES.reshape(shape), periodic=periodic, mask=~GAPS)
    expected = everything(VALUES, periodic=(0, 1, 0), mask=~GAPS)
    assert found.to_polydata(True) == expected.to_polydata(True)


def test_what_looks_like_a_colour_picture_gets_a_hint():
    with pytest.warns(UserWarning, match="choose a colour with component"):
        ms.persistence(noise((20, 30, 3)))
    ms.persistence(noise((20, 30, 3)), component=0)
