"""The signed distance, against SciPy's transform and a search of every voxel."""

import numpy as np
import pytest
import pyvista as pv
import xarray as xr
from scipy import ndimage
from scipy.spatial.distance import cdist

import morse_sandwich as ms
from morse_sandwich.filters import PersistenceFilter, SignedDistanceFilter
from samples import image, noise, outputs, watched
from shapes import lattice, round_hole


def by_search(solid, points, known=True, copies=((0, 0, 0),)):
    solid, known = solid.ravel(), np.broadcast_to(known, solid.shape).ravel()
    distances = np.min([cdist(points, points + copy) for copy in copies], axis=0)
    distances[(solid[:, None] == solid) | ~known] = np.inf
    return np.where(known, np.where(solid, -1, 1) * distances.min(axis=1), np.nan)


@pytest.mark.parametrize("seed", range(40))
def test_it_is_scipys_transform_on_both_sides(seed):
    rng = np.random.default_rng(seed)
    shape = (*rng.integers(1, 20, seed % 3), rng.integers(5, 40))
    solid = rng.random(shape) < rng.choice([0.002, 0.1, 0.5, 0.99])
    solid.flat[:2] = True, False
    spacing = rng.uniform(0.2, 3, len(shape)) if seed % 2 else None
    expected = ndimage.distance_transform_edt(~solid, spacing) - ndimage.distance_transform_edt(
        solid, spacing
    )
    found = ms.signed_distance(solid, spacing, threads=1)
    np.testing.assert_allclose(found, expected, rtol=1e-13 * (seed % 2))
    assert ms.signed_distance(solid * 7, spacing, threads=5).tobytes() == found.tobytes()


@pytest.mark.parametrize("seed", range(20))
def test_periodic_axes(seed):
    rng = np.random.default_rng(seed)
    solid, periodic = (
        rng.random(rng.integers(2, 8, 3)) < rng.choice([0.03, 0.5]),
        rng.random(3) < 0.6,
    )
    solid.flat[:2] = True, False
    spacing = rng.uniform(0.5, 2, 3)
    points = np.indices(solid.shape).reshape(3, -1).T * spacing
    copies = (np.indices((3, 3, 3)).reshape(3, -1).T - 1) * periodic * solid.shape * spacing
    found = ms.signed_distance(solid, spacing, periodic)
    np.testing.assert_allclose(found.ravel(), by_search(solid, points, copies=copies))


def test_uneven_axes_and_missing_voxels():
    axes = [np.cumsum(noise(n, n) + 0.1) * way for n, way in ((5, 1), (6, -1), (7, 1))]
    solid, known = noise((5, 6, 7)) < 0.3, noise((5, 6, 7), 1) < 0.8
    data = xr.DataArray(np.where(known, solid, np.nan), dict(zip("zyx", axes)), list("zyx"))
    points = np.stack(np.meshgrid(*axes, indexing="ij"), -1).reshape(-1, 3)
    np.testing.assert_allclose(ms.signed_distance(data).ravel(), by_search(solid, points, known))


def test_equal_distances_stay_equal_at_any_spacing():
    solid = lattice((1, 1, 2))
    np.testing.assert_array_equal(ms.signed_distance(solid, 0.1), 0.1 * ms.signed_distance(solid))


def test_a_loop_lives_from_its_strut_to_its_hole():
    """A torus whose tube has the radius 6, and whose hole has the radius 24."""
    distance, _ = round_hole(15, (1, 2, 3))
    loop = ms.persistence(ms.signed_distance(np.pad(distance, 4, "edge") < 6)).top(1, dimension=1)
    assert (loop.birth[0], loop.death[0]) == pytest.approx((-6, 24), abs=0.8)


@pytest.mark.parametrize(
    ("solid", "message"),
    [
        (np.zeros((3, 3)), "no voxel is solid"),
        (np.ones((3, 3)), "every voxel is solid"),
        (np.zeros((0, 3)), "no voxel is solid"),
        (np.zeros((2, 2, 2, 2)), "needs 1 to 3 axes"),
        (image(np.eye(3)).cast_to_structured_grid(), "needs an image or a rectilinear grid"),
    ],
)
def test_bad_input(solid, message):
    with pytest.raises(ValueError, match=message):
        ms.signed_distance(solid)


def filtered(data, **properties):
    algorithm = watched(SignedDistanceFilter(), data, **properties)
    return outputs(algorithm)[0], algorithm


@pytest.mark.parametrize(
    ("values", "properties", "solid"),
    [
        ((0, 255), {}, [255]),
        ((1, 2), {}, [2]),
        ((-1, 0), {}, [-1]),
        ((0, 1, 2, 3), {"SolidFrom": [2]}, [2, 3]),
        ((0, 1, 2, 3), {"SolidFrom": [1], "SolidTo": [2]}, [1, 2]),
        ((0, 1, 2, 3), {}, [1, 2, 3]),
    ],
)
def test_the_filter_on_an_image(values, properties, solid):
    values = np.random.default_rng(0).choice(values, (5, 6, 7))
    output, algorithm = filtered(image(values, spacing=(1, 2, 3)), **properties)
    expected = ms.signed_distance(np.isin(values, solid), (3, 2, 1))
    np.testing.assert_array_equal(output["SignedDistance"], expected.ravel())
    assert ["more than two values" in text for text in algorithm.warnings] == [True] * (
        len(solid) == 3
    )


def test_the_filter_on_cells():
    solid = noise((4, 5, 6)) < 0.4
    grid = pv.ImageData(dimensions=(7, 6, 5), spacing=(0.5, 0.5, 0.5))
    grid.cell_data["phase"] = solid.ravel()
    output, _ = filtered(grid)
    np.testing.assert_array_equal(
        output.cell_data["SignedDistance"], ms.signed_distance(solid, 0.5).ravel()
    )


@pytest.mark.parametrize("tilt", [0, 30, 45])
def test_the_filter_on_a_closed_surface(tilt):
    """Upright, the cube's edges and the diagonals of its faces lie exactly on rays."""
    cube = pv.Cube(clean=False).rotate_vector((1, 1, 0) if tilt == 30 else (1, 0, 0), tilt)
    output, algorithm = filtered(cube, Resolution=41)
    assert (algorithm.errors, output.dimensions) == ([], (41, 41, 41))
    upright = pv.PolyData(output.points).rotate_vector(
        (1, 1, 0) if tilt == 30 else (1, 0, 0), -tilt
    )
    beyond = abs(upright.points).max(axis=1) - 0.5
    is_clear = abs(beyond) > 1e-5
    np.testing.assert_array_equal(
        np.sign(output["SignedDistance"][is_clear]), np.sign(beyond[is_clear])
    )


def test_a_surfaces_image_goes_on_to_the_next_filter():
    torus = pv.ParametricTorus(ringradius=1, crosssectionradius=0.25, clean=True)
    distance, persistence = (
        watched(SignedDistanceFilter(), torus, Resolution=64),
        watched(PersistenceFilter()),
    )
    persistence.SetInputConnection(distance.GetOutputPort())
    persistence.SetMinPersistence(0.2)
    cycles = outputs(persistence)[1]
    assert (*cycles["Birth"], *cycles["Death"]) == pytest.approx((-0.25, 0.75), abs=0.04)


@pytest.mark.parametrize(
    ("data", "properties", "message"),
    [
        (pv.Sphere().clip("z"), {}, "the surface is open"),
        (pv.Line(), {}, "this has no faces"),
        (pv.Sphere(), {"Resolution": 3}, "Resolution must be at least 8"),
        (pv.Sphere(), {"Resolution": 10**5}, "out of memory"),
        (pv.Cube(z_length=1e-3), {}, "thinner than a voxel; raise Resolution"),
        (pv.Sphere().delaunay_3d(), {}, "this is a volume mesh"),
        (image(np.eye(3)), {"SolidFrom": [5]}, "no voxel is solid"),
    ],
)
def test_the_filters_errors(data, properties, message):
    output, algorithm = filtered(data, **properties)
    assert [message in text for text in algorithm.errors] == [True]
    assert output.n_points == 0
