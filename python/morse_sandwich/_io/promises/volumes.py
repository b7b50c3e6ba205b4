"""Volumes with a header: NIfTI, MetaImage, NRRD and Gaussian cube."""

from __future__ import annotations

import mmap
import re
import struct
import zlib
from itertools import islice
from pathlib import Path

from .sizes import contents, expect, inflated_size, product, require, word_count

_META_SIZES = {"CHAR": 1, "SHORT": 2, "INT": 4, "LONG": 4, "LONG_LONG": 8, "FLOAT": 4, "DOUBLE": 8}
_NUMBER = re.compile(rb"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_NRRD_SIZES = {"char|8": 1, "short|16": 2, "long ?long|64|double": 8, "int|float": 4}


def nifti(path: Path) -> None:
    data = contents(path)
    packed = data[:2] == b"\x1f\x8b"
    header = zlib.decompressobj(47).decompress(data[:4096], 540) if packed else data[:540]
    order = "<" if struct.unpack_from("<i", header)[0] in (348, 540) else ">"
    version = struct.unpack_from(f"{order}i", header)[0]
    if version == 348:
        rank, *shape, bits, offset = struct.unpack_from(f"{order}40x8h16xh34xf", header)
    elif version == 540:
        bits, rank, *shape, offset = struct.unpack_from(f"{order}14xh8q88xq", header)
    else:
        raise ValueError("it has no NIfTI header")
    expect(1 <= rank <= 7 and product(shape[: min(rank, 3)]), "an axis has no length")
    promised = product([offset]) + product([*shape[:rank], bits]) // 8
    require(promised, inflated_size(data) if packed else len(data))


def metaimage(path: Path) -> None:
    data = contents(path)
    end = re.search(rb"ElementDataFile *=.*\n?", data[: 1 << 20])
    if end is None:
        raise ValueError("it has no complete MetaImage header")
    fields = _fields(data[: end.end()], "=")
    _check_axes(fields["ndims"], fields["dimsize"])
    size = _META_SIZES[fields["elementtype"].removeprefix("MET_").removeprefix("U")]
    count = product([*fields["dimsize"].split(), fields.get("elementnumberofchannels", 1)])
    encoding = "gzip" if fields.get("compresseddata", "").lower() == "true" else "raw"
    if fields.get("binarydata", "").lower() == "false":
        encoding = "text"
    name = fields["elementdatafile"]
    if name.upper() == "LOCAL":
        start = end.end()
    else:
        data, start = _data_file(path, name), max(0, int(fields.get("headersize", 0)))
    require(product([fields.get("compresseddatasize", 0)]), len(data))
    _require_values(data, start, encoding, count, size)


def nrrd(path: Path) -> None:
    data = contents(path)
    end = re.search(rb"\r?\n\r?\n|\Z", data[: 1 << 20])
    start = end.end() if end else 0
    if not re.match(rb"NRRD\d{4}\s", data[:9]) or b"\0" in data[:start]:
        raise ValueError("it has no complete NRRD header")
    fields = _fields(data[:start], ":")
    size = next((n for kind, n in _NRRD_SIZES.items() if re.search(kind, fields["type"])), 0)
    expect(size, f"its type {fields['type']!r} is unknown")
    encoding = "gzip" if fields["encoding"] == "gz" else fields["encoding"]
    if encoding not in ("raw", "gzip"):  # VTK takes the text encoding too, but misreads it.
        raise ValueError(f"its encoding is {encoding}; save it as raw or gzip")
    _check_axes(fields["dimension"], fields["sizes"])
    if name := fields.get("datafile"):
        data, start = _data_file(path, name), 0
    _require_values(data, start, encoding, product(fields["sizes"].split()), size)


def cube(path: Path) -> None:
    data = contents(path)
    lines = islice(re.finditer(rb".*\n", data), 2, None)

    def numbers(least: int) -> tuple[list[bytes], int]:
        """The next line's, and where it ends."""
        if (line := next(lines, None)) is None:
            raise ValueError("it is cut short within its header")
        words = line[0].split()
        fits = len(words) >= least and all(map(_NUMBER.fullmatch, words))
        expect(fits, f"its header has {line[0][:80]!r} in place of {least} numbers")
        return words, line.end()

    header = [numbers(4) for _ in range(4)]
    atoms, *shape = (product([words[0].lstrip(b"-")]) for words, _ in header)
    header += [numbers(5) for _ in range(atoms)]
    require(product(shape), word_count(data, header[-1][1]), "numbers")
    last, before = data[-64:].split()[:-3:-1]
    if not data[-1:].isspace() and len(last.lstrip(b"-")) < len(before.lstrip(b"-")):
        raise ValueError("it is cut short within its last number")


def _check_axes(count: str, sizes: str) -> None:
    axes = len(sizes.split())
    expect(count == str(axes) and axes <= 10, f"it gives {axes} sizes for {count[:20]!r} axes")


def _fields(header: bytes, separator: str) -> dict[str, str]:
    lines = (line.partition(separator) for line in header.decode(errors="replace").splitlines())
    return {key.replace(" ", "").lower(): value.strip() for key, _, value in lines}


def _data_file(header: Path, name: str) -> mmap.mmap | bytes:
    path = header.parent / name
    if not path.is_file():
        raise ValueError(f"its data file {name!r} is missing, or is a list, which is not supported")
    return contents(path)


def _require_values(
    data: mmap.mmap | bytes, start: int, encoding: str, count: int, size: int
) -> None:
    if encoding == "text":
        require(count, word_count(data, start), "numbers")
    else:
        require(
            count * size, inflated_size(data, start) if encoding == "gzip" else len(data) - start
        )
