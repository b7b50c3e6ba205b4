"""This module is the filter DMS Pair Table."""

from __future__ import annotations

import numpy as np

from .._adapters.vtk.pair_lines import VERTEX_ID
from .._base.types import VTKObject
from .._io.saved.csv import neighbours_of
from ._base import TABLE
from ._of_diagram import PAIR, DiagramFilter, Lines, table_of


class PairTableFilter(DiagramFilter):
    """A vtkTable with a row per pair, and the positions of its two vertices.

    `morse_sandwich.load` reads it once it is saved as CSV.

    Example:
        >>> from vtkmodules.vtkImagingCore import vtkRTAnalyticSource
        >>> from morse_sandwich.filters import PairTableFilter, PersistenceFilter
        >>> wavelet, dms = vtkRTAnalyticSource(), PersistenceFilter()
        >>> last = PairTableFilter()
        >>> dms.SetInputConnection(wavelet.GetOutputPort())
        >>> last.SetInputConnection(dms.GetOutputPort(0))
        >>> _ = last.Update()
        >>> [last.GetOutputDataObject(0).GetColumnName(i) for i in range(4)]
        ['PairIdentifier', 'PairType', 'Birth', 'Death']
    """

    _LABEL = "DMS Pair Table"

    def __init__(self) -> None:
        super().__init__(TABLE)

    def _output(self, lines: Lines) -> VTKObject:
        cells = np.flatnonzero(lines[PAIR] >= 0)
        names = PAIR, "PairType", "Birth", "Death", "Persistence", "IsFinite"
        columns = {name: lines[name][cells] for name in names}
        vertices, places = (lines.at_ends(name, cells) for name in (VERTEX_ID, "Coordinates"))
        columns |= {"BirthVertex": vertices[:, 0], "DeathVertex": vertices[:, 1]}
        for end, name in enumerate(("Birth", "Death")):
            columns |= {name + letter: places[:, end, axis] for axis, letter in enumerate("XYZ")}
        about = lines.description
        if count := neighbours_of(about.get("connectivity"), int(about.get("domain_dimension", 0))):
            columns["Neighbours"] = np.full(len(cells), count, np.int32)
        # ParaView's views and writers take some types of one byte for characters.
        return table_of(
            {n: c.astype(np.int32) if c.itemsize == 1 else c for n, c in columns.items()}
        )
