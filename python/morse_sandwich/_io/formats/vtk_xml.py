"""This module reads VTK's XML formats, the parallel and composite ones included."""

from __future__ import annotations

import re
from functools import partial
from pathlib import Path

from ..._base.types import VTKObject
from ..._model.partitioned import StoredPieces
from ..errors import Unreadable, damage_reported, reading
from ..reader_tools.vtk_readers import output_of, read_with_vtk
from ..reader_tools.xml_promises import check_part, check_without_parts, parts_of
from ..reader_tools.xml_promises import check_xml as check
from ..request import Request

_KINDS = {
    "i": "ImageData",
    "r": "RectilinearGrid",
    "s": "StructuredGrid",
    "p": "PolyData",
    "u": "UnstructuredGrid",
}
_READERS = {
    **{f".vt{letter}": kind for letter, kind in _KINDS.items()},
    **{f".pvt{letter}": f"P{kind}" for letter, kind in _KINDS.items()},
    ".vtm": "MultiBlockData",
    ".vtpd": "PartitionedDataSet",
    ".vtpc": "PartitionedDataSetCollection",
}
_IN_PIECES = ".pvtp", ".pvtu"


def read(path: Path, request: Request) -> VTKObject:
    suffix = path.suffix.lower()
    if request.is_lazy and suffix in _IN_PIECES:
        return StoredPieces(len(names := check_without_parts(path)), partial(_piece, path, names))
    check(path)
    if suffix not in _READERS:
        raise Unreadable("it does not hold what its extension says")
    run = _by_piece if suffix in _IN_PIECES else output_of
    return read_with_vtk(f"IOXML.vtkXML{_READERS[suffix]}Reader", path, request, run, True)


parts = parts_of


def is_partitioned_mesh(path: Path) -> bool:
    return path.suffix.lower() in _IN_PIECES


def promised_sizes(path: Path) -> tuple[int, int]:
    """The points and the cells in all the pieces, as far as the start of each file says."""
    counts = [_promised(part) for part in parts_of(path) if part.is_file()]
    return sum(sum(points) for points, _ in counts), sum(sum(cells) for _, cells in counts)


def _promised(part: Path) -> tuple[list[int], list[int]]:
    with part.open("rb") as file:
        start = file.read(1 << 14)
    points, cells = (
        [int(count) for count in re.findall(rb'NumberOf(?:%s)="\s*(\d+)' % what, start)]
        for what in (b"Points", b"Cells|Polys")
    )
    return points, cells


def _updated(reader: VTKObject, part: Path | None, i: int) -> VTKObject:
    """A rank with no cells may write no arrays, which the reader would take for damage."""
    if part is not None and _promised(part)[0] == [0]:
        return reader.GetOutputDataObject(0).NewInstance()
    reader.UpdatePiece(i, reader.GetNumberOfPieces(), 0)
    return reader.GetOutputDataObject(0)


def _piece(path: Path, names: list[str], i: int) -> VTKObject:
    """It opens no other piece's file."""

    def run(reader: VTKObject, request: Request) -> VTKObject:
        reader.UpdateInformation()
        if reader.GetNumberOfPieces() != len(names):
            raise Unreadable("some of its pieces name no file")
        return _updated(reader, path.parent / names[i], i)

    with reading(path), damage_reported(path):
        check_part(path, names[i], (path.resolve(),), False)
        kind = f"IOXML.vtkXML{_READERS[path.suffix.lower()]}Reader"
        return read_with_vtk(kind, path, Request(), run, True)


def _by_piece(reader: VTKObject, request: Request) -> VTKObject:
    """Read at once, the pieces would be one mesh that is torn along their borders."""
    from vtkmodules.vtkCommonDataModel import vtkPartitionedDataSet

    reader.UpdateInformation()
    count, pieces = reader.GetNumberOfPieces(), vtkPartitionedDataSet()
    files = parts_of(Path(reader.GetFileName()))
    for i in range(count):
        output = _updated(reader, files[i] if len(files) == count else None, i)
        piece = output.NewInstance()
        piece.DeepCopy(output)
        pieces.SetPartition(i, piece)
    return pieces
