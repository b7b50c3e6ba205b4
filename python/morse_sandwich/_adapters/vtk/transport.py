"""This module packs data sets so that they can be sent to another rank without any loss."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass

from vtkmodules.vtkCommonCore import vtkCharArray
from vtkmodules.vtkCommonDataModel import vtkDataObjectTypes, vtkImageData
from vtkmodules.vtkParallelCore import vtkCommunicator

from ..._base.types import Array, VTKObject
from . import structured
from .blocks import CELLS, GHOSTS, POINTS, RIPS_DIAMETER, VALID_POINTS, Block, to_numpy
from .build import add_arrays
from .cells import as_explicit


@dataclass(frozen=True)
class Parcel:
    """VTK's own marshalling rounds an image's geometry and narrows ids, so it carries only the
    points and the cells.
    """

    index: int
    name: str
    kind: str
    structure: Array | None
    settings: dict[str, tuple[float, ...]]
    arrays: dict[str, dict[str, Array]]
    active: dict[str, str | None]
    global_ids: str | None
    field_arrays: dict[str, Array]

    @classmethod
    def of(cls, block: Block, wanted: Collection[str] | None) -> Parcel:
        """With `wanted`, it takes only those arrays and the ones that say what the domain is."""
        data, kind = block.data, structured.kind_of(block)
        settings = {"Extent": data.GetExtent()} if kind else {}
        structure = None
        if kind == "vtkImageData":
            direction = tuple(structured.direction_of(data).ravel())
            settings.update(
                Origin=data.GetOrigin(), Spacing=data.GetSpacing(), DirectionMatrix=direction
            )
        else:
            kind, structure = _marshal(data if kind else as_explicit(data))

        ids = block.attributes(POINTS).GetGlobalIds()
        global_ids = None if ids is None else ids.GetName()
        present = {name for association in (POINTS, CELLS) for name in block.names(association)}
        if wanted is None or not present >= set(wanted):  # An error will want to list them all.
            wanted = present
        sent = {*wanted, GHOSTS, VALID_POINTS, global_ids}
        arrays = {
            association: {
                name: block.array(association, name)
                for name in block.names(association)
                if name in sent and block.attributes(association).GetArray(name) is not None
            }
            for association in (POINTS, CELLS)
        }
        active = {association: block.active(association) for association in (POINTS, CELLS)}
        mark = data.GetFieldData().GetArray(RIPS_DIAMETER)
        marks = {} if mark is None else {RIPS_DIAMETER: to_numpy(mark)}
        return cls(
            block.index, block.name, kind, structure, settings, arrays, active, global_ids, marks
        )

    def open(self) -> Block:
        data = vtkImageData() if self.structure is None else _unmarshal(self.kind, self.structure)
        for name, value in self.settings.items():
            getattr(data, f"Set{name}")(*value)
        block = Block(self.index, self.name, data)
        for association, arrays in self.arrays.items():
            add_arrays(block.attributes(association), arrays)
            if self.active[association] in arrays:
                block.attributes(association).SetActiveScalars(self.active[association])
        if self.global_ids is not None:
            data.GetPointData().SetActiveGlobalIds(self.global_ids)
        add_arrays(data.GetFieldData(), self.field_arrays)
        return block


def _marshal(data: VTKObject) -> tuple[str, Array]:
    kind = vtkDataObjectTypes.GetClassNameFromTypeId(data.GetDataObjectType())
    bare, buffer = vtkDataObjectTypes.NewDataObject(kind), vtkCharArray()
    bare.CopyStructure(data)
    bare.GetPointData().Initialize()
    bare.GetCellData().Initialize()
    if not vtkCommunicator.MarshalDataObject(bare, buffer):
        raise ValueError("a piece of the data is too large to send; use more ranks")
    return kind, to_numpy(buffer)


def _unmarshal(kind: str, structure: Array) -> VTKObject:
    data, buffer = vtkDataObjectTypes.NewDataObject(kind), vtkCharArray()
    buffer.SetNumberOfValues(len(structure))
    to_numpy(buffer)[:] = structure
    if not vtkCommunicator.UnMarshalDataObject(buffer, data):
        raise ValueError("a piece of the data from another rank could not be read")
    return data
