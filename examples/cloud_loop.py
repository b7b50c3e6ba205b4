"""A loop in a cloud of 100 pictures. Run: pvpython cloud_loop.py PLUGIN loop.png"""

from paraview import simple
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonDataModel import vtkTable

import scene
import terrain_views

picture = scene.start()

# A row per picture, and one column with 32 × 32 components.
pixels = numpy_to_vtk(terrain_views.pictures().reshape(100, -1), deep=True)
pixels.SetName("pixels")
table = vtkTable()
table.AddColumn(pixels)

rips = simple.DMSRipsComplex(Input=scene.source(table))
loop = simple.DMSPersistence(Input=rips, ScalarField=["POINTS", "Diameter"])
scene.save(rips, loop, picture)
