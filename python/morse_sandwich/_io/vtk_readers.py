"""VTK's readers, by file extension, each set to read all that the file holds."""

from __future__ import annotations

import importlib
import importlib.util
import re
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkPartitionedDataSet
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline

from .._messages import warn
from .._types import VTKObject
from .._vtk.blocks import POINTS, blocks_of, to_numpy
from .._vtk.build import vtk_array, vtk_image
from .._vtk.messages import captured
from . import promises
from .promises.sizes import contents

# Several readers only warn when the data ends early.
_GRAVE = re.compile(r"error|prematur|unexpected|truncat|fail|could ?n.t|can ?not|unable", re.I)


def _plain(reader: VTKObject, path: Path) -> VTKObject:
    reader.Update()
    return reader.GetOutputDataObject(0)


def _legacy(reader: VTKObject, path: Path) -> VTKObject:
    for kind in ("Scalars", "Vectors", "Normals", "Tensors", "ColorScalars", "TCoords", "Fields"):
        getattr(reader, f"ReadAll{kind}On")()
    return _plain(reader, path)


def _pieces(reader: VTKObject, path: Path) -> VTKObject:
    """Read at once, the pieces would be one mesh that is torn along their borders."""
    reader.UpdateInformation()
    count, pieces = reader.GetNumberOfPieces(), vtkPartitionedDataSet()
    for i in range(count):
        reader.UpdatePiece(i, count, 0)
        piece = reader.GetOutputDataObject(0).NewInstance()
        piece.DeepCopy(reader.GetOutputDataObject(0))
        pieces.SetPartition(i, piece)
    return pieces


def _exodus(reader: VTKObject, path: Path) -> VTKObject:
    reader.UpdateInformation()
    for kind in (reader.NODAL, reader.ELEM_BLOCK):
        reader.SetAllArrayStatus(kind, 1)
    reader.GenerateGlobalNodeIdArrayOn()
    reader.GenerateObjectIdCellArrayOff()
    return _plain(reader, path)


def _cube(reader: VTKObject, path: Path) -> VTKObject:
    """The reader leaves the grid in index space; put it on the file's axes."""
    reader.Update()
    grid, matrix = reader.GetGridOutput(), reader.GetTransform().GetInverse().GetMatrix()
    to_world = np.array([[matrix.GetElement(i, j) for j in range(4)] for i in range(3)])
    spacing = np.linalg.norm(to_world[:, :3], axis=0)
    density = grid.GetPointData().GetScalars()
    if density is None or not spacing.all():
        raise ValueError("it has no grid")
    density.SetName((density.GetName() or "").strip() or "density")
    grid.SetOrigin(*to_world[:, 3])
    grid.SetSpacing(*spacing)
    grid.SetDirectionMatrix(*(to_world[:, :3] / spacing).ravel())
    return grid


def _nifti(reader: VTKObject, path: Path) -> VTKObject:
    """The reader gives the stored numbers, and leaves the header's scaling to us."""
    image = _plain(reader, path)
    _warn_of_time_steps(reader.GetTimeDimension())
    slope, intercept = reader.GetRescaleSlope(), reader.GetRescaleIntercept()
    stored = image.GetPointData().GetScalars()
    if stored is not None and slope != 0 and np.isfinite(slope) and (slope, intercept) != (1, 0):
        values = to_numpy(stored).astype(np.float64) * slope + intercept
        image.GetPointData().SetScalars(vtk_array(values, stored.GetName()))
    return image


def _obj(reader: VTKObject, path: Path) -> VTKObject:
    """Given normals or texture coordinates, the reader would give each face its own points."""
    text = re.sub(rb"(?m)^[ \t]*v[tn]\b.*$|(?<=\d)/\S*", b"", path.read_bytes())
    return _rewritten(reader, text)


def _ply(reader: VTKObject, path: Path) -> VTKObject:
    """The reader would split points at a texture's seams, and knows one name for a face's list."""
    reader.SetDuplicatePointsForFaceTexture(False)
    data = contents(path)
    header = data[: data.find(b"\nend_header")]
    renamed = re.sub(rb"\bvertex_index\b", b"vertex_indices", header)
    if renamed == header:
        return _plain(reader, path)
    return _rewritten(reader, renamed + data[len(header) :])


def _rewritten(reader: VTKObject, content: bytes) -> VTKObject:
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "copy")
        copy.write_bytes(content)
        reader.SetFileName(str(copy))
        return _plain(reader, copy)


class _Format(NamedTuple):
    reader: str
    check: Callable[[Path], None] | None = None
    read: Callable[[VTKObject, Path], VTKObject] = _plain


_FORMATS = {
    suffix: entry
    for suffixes, entry in {
        ".vti": _Format("IOXML.vtkXMLImageDataReader", promises.xml),
        ".vtr": _Format("IOXML.vtkXMLRectilinearGridReader", promises.xml),
        ".vts": _Format("IOXML.vtkXMLStructuredGridReader", promises.xml),
        ".vtp": _Format("IOXML.vtkXMLPolyDataReader", promises.xml),
        ".vtu": _Format("IOXML.vtkXMLUnstructuredGridReader", promises.xml),
        ".pvti": _Format("IOXML.vtkXMLPImageDataReader", promises.xml),
        ".pvtr": _Format("IOXML.vtkXMLPRectilinearGridReader", promises.xml),
        ".pvts": _Format("IOXML.vtkXMLPStructuredGridReader", promises.xml),
        ".pvtp": _Format("IOXML.vtkXMLPPolyDataReader", promises.xml, _pieces),
        ".pvtu": _Format("IOXML.vtkXMLPUnstructuredGridReader", promises.xml, _pieces),
        ".vtm": _Format("IOXML.vtkXMLMultiBlockDataReader", promises.xml),
        ".vtpd": _Format("IOXML.vtkXMLPartitionedDataSetReader", promises.xml),
        ".vtpc": _Format("IOXML.vtkXMLPartitionedDataSetCollectionReader", promises.xml),
        ".vtk": _Format("IOLegacy.vtkGenericDataObjectReader", promises.legacy, _legacy),
        ".vtkhdf .hdf": _Format("IOHDF.vtkHDFReader"),
        ".ex2 .exo .e .g": _Format("IOExodus.vtkExodusIIReader", promises.netcdf, _exodus),
        ".nii .nii.gz": _Format("IOImage.vtkNIFTIImageReader", promises.nifti, _nifti),
        ".mha .mhd": _Format("IOImage.vtkMetaImageReader", promises.metaimage),
        ".nrrd .nhdr": _Format("IOImage.vtkNrrdReader", promises.nrrd),
        ".tif .tiff": _Format("IOImage.vtkTIFFReader", promises.tiff),
        ".png": _Format("IOImage.vtkPNGReader", promises.png),
        ".slc": _Format("IOImage.vtkSLCReader", promises.slc),
        ".dem": _Format("IOImage.vtkDEMReader", promises.dem),
        ".cube .cub": _Format("IOChemistry.vtkGaussianCubeReader", promises.cube, _cube),
        ".stl": _Format("IOGeometry.vtkSTLReader", promises.stl),
        ".ply": _Format("IOPLY.vtkPLYReader", promises.ply, _ply),
        ".obj": _Format("IOGeometry.vtkOBJReader", read=_obj),
    }.items()
    for suffix in suffixes.split()
}


def format_of(path: Path) -> _Format:
    entry = next((e for end, e in _FORMATS.items() if path.name.lower().endswith(end)), None)
    if entry is None:
        raise ValueError(f"its extension is none of .npy .raw {' '.join(_FORMATS)}")
    return entry


def read_with_vtk(path: Path) -> VTKObject:
    entry = format_of(path)
    if entry.check is not None:
        promises.enforce(entry.check, path)
    try:
        return _read(path, entry)
    except ValueError:
        # VTK's wheels cannot decode LZW, which many TIFF files use.
        if entry.check is promises.tiff and importlib.util.find_spec("PIL"):
            return _tiff_with_pillow(path)
        raise


def _tiff_with_pillow(path: Path) -> VTKObject:
    from PIL import Image, ImageSequence

    try:
        with Image.open(path) as stack:
            pages = np.stack([np.asarray(page) for page in ImageSequence.Iterator(stack)])
    except MemoryError:
        raise
    except Exception as error:  # Pillow's decoders raise many kinds.
        raise ValueError(
            f"it is damaged, or a kind of TIFF that is not supported ({error})"
        ) from None
    return vtk_image(pages, has_components=pages.ndim == 4)


def _read(path: Path, entry: _Format) -> VTKObject:
    module, name = entry.reader.split(".")
    reader = getattr(importlib.import_module(f"vtkmodules.vtk{module}"), name)()
    with captured() as complaints:
        reader.SetFileName(str(path))
        data = entry.read(reader, path)
        grave = complaints.of_kind(errors=True) + list(
            filter(_GRAVE.search, complaints.of_kind(False))
        )
    if grave or data is None or reader.GetErrorCode():
        raise ValueError(
            f"it is damaged or cut short ({(grave or ['the reader failed'])[0][:300]})"
        )
    if module != "IOXML" and not any(block.count(POINTS) for block in blocks_of(data)):
        raise ValueError("the reader found no points in it")
    steps = vtkStreamingDemandDrivenPipeline.TIME_STEPS()
    _warn_of_time_steps(reader.GetOutputInformation(0).Length(steps))
    return data


def _warn_of_time_steps(count: int) -> None:
    if count > 1:
        warn(f"the file has {count} time steps, and only the first is read")
