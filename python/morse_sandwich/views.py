"""In ParaView's Python, this module opens the same views as the macro DMS Show Diagram."""

from ._paraview.views import show_diagram

__all__ = ["show_diagram"]
