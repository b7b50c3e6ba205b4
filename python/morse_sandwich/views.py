"""For ParaView's Python: the views that the macro opens."""

from ._paraview.views import show_diagram

__all__ = ["show_diagram"]
