"""The Catalyst script of drops_in_situ.py. Every rank runs it."""

import os
from typing import Any

from paraview import catalyst, simple

simple.LoadPlugin(os.environ["DROPS_PLUGIN"], ns=vars(simple))
options = catalyst.Options()

data = simple.TrivialProducer(registrationName="input")
chosen = {"ScalarField": ["POINTS", "dye"], "Superlevel": 1, "MinPersistence": 0.01}
diagram = simple.DMSPersistence(Input=data, Dimensions=[0], **chosen)
tracks = simple.DMSTrack(Input=data, **chosen)

view = simple.CreateRenderView(ViewSize=[900, 460], OrientationAxesVisibility=0)
view.CameraPosition, view.CameraFocalPoint = [79.5, 39.5, 150], [79.5, 39.5, 0]
colours = simple.GetColorTransferFunction("dye")
colours.ColorSpace, colours.RGBPoints = "RGB", [0, 0.1, 0.15, 0.3, 0.25, 1, 0.6, 0.1]
shown = simple.Show(data, view, Representation="Surface")
shown.ColorArrayName, shown.LookupTable = ["POINTS", "dye"], colours
simple.Show(tracks[0], view)


def catalyst_execute(info: Any) -> None:
    diagram.UpdatePipeline(info.time)
    tracks.UpdatePipeline(info.time)  # This adds the step to the tracks.
    # The first rank holds the outputs. A diagram has a line for each pair, and its diagonal.
    if lines := diagram.GetDataInformation().GetNumberOfCells():
        count = tracks.PointData["Track"].GetRange()[1]
        print(f"step {info.timestep}: {lines - 1} drops, {count:g} tracks so far", flush=True)
    view.ViewTime = info.time
    simple.SaveScreenshot(os.environ["DROPS_PICTURE"], view, ImageResolution=[900, 460])
