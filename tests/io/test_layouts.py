"""Layouts beyond the plain one are read rightly, or are refused or warned of by name."""

import bz2
import gzip
import zlib
from pathlib import Path

import h5py
import netCDF4
import numcodecs
import numpy as np
import pydicom
import pytest
import pyvista as pv
import scipy.io
import tifffile
import xarray
import zarr
from PIL import Image

import morse_sandwich as ms

V = np.random.default_rng(0).integers(1, 1000, (4, 5, 6)).astype("u2")
pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def values(path, **options):
    data = ms.read(path, **options)
    return (
        (data if isinstance(data, np.ndarray) else pv.wrap(data).point_data.values()[0])
        .ravel()
        .tolist()
    )


def refused(path, cause, **options):
    with pytest.raises(ValueError, match=cause):
        ms.read(path, **options)


def warned(path, cause, **options):
    with pytest.warns(UserWarning, match=cause):
        ms.read(path, **options)


def dicom(pixels, **tags):
    data = pydicom.Dataset()
    data.SOPClassUID, data.file_meta = pydicom.uid.MRImageStorage, pydicom.FileMetaDataset()
    data.file_meta.TransferSyntaxUID = pydicom.uid.ExplicitVRLittleEndian
    data.set_pixel_data(pixels, "MONOCHROME2", 16)
    data.update(tags)
    data.save_as("a.dcm", enforce_file_format=True)
    return "a.dcm"


def test_dicom():
    refused(dicom(V[0], ImageType=["ORIGINAL", "PRIMARY", "M", "MOSAIC"]), "mosaic")
    refused(dicom(V, TotalPixelMatrixColumns=12), "whole slide")
    table = pydicom.Dataset()
    table.add_new("LUTDescriptor", "US", [1000, 0, 16])
    table.add_new("LUTData", "US", list(range(0, 5000, 5)))
    assert values(dicom(V[0], ModalityLUTSequence=[table])) == (5 * V[0]).ravel().tolist()
    gated = dicom(V, TimeSlotVector=[1, 1, 2, 2], SliceVector=[1, 2, 1, 2])
    assert values(gated, step=1) == V[2:].ravel().tolist()
    assert values(dicom(V, FrameTime=40), step=3) == V[3].ravel().tolist()


def test_hdf5_sources_and_links():
    layout = h5py.VirtualLayout(V.shape, V.dtype)
    layout[:2], layout[2:] = (h5py.VirtualSource(n, "d", (2, 5, 6)) for n in ("a.h5", "b.h5"))
    with h5py.File("a.h5", "w") as a, h5py.File("b.h5", "w") as b, h5py.File("all.h5", "w") as f:
        a["d"], b["d"] = V[:2], V[2:]
        f.create_virtual_dataset("d", layout)
        f["link"] = h5py.ExternalLink("b.h5", "d")
    warned("all.h5", "links to other files .* link")
    assert values("all.h5", array="d") == V.ravel().tolist()
    assert values("all.h5", array="link") == V[2:].ravel().tolist()
    Path("b.h5").unlink()
    for name in ("d", "link"):
        refused("all.h5", "b.h5.* is missing", array=name)


def test_hdf5_of_microscopes():
    with h5py.File("bdv.h5", "w") as file:
        file["t00000/s00/0/cells"] = (V * 60).view("i2")
        file["s00/resolutions"] = [[1.0, 1, 1]]
    assert values("bdv.h5", array="t00000/s00/0/cells") == (V * 60).ravel().tolist()
    with h5py.File("imaris.h5", "w") as file:
        group = file.create_group("DataSet/ResolutionLevel 0/TimePoint 0/Channel 0")
        group["Data"] = np.pad(V, (0, 3))
        for axis, size in zip("ZYX", V.shape):
            group.attrs[f"ImageSize{axis}"] = np.frombuffer(str(size).encode(), "S1")
    assert values("imaris.h5") == V.ravel().tolist()


@pytest.mark.parametrize("axis", ["member", "valid_time", "realization", "month", "ens_0"])
def test_an_axis_of_steps_by_another_name(axis):
    xarray.Dataset({"v": ((axis, "y", "x"), V.astype("f4"))}).to_netcdf("a.nc")
    warned("a.nc", "4 time steps")
    assert values("a.nc", step=2) == V[2].ravel().tolist()


def test_netcdf():
    on_mesh = "node", [0, 5, 1.0], {"mesh": "mesh", "location": "node"}
    xarray.Dataset({"h": on_mesh}).to_netcdf("ugrid.nc")
    refused("ugrid.nc", "UGRID")
    xarray.Dataset({"h": ("nCells", [0, 5, 1.0])}).to_netcdf("mpas.nc")
    warned("mpas.nc", "nCells seems to list")
    with netCDF4.Dataset("packed.nc", "w") as file:
        file.createDimension("y", 5), file.createDimension("x", 6)
        variable = file.createVariable("v", "i2", ("y", "x"))
        variable.scale_factor = 0.01
        variable[:] = np.ma.masked_array(V[0] / 100, V[0] < 200)
    assert np.array_equal(ms.segment(ms.read("packed.nc")) == 0, V[0].ravel() < 200)


def test_zarr_with_its_axes_in_a_coordinate_system():
    group = zarr.open_group("a.zarr", mode="w")
    group["s0"] = V
    axes = [{"name": n, "type": "channel" if n == "c" else "space"} for n in "cyx"]
    scale = {"type": "scale", "scale": [1, 2, 3], "output": {"name": "w"}}
    level = {"path": "s0", "coordinateTransformations": [scale]}
    image = {"coordinateSystems": [{"name": "w", "axes": axes}], "datasets": [level]}
    group.attrs["ome"] = {"version": "0.6", "multiscales": [image]}
    data = ms.read("a.zarr")
    assert (data.GetDimensions(), data.GetSpacing()[:2]) == ((6, 5, 1), (3, 2))


CODECS = {
    2: [numcodecs.Blosc(), numcodecs.Zstd(), numcodecs.Zlib(), numcodecs.LZ4(), None],
    3: [zarr.codecs.BloscCodec(), zarr.codecs.ZstdCodec(), zarr.codecs.GzipCodec(), None],
}


@pytest.mark.parametrize("kept", [-1, -100, 20, 5])
@pytest.mark.parametrize(("version", "codec"), [(v, c) for v in CODECS for c in CODECS[v]])
def test_a_cut_chunk_of_zarr(version, codec, kept):
    """Noise is stored as it is, so nothing in it shows where it ends."""
    values = np.random.default_rng(0).integers(0, 256, (50, 70), "u1")
    group = zarr.open_group("a.zarr", zarr_format=version)
    group.create_array("g/v", data=values, chunks=(30, 35), compressors=codec)
    assert np.array_equal(ms.read("a.zarr"), values)
    chunk = Path("a.zarr/g/v", "0.1" if version == 2 else "c/0/1")
    chunk.write_bytes(chunk.read_bytes()[:kept])
    with pytest.raises(ValueError, match="cut short"):
        ms.read("a.zarr")


def test_alpha_is_a_mask_on_a_map_and_a_warning_in_a_picture():
    bands = np.dstack([*V[:3], (V[3] > 300) * 255]).astype("u1")
    place = [(33550, "d", 3, (30, 30, 0)), (33922, "d", 6, (0, 0, 0, 5e5, 4e6, 0))]
    tifffile.imwrite("a.tif", bands, photometric="rgb", extrasamples=[2], extratags=place)
    assert np.array_equal(ms.segment(ms.read("a.tif"), component=0) > 0, V[3].ravel() > 300)
    Image.fromarray(bands).save("a.png")
    warned("a.png", "alpha")


def test_what_is_skipped_is_named():
    scipy.io.savemat("a.mat", {"v": V, "scan": {"w": V}})
    warned("a.mat", "skipped: scan")
    Path("a.nc").write_bytes(b"GRIB" + bytes(200))
    refused("a.nc", "it is a GRIB file")


NRRD = "NRRD0004\ntype: uint8\ndimension: 2\nsizes: 4 4\nencoding: {}\n"
META = "NDims = 2\nDimSize = 4 4\nElementType = MET_UCHAR\n{}ElementDataFile = {}\n"
DEEP = "<a>" * 101 + "</a>" * 101


@pytest.mark.parametrize(
    ("name", "header", "pack"),
    [
        ("a.nrrd", NRRD.format("gzip") + "\n", gzip.compress),
        ("a.nrrd", NRRD.format("bzip2") + "\n", bz2.compress),
        ("a.mha", META.format("CompressedData = True\n", "LOCAL"), zlib.compress),
    ],
)
def test_inflation_beyond_the_header(name, header, pack):
    Path(name).write_bytes(header.encode() + pack(bytes(16)))
    assert values(name) == [0] * 16
    Path(name).write_bytes(header.encode() + pack(bytes(1 << 21)))
    refused(name, "more than 1,048,576 bytes beyond the 16")


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.mhd", META.format("", "a.mhd"), "names itself"),
        ("a.nhdr", NRRD.format("raw") + "data file: a.nhdr\n", "names itself"),
        ("a.xdmf", '<Xdmf xmlns:i="i"><i:include href="a.xdmf"/></Xdmf>', "includes itself"),
        ("a.xdmf", f"<Xdmf>{DEEP}</Xdmf>", "nested more than 100"),
        ("a.pvd", f"<VTKFile>{DEEP}</VTKFile>", "nested more than 100"),
        ("a.vti", f'<VTKFile type="ImageData">{DEEP}</VTKFile>', "nested more than 100"),
        (
            "a.vtm",
            '<VTKFile type="vtkMultiBlockDataSet"><vtkMultiBlockDataSet>'
            '<DataSet index="0" file="a.vtm"/></vtkMultiBlockDataSet></VTKFile>',
            "itself",
        ),
    ],
)
def test_a_file_that_has_no_bottom(name, text, cause):
    Path(name).write_text(text)
    refused(name, cause)
