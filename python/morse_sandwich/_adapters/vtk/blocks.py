"""This module lists the leaf data sets of a VTK data object, which VTK calls blocks."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkUnsignedCharArray
from vtkmodules.vtkCommonDataModel import vtkCompositeDataSet, vtkDataSetAttributes

from ..._base.types import Array, VTKObject
from ..._model.field import all_of, as_keep

POINTS, CELLS = "POINTS", "CELLS"
GHOSTS, VALID_POINTS = "vtkGhostType", "vtkValidPointMask"
# The name of a picture's last component, if that is its opacity.
ALPHA = "alpha"

# The field array that marks a Rips complex.
RIPS_DIAMETER = "RipsDiameter"

_REFUSED = {
    "vtkUniformGridAMR": ("AMR data", "Resample To Image"),
    "vtkAMRDataObject": ("AMR data", "Resample To Image"),
    "vtkHyperTreeGrid": ("a hyper-tree grid", "HyperTreeGrid To Dual Grid"),
    "vtkTable": ("a table", "DMS Rips Complex (ms.rips)"),
    "vtkMolecule": ("a molecule", "Molecule To Lines"),
    "vtkCellGrid": ("a cell grid", "Cell Grid To Unstructured Grid"),
}


def to_numpy(array: VTKObject) -> Array:
    """A view, where VTK's layout allows one."""
    if array.IsA("vtkBitArray"):  # Its buffer is packed, and not every VTK unpacks it.
        unpacked = vtkUnsignedCharArray()
        unpacked.DeepCopy(array)
        array = unpacked
    return vtk_to_numpy(array)


def _name_of(array: VTKObject) -> str:
    """VTK gives bytes for a name that is not UTF-8."""
    name = array.GetName() or ""
    return name.decode("latin-1") if isinstance(name, bytes) else name


@dataclass(frozen=True)
class Block:
    """A leaf of the data object. `index` is its flat index, and 0 if it is the whole object."""

    index: int
    name: str
    data: VTKObject

    def attributes(self, association: str) -> VTKObject:
        return self.data.GetPointData() if association == POINTS else self.data.GetCellData()

    def count(self, association: str) -> int:
        data = self.data
        return data.GetNumberOfPoints() if association == POINTS else data.GetNumberOfCells()

    def names(self, association: str) -> list[str]:
        attributes = self.attributes(association)
        arrays = map(attributes.GetAbstractArray, range(attributes.GetNumberOfArrays()))
        return [_name_of(array) for array in arrays]

    def active(self, association: str) -> str | None:
        scalars = self.attributes(association).GetScalars()
        return None if scalars is None else _name_of(scalars)

    def components(self, association: str, name: str) -> int:
        """It is 0 if the block has no such array of numbers."""
        array = self.attributes(association).GetArray(name)
        return 0 if array is None else int(array.GetNumberOfComponents())

    def array(self, association: str, name: str) -> Array:
        names = self.names(association)
        if name not in names:
            raise ValueError(f"block {self.name} has no array {name!r}, which all the blocks need")
        array = self.attributes(association).GetAbstractArray(names.index(name))
        if not array.IsA("vtkDataArray"):
            raise TypeError(f"the array {name!r} holds text, not numbers; choose another")
        if array.GetNumberOfTuples() != self.count(association):
            raise ValueError(
                f"the array {name!r} has length {array.GetNumberOfTuples():,}, but the data has "
                f"{self.count(association):,} {association.lower()}"
            )
        return to_numpy(array)

    def points(self) -> Array:
        return to_numpy(self.data.GetPoints().GetData())

    def duplicates(self, association: str) -> Array | None:
        """The ghosts: what another block owns. None if there are none."""
        points = association == POINTS
        bit = vtkDataSetAttributes.DUPLICATEPOINT if points else vtkDataSetAttributes.DUPLICATECELL
        return self._flagged(association, bit)

    def hidden(self, association: str) -> Array | None:
        """What is blanked, or is a ghost as Catalyst marks it. None if nothing is."""
        points = association == POINTS
        bit = vtkDataSetAttributes.HIDDENPOINT if points else vtkDataSetAttributes.HIDDENCELL
        return self._flagged(association, bit)

    def visible(self, association: str) -> Array | None:
        """What is neither blanked nor invalid. None if all is."""
        hidden, valid = self.hidden(association), None
        if VALID_POINTS in self.names(association):
            valid = as_keep(self.array(association, VALID_POINTS))
        return all_of(None if hidden is None else ~hidden, valid)

    def _flagged(self, association: str, bit: int) -> Array | None:
        if GHOSTS not in self.names(association):
            return None
        flagged = self.array(association, GHOSTS).astype(np.uint8, copy=False) & bit != 0
        return flagged if flagged.any() else None


def blocks_of(data: VTKObject) -> list[Block]:
    """The leaves that have points."""
    blocks = []
    for block in leaves_of(_supported(getattr(data, "VTKObject", data))):
        if not _supported(block.data).IsA("vtkDataSet"):
            raise TypeError(f"a {block.data.GetClassName()} is not a grid or a mesh")
        if block.count(POINTS):
            blocks.append(block)
    return blocks


def _supported(data: VTKObject) -> VTKObject:
    for kind, (what, remedy) in _REFUSED.items():
        if data.IsA(kind):
            raise TypeError(
                f"{what} ({data.GetClassName()}) is not supported; apply {remedy} first"
            )
    return data


def leaves_of(data: VTKObject) -> list[Block]:
    data = getattr(data, "VTKObject", data)  # As ParaView's programmable filters wrap it.
    if not data.IsA("vtkDataObjectTree"):
        return [Block(0, "0", data)]
    leaves = []
    walk = data.NewIterator()
    walk.InitTraversal()
    while not walk.IsDoneWithTraversal():
        index, key = walk.GetCurrentFlatIndex(), vtkCompositeDataSet.NAME()
        name = walk.GetCurrentMetaData().Get(key) if walk.HasCurrentMetaData() else None
        label = f"{index} ({name})" if name else str(index)
        leaves.append(Block(index, label, walk.GetCurrentDataObject()))
        walk.GoToNextItem()
    return leaves


def shallow_copy(data: VTKObject) -> VTKObject:
    """A copy whose leaves can be given arrays without changing those of `data`."""
    copy = data.NewInstance()
    if not data.IsA("vtkDataObjectTree"):
        copy.ShallowCopy(data)
        return copy
    copy.CopyStructure(data)
    walk = data.NewIterator()
    walk.InitTraversal()
    while not walk.IsDoneWithTraversal():
        copy.SetDataSet(walk, shallow_copy(walk.GetCurrentDataObject()))
        walk.GoToNextItem()
    return copy
