"""Small inputs, and ways to look at outputs."""

import numpy as np
import pyvista as pv
from matplotlib.image import imread
from vtkmodules.util.misc import calldata_type
from vtkmodules.util.vtkConstants import VTK_STRING

import morse_sandwich as ms
from morse_sandwich.filters import PersistenceFilter


def everything(data, *scalars, **options):
    """The diagram with its plateau pairs and its cycles."""
    return ms.persistence(data, *scalars, **{"min_persistence": -1, "cycles": True, **options})


def noise(shape, seed=0):
    return np.random.default_rng(seed).random(shape)


def random_field(rng, longest=6):
    """1 to 3 axes, some of length 1, with anything from one value to no ties at all."""
    shape = tuple(rng.integers(1, longest + 1, rng.choice([1, 2, 3, 3])))
    return rng.integers(0, rng.choice([1, 2, 5, 1000, 1000]), shape).astype(np.float32)


def ring(n=16):
    """The distance to a circle of radius 0.6 round the z axis, in the cube from -1 to 1."""
    z, y, x = np.mgrid[-1 : 1 : n * 1j, -1 : 1 : n * 1j, -1 : 1 : n * 1j]
    return np.hypot(np.hypot(x, y) - 0.6, z)


def image(values, name="f", **geometry):
    grid = pv.ImageData(dimensions=(*values.shape[::-1], 1, 1)[:3], **geometry)
    grid.point_data[name] = values.ravel()
    return grid


def watched(algorithm, data=None, **properties):
    """The filter, set up, with its messages collected in `errors` and `warnings`."""
    algorithm.errors, algorithm.warnings = [], []
    for event, log in (("ErrorEvent", algorithm.errors), ("WarningEvent", algorithm.warnings)):
        observer = calldata_type(VTK_STRING)(lambda _, __, text, log=log: log.append(text))
        algorithm.AddObserver(event, observer)
    if data is not None:
        algorithm.SetInputDataObject(data)
    for name, value in properties.items():
        getattr(algorithm, f"Set{name}")(value)
    return algorithm


def outputs(algorithm):
    algorithm.Update()
    ports = range(algorithm.GetNumberOfOutputPorts())
    return [pv.wrap(algorithm.GetOutputDataObject(port)).copy() for port in ports]


def run_filter(data, **properties):
    """The diagram and the cycles, and the regions and the membranes if they are asked for."""
    algorithm = watched(PersistenceFilter(), data, **properties)
    results = outputs(algorithm)
    assert algorithm.errors == []
    return results[: 4 if properties.get("Membranes") else 3 if properties.get("Regions") else 2]


def polylines(polydata):
    return [polydata.get_cell(i).point_ids for i in range(polydata.n_cells)]


def random_complex(rng):
    """Blocks of simplices, repeated and degenerate ones among them, and values with ties."""
    count = rng.integers(1, 16)
    widths = rng.integers(1, rng.choice([3, 4, 5, 5]), 3)
    blocks = [
        rng.integers(0, count, (rng.integers(1, rng.choice([8, 40, 200])), k)) for k in widths
    ]
    return blocks, rng.integers(0, rng.choice([2, 100]), count + rng.integers(3))


def awkward_values(dtype):
    """The extremes, and neighbours that a conversion to float64 or float32 would merge."""
    if dtype.kind == "b":
        return np.array([False, True])
    if dtype.kind in "iu":
        low, high = np.iinfo(dtype).min, np.iinfo(dtype).max
        return np.array([low, low + 1, 0, 1, high // 2, high // 2 + 1, high - 1, high], dtype)
    info, one = np.finfo(dtype), dtype.type(1)
    tiny = info.smallest_subnormal
    return np.array([-np.inf, info.min, -1, -tiny, -0.0, 0, tiny, 1, one + info.eps, np.inf], dtype)


def coloured_pixels(path):
    pixels = imread(path)[..., :3]
    return (pixels.max(axis=2) - pixels.min(axis=2) > 0.2).sum()


def blobs(centres, shape=(40, 60), width=3):
    """A bright spot at each (y, x, height)."""
    y, x = np.indices(shape)
    return sum(h * np.exp(-((y - b) ** 2 + (x - a) ** 2) / (2 * width**2)) for b, a, h in centres)
