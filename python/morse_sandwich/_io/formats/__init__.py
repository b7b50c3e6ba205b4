"""This module is the registry of the file formats that can be read.

Each is a module here with `read(path, request)`, which gives a NumPy array, a Raster or VTK data.
One whose files name others has `parts(path)` too.
A module imports its library only when it is called, as most are optional.
"""

from __future__ import annotations

import importlib
import re
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import Unreadable, damage_reported
from ..request import Request


class Format(NamedTuple):
    module: str
    suffixes: str
    can_crash: bool = True  # whether native code parses the file
    paraview_agrees: bool = False  # whether ParaView's own reader gives the same data
    is_lazy: bool = False  # whether it can be read a window at a time
    has_parts: bool = False  # whether it may be read from further files

    def read(self, path: Path, request: Request) -> Any:
        with damage_reported(path):
            return self._module().read(path, request)

    def parts(self, path: Path) -> list[Path]:
        """The further files that it names, whether or not they exist."""
        with damage_reported(path):
            return list(self._module().parts(path))

    def _module(self) -> Any:
        return importlib.import_module(f".{self.module}", __package__)


_ZARR, _SLICES, _DICOM = (
    Format("zarr", ".zarr", is_lazy=True, has_parts=True),
    Format("slices", "", has_parts=True),
    Format("dicom", ".dcm .ima"),
)
FORMATS = (
    Format("npy", ".npy", can_crash=False, is_lazy=True),
    Format("raw", ".raw", can_crash=False, is_lazy=True),
    Format("npz", ".npz", can_crash=False),
    Format("matlab", ".mat"),
    Format("hdf5", ".h5 .hdf5 .he5 .nxs .hdf", is_lazy=True, has_parts=True),
    _ZARR,
    Format("netcdf", ".nc .nc4 .cdf"),
    Format("tiff", ".tif .tiff .btf .tf8", has_parts=True),
    Format("picture", ".png .jpg .jpeg .bmp", has_parts=True),
    Format("nifti", ".nii .nii.gz .hdr .img", has_parts=True),
    Format("nrrd", ".nrrd .nhdr", has_parts=True),
    Format("metaimage", ".mha .mhd", has_parts=True),
    _DICOM,
    Format("mrc", ".mrc .mrcs .map .ccp4 .rec .mrc.gz .map.gz .ccp4.gz"),
    Format("fits", ".fits .fit .fts .fits.gz .fz"),
    Format("cube", ".cube .cub"),
    Format("slc", ".slc"),
    Format("dem", ".dem"),
    Format("vtk_xml", ".vti .vtr .vts .vtp .vtu", paraview_agrees=True),
    Format("vtk_xml", ".pvti .pvtr .pvts", paraview_agrees=True, has_parts=True),
    Format("vtk_xml", ".vtm .vtpd .vtpc .vthb .vth .htg", paraview_agrees=True, has_parts=True),
    Format("vtk_xml", ".pvtp .pvtu", has_parts=True),
    Format("legacy_vtk", ".vtk", paraview_agrees=True),
    Format("vtk_hdf", ".vtkhdf", paraview_agrees=True),
    Format("pvd", ".pvd", paraview_agrees=True, has_parts=True),
    Format("xdmf", ".xdmf .xmf", has_parts=True),
    Format("exodus", ".ex2 .exo .e .g .gen .exoii", paraview_agrees=True),
    Format("gmsh", ".msh"),
    Format("stl", ".stl", paraview_agrees=True),
    Format("ply", ".ply"),
    Format("obj", ".obj"),
    Format("off", ".off"),
)
# After a restart or a new mesh, a.e goes on as a.e-s002. A parallel run writes a.e.4.0 to a.e.4.3.
_EXODUS = r"(\.(?:ex2|exo|e|g|gen|exoii))"
_RESTART, _PIECE = re.compile(rf"{_EXODUS}-s\.?\d+$"), re.compile(rf"{_EXODUS}(-s\d+)?\.\d+\.\d+$")


def suffix_of(path: Path) -> str:
    """The known extension that the name ends in, in lower case; or else nothing."""
    known = (suffix for entry in FORMATS for suffix in entry.suffixes.split())
    name = _RESTART.sub(r"\1", path.name.lower())
    return next((suffix for suffix in known if name.endswith(suffix)), "")


def find_format(path: Path) -> Format | None:
    if path.is_dir():
        is_zarr = any((path / name).exists() for name in (".zarray", ".zgroup", "zarr.json"))
        return _ZARR if is_zarr else _SLICES
    suffix = suffix_of(path)
    # Scanners name their files with numbers alone.
    if suffix in ("", ".img") and path.is_file():
        with path.open("rb") as file:
            if file.read(132)[128:] == b"DICM":
                return _DICOM
    return next((entry for entry in FORMATS if suffix in entry.suffixes.split()), None)


def format_of(path: Path) -> Format:
    if (entry := find_format(path)) is None:
        if _PIECE.search(path.name.lower()):
            raise Unreadable("it is one rank's piece of an Exodus mesh; join the pieces with epu")
        suffixes = " ".join(entry.suffixes for entry in FORMATS)
        raise Unreadable(f"its extension is none of {suffixes}")
    return entry
