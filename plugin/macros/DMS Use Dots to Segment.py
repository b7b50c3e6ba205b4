"""Segment the data, with a basin for each dot that is selected in the diagram."""

import sys

# ParaView opens its Output Messages for what goes to standard error, and for nothing else.
try:
    from morse_sandwich._paraview.chosen import keep_selected

    keep_selected("DMSSegment")
except ModuleNotFoundError:
    print(
        "DMS Use Dots to Segment: the plugin is not loaded on this computer. Load it in Tools > "
        "Manage Plugins, under Local Plugins. With a remote server both sides need it: the server "
        "for the filters, and this side for the macros and the views.",
        file=sys.stderr,
    )
except ValueError as error:
    print(f"DMS Use Dots to Segment: {error}", file=sys.stderr)
