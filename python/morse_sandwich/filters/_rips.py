"""This module is the filter DMS Rips Complex."""

from __future__ import annotations

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkPolyData

from .._adapters.clouds import as_cloud, stack_columns
from .._adapters.vtk.blocks import RIPS_DIAMETER
from .._adapters.vtk.build import add_arrays, vtk_array, vtk_cells, vtk_points
from .._adapters.vtk.tables import POSITIONS, columns_of, concatenate
from .._base.job import Job
from .._base.options import options_in
from .._base.types import Array, VTKObject
from .._compute.rips import build
from .._model.mesh import RipsComplex
from .._model.options import Rips, Threads
from ._base import POLYDATA, Filter
from ._ranks import Ranks


class RipsComplexFilter(Filter):
    """`morse_sandwich.rips` on a vtkTable or on the points of a data set, as vtkPolyData.

    The active scalars are the diameter field, and the input's numeric columns come along as point
    arrays. The field array RipsDiameter has the diameter that was used.

    Example:
        >>> from vtkmodules.vtkFiltersSources import vtkRegularPolygonSource
        >>> from morse_sandwich.filters import RipsComplexFilter
        >>> hexagon, dms = vtkRegularPolygonSource(), RipsComplexFilter()
        >>> dms.SetInputConnection(hexagon.GetOutputPort())
        >>> dms.SetDiameter(0.9)
        >>> _ = dms.Update()
        >>> dms.GetOutputDataObject(0).GetNumberOfPolys()
        8
    """

    _LABEL = "DMS Rips Complex"
    _OPTIONS = options_in(Rips, Threads)

    def __init__(self) -> None:
        super().__init__(POLYDATA)

    def _execute(self, data: VTKObject, ranks: Ranks, job: Job) -> list[VTKObject]:
        pieces = ranks.gather(lambda: columns_of(data))
        if pieces is None:
            return []
        table, default = concatenate(pieces)
        # In the table's order, as the panel sorts them by name and a distance matrix must not be.
        places = {name: i for i, name in enumerate(table)}
        chosen = sorted(filter(None, self.GetColumns()), key=lambda name: places.get(name, -1))
        is_matrix = self.GetDistanceMatrix() or (None if default is None else False)
        cloud = as_cloud(stack_columns(table, chosen or default), None, is_matrix)
        return [_polydata(build(cloud, self.GetDiameter() or None, job), table)]


def _polydata(complex_: RipsComplex, table: dict[str, Array]) -> VTKObject:
    polydata = vtkPolyData()
    polydata.SetPoints(vtk_points(vtk_array(np.asarray(complex_.points), "Points")))
    setters = {1: polydata.SetVerts, 2: polydata.SetLines, 3: polydata.SetPolys}
    for block in complex_.cells:
        width = block.shape[1]
        setters[width](vtk_cells(np.arange(0, block.size + 1, width), block.reshape(-1)))
    numeric = {n: c for n, c in table.items() if c.dtype.kind in "biuf" and n != POSITIONS}
    add_arrays(polydata.GetPointData(), {**numeric, complex_.NAME: complex_.scalars})
    polydata.GetPointData().SetActiveScalars(complex_.NAME)
    add_arrays(polydata.GetFieldData(), {RIPS_DIAMETER: np.array([complex_.diameter])})
    return polydata
