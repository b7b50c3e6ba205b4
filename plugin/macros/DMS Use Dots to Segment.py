"""Segment the data, with a basin for each dot that is selected in the diagram."""

try:
    from morse_sandwich._paraview.chosen import keep_selected

    keep_selected("DMSSegment")
except ModuleNotFoundError:
    print("DMS Use Dots to Segment: load the plugin first, with Tools > Manage Plugins")
except ValueError as error:
    print(f"DMS Use Dots to Segment: {error}")
