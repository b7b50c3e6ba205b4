"""XDMF, through VTK."""

from __future__ import annotations

from pathlib import Path
from xml.etree import ElementTree

from ..._base.checks import require
from ..._base.types import VTKObject
from ..errors import Unreadable
from ..parts.sizes import product, require_size
from ..parts.vtk_readers import read_with_vtk
from ..request import Request


def read(path: Path, request: Request) -> VTKObject:
    check(path)
    return read_with_vtk("IOXdmf2.vtkXdmfReader", path, request)


def check(path: Path) -> None:
    """The reader crashes, or drops an array in silence, if the values are not where it is told."""
    in_hdf5: dict[Path, list[tuple[str, int]]] = {}
    for item in ElementTree.parse(path).iter("DataItem"):
        if len(item) or "Reference" in item.attrib or "Dimensions" not in item.attrib:
            continue
        count, text = product(item.attrib["Dimensions"].split()), (item.text or "").strip()
        kind = item.get("Format", "XML").upper()
        if kind == "XML":
            require_size(count, len(text.split()), "numbers")
        elif kind == "BINARY":
            size = int(item.get("Seek", 0)) + count * int(item.get("Precision", 1))
            held = (path.parent / text).stat().st_size
            require_size(0 if "Compression" in item.attrib else size, held)
        elif kind == "HDF":
            file, _, name = text.rpartition(":")
            in_hdf5.setdefault(path.parent / file, []).append((name, count))
    for part, arrays in in_hdf5.items():
        if not part.is_file():
            raise Unreadable(f"its part {part} is missing")
        with require("h5py", "reading XDMF with its values in HDF5").File(part, "r") as held:
            for name, count in arrays:
                require_size(count, held[name].size if name in held else 0, f"numbers in {name}")
