"""VTK's XML formats."""

from __future__ import annotations

import base64
import mmap
import re
import struct
from pathlib import Path
from xml.parsers import expat

from .sizes import BEST_RATIO, contents, product, require

_TYPE = re.compile(r"U?Int(8|16|32|64)|Float(32|64)|String|Bit|Variant")
_XML_RATIOS = {"vtkZLibDataCompressor": 1032, "vtkLZ4DataCompressor": 256}
# A writer states its block size even for an array that is far smaller.
_USUAL_BLOCK = 1 << 24


def xml(path: Path) -> None:
    data = contents(path)
    if b"</VTKFile>" not in data[-4096:]:
        raise ValueError("it is cut short, or is not VTK's XML: it does not end in </VTKFile>")
    head = data[: 1 << 16].partition(b"<AppendedData")[0]
    counts = re.findall(
        rb'NumberOf(?:Points|Cells|Verts|Lines|Strips|Polys|Tuples)="\s*(-?\d+)', head
    )
    for extent in re.findall(rb'Extent="([-\d\s]*)"', head) if b"<DataArray" in head else []:
        ends = [int(word) for word in extent.split()]
        counts.append(product(max(0, b - a + 1) for a, b in zip(ends[::2], ends[1::2])))
    root, components = _check_elements(data)
    counts += components
    compressor = root.get("compressor")
    ratio = 1 if compressor is None else _XML_RATIOS.get(compressor, 2 * BEST_RATIO)
    values_per_byte = ratio * (8 if b'"Bit"' in head else 1)
    for count in counts:
        require(product([count]) // values_per_byte, len(data))

    order = ">" if root.get("byte_order") == "BigEndian" else "<"
    word = "Q" if root.get("header_type") == "UInt64" else "I"
    for start, encoded in _binary_arrays(data):
        require(start, len(data))
        if compressor is not None:
            _check_blocks(data, start, encoded, order + word, ratio)


def _check_elements(data: mmap.mmap | bytes) -> tuple[dict[str, str], list[int]]:
    """The reader trusts the attributes. Gives the root's, and each array's components."""
    root: dict[str, str] = {}
    components = []

    def start(tag: str, attributes: dict[str, str]) -> None:
        for name, value in attributes.items():
            if (
                name.startswith("NumberOf")
                and product([value]) == 0
                and name.endswith("Components")
            ):
                raise ValueError("it is damaged: an array has no components")
        if tag == "VTKFile":
            root.update(attributes)
        if tag in ("DataArray", "Array"):
            components.append(product([attributes.get("NumberOfComponents", 1)]))
            if not _TYPE.fullmatch(attributes["type"]):
                raise ValueError(f"it is damaged: an array has the type {attributes['type']!r}")

    parser, appended = expat.ParserCreate(), data.find(b"<AppendedData")
    parser.StartElementHandler = start
    end = appended if appended >= 0 else len(data)
    try:
        for at in range(0, end, 1 << 24):
            parser.Parse(data[at : min(end, at + (1 << 24))])
        parser.Parse(b"</VTKFile>" if appended >= 0 else b"", True)
    except expat.ExpatError as error:
        raise ValueError(f"it is damaged: its XML is malformed ({error})") from None
    return root, components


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


def _check_blocks(
    data: mmap.mmap | bytes, start: int, encoded: bool, code: str, ratio: int
) -> None:
    """The reader allocates what this table says, and aborts the process if it cannot."""

    def words(count: int) -> tuple[int, ...]:
        size = count * struct.calcsize(code)
        require(size, len(data) - start)
        raw = data[start : start + (-(-size // 3) * 4 if encoded else size)]
        return struct.unpack_from(
            f"{code[0]}{count}{code[1]}", base64.b64decode(raw) if encoded else raw
        )

    _, block_size, last_size, *sizes = words(3 + words(3)[0])
    if sizes and (block_size == 0 or last_size > block_size):
        raise ValueError("it is damaged: an array's blocks have impossible sizes")
    require(sum(sizes), len(data) - start)
    require((max(block_size, last_size) - _USUAL_BLOCK) // ratio, len(data))
