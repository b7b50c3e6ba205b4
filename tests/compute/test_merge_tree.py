"""The merge tree, against SciPy's connected components."""

import networkx as nx
import numpy as np
import pytest
import pyvista as pv
from scipy import ndimage

import morse_sandwich as ms
from features import Graph, any_case
from morse_sandwich._adapters.vtk.graphs import flat_tree_polydata
from reference import Filtration
from samples import noise, polylines


@pytest.mark.parametrize("seed", range(240))
def test_an_arc_and_those_below_hold_a_component(seed):
    data, values, simplices, options = any_case(seed)
    tree, f = ms.merge_tree(*data, **options), values.astype(float)
    domain = Graph(values, simplices, options.get("mask"), options["superlevel"])
    cells = [*domain.edges.tolist(), *([v] for v in np.flatnonzero(domain.keep))]
    pairs = Filtration(values, cells, options["superlevel"], domain.keep).pairs()
    kept = [
        (b, d)
        for p, b, d in pairs
        if p == 0 and (d < 0 or abs(f[d] - f[b]) > options["min_persistence"])
    ]
    vertex, kind, labels = tree.nodes["vertex"], tree.nodes["kind"], tree.labels.ravel()
    assert sorted(vertex[kind == "extremum"]) == [b for b, _ in kept]
    assert sorted(vertex[kind == "saddle"]) == sorted({d for _, d in kept} - {-1})
    parts = [domain.component(b, domain.keep) for b, d in kept if d < 0]
    assert sorted(vertex[kind == "root"]) == sorted(p[domain.rank[p].argmax()] for p in parts)
    assert np.array_equal(labels > 0, domain.keep)
    assert np.array_equal(
        np.bincount(labels, minlength=len(tree.arcs["size"]) + 1)[1:], tree.arcs["size"]
    )

    network = tree.to_networkx()
    for source, target in zip(tree.arcs["source"], tree.arcs["target"]):
        arcs = np.flatnonzero(
            np.isin(tree.arcs["source"], [source, *nx.ancestors(network, source)])
        )
        before = (domain.rank < domain.rank[vertex[target]]) | (kind[target] == "root")
        assert np.array_equal(
            np.flatnonzero(np.isin(labels, arcs + 1)), domain.component(vertex[source], before)
        )


@pytest.mark.parametrize(("connectivity", "reach"), [("faces", 1), ("corners", 3)])
def test_a_cut_through_the_tree_is_a_labelling(connectivity, reach):
    values = ndimage.gaussian_filter(noise((30, 31, 32)), 1.5)
    tree = ms.merge_tree(values, superlevel=True, connectivity=connectivity)
    high, low = (tree.nodes["value"][tree.arcs[end]] for end in ("source", "target"))
    for level in np.quantile(values, [0.5, 0.9, 0.99]):
        count = ndimage.label(values > level, ndimage.generate_binary_structure(3, reach))[1]
        assert np.count_nonzero((high > level) & (low <= level)) == count


@pytest.mark.parametrize("seed", range(20))
def test_the_flat_tree_has_no_crossing(seed):
    data, _, _, options = any_case(seed)
    tree = ms.merge_tree(*data, **options)
    flat = pv.wrap(flat_tree_polydata(tree))
    assert np.array_equal(
        flat.points[: len(tree.nodes["value"]), 1], tree.nodes["value"].astype(float)
    )
    corners = np.array([flat.points[ids, :2] for ids in polylines(flat)])
    x, (low, high) = corners[:, 0, 0], np.sort(corners[:, :2, 1]).T
    for (left, right), y in zip(np.sort(corners[:, 1:, 0]), corners[:, 1, 1]):
        assert not ((left < x) & (x < right) & (low < y) & (y < high)).any()
    leaves = flat.points[np.flatnonzero(tree.nodes["kind"] == "extremum"), 0]
    assert len(set(leaves)) == len(leaves)


def test_a_tree_a_million_deep():
    values = np.arange(2_000_001.0)
    values[::2] -= 1.5
    tree = ms.merge_tree(values)
    assert np.count_nonzero(tree.nodes["kind"] == "saddle") == 1_000_000
    assert flat_tree_polydata(tree).GetNumberOfLines() == 2_000_001
