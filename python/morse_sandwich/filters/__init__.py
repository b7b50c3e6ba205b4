"""The VTK filters. ParaView loads them through the plugin's XML, and plain VTK can use them too."""

from ._chart import DiagramChartFilter
from ._curve import PersistenceCurveFilter
from ._eigenfunction import EigenfunctionFilter
from ._extrema import SegmentFilter, SimplifyFilter
from ._pair_points import PairPointsFilter
from ._pair_table import PairTableFilter
from ._persistence import PersistenceFilter
from ._rips import RipsComplexFilter

__all__ = [
    "DiagramChartFilter",
    "EigenfunctionFilter",
    "PairPointsFilter",
    "PairTableFilter",
    "PersistenceCurveFilter",
    "PersistenceFilter",
    "RipsComplexFilter",
    "SegmentFilter",
    "SimplifyFilter",
]
