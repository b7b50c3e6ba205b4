"""The rings of a molecule, from its density. Run: pvpython volume_rings.py PLUGIN rings.png"""

import numpy as np
from paraview import simple

import scene

picture = scene.start()

# Three fused hexagons of atoms, as in anthracene, with some noise.
corners = np.exp(1j * np.radians(np.arange(30, 390, 60)))
atoms = np.unique(np.round([corners + shift * np.sqrt(3) for shift in (-1, 0, 1)], 6))
z, y, x = np.mgrid[-1:1:30j, -2:2:60j, -3.6:3.6:108j]
density = np.sum([np.exp(-(abs(x + 1j * y - atom) ** 2 + z**2) / 0.25) for atom in atoms], 0)
density += np.random.default_rng(0).normal(0, 0.01, density.shape)
data = scene.volume(density, "density")

rings = simple.DMSPersistence(
    Input=data, ScalarField=["POINTS", "density"], Superlevel=1, MinPersistence=0.2
)
rings.Cycles, rings.Membranes = "ring", 1
scene.save(simple.Contour(Input=data, Isosurfaces=[0.45]), rings, picture)
