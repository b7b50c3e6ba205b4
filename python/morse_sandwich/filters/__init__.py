"""The VTK filters. ParaView loads them through the plugin's XML, and plain VTK can use them too."""

from ._chart import DiagramChartFilter
from ._eigenfunction import EigenfunctionFilter
from ._persistence import PersistenceFilter
from ._rips import RipsComplexFilter

__all__ = ["DiagramChartFilter", "EigenfunctionFilter", "PersistenceFilter", "RipsComplexFilter"]
