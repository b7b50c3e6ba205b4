"""Show the diagram of the selected DMS Persistence filter in a side view."""

from morse_sandwich._paraview.views import show_diagram

try:
    show_diagram()
except ValueError as error:
    print(f"DMS Show Diagram: {error}")
