"""This module checks that a VTK XML file holds all the data that its header announces."""

from __future__ import annotations

import base64
import mmap
import re
import struct
from pathlib import Path
from xml.parsers import expat

from ..._base.memory import require_memory
from ..errors import Unreadable, refuse_if_unsupported
from .sizes import BEST_RATIO, contents, expect, product, refuse_deeper, require_room, require_size

_TYPE = re.compile(r"U?Int(8|16|32|64)|Float(32|64)|String|Bit|Variant")
_XML_RATIOS = {"vtkZLibDataCompressor": 1032, "vtkLZ4DataCompressor": 256}
# A writer states its block size even for an array that is far smaller.
_USUAL_BLOCK = 1 << 24
_MOST_BLOCKS, _MOST_FILES_DEEP = 1 << 24, 4
_PART_SUFFIX = re.compile(r"\.(p?vt[irspu]|vtm|vtpd|vtpc)", re.I)


def parts_of(path: Path) -> list[Path]:
    return [path.parent / name for name in _Elements(contents(path)).parts]


def check_xml(path: Path, wholes: tuple[Path, ...] = (), is_piece: bool = False) -> None:
    """It checks the parts of a parallel or composite file too. `wholes` have this one as a part."""
    refuse_deeper(len(wholes), _MOST_FILES_DEEP)
    elements = _checked(path, is_piece)
    for name in elements.parts:
        check_part(path, name, (*wholes, path.resolve()), bool(elements.extents["WholeExtent"]))


def check_without_parts(path: Path) -> list[str]:
    """It gives the names of the parts, which are yet to be checked."""
    return _checked(path, False).parts


def _checked(path: Path, is_piece: bool) -> _Elements:
    data = contents(path)
    if b"</VTKFile>" not in data[-4096:]:
        raise Unreadable("it is cut short, or is not VTK's XML: it does not end in </VTKFile>")
    elements = _Elements(data)
    refuse_if_unsupported(elements.root.get("type", ""))
    compressor = elements.root.get("compressor")
    ratio = 1 if compressor is None else _XML_RATIOS.get(compressor, 2 * BEST_RATIO)
    values_per_byte = ratio * (8 if "Bit" in elements.types else 1)
    # A piece of a parallel file may state the extent of the whole.
    extents = elements.extents["Extent"] + ([] if is_piece else elements.extents["WholeExtent"])
    for count in elements.counts + (extents if elements.types else []):
        require_room(count, len(data), values_per_byte, "values")

    order = ">" if elements.root.get("byte_order") == "BigEndian" else "<"
    word = "Q" if elements.root.get("header_type") == "UInt64" else "I"
    size = 0
    for start, encoded in _binary_arrays(data):
        require_size(start, len(data))
        if compressor is not None:
            size += _check_blocks(data, start, encoded, order + word, ratio)
    if "TimeValues" not in elements.attributes:  # Of several steps, only one is loaded.
        require_memory(size)
    return elements


def check_part(whole: Path, name: str, wholes: tuple[Path, ...], is_piece: bool) -> None:
    part = whole.parent / name
    try:
        if not part.is_file():
            raise Unreadable("it is missing")
        if part.resolve() in wholes:
            raise Unreadable("it contains itself")
        if _PART_SUFFIX.fullmatch(part.suffix):
            check_xml(part, wholes, is_piece)
    except ValueError as error:
        raise Unreadable(f"its part {name}: {error}") from None


class _Elements:
    """What the attributes promise, which the reader trusts."""

    def __init__(self, data: mmap.mmap | bytes) -> None:
        self.root: dict[str, str] = {}
        self.counts: list[int] = []
        self.extents: dict[str, list[int]] = {"Extent": [], "WholeExtent": []}
        self.types: set[str] = set()
        self.parts: list[str] = []
        self.attributes: set[str] = set()
        self._depth = 0

        parser, appended = expat.ParserCreate(), data.find(b"<AppendedData")
        parser.StartElementHandler, parser.EndElementHandler = self._note, self._leave
        end = appended if appended >= 0 else len(data)
        try:
            for at in range(0, end, 1 << 24):
                parser.Parse(data[at : min(end, at + (1 << 24))])
            parser.Parse(b"</VTKFile>" if appended >= 0 else b"", True)
        except expat.ExpatError as error:
            raise Unreadable(f"it is damaged: its XML is malformed ({error})") from None

    def _leave(self, tag: str) -> None:
        self._depth -= 1

    def _note(self, tag: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        refuse_deeper(self._depth)
        self.attributes.update(attributes)
        self.counts += [product([n]) for key, n in attributes.items() if key.startswith("NumberOf")]
        expect(product([attributes.get("NumberOfComponents", 1)]), "an array has no components")
        expect(product([attributes.get("index", 0)]) < _MOST_BLOCKS, "a block's index is too large")
        for key, sizes in self.extents.items():
            if ends := [int(word) for word in attributes.get(key, "").split()]:
                sizes.append(product(max(0, b - a + 1) for a, b in zip(ends[::2], ends[1::2])))
        if tag == "VTKFile":
            self.root.update(attributes)
        if tag in ("DataArray", "Array"):
            self.types.add(attributes["type"])
            expect(_TYPE.fullmatch(attributes["type"]), f"an array is of {attributes['type']!r}")
        if name := attributes.get("Source") or attributes.get("file"):
            self.parts.append(name)


def _binary_arrays(data: mmap.mmap | bytes) -> list[tuple[int, bool]]:
    """Where each starts, and whether it is in base64."""
    appended = re.search(rb"<AppendedData([^>]*)>\s*_", data)
    end = appended.start() if appended else len(data)
    inline = re.compile(rb'format="binary"[^>]*>\s*(?=[^<\s])').finditer(data, 0, end)
    starts = [(match.end(), True) for match in inline]
    if appended:
        offsets = re.compile(rb'\soffset="([^"]*)"').findall(data, 0, end)
        starts += [(appended.end() + product([n]), b"base64" in appended[1]) for n in offsets]
    return starts


def _check_blocks(data: mmap.mmap | bytes, start: int, encoded: bool, code: str, ratio: int) -> int:
    """The size in this table. The reader allocates it, and aborts the process if it cannot."""

    def words(count: int) -> tuple[int, ...]:
        size = count * struct.calcsize(code)
        require_size(size, len(data) - start)
        raw = data[start : start + (-(-size // 3) * 4 if encoded else size)]
        return struct.unpack_from(
            f"{code[0]}{count}{code[1]}", base64.b64decode(raw) if encoded else raw
        )

    _, block_size, last_size, *sizes = words(3 + words(3)[0])
    expect(not sizes or max(last_size, 1) <= block_size, "an array's blocks have impossible sizes")
    require_size(sum(sizes), len(data) - start)
    if max(block_size, last_size) > _USUAL_BLOCK:
        require_room(max(block_size, last_size), len(data), 2 * ratio)
    size = (len(sizes) - 1) * block_size + (last_size or block_size) if sizes else 0
    require_room(size, sum(sizes) + 1, 2 * ratio)
    return size
