"""The class that ParaView's XML names. A plugin of XML runs no Python before its first filter."""

from __future__ import annotations

from paraview.modules.vtkRemotingCore import vtkProcessModule

from .. import filters


def PersistenceFilter() -> filters.PersistenceFilter:
    """In the process that has the proxies, it also starts to watch them."""
    has_proxies = vtkProcessModule.PROCESS_CLIENT, vtkProcessModule.PROCESS_BATCH
    is_first_rank = vtkProcessModule.GetProcessModule().GetPartitionId() == 0
    if vtkProcessModule.GetProcessType() in has_proxies and is_first_rank:
        from . import session

        session.watch()
    return filters.PersistenceFilter()
