"""Follow the drops of a small simulation while it runs, through ParaView's Catalyst.

Run: mpirun -np 2 pvbatch --symmetric drops_in_situ.py PLUGIN drops.png

This file stands for the simulation and its adaptor. The analysis is in drops_catalyst.py.
"""

import os
import sys
from pathlib import Path

import numpy as np
from paraview.catalyst import bridge
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkParallelCore import vtkMultiProcessController

from images import as_image

os.environ["DROPS_PLUGIN"], os.environ["DROPS_PICTURE"] = sys.argv[1:]
bridge.initialize()
bridge.add_pipeline(str(Path(__file__).with_name("drops_catalyst.py")), version=2)
controller = vtkMultiProcessController.GetGlobalController()
rank, ranks = controller.GetLocalProcessId(), controller.GetNumberOfProcesses()

# Six drops of dye drift to the right and spread. To stay short, every rank solves it all.
height, width = 80, 160
y, x = np.mgrid[:height, :width]
drops = [(20, 20), (30, 27), (18, 58), (28, 66), (55, 42), (75, 18)]
dye = np.sum([np.exp(-((x - a) ** 2 + (y - b) ** 2) / 16) for a, b in drops], axis=0)
speed = 0.2 + 0.1 * np.sin(np.pi * y / height)

# A rank hands Catalyst its own strip. The adaptor keeps that grid, and refills it in place.
first, last = ((width - 1) * r // ranks for r in (rank, rank + 1))
grid = as_image(dye[:, first : last + 1], "dye")
grid.SetExtent(first, last, 0, height - 1, 0, 0)
strip = vtk_to_numpy(grid.GetPointData().GetScalars()).reshape(height, -1)

for step in range(201):
    if step % 20 == 0:
        strip[:] = dye[:, first : last + 1]
        bridge.coprocess(step, step, grid, wholeExtent=(0, width - 1, 0, height - 1, 0, 0))
    around = sum(np.roll(dye, shift, axis) for shift in (-1, 1) for axis in (0, 1))
    dye += 0.06 * (around - 4 * dye) - speed * (dye - np.roll(dye, 1, axis=1))
bridge.finalize()
