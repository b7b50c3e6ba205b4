"""The scalar fields of the benchmark, at any shape."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
from scipy import ndimage
from vtkmodules.util.numpy_support import vtk_to_numpy

import morse_sandwich as ms

Shape = tuple[int, ...]
Field = Callable[[Shape], np.ndarray]


def _axes(shape: Shape) -> Sequence[np.ndarray]:
    return np.meshgrid(
        *(np.linspace(-1, 1, n, dtype="f4") for n in shape), indexing="ij", sparse=True
    )


def elevation(shape: Shape) -> np.ndarray:
    return np.asarray(sum(axis * (i + 1) for i, axis in enumerate(_axes(shape))))


def noise(shape: Shape) -> np.ndarray:
    return np.random.default_rng(0).random(shape, "f4")


def smooth(shape: Shape, sigma: float = 3) -> np.ndarray:
    """Gaussian-smoothed noise."""
    return ndimage.gaussian_filter(np.random.default_rng(0).standard_normal(shape, "f4"), sigma)


def smooth_images(shape: Shape) -> np.ndarray:
    return np.stack([ndimage.gaussian_filter(image, 3) for image in noise(shape)])


def _blobs(shape: Shape) -> np.ndarray:
    values = smooth(shape, 6)
    return values / values.std()


def _labels(shape: Shape) -> np.ndarray:
    seeds = np.random.default_rng(0).integers(1, 1000, shape, "u2") * (noise(shape) < 3e-4)
    nearest = ndimage.distance_transform_edt(
        seeds == 0, return_distances=False, return_indices=True
    )
    return seeds[tuple(nearest)]


def _spiral(shape: Shape) -> np.ndarray:
    """One narrow valley that winds down from the rim to the centre."""
    *_, y, x = axes = _axes(shape)
    radius = np.hypot(x, y)
    wall = np.cos(np.arctan2(y, x) - radius * shape[-1] * np.pi / 6)
    return (wall + 0.2 * radius + (0.1 * axes[0] ** 2 if len(shape) == 3 else 0)).astype("f4")


# The kinds of real data that are slow for some method.
HARD: dict[str, Field] = {
    "binary": lambda shape: _blobs(shape) > 0,
    "binary noise": lambda shape: noise(shape) < 0.5,
    "labels": _labels,
    "distance transform": lambda shape: ndimage.distance_transform_edt(_blobs(shape) < 1).astype(
        "f4"
    ),
    "8-bit plateaus": lambda shape: np.clip(_blobs(shape) * 6 + 128, 0, 255).astype("u1"),
    "smooth, slight noise": lambda shape: _blobs(shape) + 0.2 * noise(shape),
    "slope, slight noise": lambda shape: elevation(shape) + 20 / shape[0] * noise(shape),
    "spiral": _spiral,
    "spiral, slight noise": lambda shape: _spiral(shape) + 0.02 * noise(shape),
}
GENERATED: dict[str, Field] = {"elevation": elevation, "smooth": smooth, "noise": noise}


def from_folder(folder: Path) -> dict[str, np.ndarray]:
    """The volumes and images in it that have one component, by name."""
    found = {}
    for path in sorted(folder.iterdir()):
        try:
            data = ms.read(path)
        except ValueError:
            continue
        if not isinstance(data, np.ndarray):
            array = data.GetPointData().GetArray(0) if data.IsA("vtkImageData") else None
            if array is None or array.GetNumberOfComponents() > 1:
                continue
            data = vtk_to_numpy(array).reshape(data.GetDimensions()[::-1])
        found[path.stem] = np.squeeze(data)
    return found


def resampled(data: np.ndarray) -> Field:
    """For fewer axes than the data has, it takes the middle slice or line."""

    def field(shape: Shape) -> np.ndarray:
        values = data
        while values.ndim > len(shape):
            values = values[len(values) // 2]
        return ndimage.zoom(values.astype("f4"), np.divide(shape, values.shape), order=1)

    return field


def waves(shape: Shape) -> np.ndarray:
    """Smooth, with features 40 to 60 vertices wide: few pairs, with broad cycles."""
    z, y, x = (np.arange(n, dtype="f4") for n in shape)
    values = np.empty(shape, "f4")
    plane = np.sin(x / 7 + np.sin(y / 31)[:, None]) * np.cos(y / 9)[:, None]
    for k in z.astype(int):
        values[k] = plane + np.sin(y / 8 + k / 53)[:, None] * np.cos(z[k] / 7.5)
        values[k] += np.sin(z[k] / 9.5) * np.cos(x / 8.5 + k / 41)
    return values


def two_samples(field: Field) -> Field:
    """The halves of one that is twice as long."""
    return lambda shape: field((2 * shape[0], *shape[1:])).reshape(2, *shape)


def mirrored(data: np.ndarray) -> Field:
    return lambda _: np.stack([data, data[..., ::-1]])


def superlevel(field: Field) -> Field:
    """Its sublevel sets are the field's superlevel sets, ties included, so any peer can take it."""
    return lambda shape: -np.flip(field(shape))


def pores(shape: Shape) -> np.ndarray:
    """The distance to a solid that fills half the box."""
    return ndimage.distance_transform_edt(smooth(shape) > 0).astype("f4")


def photograph(shape: Shape) -> np.ndarray:
    """scikit-image's cameraman, of 512² bytes. Mirroring it at its sides keeps its grain."""
    from skimage.data import camera

    image = camera()[: shape[0], : shape[1]]
    return np.pad(image, [(0, n - m) for n, m in zip(shape, image.shape)], "symmetric")
