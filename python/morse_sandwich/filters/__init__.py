"""These are the VTK filters. ParaView loads them by the plugin's XML; plain VTK can use them."""

from ._chart import DiagramChartFilter
from ._compare import CompareFilter
from ._curve import PersistenceCurveFilter
from ._eigenfunction import EigenfunctionFilter
from ._merge_tree import MergeTreeFilter
from ._pair_points import PairPointsFilter
from ._pair_table import PairTableFilter
from ._persistence import PersistenceFilter
from ._rips import RipsComplexFilter
from ._segment import SegmentFilter
from ._signed_distance import SignedDistanceFilter
from ._simplify import SimplifyFilter
from ._skeleton import SkeletonFilter
from ._track import TrackFilter
from ._views import ViewsFilter

__all__ = [
    "CompareFilter",
    "DiagramChartFilter",
    "EigenfunctionFilter",
    "MergeTreeFilter",
    "PairPointsFilter",
    "PairTableFilter",
    "PersistenceCurveFilter",
    "PersistenceFilter",
    "RipsComplexFilter",
    "SegmentFilter",
    "SignedDistanceFilter",
    "SimplifyFilter",
    "SkeletonFilter",
    "TrackFilter",
    "ViewsFilter",
]
