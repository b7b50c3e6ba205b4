"""This module moves the appended data of a VTK XML file into its arrays' own elements.

With some versions of the Expat library, VTK can't read appended data. It can write inline data
itself, but then crashes if the disk fills up.
"""

from __future__ import annotations

import re
from typing import BinaryIO

_ARRAY = re.compile(rb'<(\w+)([^>]*) format="appended"([^>]*) offset="(\d+)"\s*(/?)>')
_START, _END = b"<AppendedData", b"</AppendedData>"
_CHUNK = 1 << 22


def move_inline(source: BinaryIO, target: BinaryIO) -> None:
    """The source's data is in Base64, which is the same in both places."""
    lines = []
    for line in source:
        if _START in line:
            break
        lines.append(line)
    header, first = b"".join(lines), source.tell()
    first += source.read(64).find(b"_") + 1
    source.seek(max(first, source.seek(0, 2) - 64))
    size = source.tell() + len(source.read().partition(_END)[0].rstrip()) - first

    arrays = list(_ARRAY.finditer(header))
    offsets = sorted({int(array[4]) for array in arrays})
    stops, done = dict(zip(offsets, [*offsets[1:], size])), 0
    for array in arrays:
        tag, before, after, offset, is_empty = array.groups()
        target.write(header[done : array.start()])
        target.write(b'<%b%b format="binary"%b>\n' % (tag, before, after.rstrip()))
        source.seek(first + int(offset))
        for left in range(stops[int(offset)] - int(offset), 0, -_CHUNK):
            target.write(source.read(min(left, _CHUNK)))
        target.write(b"\n</%b>" % tag if is_empty else b"\n")
        done = array.end()
    target.write(header[done:] + b"</VTKFile>\n")
