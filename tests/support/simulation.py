"""A source that gives one field in the many forms that hosts have for it.

It also runs inside ParaView, so it needs only VTK and NumPy.
"""

from itertools import product

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.util.vtkAlgorithm import VTKPythonAlgorithmBase
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import (
    vtkDataObject,
    vtkImageData,
    vtkPartitionedDataSet,
    vtkRectilinearGrid,
    vtkStructuredGrid,
)
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline
from vtkmodules.vtkFiltersCore import vtkAppendFilter

KINDS = "uniform", "rectilinear", "curvilinear", "mesh"
GHOSTS = "none", "duplicate", "hidden", "hidden points"
TIMES = 0.0, 0.5, 1.0, 1.5
CELLS = 9, 8, 5
_DUPLICATE, _HIDDEN_POINT, _HIDDEN_CELL = 1, 2, 32
# What a ghost holds, as a simulation need not bring it up to date.
_STALE = -99


def field(time, cells=CELLS, on_cells=False):
    """As (z, y, x)."""
    shape = [max(1, n + (not on_cells)) for n in cells[::-1]]
    return np.random.default_rng([int(2 * time), on_cells]).random(shape)


def _add(attributes, name, values):
    array = numpy_to_vtk(np.ascontiguousarray(values).ravel(), deep=1)
    array.SetName(name)
    attributes.AddArray(array)


def piece(kind, time, box, owned=None, ghosts="none", cells=CELLS, from_zero=True):
    """`box` and `owned` have the first and the last point along x, y and z."""
    indices = [np.arange(low, high + 1) for low, high in box]
    x, y, z = (i * 0.5 + (kind != "uniform") * i**2 / 32 for i in indices)
    if kind == "uniform":
        data = vtkImageData()
        data.SetSpacing(0.5, 0.5, 0.5)
        data.SetOrigin(*(from_zero * axis[0] for axis in (x, y, z)))
    elif kind == "rectilinear":
        data = vtkRectilinearGrid()
        for name, axis in zip("XYZ", (x, y, z)):
            getattr(data, f"Set{name}Coordinates")(numpy_to_vtk(axis, deep=1))
    else:
        data, (z, y, x) = vtkStructuredGrid(), np.meshgrid(z, y, x, indexing="ij")
        data.SetPoints(vtkPoints())
        places = np.stack([x + y * y / 16, y + x / 4, z], -1).reshape(-1, 3)
        data.GetPoints().SetData(numpy_to_vtk(places, deep=1))
    data.SetExtent(*(end - from_zero * low for low, high in box for end in (low, high)))

    at_points = np.ix_(*indices[::-1])
    at_cells = np.ix_(*(i[: max(1, len(i) - 1)] for i in indices[::-1]))
    p, c = field(time, cells)[at_points], field(time, cells, True)[at_cells]
    if ghosts != "none":
        own = owned[::-1]
        is_own = sum((low > i) | (i >= max(high, 1)) for i, (low, high) in zip(at_cells, own)) == 0
        c[~is_own] = _STALE
        # With hidden points, a point that two pieces share belongs to the first.
        is_shared = [ghosts == "hidden points" and low > 0 for low, _ in own]
        outside = (
            (low + s > i) | (i > high) for i, (low, high), s in zip(at_points, own, is_shared)
        )
        p[(is_ghost := sum(outside) > 0)] = _STALE
    if kind == "mesh":
        append = vtkAppendFilter()
        append.AddInputData(data)
        append.Update()
        data = append.GetOutput()
        _add(data.GetPointData(), "ids", np.ravel_multi_index(at_points, field(0, cells).shape))
        data.GetPointData().SetActiveGlobalIds("ids")
    if ghosts != "none":
        flag = _DUPLICATE if ghosts == "duplicate" else _HIDDEN_CELL
        _add(data.GetCellData(), "vtkGhostType", np.uint8(flag) * ~is_own)
    if ghosts == "hidden points":
        _add(data.GetPointData(), "vtkGhostType", np.uint8(_HIDDEN_POINT) * is_ghost)
    _add(data.GetPointData(), "p", p)
    _add(data.GetCellData(), "c", c)
    data.GetPointData().SetActiveScalars("p")
    return data


def whole(kind, time, cells=CELLS):
    return piece(kind, time, [(0, n) for n in cells], cells=cells)


def pieces(kind, time, ghosts, rank=0, ranks=1, cells=CELLS):
    """This rank's share of four pieces, each with its extent from 0, as Catalyst 2 has them."""
    data, layers = vtkPartitionedDataSet(), int(ghosts != "none")
    parts = product([(0, 4), (4, cells[0])], [(3, cells[1]), (0, 3)], [(0, cells[2])])
    for place, owned in enumerate(list(parts)[rank::ranks]):
        box = [(max(0, a - layers), min(n, b + layers)) for (a, b), n in zip(owned, cells)]
        data.SetPartition(place, piece(kind, time, box, owned, ghosts, cells))
    return data


class Source(VTKPythonAlgorithmBase):
    """With no ghosts named, it is an image that gives just the extent that is asked of it."""

    def __init__(self):
        super().__init__(0, None, 1, "vtkDataObject")
        self.kind, self.ghosts, self.cells = "uniform", "", CELLS
        self.fails_at = None

    def SetForm(self, form):
        self.kind, self.ghosts, is_flat = form.split(",")
        self.cells = (*CELLS[:2], 0) if is_flat else CELLS
        self.Modified()

    def SetFailsAt(self, time):
        self.fails_at = time
        self.Modified()

    def RequestDataObject(self, request, inputs, outputs):
        kind = vtkPartitionedDataSet if self.ghosts else vtkImageData
        if not isinstance(vtkDataObject.GetData(outputs), kind):
            outputs.GetInformationObject(0).Set(vtkDataObject.DATA_OBJECT(), kind())
        return 1

    def RequestInformation(self, request, inputs, outputs):
        about = outputs.GetInformationObject(0)
        about.Set(Pipeline.TIME_STEPS(), TIMES, len(TIMES))
        about.Set(Pipeline.TIME_RANGE(), (TIMES[0], TIMES[-1]), 2)
        if self.ghosts:
            about.Set(self.CAN_HANDLE_PIECE_REQUEST(), 1)
        else:
            about.Set(self.CAN_PRODUCE_SUB_EXTENT(), 1)
            about.Set(Pipeline.WHOLE_EXTENT(), [end for n in self.cells for end in (0, n)], 6)
        return 1

    def RequestData(self, request, inputs, outputs):
        wanted = outputs.GetInformationObject(0)
        if (time := wanted.Get(Pipeline.UPDATE_TIME_STEP())) == self.fails_at:
            return 0
        if self.ghosts:
            rank = wanted.Get(Pipeline.UPDATE_PIECE_NUMBER())
            ranks = wanted.Get(Pipeline.UPDATE_NUMBER_OF_PIECES())
            data = pieces(self.kind, time, self.ghosts, rank, ranks, self.cells)
        else:
            box = np.reshape(wanted.Get(Pipeline.UPDATE_EXTENT()), (3, 2)).tolist()
            data = piece(self.kind, time, box, cells=self.cells, from_zero=False)
        vtkDataObject.GetData(outputs).ShallowCopy(data)
        return 1
