"""XDMF, through VTK."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np

from ..._base.checks import require
from ..._base.messages import warn
from ..._base.types import VTKObject
from ..errors import Unreadable, refuse_itself
from ..reader_tools.hdf5_storage import check_storage
from ..reader_tools.sizes import numbers_in, product, refuse_deeper, require_size
from ..reader_tools.vtk_readers import read_with_vtk
from ..reader_tools.xml_tree import root_of
from ..request import Request

_WIDE = "has unsigned 64-bit values, which VTK's reader would cut to 32; write them as Int or Float"


def read(path: Path, request: Request) -> VTKObject:
    check(path)
    data = read_with_vtk("IOXdmf2.vtkXdmfReader", path, request)
    from ..._adapters.vtk.blocks import CELLS, POINTS, blocks_of

    held = {name for block in blocks_of(data) for at in (POINTS, CELLS) for name in block.names(at)}
    fields = (a for a in root_of(path).iter("Attribute") if a.get("Center", "").lower() != "grid")
    if skipped := sorted({field.get("Name", "") for field in fields} - held - {""}):
        warn(
            "these fields are not on its points or cells at this step, and are left out: "
            f"{', '.join(skipped)}"
        )
    return data


def parts(path: Path) -> Iterator[Path]:
    for element in root_of(path).iter():
        kind, text = element.get("Format", "").upper(), (element.text or "").strip()
        if name := element.get("href") or {"BINARY": text, "HDF": text.rpartition(":")[0]}.get(
            kind
        ):
            yield path.parent / name


def check(path: Path, wholes: tuple[Path, ...] = ()) -> None:
    """The reader crashes, or drops an array in silence, if the values are not where it is told."""
    refuse_deeper(len(wholes))
    root = root_of(path)
    for include in root.iterfind(".//{*}include[@href]"):
        part = path.parent / include.attrib["href"]
        if include.attrib["href"] and part.resolve() in (path.resolve(), *wholes):
            raise Unreadable("it includes itself")
        if include.attrib["href"] and include.get("parse") != "text":
            check(part, (*wholes, path.resolve()))
    in_hdf5: dict[Path, list[tuple[str, int, bool]]] = {}
    for item in root.iter("DataItem"):
        _check_references(root, item)
        if len(item) or "Reference" in item.attrib or "Dimensions" not in item.attrib:
            continue
        count, text = product(item.attrib["Dimensions"].split()), (item.text or "").strip()
        kind, number = (
            item.get("Format", "XML").upper(),
            item.get("NumberType") or item.get("DataType", ""),
        )
        is_wide = number.lower() == "uint" and item.get("Precision") == "8"
        if kind == "XML":
            require_size(count, len(text.split()), "numbers")
            if is_wide and numbers_in(text.encode()).max(initial=0) >= 2**32:
                raise Unreadable(f"it {_WIDE}")
        elif kind == "BINARY":
            size = int(item.get("Seek", 0)) + count * int(item.get("Precision", 1))
            held = refuse_itself(path, path.parent / text).stat().st_size
            require_size(0 if "Compression" in item.attrib else size, held)
            if is_wide:
                raise Unreadable(f"its part {text} {_WIDE}")
        elif kind == "HDF":
            file, _, name = text.rpartition(":")
            in_hdf5.setdefault(path.parent / file, []).append((name, count, is_wide))
    for part, arrays in in_hdf5.items():
        _check_hdf5(part, arrays)


def _check_references(root: Element, item: Element | None) -> None:
    seen: list[Element] = []
    while item is not None and (target := item.get("Reference")):
        if item in seen:
            raise Unreadable("one of its data items refers to itself")
        seen.append(item)
        target = (item.text or "").strip() if target == "XML" else target
        try:
            item = root.find("." + target.removeprefix(f"/{root.tag}"))
        except (SyntaxError, KeyError):  # The reader knows more of XPath than Python does.
            return


def _check_hdf5(part: Path, arrays: list[tuple[str, int, bool]]) -> None:
    if not part.is_file():
        raise Unreadable(f"its part {part} is missing")
    h5py: Any = require("h5py", "reading XDMF with its values in HDF5")
    with h5py.File(part, "r") as held:
        for name, count, is_wide in arrays:
            require_size(count, held[name].size if name in held else 0, f"numbers in {name}")
            if count:
                check_storage(h5py, held[name])
            if count and is_wide and np.max(held[name]) >= 2**32:
                raise Unreadable(f"its array {name} {_WIDE}")
