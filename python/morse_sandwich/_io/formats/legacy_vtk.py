"""This module reads legacy VTK files, after it has checked that each section is whole."""

from __future__ import annotations

import re
from pathlib import Path

from ..._base.types import VTKObject
from ..errors import Unreadable, refuse_if_unsupported
from ..reader_tools.sizes import contents, expect, product, refuse_deeper, require_size
from ..reader_tools.vtk_readers import output_of, read_with_vtk
from ..request import Request

_BITS = {"bit": 1, "char|int8": 8, "short|int16": 16, "double|64": 64, "int|float|idtype": 32}
_CELL_LISTS = ("cells", "vertices", "lines", "polygons", "triangle_strips")
_COMPONENTS = {
    "vectors": 3,
    "normals": 3,
    "tensors": 9,
    "tensors6": 6,
    "global_ids": 1,
    "pedigree_ids": 1,
}
_NO_VALUES = ("dataset", "origin", "spacing", "aspect_ratio", "extent", "direction")
_HEADER = re.compile(rb"# vtk DataFile Version (\d\d?)\.\d\d?\b.*\n.*\n\s*(\w+)", re.I)
_LINE = re.compile(rb"\s*(\S[^\n]*)(\n?)")
_BLANK_LINE = re.compile(rb"\n[ \r]*\n|\Z")


def read(path: Path, request: Request) -> VTKObject:
    check(path)
    return read_with_vtk("IOLegacy.vtkGenericDataObjectReader", path, request, _with_every_array)


def _with_every_array(reader: VTKObject, request: Request) -> VTKObject:
    for kind in ("Scalars", "Vectors", "Normals", "Tensors", "ColorScalars", "TCoords", "Fields"):
        getattr(reader, f"ReadAll{kind}On")()
    return output_of(reader, request)


class _Unknown(Exception):
    """A section whose size we can't tell. The reader must judge the rest."""


class _Sections:
    def __init__(self, path: Path) -> None:
        self.data = contents(path)
        header = _HEADER.match(self.data[:1024])
        if header is None:
            raise Unreadable("it has no complete header of a legacy VTK file")
        self.has_offsets, self.binary = int(header[1]) >= 5, header[2].lower() == b"binary"
        self.at, self.tuples = header.end(), 0

    def line(self) -> list[str]:
        """The words of the next line that is not metadata; none at the end of the file."""
        while match := _LINE.match(self.data, self.at):
            words, self.at = match[1].decode("latin-1").lower().split(), match.end()
            if words != ["metadata"]:
                if not match[2] and words[0] not in _NO_VALUES:
                    raise Unreadable("it is cut short within the heading of a section")
                return words
            blank = _BLANK_LINE.search(self.data, self.at - 1)
            self.at = blank.end() if blank else self.at
        return []

    def skip(self, kind: str, *factors: str | int) -> None:
        count = product(factors)
        bits = next((n for pattern, n in _BITS.items() if re.search(pattern, kind)), None)
        if bits is None and (self.binary or "long" not in kind):
            raise _Unknown
        if self.binary:
            self.at += (count * (bits or 0) + 7) // 8
            return require_size(self.at, len(self.data))
        left = count
        while left and self.at < len(self.data):
            end = self.data.find(b"\n", self.at + min(64 * left, 1 << 20))
            chunk = self.data[self.at : end if end >= 0 else len(self.data)]
            words = chunk.split(None, min(left, len(chunk)))
            rest = words.pop() if len(words) > left else b""
            self.at, left = self.at + len(chunk) - len(rest), left - len(words)
        require_size(count, count - left, "numbers in a section")

    def skip_section(self, name: str, *words: str) -> None:
        if name == "dataset":
            refuse_if_unsupported(words[0])
        elif name in ("point_data", "cell_data"):
            self.tuples = product(words[:1])
        elif name == "points" or (name.endswith("_coordinates") and name[1] == "_"):
            self.skip(words[1], words[0], 3 if name == "points" else 1)
        elif name in _CELL_LISTS and self.has_offsets:
            for count in words[:2] if product(words[:1]) else ():
                self.skip(self.line()[1], count)
        elif name in (*_CELL_LISTS, "cell_types"):
            expect(
                self.data[self.at : self.at + 7] != b"OFFSETS", "its cells are of a later version"
            )
            self.skip("int", words[-1])
        elif name == "scalars":
            self.line()  # It names the lookup table.
            self.skip(words[1], self.tuples, *words[2:3])
        elif name in ("color_scalars", "lookup_table"):
            self.skip("char", words[1], self.tuples if name == "color_scalars" else 4)
        elif name in _COMPONENTS:
            self.skip(words[1], self.tuples, _COMPONENTS[name])
        elif name == "texture_coordinates":
            self.skip(words[2], self.tuples, words[1])
        elif name == "field":
            for _ in range(product(words[1:2])):
                if (array := self.line()) != ["null_array"]:
                    self.skip(array[3], *array[1:3])
        elif name not in (*_NO_VALUES, "dimensions"):
            raise _Unknown


def check(path: Path) -> None:
    sections, seen = _Sections(path), {}
    try:
        while words := sections.line():
            sections.skip_section(*words)
            seen[words[0]] = words[1:]
    except _Unknown:
        depth = 0
        for mark in re.finditer(rb"(?im)^(end)?child\b", sections.data):
            depth += -1 if mark[1] else 1
            refuse_deeper(depth)
        return
    needed = {
        "structured_points": "dimensions" if "extent" not in seen else "extent",
        "rectilinear_grid": "z_coordinates",
        "unstructured_grid": "cell_types" if "cells" in seen else "points",
    }.get(seen["dataset"][0], "points")
    if needed not in seen:
        raise Unreadable(f"it is cut short: it has no {needed.upper()}")
    if "dimensions" in seen and "point_data" in seen:
        require_size(product(seen["dimensions"]), product(seen["point_data"]), "points")
