"""Simplify the data, so that just the extrema of the selected dots stay."""

import sys

# ParaView opens its Output Messages for what goes to standard error, and for nothing else.
try:
    from morse_sandwich._paraview.chosen import keep_selected

    keep_selected("DMSSimplify")
except ModuleNotFoundError:
    print(
        "DMS Use Dots to Simplify: the plugin is not loaded on this computer. Load it in Tools > "
        "Manage Plugins, under Local Plugins. With a remote server both sides need it: the server "
        "for the filters, and this side for the macros and the views.",
        file=sys.stderr,
    )
except ValueError as error:
    print(f"DMS Use Dots to Simplify: {error}", file=sys.stderr)
