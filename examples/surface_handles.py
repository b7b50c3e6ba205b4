"""The handles of a surface. Run: pvpython surface_handles.py PLUGIN handles.png"""

import numpy as np
from paraview import simple

import scene

picture = scene.start()

# Three tori that run into one another make a surface of genus 3.
z, y, x = np.mgrid[-0.6:0.6:24j, -1.6:1.9:64j, -3.6:3.6:130j]
centres = [(-2, 0), (0, 0.3), (2, 0)]
blobs = np.sum([np.exp(-((np.hypot(x - a, y - b) - 1) ** 2 + z**2) / 0.1) for a, b in centres], 0)
surface = simple.Contour(Input=scene.volume(blobs, "blobs"), Isosurfaces=[0.4])

# The field lies between -1 and 1, so a threshold of 2 leaves the infinite classes only.
smooth = simple.DMSEigenfunction(Input=surface, K=1)
handles = simple.DMSPersistence(
    Input=smooth, ScalarField=["POINTS", "Eigenfunction"], MinPersistence=2, Cycles="ring"
)
scene.save(surface, handles, picture)
