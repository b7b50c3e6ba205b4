"""Show the diagram of the selected DMS Persistence filter in a side view."""

try:
    from morse_sandwich._paraview.views import show_diagram

    show_diagram()
except ModuleNotFoundError:
    print("DMS Show Diagram: load the plugin first, with Tools > Manage Plugins")
except ValueError as error:
    print(f"DMS Show Diagram: {error}")
