"""The windows of a foam, and their sizes. Run: python foam_windows.py windows.png"""

import sys

import matplotlib.pyplot as plt
import numpy as np
from mpl_toolkits.mplot3d.art3d import Poly3DCollection
from scipy.spatial import cKDTree
from skimage.measure import marching_cubes
from vtkmodules.util.numpy_support import vtk_to_numpy

import morse_sandwich as ms

# A segmented scan of an open foam, with voxels of 0.05 mm. A strut lies where three bubbles meet.
rng, voxel = np.random.default_rng(3), 0.05
sites = 40 * np.indices((4, 4, 4)).reshape(3, -1).T - 32
bubbles = np.concatenate([sites, sites + 20]) + rng.normal(0, 3, (128, 3))
nearest, _ = cKDTree(bubbles).query(np.indices((72, 72, 72)).reshape(3, -1).T, 3)
solid = (nearest[:, 2] - nearest[:, 0] < 2.2).reshape(72, 72, 72)

# The solid is where the signed distance is negative. So the loops that are alive at 0 are its
# windows, and each dies at the radius of the largest ball that gets through it.
distance = ms.signed_distance(solid, voxel)
found = ms.persistence(distance, spacing=voxel, ring_level=0, membranes=True, min_persistence=0.15)
windows = found.cycle_table()
print(f"{len(windows['row'])} windows, with a median area of {np.median(windows['area']):.2f} mm²")

figure = plt.figure(figsize=(9, 4.4), layout="constrained")
left, right = figure.add_subplot(121, projection="3d"), figure.add_subplot(122)
films = found.top(12, dimension=1).membranes_to_polydata(smooth=True)
points, triangles, *_ = marching_cubes(distance.T, 0, spacing=(voxel,) * 3)
corners = vtk_to_numpy(films.GetPolys().GetConnectivityArray()).reshape(-1, 3)
faces = np.concatenate([points[triangles], vtk_to_numpy(films.GetPoints().GetData())[corners]])
tints = plt.get_cmap("tab20")(vtk_to_numpy(films.GetCellData().GetArray("CycleId")))
colours = np.concatenate([np.tile([0.8, 0.8, 0.8, 0.25], (len(triangles), 1)), tints])
left.add_collection3d(Poly3DCollection(faces, facecolors=colours, shade=True, antialiased=False))
left.set_box_aspect((1, 1, 1), zoom=1.15)
left.set(title="The twelve most persistent windows", xlim=(0, 3.6), ylim=(0, 3.6), zlim=(0, 3.6))
left.set_axis_off()
right.scatter(windows["perimeter"][12:], windows["area"][12:], color="0.6", s=14)
right.scatter(windows["perimeter"][:12], windows["area"][:12], c=plt.get_cmap("tab20")(range(12)))
right.set(title="Their sizes, and those of the rest", xlabel="perimeter, mm", ylabel="area, mm²")
plt.savefig(sys.argv[1])
