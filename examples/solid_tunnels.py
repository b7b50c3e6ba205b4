"""The handles and tunnels of a solid. Run: pvpython solid_tunnels.py PLUGIN tunnels.png"""

import numpy as np
from paraview import simple

import scene

picture = scene.start()

# The surface of a part with three holes, as it might come from an STL file.
z, y, x = np.mgrid[-0.7:0.7:28j, -1.8:1.9:74j, -3.8:3.6:148j]
circles = [(-2.1, 0, 1.15), (0.1, 0.3, 1), (1.9, 0, 0.75)]
to_circle = np.min([np.hypot(np.hypot(x - a, y - b) - r, z) for a, b, r in circles], 0)
thickness = 0.3 + 0.09 * np.sin(2.2 * x + 1.5 * y)
surface = simple.Contour(Input=scene.volume(to_circle - thickness, "part"), Isosurfaces=[0])

# The tunnels are the loops of the solid. Their rings lie in its skin, round the holes.
field = {"ScalarField": ["POINTS", "SignedDistance"], "Cycles": "ring", "RingLevel": [0]}
distance = simple.DMSSignedDistance(Input=surface)
tunnels = simple.DMSPersistence(Input=distance, MinPersistence=2, Membranes=1, **field)

# The handles are the loops of the space round the solid. Their membranes cut the solid's necks.
handles = simple.DMSPersistence(Input=distance, Superlevel=1, MaxCycles=3, Membranes=1, **field)

view = scene.view_of(surface)
for name, loops, colour in (("tunnel", tunnels, [1, 0.6, 0]), ("handle", handles, [0, 0.45, 0.7])):
    scene.draw(loops, view, colour)
    sizes = simple.servermanager.Fetch(loops, idx=1).GetCellData()
    for i in range(sizes.GetNumberOfTuples()):
        perimeter, area = (sizes.GetArray(size).GetValue(i) for size in ("Perimeter", "Area"))
        print(f"a {name} with the perimeter {perimeter:.0f} and the area {area:.0f}")
scene.shoot(view, picture)
