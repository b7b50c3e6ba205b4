"""VTK's XML formats, with the parallel and composite ones."""

from __future__ import annotations

from pathlib import Path

from ..._base.types import VTKObject
from ..errors import Unreadable
from ..reader_tools.vtk_readers import output_of, read_with_vtk
from ..reader_tools.xml_promises import check_xml as check
from ..reader_tools.xml_promises import parts_of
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


def read(path: Path, request: Request) -> VTKObject:
    check(path)
    suffix = path.suffix.lower()
    if suffix not in _READERS:
        raise Unreadable("it does not hold what its extension says")
    run = _by_piece if suffix in (".pvtp", ".pvtu") else output_of
    return read_with_vtk(f"IOXML.vtkXML{_READERS[suffix]}Reader", path, request, run, True)


parts = parts_of


def _by_piece(reader: VTKObject, request: Request) -> VTKObject:
    """Read at once, the pieces would be one mesh that is torn along their borders."""
    from vtkmodules.vtkCommonDataModel import vtkPartitionedDataSet

    reader.UpdateInformation()
    count, pieces = reader.GetNumberOfPieces(), vtkPartitionedDataSet()
    for i in range(count):
        reader.UpdatePiece(i, count, 0)
        piece = reader.GetOutputDataObject(0).NewInstance()
        piece.DeepCopy(reader.GetOutputDataObject(0))
        pieces.SetPartition(i, piece)
    return pieces
