"""Basins as a table and a network, chosen extrema, and tracks."""

import tracemalloc

import numpy as np
import pytest
import pyvista as pv
from scipy import ndimage
from skimage.measure import regionprops
from skimage.morphology import reconstruction

import morse_sandwich as ms
from features import NEIGHBOURS, Graph, any_case
from reference import grid_simplices
from samples import blobs, image, noise


def centroids(graph):
    return np.column_stack([graph.nodes[f"centroid_{axis}"] for axis in "xyz"])


@pytest.mark.parametrize("seed", range(160))
def test_nodes_and_lowest_passes(seed):
    data, values, simplices, options = any_case(seed)
    graph = ms.basins(*data, **options)
    assert np.array_equal(graph.labels, ms.segment(*data, **options))
    labels, numbers = graph.labels.ravel(), np.arange(1, len(graph.nodes["size"]) + 1)
    assert np.array_equal(labels[graph.nodes["vertex"]], numbers)
    assert np.array_equal(graph.nodes["size"], np.bincount(labels)[1:])
    if len(data) == 1:
        assert graph.nodes["mean"] == pytest.approx(
            ndimage.mean(values.astype(float), labels, numbers)
        )
    domain, passes = Graph(values, simplices, options.get("mask"), options["superlevel"]), {}
    for edge in sorted(domain.edges.tolist(), key=lambda edge: max(domain.rank[edge])):
        if labels[edge[0]] != labels[edge[1]]:
            passes.setdefault(
                tuple(sorted(labels[edge] - 1)), max(edge, key=domain.rank.__getitem__)
            )
    found = zip(graph.arcs["source"], graph.arcs["target"], graph.arcs["vertex"])
    assert sorted(found) == sorted((*ends, vertex) for ends, vertex in passes.items())
    assert np.array_equal(graph.arcs["value"], values[graph.arcs["vertex"]])


@pytest.mark.parametrize("seed", range(8))
def test_measures_against_regionprops(seed):
    rng = np.random.default_rng(seed)
    shape = [(30, 40), (12, 14, 16)][seed % 2]
    values, spacing, origin = (
        ndimage.gaussian_filter(rng.random(shape), 1.5),
        *rng.uniform(0.5, 2, (2, len(shape))),
    )
    graph = ms.basins(values, spacing=spacing, origin=origin, mask=rng.random(shape) < 0.95)
    regions = regionprops(graph.labels, values, spacing=spacing)
    assert graph.nodes["measure"] == pytest.approx([region.area for region in regions])
    assert graph.nodes["mean"] == pytest.approx([region.intensity_mean for region in regions])
    expected = np.array([region.centroid for region in regions]) + origin
    assert centroids(graph)[:, : len(shape)] == pytest.approx(expected[:, ::-1])


def test_a_centroid_across_a_seam_moves_with_the_field():
    values, options = (
        ndimage.gaussian_filter(noise((40, 50)), 2, mode="wrap"),
        {"periodic": True, "spacing": 2},
    )
    still, moved = (ms.basins(np.roll(values, by, (0, 1)), **options) for by in ((0, 0), (13, 21)))
    assert np.array_equal(still.nodes["size"], moved.nodes["size"])
    assert (centroids(moved) - centroids(still) + 1e-6)[:, :2] % [100, 80] == pytest.approx(
        np.tile([42, 26], (len(still.nodes["x"]), 1)), abs=1e-4
    )


@pytest.mark.parametrize("shape", [(9, 11), (6, 7, 8)])
def test_the_basins_of_a_mesh_fill_it(shape):
    points = image(np.zeros(shape), spacing=(1, 2, 3)).points
    graph = ms.basins(ms.Mesh(grid_simplices(shape), points), noise(shape).ravel())
    measure = graph.nodes["measure"]
    assert measure.sum() == pytest.approx(np.prod(np.ptp(points, axis=0)[: len(shape)]))
    assert measure @ centroids(graph) / measure.sum() == pytest.approx(
        points.mean(axis=0), abs=0.05
    )


@pytest.mark.parametrize("as_mesh", [False, True])
@pytest.mark.parametrize("shape", [(7, 12), (5, 7, 12)])
def test_a_flat_wall_is_there_once(shape, as_mesh):
    grid = image(
        np.broadcast_to(-abs(np.arange(12) - 5.5), shape) + 1e-3 * noise(shape), spacing=(1, 2, 3)
    )
    data = ms.Mesh(grid_simplices(shape), grid.points) if as_mesh else grid
    walls = pv.wrap(ms.basins(data, grid["f"], 1).walls_to_polydata())
    assert {*zip(walls["FirstBasin"], walls["SecondBasin"])} == {(1, 2)}
    assert abs(walls.points[:, 0] - 5.5).max() <= 1
    size = walls.compute_cell_sizes()["Area" if len(shape) == 3 else "Length"].sum()
    assert size == pytest.approx(12 * (12 if len(shape) == 3 else 1), rel=0.15)


@pytest.mark.parametrize("seed", range(30))
def test_chosen_extrema_against_reconstruction(seed):
    rng, superlevel = np.random.default_rng(seed), seed % 2 == 1
    values = rng.permutation(720).reshape([(24, 30), (8, 9, 10)][seed % 3 == 0]).astype(float)
    diagram = ms.persistence(values, superlevel=superlevel)
    chosen = diagram[rng.random(len(diagram)) < 0.3]
    stay = {
        *chosen.birth_vertex[chosen.dimension == 0],
        values.argmax() if superlevel else values.argmin(),
    }
    seeds = np.full(values.shape, values.min() if superlevel else values.max())
    seeds.flat[list(stay)] = values.flat[list(stay)]
    expected = reconstruction(
        seeds, values, "dilation" if superlevel else "erosion", NEIGHBOURS[values.ndim]
    )
    assert np.array_equal(
        ms.simplify(values, keep=chosen, extrema="maxima" if superlevel else "minima"), expected
    )
    labels = ms.segment(values, keep=chosen)
    assert (
        sorted(labels.flat[list(stay)])
        == list(range(1, len(stay) + 1))
        == np.unique(labels).tolist()
    )
    assert np.array_equal(ms.basins(values, keep=chosen).labels, labels)


def test_a_diagram_of_each_kind_is_as_its_threshold():
    values = ndimage.gaussian_filter(noise((40, 40)), 2)
    both = [ms.persistence(values, min_persistence=0.02, superlevel=way) for way in (False, True)]
    assert np.array_equal(ms.simplify(values, keep=both), ms.simplify(values, min_persistence=0.02))


@pytest.mark.parametrize("function", [ms.simplify, ms.segment, ms.basins])
def test_a_diagram_of_other_data_is_an_error(function):
    values = noise((9, 9))
    for other in (
        ms.persistence(noise((9, 9), 1)),
        ms.persistence(noise((30, 30))),
        ms.persistence(values, connectivity="faces"),
    ):
        with pytest.raises(ValueError, match="keep is a diagram of other data"):
            function(values, keep=other)
    with pytest.raises(ValueError, match="give only one"):
        function(values, min_persistence=0.1, keep=ms.persistence(values))
    with pytest.raises(TypeError, match="must be a diagram"):
        function(values, keep=[0, 1])


def test_blobs_with_one_merge_and_one_split():
    """B runs into A, and D leaves C."""
    spots = [
        [
            (10, 10 + t, 4),
            *[(10, 40 - 3 * t, 2)] * (t < 6),
            (30, 20 + t, 3),
            *[(30, 23 + 3 * t, 1)] * (t > 3),
        ]
        for t in range(9)
    ]
    for t, step in enumerate(spots):
        step[:] = [*step, *[(10, 18, 1)] * (t == 6)]
    graph = ms.track((blobs(step, width=2.5) for step in spots), None, 0.2, True)
    nodes, arcs = graph.nodes, graph.arcs
    paths = {
        t: np.c_[nodes["step"], nodes["y"], nodes["x"]][nodes["track"] == t]
        for t in set(nodes["track"])
    }
    assert paths[1].tolist() == [[t, 10, 10 + t] for t in range(9)]
    assert paths[2].tolist() == [[t, 30, 20 + t] for t in range(9)]
    assert paths[3].tolist() == [[t, 10, 40 - 3 * t] for t in range(6)]
    assert paths[4].tolist() == [[t, 30, 23 + 3 * t] for t in range(4, 9)]
    events = zip(
        arcs["kind"],
        nodes["track"][arcs["source"]],
        nodes["track"][arcs["target"]],
        nodes["step"][arcs["target"]],
    )
    assert (len(paths), [e for e in events if e[0] != "continues"]) == (
        4,
        [("splits", 2, 4, 4), ("merges", 3, 1, 6)],
    )


@pytest.mark.parametrize("seed", range(40))
def test_tracks_follow_from_the_basins_of_each_step(seed):
    data, values, _, options = any_case(seed)
    options["min_persistence"] *= "mask" not in options  # Or a small part could have no feature.
    fields = [
        np.random.default_rng([seed, t]).permutation(values).reshape(data[-1].shape)
        for t in range(3)
    ]
    graph = ms.track([(data[0], f) if len(data) == 2 else f for f in fields], **options)
    steps = [ms.basins(*data[:-1], f, **options) for f in fields]
    for name in steps[0].nodes:
        assert np.array_equal(graph.nodes[name], np.concatenate([s.nodes[name] for s in steps])), (
            name
        )
    first, expected = 0, set()
    for before, after in zip(steps, steps[1:]):
        second = first + len(before.nodes["vertex"])
        forth = {
            (first + i, second + b - 1)
            for i, b in enumerate(after.labels.flat[before.nodes["vertex"]])
        }
        back = {
            (first + b - 1, second + i)
            for i, b in enumerate(before.labels.flat[after.nodes["vertex"]])
        }
        for kind, arcs in (
            ("continues", forth & back),
            ("merges", forth - back),
            ("splits", back - forth),
        ):
            expected |= {(*arc, kind) for arc in arcs}
        first = second
    source, target, kind = graph.arcs.values()
    assert sorted(zip(source, target, kind)) == sorted(expected)
    track = graph.nodes["track"]
    assert np.array_equal(track[source] == track[target], kind == "continues")
    assert track.max() == len(track) - np.count_nonzero(kind == "continues")


def test_a_step_on_another_domain_is_named():
    a, mesh = noise((6, 7)), pv.Plane(i_resolution=6, j_resolution=5)
    mesh["f"] = a.ravel()
    for steps, flaw in (
        ([a, a, a.T], "step 2.*shape"),
        ([image(a), image(a, spacing=(2, 1, 1))], "step 1.*spacing"),
        ([mesh, mesh.triangulate()], "step 1.*cells"),
        ([image(a), mesh], "step 1.*kind"),
        ([], "no steps"),
    ):
        with pytest.raises(ValueError, match=flaw):
            ms.track(steps)
    with pytest.raises(TypeError, match="several inputs"):
        ms.track(mesh)


def test_memory_does_not_grow_with_the_steps():
    def peak(count):
        tracemalloc.start()
        ms.track((blobs([(50, 50 + t, 1)], (300, 300), 90) for t in range(count)), superlevel=True)
        found = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return found

    assert peak(30) < peak(3) + 300 * 300 * 4
