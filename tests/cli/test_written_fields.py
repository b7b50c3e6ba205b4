"""A field that we write lies where other programs put its source, with the same gaps."""

from xml.etree import ElementTree

import nibabel
import nrrd
import numpy as np
import pytest
import pyvista as pv
import rasterio
import SimpleITK as sitk
import tifffile
import xarray
from scipy.spatial.transform import Rotation

import morse_sandwich as ms
from morse_sandwich._cli import main
from samples import noise

pytestmark = pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning")

SHAPE = (4, 5, 6)
CORNERS = [(0, 0, 0), (5, 0, 0), (0, 4, 0), (0, 0, 3)]
TO_RAS = np.array([-1, -1, 1])


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("morse_sandwich._cli.worker.find_format", lambda _: None)  # No child.


def scan(seed, is_turned=True, is_moved=True):
    rng = np.random.default_rng(seed)
    image = sitk.GetImageFromArray(rng.permutation(120).reshape(SHAPE).astype("i2"))
    image.SetSpacing(rng.uniform(0.3, 3, 3).round(2))
    image.SetOrigin(rng.uniform(-90, 90, 3).round(2) * is_moved)
    if is_turned:
        image.SetDirection(Rotation.from_rotvec(rng.normal(size=3)).as_matrix().ravel())
    return image


def dicom_series(image, folder):
    folder.mkdir()
    writer, axes = sitk.ImageFileWriter(), np.reshape(image.GetDirection(), (3, 3))
    writer.KeepOriginalImageUIDOn()
    for z in range(SHAPE[0]):
        plane = image[:, :, z]
        for tag, value in {
            "0008|0060": "CT",
            "0020|000e": "1.2.3.4",
            "0020|0032": "\\".join(
                f"{x:.6f}" for x in image.TransformIndexToPhysicalPoint((0, 0, z))
            ),
            "0020|0037": "\\".join(f"{x:.8f}" for x in axes.T[:2].ravel()),
        }.items():
            plane.SetMetaData(tag, value)
        writer.SetFileName(str(folder / f"{z}.dcm"))
        writer.Execute(plane)
    return sitk.ReadImage(sitk.ImageSeriesReader.GetGDCMSeriesFileNames(str(folder)))


def source(kind, seed, folder):
    """The file's name, and the image as ITK reads it."""
    image, name = scan(seed, kind not in ("vtk", "mrc"), kind != "mrc"), f"in.{kind}"
    steps = np.reshape(image.GetDirection(), (3, 3)) * image.GetSpacing()
    if kind == "dicom":
        return name, dicom_series(image, folder / name)
    if kind == "ras.nrrd":
        header = {"space": "RAS", "space directions": steps.T, "space origin": image.GetOrigin()}
        nrrd.write(name, sitk.GetArrayFromImage(image), header, index_order="C")
    elif kind == "microns.nii":
        affine = np.vstack([np.column_stack([steps, image.GetOrigin()]), [0, 0, 0, 1]])
        written = nibabel.Nifti1Image(sitk.GetArrayFromImage(image).T, affine)
        written.header.set_xyzt_units("micron")
        written.to_filename(name)
    else:
        sitk.WriteImage(image, name)
    return name, sitk.ReadImage(name)


def corners(image):
    return np.array([image.TransformIndexToPhysicalPoint(corner) for corner in CORNERS])


SCANS = ["mha", "mhd", "nrrd", "ras.nrrd", "nii.gz", "microns.nii", "dicom", "vtk", "mrc"]


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("output", ["out.nii", "out.nii.gz", "out.nrrd"])
@pytest.mark.parametrize("kind", SCANS)
def test_a_scan_lies_on_its_source(tmp_path, kind, output, seed):
    name, image = source(kind, seed, tmp_path)
    assert main(["simplify", name, "-o", output]) == 0
    written, size = sitk.ReadImage(output), min(image.GetSpacing())
    assert np.array_equal(sitk.GetArrayFromImage(written), sitk.GetArrayFromImage(image))
    np.testing.assert_allclose(corners(written), corners(image), atol=size / 1000)
    if ".nii" in output:
        read = nibabel.load(output)
        to_mm = 1e-3 if read.header.get_xyzt_units()[0] == "micron" else 1
        placed = nibabel.affines.apply_affine(read.affine, CORNERS) * to_mm
        np.testing.assert_allclose(placed, corners(image) * TO_RAS, atol=size / 1000)


@pytest.mark.parametrize("kind", SCANS)
def test_a_tiff_keeps_the_voxel_size_and_vtk_the_place(tmp_path, capfd, kind):
    name, image = source(kind, 2, tmp_path)
    assert main(["segment", name, "-o", "out.tif"]) == main(["segment", name, "-o", "o.vtu"]) == 0
    assert ("not this grid's place" in capfd.readouterr().err) == (kind != "mrc" and kind != "vtk")
    to_mm = 1e-3 if kind == "microns.nii" else 1
    np.testing.assert_allclose(
        np.multiply(ms.read("out.tif").GetSpacing(), to_mm), image.GetSpacing(), rtol=1e-4
    )
    assert np.array_equal(tifffile.imread("out.tif"), pv.read("o.vtu")["Basin"].reshape(SHAPE))
    # VTK's files have no anatomy, so they keep the source's own coordinates.
    flip = TO_RAS if "nii" in kind or "ras" in kind else 1
    ids = [np.ravel_multi_index(corner[::-1], SHAPE) for corner in CORNERS]
    np.testing.assert_allclose(
        pv.read("o.vtu").points[ids] * to_mm * flip, corners(image), atol=1e-3
    )


def test_a_microscope_stack_keeps_its_unit():
    values, said = np.arange(120, dtype="u2").reshape(SHAPE), {"axes": "ZYX", "unit": "um"}
    tifffile.imwrite(
        "in.tif", values, imagej=True, resolution=(4, 2), metadata=said | {"spacing": 3}
    )
    for output in ("out.tif", "out.nii"):
        assert main(["segment", "in.tif", "-o", output]) == 0
    with tifffile.TiffFile("out.tif") as file:
        notes, resolution = file.imagej_metadata, file.pages[0].resolution
    assert (notes["unit"], notes["spacing"], resolution) == ("um", 3, (4, 2))
    header = nibabel.load("out.nii").header
    assert (header.get_zooms(), header.get_xyzt_units()[0]) == ((0.25, 0.5, 3), "micron")


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("gaps", ["nodata", "nan", "mask", "mask file", "world file", "netcdf"])
def test_a_map_keeps_its_place_and_its_gaps(gaps, seed):
    rng = np.random.default_rng(seed)
    heights, gone = rng.integers(1, 900, (7, 9)).astype("f4"), rng.random((7, 9)) < 0.2
    place = rasterio.Affine(30, 0, 5e5 + seed, 0, -20, 4e6)
    name, crs = "in.tif", "EPSG:32633"
    if gaps == "netcdf":
        x, y = place.c + 30 * (np.arange(9) + 0.5), place.f - 20 * (np.arange(7) + 0.5)
        field = ("y", "x"), np.where(gone, np.nan, heights), {"grid_mapping": "crs"}
        mapping = (), 0, {"crs_wkt": rasterio.CRS.from_string(crs).to_wkt()}
        data = xarray.Dataset({"h": field, "crs": mapping}, {"x": x, "y": y})
        data.to_netcdf(name := "in.nc", encoding={"h": {"_FillValue": -9999}})
    else:
        place = rasterio.Affine(*(np.array(place[:6]) + np.array([0, 5, 0, 7, 0, 0]) * (seed == 2)))
        fill = {"nodata": -9999, "nan": np.nan, "world file": 0}.get(gaps)
        how = {"driver": "GTiff"}
        if gaps == "world file":
            name, crs, heights = "in.png", None, heights.astype("u2")
            how = {"driver": "PNG", "worldfile": "YES"}
        with (
            rasterio.Env(GDAL_TIFF_INTERNAL_MASK=gaps == "mask"),
            rasterio.open(
                name,
                "w",
                width=9,
                height=7,
                count=1,
                dtype=heights.dtype,
                crs=crs,
                transform=place,
                nodata=fill,
                **how,
            ) as file,
        ):
            file.write(heights if fill is None else np.where(gone, fill, heights), 1)
            if fill is None:
                file.write_mask(~gone)
    for command in ("simplify", "segment"):
        assert main([command, name, "-o", "out.tif"]) == 0
        with rasterio.open("out.tif") as file:
            assert file.transform.almost_equals(place) and (crs is None or file.crs == crs)
            found = file.read(1, masked=True)
        assert np.array_equal(found.mask, gone)
        assert command == "segment" or np.array_equal(found[~gone], heights[~gone])
    for output in ("out.npy", "out.nrrd", "out.nii"):
        assert main(["simplify", name, "-o", output]) == 0
    for found in (
        np.load("out.npy"),
        nrrd.read("out.nrrd")[0].T,
        nibabel.load("out.nii").get_fdata().T,
    ):
        assert np.array_equal(np.isnan(found).reshape(gone.shape), gone)


@pytest.mark.parametrize(
    ("code", "is_geographic", "said"),
    [
        (6318, True, {}),
        (4647, False, {}),
        (4087, False, {"grid_mapping_name": "mercator"}),
        (7844, True, {"grid_mapping_name": "latitude_longitude"}),
        (4547, False, {"crs_wkt": 'PROJCRS["a",BASEGEOGCRS["b"]]'}),
        (6668, True, {"crs_wkt": 'GEOGCRS["a"]'}),
    ],
)
def test_the_kind_of_a_crs_is_not_guessed_from_its_number(tmp_path, code, is_geographic, said):
    import netCDF4

    with netCDF4.Dataset(tmp_path / "a.nc", "w") as file:
        for name in "yx":
            file.createDimension(name, 8)
            start = 30 if said or is_geographic else 5e5
            file.createVariable(name, "f8", (name,))[:] = start + np.arange(8)
        file.createVariable("crs", "i4").setncatts({"epsg_code": f"EPSG:{code}", **said})
        heights = file.createVariable("h", "f4", ("y", "x"))
        heights[:], heights.grid_mapping = noise((8, 8)), "crs"
    assert main(["segment", str(tmp_path / "a.nc"), "-o", str(tmp_path / "a.tif")]) == 0
    with tifffile.TiffFile(tmp_path / "a.tif") as written:
        key = "GeographicTypeGeoKey" if is_geographic else "ProjectedCSTypeGeoKey"
        assert written.geotiff_metadata[key] == code


def test_every_name_in_an_xml_file_is_escaped(tmp_path):
    grid, name = pv.RectilinearGrid(np.arange(4.0), np.arange(3.0)), 'R&D "<1>"'
    grid["f"], grid.field_data[name], grid.cell_data["v"] = noise(12), [1.0], np.zeros((6, 2))
    grid.GetCellData().GetArray("v").SetComponentName(0, name)
    grid.save(tmp_path / "a.vtk")
    assert main(["segment", str(tmp_path / "a.vtk"), "-o", str(tmp_path / "a.vtr")]) == 0
    arrays = list(ElementTree.parse(tmp_path / "a.vtr").iter("DataArray"))
    for key in ("Name", "ComponentName0"):
        assert name in [array.get(key) for array in arrays]
