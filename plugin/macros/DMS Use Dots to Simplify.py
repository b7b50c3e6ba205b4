"""Simplify the data, so that just the extrema of the selected dots stay."""

import sys

# ParaView opens its Output Messages for what goes to standard error, and for nothing else.
try:
    from morse_sandwich._paraview.chosen import keep_selected

    keep_selected("DMSSimplify")
except ModuleNotFoundError:
    print(
        "DMS Use Dots to Simplify: load the plugin first, with Tools > Manage Plugins",
        file=sys.stderr,
    )
except ValueError as error:
    print(f"DMS Use Dots to Simplify: {error}", file=sys.stderr)
