"""Meshes whose cells touch without sharing their points, and cells that are concave."""

from itertools import product

import numpy as np
import pytest
import pyvista as pv
from scipy.spatial.transform import Rotation

import morse_sandwich as ms
from morse_sandwich import _core, filters
from reference import betti
from samples import image, noise, outputs, watched

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
CORNERS = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)]


def solid(shape=(4, 4, 4), seed=0):
    mesh = image(noise(shape, seed)).cast_to_structured_grid().cast_to_unstructured_grid()
    mesh.points = mesh.points.astype(float)
    return mesh


def intervals(diagram):
    return [sorted(diagram.intervals(p).tolist()) for p in range(3)]


@pytest.mark.parametrize("shape", [(1, 1, 9), (1, 5, 5), (4, 4, 4)])
@pytest.mark.parametrize("is_cut", [False, True])
def test_cells_with_their_own_points(shape, is_cut):
    whole = solid(shape).triangulate() if is_cut else solid(shape)
    apart = whole.separate_cells()
    with pytest.warns(UserWarning, match="same place as another.*stitch=True"):
        assert betti(ms.persistence(apart, "f"))[0] == whole.n_cells
    with pytest.warns(UserWarning, match="same place as another"):
        ms.segment(apart, "f")
    assert intervals(ms.persistence(apart, "f", stitch=True)) == intervals(
        ms.persistence(whole, "f")
    )
    original = [whole.find_closest_point(point) for point in apart.points]
    for function in (
        ms.segment,
        lambda *a, **k: ms.simplify(*a, 0.3, **k),
        lambda *a, **k: ms.merge_tree(*a, **k).labels > 0,
    ):
        assert np.array_equal(function(apart, "f", stitch=True), function(whole, "f")[original])
    labelled = outputs(watched(filters.SegmentFilter(), apart, Stitch=1))[0]
    assert np.array_equal(labelled["Basin"], ms.segment(whole, "f")[original])
    assert ms.basins(apart, "f", stitch=True).nodes["measure"] == pytest.approx(
        ms.basins(whole, "f").nodes["measure"]
    )


def test_stitched_points_get_the_mean_of_their_values():
    mesh = ms.Mesh([[0, 1], [2, 3]], [0, 1, 1, 2])
    assert ms.persistence(mesh, [0, 5, 8, 1], stitch=True).intervals(0).tolist() == [
        [0, np.inf],
        [1, 6.5],
    ]
    assert betti(ms.persistence(mesh, [0, 5, -9, 1], nodata=-9, stitch=True)) == (2, 0, 0)


@pytest.mark.parametrize("seed", range(6))
def test_pieces_that_differ_by_rounding(seed):
    whole = solid((5, 5, 5), seed)
    turn = Rotation.random(random_state=seed) if seed % 2 else Rotation.identity()
    whole.points = turn.apply(whole.points) / 3 + 20
    pieces = [whole.extract_cells(np.arange(64) % 4 // 2 == half) for half in (0, 1)]
    pieces[1].points = pieces[1].points * (1 + 2e-7 * noise(pieces[1].points.shape, seed))
    with pytest.warns(UserWarning, match="same place as another"):
        assert betti(ms.persistence(pv.MultiBlock(pieces), "f")) == (2, 0, 0)
    assert betti(ms.persistence(pv.MultiBlock(pieces), "f", stitch=True)) == (1, 0, 0)


def adaptive(seed, dimension, ratio, depth):
    """A box of squares or cubes, some of them split again and again."""
    rng, side = np.random.default_rng(seed), ratio**depth
    corners, cells, numbers = np.array(CORNERS[: 2**dimension]), [], {}
    waiting = [(np.array([*at, 0][:3]) * side, side) for at in product(range(3), repeat=dimension)]
    while waiting:
        start, size = waiting.pop()
        if size > 1 and (
            rng.random() < (0.4 if size == side else 0.1) or not len(cells) + len(waiting) % 5
        ):
            size //= ratio
            waiting += [
                (start + np.array([*at, 0][:3]) * size, size)
                for at in product(range(ratio), repeat=dimension)
            ]
        else:
            cells.append(
                [numbers.setdefault(tuple(start + size * c), len(numbers)) for c in corners]
            )
    return pv.UnstructuredGrid(
        {9 if dimension == 2 else 12: np.array(cells)}, np.array(list(numbers)) / side
    )


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(
    ("dimension", "ratio", "depth"), [(2, 2, 1), (2, 2, 3), (3, 2, 1), (3, 2, 2), (3, 3, 1)]
)
def test_hanging_nodes(seed, dimension, ratio, depth):
    mesh = adaptive(seed, dimension, ratio, depth)
    if seed % 3 == 1:  # Rounding decides which way each face is cut.
        mesh.points = mesh.points + 1e-9 * noise(mesh.points.shape)
    elif seed % 3 == 2:
        mesh.points = (Rotation.random(random_state=seed).apply(mesh.points) + 5).astype("f4")
    values = noise(mesh.n_points, seed)
    with pytest.warns(UserWarning, match="hanging nodes.*stitch=True"):
        assert betti(ms.persistence(mesh, values)) != (1, 0, 0)
    assert betti(ms.persistence(mesh, values, stitch=True)) == (1, 0, 0)
    measure = ms.basins(mesh, values, stitch=True).nodes["measure"].sum()
    assert measure == pytest.approx(3**dimension, rel=1e-4)
    assert len(ms.persistence(mesh, mesh.points @ [0.3, 0.51, 0.77], stitch=True)) == 1


def test_hanging_nodes_on_a_warped_face():
    mesh = adaptive(0, 3, 2, 1)
    x, y, z = mesh.points.T
    mesh.points = mesh.points + 0.05 * np.column_stack([y * z, x * z, x * y])
    assert betti(ms.persistence(mesh, noise(mesh.n_points), stitch=True)) == (1, 0, 0)


def test_a_sound_mesh_is_left_alone(monkeypatch):
    """It has a tunnel, and cells that are a million times wider than they are thick."""
    ticks = np.arange(4.0), np.arange(4.0), np.r_[0, np.geomspace(1e-6, 1, 12)]
    mesh = pv.RectilinearGrid(*ticks).cast_to_unstructured_grid()
    mesh = mesh.extract_cells(np.arange(mesh.n_cells) % 9 != 4)
    values = noise(mesh.n_points)
    assert betti(plain := ms.persistence(mesh, values)) == (1, 1, 0)
    assert intervals(ms.persistence(mesh, values, stitch=True)) == intervals(plain)
    monkeypatch.delattr(_core, "MeshBoundary")  # A known mesh, or one with no hole, needs no look.
    assert betti(ms.persistence(mesh, -values)) == (1, 1, 0)
    assert betti(ms.persistence(solid(), "f")) == (1, 0, 0)


def test_a_crack_is_joined_only_on_request():
    points = [[0, 0], [1, 0], [0, 1], [0, -1], [1, 0]]
    crack = ms.Mesh([[0, 1, 2], [0, 4, 3]], points)
    assert [len(ms.persistence(crack, [5, 0, 6, 7, 1], stitch=way)) for way in (False, True)] == [
        2,
        1,
    ]


U = np.array([[0, 0], [4, 0], [4, 4], [3, 4], [3, 1], [1, 1], [1, 4], [0, 4]], float)
DART = np.array([[0, 0], [4, 2], [0, 4], [3, 2]], float)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize(
    ("outline", "area", "centroid"), [(U, 10, [2, 1.7]), (DART, 2, [7 / 3, 2])]
)
@pytest.mark.parametrize("height", [0, 3])
def test_a_concave_cell_has_its_true_measure_and_centroid(outline, area, centroid, height, seed):
    n, turn, rng = len(outline), Rotation.random(random_state=seed), np.random.default_rng(seed)
    points = np.concatenate([np.c_[outline, np.full(n, z)] for z in {0, height}])
    if height:
        faces = [
            range(n),
            range(n, 2 * n),
            *([i, (i + 1) % n, n + (i + 1) % n, n + i] for i in range(n)),
        ]
        stream = [
            len(faces),
            *(i for f in faces for i in (len(f), *list(f)[:: rng.choice([1, -1])])),
        ]
    else:
        stream = range(n)
    kind = 42 if height else 9 if n == 4 else 7
    mesh = pv.UnstructuredGrid([len(stream), *stream], [kind], turn.apply(points))
    whole = ms.basins(mesh, points[:, 0], np.inf).nodes
    assert whole["measure"] == pytest.approx([area * (height or 1)])
    place = [whole[f"centroid_{axis}"][0] for axis in "xyz"]
    assert place == pytest.approx(turn.apply([*centroid, height / 2]), abs=1e-6)
    assert whole["mean"] == pytest.approx([centroid[0]])
    assert (ms.basins(mesh, noise(len(points), seed)).nodes["measure"] > 0).all()


@pytest.mark.parametrize("name", ["f", "c"])
@pytest.mark.parametrize("is_grid", [False, True])
def test_a_field_that_only_some_blocks_have(name, is_grid):
    blocks = [image(noise((4, 4, 4), i), origin=(3 * i, 0, 0)) for i in range(2)]
    blocks = [b if is_grid else b.cast_to_unstructured_grid() for b in blocks]
    blocks[1].cell_data["c"] = noise(27)
    blocks[0].clear_data()
    data = pv.MultiBlock(dict(zip(("bare", "full"), blocks)))
    with pytest.warns(UserWarning, match=r"computed on block 2 \(full\), without block 1 \(bare\)"):
        found = ms.persistence(data, name)
    assert intervals(found) == intervals(ms.persistence(blocks[1], name))
    assert set(ms.locate(data, found.birth_vertex, cells=is_grid and name == "c")[0]) <= {1, 2}


def test_a_cell_with_no_value_leaves_its_corners_to_its_neighbours():
    mesh = solid((1, 2, 4))
    mesh.cell_data["c"] = [1, 2, np.nan]
    with pytest.warns(UserWarning, match="1 NaN in 'c': those cells"):
        assert ms.basins(mesh, "c").nodes["measure"].sum() == pytest.approx(2)
