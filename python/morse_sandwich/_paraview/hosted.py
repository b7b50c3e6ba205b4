"""ParaView's XML names these classes.

An XML plugin runs no Python until its first filter is made, so these also start the views'
observers.
"""

from __future__ import annotations

from functools import partial
from typing import Any

from paraview.modules.vtkRemotingCore import vtkProcessModule

from .. import filters


def _watched(kind: type) -> Any:
    """In each process that has the proxies, making a filter also starts to watch them."""
    has_proxies = vtkProcessModule.PROCESS_CLIENT, vtkProcessModule.PROCESS_BATCH
    is_first_rank = vtkProcessModule.GetProcessModule().GetPartitionId() == 0
    if vtkProcessModule.GetProcessType() in has_proxies and (
        is_first_rank or vtkProcessModule.GetSymmetricMPIMode()
    ):
        from .views import session

        session.watch()
    return kind()


PersistenceFilter = partial(_watched, filters.PersistenceFilter)
PairTableFilter = partial(_watched, filters.PairTableFilter)
SimplifyFilter = partial(_watched, filters.SimplifyFilter)
SegmentFilter = partial(_watched, filters.SegmentFilter)
SkeletonFilter = partial(_watched, filters.SkeletonFilter)
MergeTreeFilter = partial(_watched, filters.MergeTreeFilter)
TrackFilter = partial(_watched, filters.TrackFilter)
CompareFilter = partial(_watched, filters.CompareFilter)
