"""Random volumes, written by each format's own library in as many ways as it has.

A writer takes a generator and a folder, and gives the file with its right answer.
"""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation

INTEGERS = ["u1", "i1", "u2", "i2", "u4", "i4", "u8", "i8"]
NUMBERS = [*INTEGERS, "f4", "f8"]
WRITERS = {}


@dataclass
class Case:
    path: Path
    values: np.ndarray  # (z, y, x) or (y, x), masked where there is no data
    place: object = None  # a 3 by 4 affine, or a function, of (x, y, z) indices; None for identity
    read: dict = field(default_factory=dict)
    options: dict = field(default_factory=dict)


def writer(function):
    WRITERS[function.__name__] = function
    return function


def pick(rng, *choices):
    return choices[rng.integers(len(choices))]


def noise(rng, shape, dtype):
    """The whole range of the type."""
    dtype = np.dtype(dtype)
    if dtype.kind == "b":
        return rng.random(shape) < 0.5
    if dtype.kind == "f":
        return (rng.standard_normal(shape) * 100).astype(dtype)
    return rng.integers(np.iinfo(dtype).min, np.iinfo(dtype).max, shape, dtype, endpoint=True)


def size(rng, axes=3):
    return tuple(int(n) for n in rng.integers(2, [7, 12, 21][-axes:]))


def hyperstack(rng, dtype, shape=None, steps=(1, 1, 3), channels=(1, 1, 2)):
    """As (t, z, y, x, c), with the volume that is asked for, and how to ask."""
    count, colours = pick(rng, *steps), pick(rng, *channels)
    whole = noise(rng, (count, *(shape or size(rng)), colours), dtype)
    step, colour = int(rng.integers(count)), int(rng.integers(colours))
    asked = {"step": step} if count > 1 else {}, {"component": colour} if colours > 1 else {}
    return whole, whole[step, ..., colour], asked


def affine(spacing=(1, 1, 1), origin=(0, 0, 0), direction=None):
    return np.c_[(np.eye(3) if direction is None else direction) * np.array(spacing), origin]


def pose(rng):
    """A spacing, an origin and a rotation that may have flips."""
    turn = (
        Rotation.from_quat(rng.standard_normal(4)).as_matrix() if rng.random() < 0.7 else np.eye(3)
    )
    return rng.integers(1, 9, 3) / 4, rng.integers(-99, 99, 3) / 2, turn * rng.choice([-1, 1], 3)


def with_gaps(rng, values, fill):
    stored = np.where(rng.random(values.shape) < 0.1, values.dtype.type(fill), values)
    return stored, np.ma.masked_array(stored, stored == values.dtype.type(fill))


def tiff_layout(rng, dtype, codecs=(None, None, "zlib", "lzw", "packbits", "zstd", "lzma")):
    codec = pick(rng, *codecs)
    can_predict = codec in ("zlib", "lzw") and np.dtype(dtype).name not in (
        "bool",
        "int64",
        "uint64",
    )
    return {
        "byteorder": pick(rng, "<", ">"),
        "compression": codec,
        "predictor": bool(can_predict and rng.random() < 0.5),
        **pick(rng, {}, {"tile": (16, 16)}, {"rowsperstrip": 3}),
    }


@writer
def tiff(rng, folder):
    import tifffile

    dtype, path = pick(rng, *NUMBERS, "f2", "?"), folder / pick(rng, "a.tif", "A.TIFF")
    values = noise(rng, size(rng, pick(rng, 2, 3, 3)), dtype)
    how = {"bigtiff": rng.random() < 0.3, "photometric": "minisblack", **tiff_layout(rng, dtype)}
    if dtype == "u1" and rng.random() < 0.7:
        how |= {"photometric": "palette", "colormap": noise(rng, (3, 256), "u2")}
    how |= pick(rng, {}, {"metadata": None})
    if values.ndim == 3 and rng.random() < 0.4:
        for plane in values:
            tifffile.imwrite(path, plane, append=True, **how)
    else:
        tifffile.imwrite(path, values, **how)
    return Case(path, values)


@writer
def colour_tiff(rng, folder):
    import tifffile

    dtype, planar = pick(rng, "u1", "u2", "f4"), pick(rng, "contig", "separate")
    whole, values, (_, options) = hyperstack(rng, dtype, steps=[1], channels=[3, 4])
    stored = whole[0] if planar == "contig" else np.moveaxis(whole[0], -1, 1)
    how = tiff_layout(rng, dtype)
    tifffile.imwrite(folder / "a.tif", stored, photometric="rgb", planarconfig=planar, **how)
    return Case(folder / "a.tif", values, options=options)


@writer
def imagej(rng, folder):
    import tifffile

    whole, values, asked = hyperstack(rng, pick(rng, "u1", "u2", "f4"))
    spacing, origin, _ = pose(rng)
    said = {"axes": "TZCYX", "spacing": spacing[2], "unit": "um", "xorigin": origin[0]}
    how = pick(rng, {}, {"truncate": True}, {"compression": "zlib"}, {"byteorder": ">"})
    tifffile.imwrite(
        folder / "a.tif",
        np.moveaxis(whole, -1, 2),
        imagej=True,
        resolution=tuple(1 / spacing[:2]),
        metadata=said,
        **how,
    )
    return Case(folder / "a.tif", values, affine(spacing, (-origin[0] * spacing[0], 0, 0)), *asked)


@writer
def ome_tiff(rng, folder):
    import tifffile

    dtype, (spacing, _, _) = pick(rng, *NUMBERS[:6], "f4", "f8"), pose(rng)
    whole, values, (read, options) = hyperstack(rng, dtype)
    axes = "".join(rng.permutation(list("TZC"))) + "YX"
    stored = whole.transpose(["TZYXC".index(axis) for axis in axes])
    said = {"axes": axes, "PhysicalSizeX": spacing[0], "PhysicalSizeY": spacing[1]}
    said |= {"PhysicalSizeZ": spacing[2] * 1000, "PhysicalSizeZUnit": "nm", "Name": "cell"}
    how = {"photometric": "minisblack", **tiff_layout(rng, dtype)}
    with tifffile.TiffWriter(folder / "a.ome.tif", byteorder=how.pop("byteorder")) as file:
        if rng.random() < 0.3:
            file.write(noise(rng, (5, 6), "u1"), metadata={"Name": "label"})
            read["array"] = pick(rng, "cell", "1")
        overviews = int(rng.integers(2))
        file.write(stored, metadata=said, subifds=overviews, **how)
        if overviews:
            file.write(stored[..., ::2, ::2], subfiletype=1, **how)
    return Case(folder / "a.ome.tif", values, affine(spacing), read, options)


@writer
def geotiff(rng, folder):
    import tifffile

    dtype, fill = pick(
        rng, ("i2", -32768), ("f4", -3.4028234663852886e38), ("f8", -9999), ("u1", 0)
    )
    stored, values = with_gaps(rng, noise(rng, size(rng, 2), dtype), fill)
    (dx, dy, _), (x, y, _), _ = pose(rng)
    raster_type = pick(rng, 1, 2)
    tags = [
        (33550, "d", 3, (dx, dy, 0), True),
        (33922, "d", 6, (0, 0, 0, x, y, 0), True),
        (34735, "H", 8, (1, 1, 0, 1, 1025, 0, 1, raster_type), True),
    ]
    by_flags = rng.random() < 0.3
    tags += [(42113, "s", 0, repr(fill), True)] * (not by_flags)
    with tifffile.TiffWriter(folder / "a.tif") as file:
        file.write(stored, extratags=tags, metadata=None, tile=(16, 16), compression="lzw")
        if by_flags:
            file.write(
                ~np.ma.getmaskarray(values), subfiletype=4, photometric="mask", metadata=None
            )
        file.write(stored[::2, ::2], subfiletype=1, metadata=None)
    half = 0.5 * (raster_type == 1)
    return Case(folder / "a.tif", values, affine((dx, -dy, 1), (x + half * dx, y - half * dy, 0)))


@writer
def picture(rng, folder):
    import imagecodecs
    from PIL import Image, ImageOps

    path = folder / pick(rng, "a.png", "a.png", "a.jpg", "a.bmp", "a.tif")
    kind = pick(rng, "grey", "colour", *("deep", "palette") * (path.suffix == ".png"))
    channels = {"colour": [3], "deep": [1, 2, 3, 4]}.get(kind, [1])
    whole, _, (_, options) = hyperstack(
        rng, "u2" if kind == "deep" else "u1", (1, *size(rng, 2)), [1], channels
    )
    pixels = whole[0, 0] if options else whole[0, 0, ..., 0]
    colour = (..., options["component"]) if options else ...
    if kind == "deep":
        path.write_bytes(imagecodecs.png_encode(np.ascontiguousarray(pixels)))
        return Case(path, pixels[colour], options=options)
    image, exif = Image.fromarray(pixels), Image.Exif()
    if kind == "palette":
        greys = rng.permutation(256).astype("u1")
        image.putpalette(np.repeat(greys, 3).tobytes())
        pixels = greys[pixels]
    exif[0x0112] = 1 if path.suffix == ".bmp" else int(rng.integers(1, 9))
    image.save(path, exif=exif)
    if path.suffix == ".jpg":
        pixels = np.asarray(Image.open(path))

    # Where Pillow shows each pixel.
    ids = Image.fromarray(
        np.arange(image.width * image.height, dtype="i4").reshape(image.height, -1)
    )
    ids.info["exif"] = exif.tobytes()
    shown = np.asarray(ImageOps.exif_transpose(ids))

    def place(x, y, z):
        row, column = np.argwhere(shown == y * image.width + x)[0]
        return column, row, 0

    return Case(path, pixels[colour], place, options=options)


@writer
def nifti(rng, folder):
    import nibabel

    dtype, name = pick(rng, *NUMBERS), pick(rng, "a.nii", "a.nii.gz", "a.img")
    whole, values, asked = hyperstack(rng, dtype)
    stored = whole.transpose(3, 2, 1, 0, 4)
    while stored.ndim > 3 and stored.shape[-1] == 1:
        stored = stored[..., 0]
    kind = getattr(nibabel, f"Nifti{pick(rng, 1, 2)}{'Pair' if name == 'a.img' else 'Image'}")
    image = kind(stored, None, kind.header_class(endianness=pick(rng, "<", ">")), dtype=dtype)
    spacing, origin, turn = pose(rng)
    place, form = affine(spacing, origin, turn), pick(rng, "sform", "qform", "sheared", None)
    if form == "sheared":
        place[0, 1] += 0.3
    if form is None:
        place = affine(spacing)
        image.header["pixdim"][1:4] = spacing
    else:
        (image.set_qform if form == "qform" else image.set_sform)(np.r_[place, [[0, 0, 0, 1]]], 1)
    if dtype == "i2":
        image.header.set_slope_inter(-0.5, 7)
        values = values * -0.5 + 7
    image.to_filename(folder / name)
    return Case(folder / name, values, place, *asked)


@writer
def itk(rng, folder):
    import SimpleITK as sitk

    path = folder / pick(rng, "a.mha", "a.mhd", "a.nrrd", "a.nhdr")
    whole, values, asked = hyperstack(rng, pick(rng, *NUMBERS))
    spacing, origin, turn = pose(rng)
    steps = []
    for step in whole:
        image = sitk.GetImageFromArray(step if asked[1] else step[..., 0], isVector=bool(asked[1]))
        image.SetSpacing(spacing), image.SetOrigin(origin), image.SetDirection(turn.ravel())
        steps.append(image)
    sitk.WriteImage(sitk.JoinSeries(steps) if asked[0] else steps[0], path, bool(rng.integers(2)))
    return Case(path, values, affine(spacing, origin, turn), *asked)


@writer
def flat_itk(rng, folder):
    import SimpleITK as sitk

    path, values = folder / pick(rng, "a.mha", "a.nrrd"), noise(rng, size(rng, 2), "f4")
    image, turn = sitk.GetImageFromArray(values), np.array([[0, -1, 0], [1, 0, 0], [0, 0, 1.0]])
    image.SetSpacing((2, 3)), image.SetOrigin((4, 5)), image.SetDirection(turn[:2, :2].ravel())
    sitk.WriteImage(image, path)
    return Case(path, values, affine((2, 3, 1), (4, 5, 0), turn))


@writer
def nrrd(rng, folder):
    import nrrd

    encoding = pick(rng, "raw", "gzip", "bzip2", "ascii")
    whole, values, asked = hyperstack(rng, pick(rng, *NUMBERS[: 6 if encoding == "ascii" else 10]))
    spacing, origin, turn = pose(rng)
    is_there = np.array([bool(asked[1]), True, True, True, bool(asked[0])])
    stored = whole.reshape(np.array(whole.shape)[is_there[::-1]])
    header = {"encoding": encoding}
    if not is_there[[0, 4]].any() and rng.random() < 0.5:
        header["spacings"], place = spacing, affine(spacing)
    else:
        place, none = affine(spacing, origin, turn), [np.nan] * 3
        header["kinds"] = list(
            np.array(["vector", *["domain"] * 3, pick(rng, "list", "time")])[is_there]
        )
        header["space directions"] = np.array([none, *place.T[:3], none])[is_there]
        header |= {"space": "right-anterior-superior", "space origin": origin}
    stored = stored.astype(stored.dtype.newbyteorder(pick(rng, "<", ">")))
    path = folder / pick(rng, "a.nrrd", "a.nhdr")
    nrrd.write(str(path), stored, header, index_order="C")
    return Case(path, values, place, *asked)


@writer
def mrc(rng, folder):
    import mrcfile

    values = noise(rng, size(rng), pick(rng, "i1", "i2", "u2", "f2", "f4"))
    path = folder / pick(rng, "a.mrc", "a.ccp4", "a.map.gz")
    spacing, origin, _ = pose(rng)
    order, start = rng.permutation(3), rng.integers(-9, 9, 3)
    with mrcfile.new(path, compression="gzip" if path.suffix == ".gz" else None) as file:
        file.set_data(values.astype(values.dtype.newbyteorder(pick(rng, "<", ">"))))
        file.voxel_size, header = tuple(spacing), file.header
        header.mapc, header.mapr, header.maps = order + 1
        header.cellb.gamma = gamma = pick(rng, 90, 120)
        cell = np.array(
            [[1, np.cos(np.radians(gamma)), 0], [0, np.sin(np.radians(gamma)), 0], [0, 0, 1]]
        )
        steps = (cell * spacing)[:, order]
        if rng.random() < 0.5:
            header.origin = tuple(origin)
        else:
            (header.nxstart, header.nystart, header.nzstart), origin = start, steps @ start
    return Case(path, values, np.c_[steps, origin])


@writer
def fits(rng, folder):
    from astropy.io import fits
    from astropy.wcs import WCS

    stored = values = noise(rng, size(rng, pick(rng, 2, 3)), dtype := pick(rng, *NUMBERS))
    spacing, origin, turn = pose(rng)
    world = WCS(naxis=(axes := values.ndim))
    world.wcs.cdelt, world.wcs.crval, world.wcs.crpix = spacing[:axes], origin[:axes], [3] * axes
    world.wcs.pc = turn if axes == 3 else [[0, 1], [-1, 0]]
    header = world.to_header()
    if dtype == "i2":
        (stored, values), header["BLANK"] = with_gaps(rng, values, -5), -5
    unit, read = pick(rng, "primary", "second", *["packed"] * (dtype in INTEGERS[2:6])), {}
    units = [fits.PrimaryHDU(stored, header)]
    if unit == "packed":
        units = [fits.PrimaryHDU(), fits.CompImageHDU(stored, header)]
    elif unit == "second":
        units, read = (
            [fits.PrimaryHDU(np.eye(3)), fits.ImageHDU(stored, header, "SCI")],
            {"array": "SCI"},
        )
    fits.HDUList(units).writeto(path := folder / pick(rng, "a.fits", "a.fits.gz"))
    return Case(path, values, lambda *at: [*world.wcs_pix2world([at[:axes]], 0)[0], 0][:3], read)


@writer
def hdf5(rng, folder):
    import h5py

    whole, values, (read, _) = hyperstack(rng, pick(rng, *NUMBERS, "f2", "?"), channels=[1])
    stored = whole[..., 0] if read else pick(rng, values, whole)
    how = pick(rng, {}, {"compression": "gzip", "shuffle": True}, {"compression": "lzf"})
    spacing, place = pose(rng)[0], None
    with h5py.File(folder / "a.h5", "w") as file:
        file["about/text"], file["about/dose"] = "a scan", 3.5
        dtype = stored.dtype.newbyteorder(pick(rng, "<", ">"))
        data = file.create_dataset("scan/raw", data=stored, dtype=dtype, fillvalue=0, **how)
        if stored.ndim < 5 and rng.random() < 0.5:
            data.attrs["element_size_um"], place = spacing[::-1], affine(spacing)
        if rng.random() < 0.5:
            file["scan/dark"], read["array"] = np.eye(3), pick(rng, "scan/raw", "/scan/raw")
    return Case(folder / "a.h5", values, place, read)


def labelled(rng):
    """A Dataset with named axes in any order, its wanted volume, where that is, and how to ask."""
    import xarray

    whole, values, (read, options) = hyperstack(rng, pick(rng, *NUMBERS))
    names = ["depth", *pick(rng, ("lat", "lon"), ("y", "x"), ("x", "y"), ("row", "column"))]
    ticks = [
        pick(rng, 1, -1) * pick(rng, np.arange(n) / 4 + 7, np.cumsum(rng.random(n) + 0.1))
        for n in values.shape
    ]
    coordinates = dict(zip(names, ticks))
    coordinates["time"] = np.datetime64("2020-01-01", "ns") + np.arange(
        len(whole)
    ) * np.timedelta64(1, "D")
    data = xarray.DataArray(whole, coordinates, ["time", *names, "band"])
    others = list(names)
    for axis in ("time", "band"):
        others.insert(rng.integers(len(others) + 1), axis)

    def place(x, y, z):
        across = [ticks[2][x], ticks[1][y]]
        return *across[:: -1 if names[1] == "x" else 1], ticks[0][z]

    return data.transpose(*others).to_dataset(name="heat"), values, place, read, options


@writer
def xarray(rng, folder):
    dataset, values, place, read, options = labelled(rng)
    encoding = {}
    if values.dtype.kind == "f" and rng.random() < 0.7:
        dataset["heat"] = (dataset.heat.round().astype("f8") / 4).where(dataset.heat < 100)
        values = np.ma.masked_array(values.round().astype("f8") / 4, values >= 100)
        packed = {"dtype": "i2", "scale_factor": 0.25, "add_offset": 3.0, "_FillValue": -32767}
        encoding = pick(rng, {"_FillValue": 1e35}, packed)
    if rng.random() < 0.5:
        dataset["other"], read["array"] = dataset.heat * 0, "heat"
    if rng.random() < 0.5:
        dataset.to_zarr(
            path := folder / "a.zarr",
            encoding={"heat": encoding},
            zarr_format=pick(rng, 2, 3),
            consolidated=False,
        )
    else:
        kind = "NETCDF4" if values.dtype.name not in ("int16", "float64") else "NETCDF3_64BIT"
        path = folder / ("a.nc" if kind != "NETCDF4" else pick(rng, "a.nc", "a.h5"))
        dataset.to_netcdf(path, format=kind, encoding={"heat": encoding}, engine="netcdf4")
    return Case(path, values, place, read, options)


@writer
def zarr(rng, folder):
    import zarr

    version, dtype = pick(rng, 2, 3), pick(rng, *NUMBERS)
    if rng.random() < 0.3:
        values = noise(rng, size(rng), dtype)
        values[:2] = 0  # Chunks of the fill value are not written, and are data all the same.
        zarr.create_array(folder / "store", data=values, chunks=(2, 3, 4), zarr_format=version)
        return Case(folder / "store", values)

    whole, values, asked = hyperstack(rng, dtype)
    spacing, origin, _ = pose(rng)
    group, stored = (
        zarr.open_group(folder / "a.ome.zarr", zarr_format=version),
        np.moveaxis(whole, -1, 1),
    )
    levels = []
    for level in (0, 1):
        group.create_array(str(level), data=stored[..., :: 1 + level, :: 1 + level])
        scale = [9, 1, *(spacing[::-1] * [1, 1 + level, 1 + level] / 2)]
        changes = [
            {"type": "scale", "scale": scale},
            {"type": "translation", "translation": [0, 0, *origin[::-1] / 2]},
        ]
        levels.append({"path": str(level), "coordinateTransformations": changes})
    kinds = {"t": "time", "c": "channel"}
    pyramid = {
        "axes": [{"name": name, "type": kinds.get(name, "space")} for name in "tczyx"],
        "datasets": levels,
        "coordinateTransformations": [{"type": "scale", "scale": [1, 1, 2, 2, 2]}],
    }
    said = {"multiscales": [pyramid]}
    group.attrs.update(said if version == 2 else {"ome": said})
    group.create_group("labels").create_array("cells", data=np.eye(3))
    return Case(folder / "a.ome.zarr", values, affine(spacing, origin), *asked)


@writer
def archive(rng, folder):
    import hdf5storage
    from scipy.io import savemat

    values = noise(rng, size(rng, pick(rng, 2, 3)), pick(rng, *NUMBERS, "?"))
    arrays, read = {"scan": pick(rng, values, np.asfortranarray(values)), "dose": np.array(3.0)}, {}
    if rng.random() < 0.5:
        arrays["dark"], read = np.eye(3), {"array": "scan"}
    name, write = pick(
        rng,
        ("a.npz", lambda path: np.savez(path, **arrays)),
        ("a.npz", lambda path: np.savez_compressed(path, **arrays)),
        ("a.mat", lambda path: savemat(path, {**arrays, "note": "text"}, do_compression=True)),
        ("a.mat", lambda path: hdf5storage.savemat(str(path), {**arrays, "note": "text"})),
    )
    write(folder / name)
    return Case(folder / name, values, read=read)


def dicom_header(pixels, series):
    import pydicom

    data = pydicom.Dataset()
    data.file_meta = pydicom.dataset.FileMetaDataset()
    data.file_meta.TransferSyntaxUID = pydicom.uid.ExplicitVRLittleEndian
    data.SOPClassUID, data.SeriesInstanceUID = pydicom.uid.CTImageStorage, f"1.2.{series}"
    data.SeriesNumber = series
    data.set_pixel_data(pixels, "MONOCHROME2", 8 * pixels.itemsize)
    return data


def item(**values):
    import pydicom

    data = pydicom.Dataset()
    for name, value in values.items():
        setattr(data, name, value)
    return [data]


@writer
def dicom(rng, folder):
    whole, values, (read, _) = hyperstack(rng, pick(rng, "u1", "u2", "i2"), channels=[1])
    spacing, origin, turn = pose(rng)
    turn = turn.round(8)
    turn[:, 2] = (
        np.cross(turn[:, 0], turn[:, 1]) + pick(rng, 0, 0.3) * turn[:, 1]
    )  # A tilted gantry.
    place = affine(spacing, origin, turn)
    slope, intercept = pick(rng, (1, 0), (1, -1024), (0.5, 2))
    padding = int(values.flat[0])
    values = np.ma.masked_array(values * float(slope) + intercept, values == padding)
    pitch, cosines = [spacing[1], spacing[0]], turn[:, :2].T.ravel().tolist()
    frames = rng.permutation(list(np.ndindex(whole.shape[:2]))).tolist()

    def position(z):
        return (place @ (0, 0, z, 1)).round(6).tolist()

    def save(data, name):
        data.add_new("PixelPaddingValue", "SS" if whole.dtype.kind == "i" else "US", padding)
        if rng.random() < 0.3:
            data.compress("1.2.840.10008.1.2.5")  # run lengths
        data.save_as(folder / name, enforce_file_format=True)

    if rng.random() < 0.3:
        data = dicom_header(np.stack([whole[t, z, ..., 0] for t, z in frames]), 1)
        data.SharedFunctionalGroupsSequence = item(
            PixelMeasuresSequence=item(PixelSpacing=pitch),
            PlaneOrientationSequence=item(ImageOrientationPatient=cosines),
            PixelValueTransformationSequence=item(RescaleSlope=slope, RescaleIntercept=intercept),
        )
        data.PerFrameFunctionalGroupsSequence = [
            item(
                PlanePositionSequence=item(ImagePositionPatient=position(z)),
                FrameContentSequence=item(TemporalPositionIndex=t + 1),
            )[0]
            for t, z in frames
        ]
        save(data, "a.dcm")
        return Case(folder / "a.dcm", values, place, read)

    suffix = pick(rng, ".dcm", "")
    for number, (t, z) in enumerate(frames):
        data = dicom_header(whole[t, z, ..., 0], 1)
        data.PixelSpacing, data.ImageOrientationPatient = pitch, cosines
        data.ImagePositionPatient, data.InstanceNumber = position(z), 100 * t - z
        data.RescaleSlope, data.RescaleIntercept = slope, intercept
        save(data, f"IM{number}{suffix}")
    if rng.random() < 0.3:
        save(dicom_header(whole[0, 0, ..., 0], 2), "scout.dcm")
        read["array"] = "1"
    return Case(folder, values, place, read)


@writer
def itk_dicom(rng, folder):
    import SimpleITK as sitk

    values = noise(rng, size(rng, 2), "i2")
    image = sitk.GetImageFromArray(values[None])
    image.SetSpacing((0.5, 2, 1)), image.SetOrigin((3, 4, 5)), image.SetMetaData("0008|0060", "CT")
    sitk.WriteImage(image, folder / "a.dcm")
    return Case(folder / "a.dcm", values, affine((0.5, 2, 1), (3, 4, 5)))


@writer
def slices(rng, folder):
    from PIL import Image

    values, first = noise(rng, size(rng), pick(rng, "u1", "u2")), int(rng.integers(-3, 10))
    name = pick(rng, "z_{}.png", "Scan 2 ({}).TIF", "{}.tiff")
    for z, plane in enumerate(values):
        Image.fromarray(plane).save(
            folder / name.format(z + (abs(first) if "(" in name else first))
        )
    (folder / "notes.txt").write_text("a scan")
    (folder / f"._{name.format(0)}").write_text("what macOS leaves")
    return Case(folder, values)


@writer
def cube(rng, folder):
    """There is no small library that writes these, so this follows Gaussian's manual."""
    whole, values, (_, options) = hyperstack(rng, "f8", steps=[1], channels=[1, 2, 11])
    spacing, origin, turn = pose(rng)
    place, count, digits = affine(spacing, origin, turn).round(6), whole.shape[-1], pick(rng, 5, 12)
    has_orbitals = rng.random() < 0.5
    lines = ["a title", "a comment", " ".join(map(str, [-1 if has_orbitals else 1, *place[:, 3]]))]
    lines[-1] += f" {count}" * (not has_orbitals)
    lines += [" ".join(map(str, [n, *step])) for n, step in zip(values.shape[::-1], place.T)]
    lines.append("8 8.0 0.0 0.0 0.0")
    numbers = [count, *range(count)] * has_orbitals
    lines += [" ".join(map(str, numbers[i : i + 10])) for i in range(0, len(numbers), 10)]
    rows = whole[0].transpose(2, 1, 0, 3).reshape(-1, count * len(values))
    lines += ["".join(f" {v:.{digits}E}" for v in row) for row in rows]
    (folder / "a.cube").write_bytes(pick(rng, "\n", "\r\n").join([*lines, ""]).encode())
    values = np.vectorize(lambda v: float(f"{v:.{digits}E}"))(values)
    return Case(folder / "a.cube", values.astype("f4" if digits == 5 else "f8"), place, {}, options)


@writer
def time_series(rng, folder):
    import h5py
    import pyvista as pv

    whole, values, (read, _) = hyperstack(rng, pick(rng, "f4", "f8", "i4"), channels=[1])
    spacing, origin, _ = pose(rng)
    if rng.random() < 0.5:
        entries = []
        for t, step in enumerate(whole):
            grid = pv.ImageData(dimensions=values.shape[::-1], spacing=spacing, origin=origin)
            grid["f"] = step.ravel()
            grid.save(folder / f"{t}.vti")
            entries.insert(0, f'<DataSet timestep="{t * 5.5}" part="0" file="{t}.vti"/>')
        text = f'<VTKFile type="Collection"><Collection>{"".join(entries)}</Collection></VTKFile>'
        (folder / "a.pvd").write_text(text)
        return Case(folder / "a.pvd", values, affine(spacing, origin), read)

    def listed(numbers):
        return " ".join(map(str, numbers))

    grids, kind = [], "Float" if values.dtype.kind == "f" else "Int"
    with h5py.File(folder / "heavy.h5", "w") as file:
        for t, step in enumerate(whole):
            file[f"f{t}"] = step[..., 0]
            grids.append(f"""<Grid Name="g" GridType="Uniform"><Time Value="{t / 2}"/>
                <Topology TopologyType="3DCoRectMesh" Dimensions="{listed(values.shape)}"/>
                <Geometry GeometryType="ORIGIN_DXDYDZ">
                <DataItem Dimensions="3" Format="XML">{listed(origin[::-1])}</DataItem>
                <DataItem Dimensions="3" Format="XML">{listed(spacing[::-1])}</DataItem></Geometry>
                <Attribute Name="f" Center="Node"><DataItem Dimensions="{listed(values.shape)}"
                NumberType="{kind}" Precision="{values.itemsize}"
                Format="HDF">heavy.h5:/f{t}</DataItem>
                </Attribute></Grid>""")
    series = f'<Grid GridType="Collection" CollectionType="Temporal">{"".join(grids)}</Grid>'
    (folder / "a.xmf").write_text(f'<Xdmf Version="2.0"><Domain>{series}</Domain></Xdmf>')
    return Case(folder / "a.xmf", values, affine(spacing, origin), read)
