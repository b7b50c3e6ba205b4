"""The VTK filters. ParaView loads them through the plugin's XML, and plain VTK can use them too."""

from ._chart import DiagramChartFilter, PairPointsFilter, PersistenceCurveFilter
from ._eigenfunction import EigenfunctionFilter
from ._landscape import SegmentFilter, SimplifyFilter
from ._persistence import PersistenceFilter
from ._rips import RipsComplexFilter

__all__ = [
    "DiagramChartFilter",
    "EigenfunctionFilter",
    "PairPointsFilter",
    "PersistenceCurveFilter",
    "PersistenceFilter",
    "RipsComplexFilter",
    "SegmentFilter",
    "SimplifyFilter",
]
