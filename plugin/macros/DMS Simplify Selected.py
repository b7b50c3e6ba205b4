"""Simplify the data, so that just the extrema of the selected dots stay."""

try:
    from morse_sandwich._paraview.chosen import keep_selected

    keep_selected("DMSSimplify")
except ModuleNotFoundError:
    print("DMS Simplify Selected: load the plugin first, with Tools > Manage Plugins")
except ValueError as error:
    print(f"DMS Simplify Selected: {error}")
