"""The skeleton, against GUDHI's pairs of the field on it."""

from itertools import combinations

import networkx
import numpy as np
import pytest
import pyvista as pv
from scipy import ndimage

import morse_sandwich as ms
from features import CONNECTIVITIES, any_case
from reference import Filtration, cubical_pairs
from samples import noise, polylines, ring


def edges_of(graph):
    paths = map(graph.path, range(len(graph.arcs["source"])))
    return [tuple(sorted(edge)) for path in paths for edge in zip(path, path[1:])]


def pairs_of(data, values, simplices, options):
    if "connectivity" not in options:
        return Filtration(values, simplices, options["superlevel"], options.get("mask")).pairs()
    mask = options["mask"].reshape(data[0].shape) if "mask" in options else None
    return cubical_pairs(
        data[0], options["connectivity"], options["superlevel"], mask, options["periodic"]
    )


@pytest.mark.parametrize("seed", range(240))
def test_it_has_the_components_and_the_loops_of_the_field(seed):
    data, values, simplices, options = any_case(seed)
    graph, least, f = (
        ms.skeleton(*data, **options),
        options["min_persistence"],
        values.astype(float),
    )
    edges = edges_of(graph)
    assert len(set(edges)) == len(edges)
    assert set(edges) <= {tuple(sorted(e)) for s in simplices for e in combinations(s, 2)}

    def above(pairs, p):
        return [(b, d) for q, b, d in pairs if q == p and (d < 0 or abs(f[d] - f[b]) > least)]

    def intervals(pairs):
        return sorted((f[b], f[d] if d >= 0 else np.inf) for b, d in above(pairs, 0))

    whole = pairs_of(data, values, simplices, options)
    cells = edges + [[vertex] for vertex in graph.nodes["vertex"]]
    own = Filtration(
        values, cells, options["superlevel"], np.isin(range(len(f)), np.concatenate(cells))
    ).pairs()
    assert intervals(own) == intervals(whole)
    assert [b for b, _ in above(own, 1)] == [b for b, _ in above(whole, 1)]
    extrema = graph.nodes["vertex"][graph.nodes["kind"] == "extremum"]
    assert sorted(extrema) == [b for b, _ in above(whole, 0)]
    for i, arc in enumerate(zip(*graph.arcs.values())):
        arc, path = dict(zip(graph.arcs, arc)), graph.path(i)
        assert graph.nodes["vertex"][[arc["source"], arc["target"]]].tolist() == [path[0], path[-1]]
        assert (arc["lowest"], arc["highest"]) == (values[path].min(), values[path].max())
        assert not np.isin(path[1:-1], graph.nodes["vertex"]).any()


@pytest.mark.parametrize("seed", range(40))
def test_a_level_leaves_out_what_comes_after_it(seed):
    data, values, _, options = any_case(seed)
    level, sign = float(np.median(values)), -1 if options["superlevel"] else 1
    whole, cut = (ms.skeleton(*data, level=each, **options) for each in (None, level))
    for kind in ("extremum", "saddle"):
        is_early = (whole.nodes["kind"] == kind) & (
            sign * whole.nodes["value"].astype(float) <= sign * level
        )
        assert set(cut.nodes["vertex"][cut.nodes["kind"] == kind]) == set(
            whole.nodes["vertex"][is_early]
        )
    assert (sign * values[np.ravel(edges_of(cut)).astype(int)].astype(float) <= sign * level).all()


@pytest.mark.parametrize("connectivity", CONNECTIVITIES)
@pytest.mark.parametrize("spacing", [(1, 1, 1), (1.5, 1, 0.8)])
@pytest.mark.parametrize("axis", [(1, 2, 3), (1, -1, 1), (0, 1, 5)])
def test_a_tilted_ring(connectivity, spacing, axis):
    axis, radius = axis / np.linalg.norm(axis), 17

    def distance(xyz):
        height = (xyz - 25.3) @ axis
        return np.hypot(np.sqrt(((xyz - 25.3) ** 2).sum(-1) - height**2) - radius, height)

    ticks = (np.arange(0, 51, step) for step in spacing)
    field = distance(np.stack(np.meshgrid(*ticks, indexing="ij")[::-1], -1))
    lines = ms.skeleton(field, min_persistence=3, connectivity=connectivity, spacing=spacing)
    smooth = pv.wrap(lines.to_polydata(smooth=True))
    # The saddle is the farthest vertex of the best cycle, and as a node it stays put.
    assert distance(smooth.points).mean() < 0.3
    assert np.quantile(distance(smooth.points), 0.9) < 0.5
    length = smooth.compute_cell_sizes()["Length"].sum()
    assert length == pytest.approx(2 * np.pi * radius, rel=0.05)
    raw = pv.wrap(lines.to_polydata())
    assert smooth.compute_cell_sizes()["Length"] == pytest.approx(lines.arcs["length"])
    assert (abs(smooth.points - raw.points) <= 0.5001 * np.array(spacing[::-1])).all()
    assert np.array_equal(*(each.points[: len(lines.nodes["x"])] for each in (smooth, raw)))


@pytest.mark.parametrize("smooth", [False, True])
def test_lines_are_cut_at_a_seam(smooth):
    graph = ms.skeleton(
        np.roll(ring(24), (12, 9), (1, 2)),
        min_persistence=0.2,
        periodic=(False, True, True),
        level=0.15,
    )
    lines = pv.wrap(graph.to_polydata(smooth))
    steps = np.concatenate([np.diff(lines.points[ids], axis=0) for ids in polylines(lines)])
    assert abs(steps).max() <= 2
    assert len(steps) == len(edges_of(graph)) - 4
    assert graph.arcs["length"].sum() == pytest.approx(2 * np.pi * 0.6 * 11.5, rel=0.3)


@pytest.mark.parametrize("function", [ms.skeleton, ms.merge_tree, ms.basins])
@pytest.mark.parametrize("connectivity", CONNECTIVITIES)
def test_the_bytes_do_not_depend_on_the_threads(function, connectivity):
    values = (noise((50, 52, 54)) * 20).astype("u1")

    def as_bytes(threads):
        graph = function(values, None, 6, connectivity=connectivity, threads=threads)
        columns = [*graph.nodes.values(), *graph.arcs.values(), graph.labels]
        return [np.asarray(c if c is not None else edges_of(graph)).tobytes() for c in columns]

    assert as_bytes(1) == as_bytes(2) == as_bytes(7)


def test_a_vertex_with_many_critical_edges():
    """In a star, each end that is lower than the hub is a minimum, and has a line from the hub."""
    values = np.append(0.5, np.random.default_rng(0).random(3000))
    graph = ms.skeleton(ms.Mesh(np.c_[np.zeros(3000, int), 1:3001]), values)
    paths = sorted(graph.path(i).tolist() for i in range(len(graph.arcs["source"])))
    assert paths == [[0, end] for end in np.flatnonzero(values < 0.5)]


@pytest.mark.parametrize("seed", range(80))
def test_keep_gives_lines_to_just_the_chosen_extrema_and_loops(seed):
    data, values, _, options = any_case(seed)
    least, level = options.pop("min_persistence"), [None, float(np.median(values))][seed // 2 % 2]
    above = ms.persistence(*data, min_persistence=least, **options)
    by_threshold = ms.skeleton(*data, min_persistence=least, level=level, **options)
    assert sorted(edges_of(ms.skeleton(*data, keep=above, level=level, **options))) == sorted(
        edges_of(by_threshold)
    )

    chosen = above[(noise(len(above), seed) < 0.5) | (~above.is_finite & (above.dimension == 0))]
    graph = ms.skeleton(*data, keep=chosen, level=level, **options)
    tree = ms.merge_tree(*data, keep=chosen, level=level, **options).nodes
    extrema = graph.nodes["vertex"][graph.nodes["kind"] == "extremum"]
    assert sorted(extrema) == sorted(tree["vertex"][tree["kind"] == "extremum"])
    assert set(tree["vertex"][tree["kind"] == "saddle"]) <= set(graph.nodes["vertex"])
    if level is None:
        parts = networkx.number_connected_components(graph.to_networkx())
        loops = len(graph.arcs["source"]) - len(graph.nodes["vertex"]) + parts
        assert (parts, loops) == (sum(tree["kind"] == "root"), sum(chosen.dimension == 1))


def test_keep_refuses_a_loop_of_other_data():
    crater = np.array([[0, 1, 2], [7, 9, 3], [6, 5, 4]])
    loop = ms.persistence(crater, connectivity="faces")[1]
    with pytest.raises(ValueError, match="no such loop"):
        ms.skeleton(crater, keep=loop, connectivity="faces", mask=crater != 4)


@pytest.mark.parametrize("spacing", [(1, 1, 1), (4, 1, 1)])
def test_a_line_stays_in_the_basin_of_its_extremum(spacing):
    """Both go by the same steepest descent, with its staircase for long steps."""
    values = ndimage.gaussian_filter(noise((14, 40, 40)), (1, 3, 3))
    components = ms.persistence(values, dimensions=0)
    graph, labels = (f(values, keep=components, spacing=spacing) for f in (ms.skeleton, ms.segment))
    paths = [labels.flat[graph.path(i)[1:]] for i in range(len(graph.arcs["source"]))]
    assert len(paths) > 30
    assert all(len(set(path)) == 1 for path in paths)
