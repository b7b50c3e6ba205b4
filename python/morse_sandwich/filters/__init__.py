"""The VTK filters. ParaView loads them through the plugin's XML, and plain VTK can use them too."""

from ._persistence import PersistenceFilter

__all__ = ["PersistenceFilter"]
