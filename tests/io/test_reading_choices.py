"""Steps, arrays, optional libraries, and what a reader says when it is in doubt."""

import os
import subprocess
import sys
import textwrap
from pathlib import Path

import h5py
import netCDF4
import numpy as np
import pytest
import tifffile
import xarray
from PIL import Image

import morse_sandwich as ms
from reference import rows
from sample_files import VOLUME, write
from samples import noise

STEPS = noise((3, 4, 5, 6)).astype("f4")


def births(data, **options):
    return ms.persistence(data, **options).birth.tolist()


def test_steps(tmp_path):
    tifffile.imwrite(path := tmp_path / "a.tif", STEPS, imagej=True, metadata={"axes": "TZYX"})
    with pytest.warns(UserWarning, match="3 time steps.*choose one with step") as caught:
        assert births(ms.read(path)) == births(STEPS[0])
    assert len(caught) == 1
    assert births(ms.read(path, step=-1)) == births(STEPS[2])
    with pytest.raises(ValueError, match="no time step 3; its steps are 0 to 2"):
        ms.read(path, step=3)
    with pytest.raises(TypeError, match="whole number"):
        ms.read(path, step=0.5)


@pytest.mark.parametrize("name", ["a.npy", "a.vti", "a.nii", "a.ply"])
def test_a_choice_that_a_file_lacks_is_an_error(tmp_path, name):
    path = write(tmp_path, name)
    ms.read(path, step=0)
    with pytest.raises(ValueError, match="no time step 1"):
        ms.read(path, step=1)
    with pytest.raises(ValueError, match="holds one data set"):
        ms.read(path, array="f")


def test_four_axes_with_no_names_are_steps_only_if_asked(tmp_path):
    np.save(tmp_path / "a.npy", STEPS)
    tifffile.imwrite(tmp_path / "a.tif", STEPS, photometric="minisblack")
    for name in ("a.npy", "a.tif"):
        assert births(ms.read(tmp_path / name, step=1)) == births(STEPS[1])
        with pytest.raises(ValueError, match="if the first is time, choose a step"):
            ms.persistence(ms.read(tmp_path / name))
    assert isinstance(ms.read(tmp_path / "a.npy", step=1), np.memmap) != (os.name == "nt")


def test_arrays_are_listed(tmp_path):
    with h5py.File(path := tmp_path / "a.h5", "w") as file:
        file["scan/raw"], file["dark"], file["dose"] = STEPS[0], STEPS[1], 3
        file["entry"] = h5py.SoftLink("/scan/raw")
    with pytest.raises(ValueError, match=r"2 arrays; choose with array among 'dark', 'scan/raw'$"):
        ms.read(path)
    with pytest.raises(ValueError, match=r"no array 'raw'; .*'scan/raw'"):
        ms.read(path, array="raw")
    assert births(ms.read(path, array="entry")) == births(STEPS[0])


@pytest.mark.parametrize(
    ("name", "array"),
    [
        ("a.tif", "Tiff Scalars"),
        ("lzw.tiff", "values"),
        ("a.png", "PNGImage"),
        ("a.nii", "NIFTI"),
        ("a.mha", "MetaImage"),
        ("a.nrrd", "ImageFile"),
        ("gzip.nrrd", "ImageScalars"),
        ("a.cube", "density"),
    ],
)
def test_an_image_keeps_its_released_class_and_array_name(tmp_path, name, array):
    data = ms.read(write(tmp_path, name))
    assert data.IsA("vtkImageData")
    assert rows(ms.persistence(data, array)) == rows(ms.persistence(data))


def test_a_tiffs_resolution_is_in_millimetres(tmp_path):
    tifffile.imwrite(tmp_path / "a.tif", VOLUME, resolution=(4, 5), resolutionunit="centimeter")
    assert ms.read(tmp_path / "a.tif").GetSpacing() == (2.5, 2, 2.5)


def test_bands_have_their_own_gaps(tmp_path):
    bands = np.moveaxis(VOLUME[:2], 0, -1).copy()
    bands[2, 3, 0] = bands[4, 5, 1] = 0
    tags = [(42113, "s", 0, "0", True)]
    tifffile.imwrite(tmp_path / "a.tif", bands, planarconfig="contig", extratags=tags)
    with pytest.warns(UserWarning, match="1 NaN"):
        found = births(ms.read(tmp_path / "a.tif"), component=1)
    assert found == births(bands[..., 1], nodata=0)


def test_what_netcdf_declares_missing(tmp_path):
    counts = np.array([[255, 3, 9], [200, 5, 1]], np.uint8)
    with netCDF4.Dataset(path := tmp_path / "a.nc", "w") as file:
        file.createDimension("y", 2), file.createDimension("x", 3)
        file.createVariable("plain", "u1", ("y", "x"))[:] = counts
        file.createVariable("unwritten", "f4", ("y", "x"))[0] = counts[0]
        ranged = file.createVariable("ranged", "i1", ("y", "x"))
        ranged[:] = counts.view("i1")
        ranged._Unsigned, ranged.valid_range = "true", np.array([2, 254], "u1").view("i1")
    for name, keep in [
        ("plain", counts > 0),
        ("unwritten", [1, 1, 1, 0, 0, 0]),
        ("ranged", counts % 254 > 1),
    ]:
        found, expected = (
            ms.persistence(ms.read(path, array=name)),
            ms.persistence(counts, mask=keep),
        )
        assert (rows(found), found.death.tolist()) == (rows(expected), expected.death.tolist())


def test_a_curvilinear_netcdf_grid(tmp_path):
    lon, lat = noise((2, 5, 6))
    maps = {"nav_lon": (("j", "i"), lon), "nav_lat": (("j", "i"), lat)}
    data = xarray.DataArray(STEPS[0, 0], maps, ("j", "i"), name="sst")
    data.to_netcdf(tmp_path / "a.nc")
    for source in (data, ms.read(tmp_path / "a.nc")):
        diagram = ms.persistence(source)
        at = diagram.birth_vertex[0]
        assert diagram.to_polydata(True).GetPoint(0) == (lon.flat[at], lat.flat[at], 0)


@pytest.mark.parametrize(
    ("header", "files"),
    [
        (
            "ElementByteOrderMSB = True\nHeaderSize = -1\nElementDataFile = v",
            {"v": b"junk" + VOLUME.astype(">i2").tobytes()},
        ),
        ("HeaderSize = 2\nElementDataFile = v", {"v": b"ab" + VOLUME.astype("<i2").tobytes()}),
        (
            "BinaryData = False\nElementDataFile = v",
            {"v": " ".join(map(str, VOLUME.flat)).encode()},
        ),
        (
            "ElementDataFile = s%d 0 5 1",
            {f"s{z}": s.astype("<i2").tobytes() for z, s in enumerate(VOLUME)},
        ),
        (
            "ElementDataFile = LIST\n" + "\n".join("abcdef"),
            {n: s.astype("<i2").tobytes() for n, s in zip("abcdef", VOLUME)},
        ),
    ],
)
def test_metaimage_headers_as_people_type_them(tmp_path, header, files):
    import SimpleITK as sitk

    start = "ObjectType = Image\nNDims = 3\nDimSize = 11 9 6\nElementType = MET_SHORT\n"
    (tmp_path / "a.mhd").write_text(f"{start}{header}\n")
    for name, content in files.items():
        (tmp_path / name).write_bytes(content + b"\n" * ("False" in header))
    assert np.array_equal(sitk.GetArrayFromImage(sitk.ReadImage(tmp_path / "a.mhd")), VOLUME)
    assert births(ms.read(tmp_path / "a.mhd")) == births(VOLUME)


def test_a_folder_that_may_be_no_stack(tmp_path):
    for z in (1, 2, 4):
        Image.fromarray(VOLUME[z]).save(tmp_path / f"z{z}.png")
    with pytest.warns(UserWarning, match=r"missing between z2\.png and z4\.png"):
        ms.read(tmp_path)
    Image.fromarray(VOLUME[0, 1:]).save(tmp_path / "z3.png")
    with pytest.raises(ValueError, match=r"z1\.png and z3\.png differ in size"):
        ms.read(tmp_path)
    tifffile.imwrite(tmp_path / "whole.tif", VOLUME)
    with pytest.raises(ValueError, match=r"among '\.tif', '\.png'"):
        ms.read(tmp_path)
    with pytest.raises(ValueError, match=r"whole\.tif is not one slice"):
        ms.read(tmp_path, array=".tif")


def without(modules, script, *arguments):
    start = f"import sys\nsys.modules.update(dict.fromkeys({modules.split()}))\n"
    start += f"sys.path.insert(0, {str(Path(__file__).parents[1] / 'support')!r})\n"
    command = [sys.executable, "-c", start + textwrap.dedent(script), *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=200)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_a_missing_library_is_named(tmp_path):
    packages = {
        "h5": "h5py",
        "nc": "netCDF4",
        "mrc": "mrcfile",
        "fits": "astropy",
        "dcm": "pydicom",
    }
    for suffix in packages:
        (tmp_path / f"a.{suffix}").write_text("data")
    script = """
        import morse_sandwich as ms
        for path in sys.argv[1:]:
            try:
                ms.read(path)
            except ImportError as error:
                print(str(error).split("`")[1])
    """
    printed = without(" ".join(packages.values()), script, *(tmp_path / f"a.{s}" for s in packages))
    assert printed.splitlines() == [f"pip install {name}" for name in packages.values()]


def test_without_imagecodecs_a_tiff_is_right_or_asks_for_it(tmp_path):
    from volume_files import noise as typed_noise

    rng, common = np.random.default_rng(0), []
    for dtype in ("?", "u1", "i1", "u2", "i2", "u4", "i4", "f4", "f8"):
        for order in "<>":
            for codec, predictor in [
                ("lzw", False),
                ("lzw", True),
                ("zlib", True),
                ("packbits", False),
            ]:
                for colours in [(), (3,)][: 1 + (dtype != "?")]:
                    values = typed_noise(rng, (2, 9, 20, *colours), dtype)
                    path = tmp_path / f"{len(list(tmp_path.iterdir()))}.tif"
                    how = {"compression": codec, "predictor": predictor and dtype != "?"}
                    photometric = "rgb" if colours else "minisblack"
                    tifffile.imwrite(path, values, byteorder=order, photometric=photometric, **how)
                    np.save(path.with_suffix(".npy"), values)
                    common += [path.name] * (
                        dtype in ("u1", "u2", "f4") and order == "<" and not colours
                    )
    script = """
        import pathlib, numpy as np, morse_sandwich as ms
        from vtkmodules.util.numpy_support import vtk_to_numpy
        for path in pathlib.Path(sys.argv[1]).glob("*.tif"):
            try:
                values = vtk_to_numpy(ms.read(path).GetPointData().GetScalars())
            except ImportError as error:
                assert "pip install imagecodecs" in str(error)
                continue
            assert np.array_equal(values.ravel(), np.load(path.with_suffix(".npy")).ravel()), path
            print(path.name)
    """
    assert set(without("imagecodecs", script, tmp_path).split()) >= set(common) != set()


def test_the_filters_need_no_reader():
    script = """
        from morse_sandwich.filters import PersistenceFilter
        from vtkmodules.vtkImagingCore import vtkRTAnalyticSource
        source, dms = vtkRTAnalyticSource(), PersistenceFilter()
        dms.SetInputConnection(source.GetOutputPort())
        dms.Update()
        print(dms.GetOutputDataObject(0).GetNumberOfCells())
    """
    assert int(without("tifffile nibabel nrrd PIL h5py scipy", script)) > 1
