"""Show the features and the diagram of the selected data, or of its DMS Persistence filter."""

import sys

# ParaView opens its Output Messages for what goes to standard error, and for nothing else.
try:
    from morse_sandwich._paraview.views import show_diagram

    show_diagram()
except ModuleNotFoundError:
    print(
        "DMS Show Diagram: the plugin is not loaded on this computer. Load it in Tools > "
        "Manage Plugins, under Local Plugins. With a remote server both sides need it: the server "
        "for the filters, and this side for the macros and the views.",
        file=sys.stderr,
    )
except ValueError as error:
    print(f"DMS Show Diagram: {error}", file=sys.stderr)
