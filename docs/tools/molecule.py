"""This script for `morse-sandwich paraview` draws the left half of the molecule's picture."""

from __future__ import annotations

import os
from pathlib import Path

from paraview import simple

persistence, view = simple.FindSource("DMSPersistence1"), simple.GetActiveView()
simple.HideAll(view)

data = simple.Transform(Input=persistence.Input)  # Contour would ignore how the image is turned.
for level, colour, opacity in ((0.06, [0.6, 0.7, 0.82], 0.1), (0.15, [0.2, 0.5, 0.8], 0.16)):
    surface = simple.Contour(Input=data, ContourBy=list(persistence.ScalarField))
    surface.Isosurfaces = [level]
    shell = simple.Show(simple.LoopSubdivision(Input=surface, NumberofSubdivisions=3), view)
    shell.ColorArrayName, shell.DiffuseColor, shell.AmbientColor = ["POINTS", ""], colour, colour
    shell.Opacity, shell.Ambient, shell.Specular = opacity, 0.3, 0.5
tubes = simple.Tube(Input=persistence[1], NumberofSides=24)
tubes.Radius *= 1.7
rings = simple.Show(tubes, view, Ambient=0.3, Specular=0.4)
rings.ColorArrayName, rings.DiffuseColor = ["POINTS", ""], [1, 0.6, 0]
rings.AmbientColor = [1, 0.6, 0]
films = simple.Show(persistence[3], view, Opacity=0.6, Ambient=0.5, Diffuse=0.5)
films.ColorArrayName = ["POINTS", ""]
films.DiffuseColor = films.AmbientColor = [1, 0.75, 0.25]
simple.HideUnusedScalarBars(view)
view.GetActiveCamera().Zoom(1.2)
simple.SaveScreenshot(str(Path.home() / "rings.png"), view, ImageResolution=[2000, 1300])
os._exit(0)
