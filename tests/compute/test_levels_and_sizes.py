"""Features that end at a level, or must have a least size, against searches on the edges."""

import numpy as np
import pytest

import morse_sandwich as ms
from features import Graph, any_case
from samples import noise


class Case:
    def __init__(self, seed):
        self.data, self.values, simplices, self.options = any_case(seed)
        rng, sign = np.random.default_rng(seed + 2), -1 if self.options["superlevel"] else 1
        level = float(np.quantile(self.values.astype(float), rng.random())) if seed % 5 else None
        self.cut = {"level": level, "min_size": [None, 2, 6][seed % 3]}
        self.graph = graph = Graph(self.values, simplices, self.options.get("mask"), sign < 0)
        self.is_before = graph.keep
        if level is not None:  # The level is compared in the field's own type.
            self.is_before = graph.keep & (
                self.values >= level if sign < 0 else self.values <= level
            )

        diagram = ms.persistence(*self.data, **self.options, dimensions=0)
        self.extrema = []
        for birth, death, is_finite in zip(
            diagram.birth_vertex, diagram.death_vertex, diagram.is_finite
        ):
            among = self.is_before & (not is_finite or graph.rank < graph.rank[death])
            if among[birth] and len(graph.component(birth, among)) >= (self.cut["min_size"] or 0):
                self.extrema.append(birth)
        # The simplified field is not after the level just where a way leads to an extremum.
        self.parts = graph.parts(self.is_before[graph.edges].all(axis=1))
        self.is_labelled = np.isin(self.parts, self.parts[self.extrema])


@pytest.mark.parametrize("seed", range(120))
def test_basins(seed):
    case = Case(seed)
    graph = ms.basins(*case.data, **case.options, **case.cut)
    labels = ms.segment(*case.data, **case.options, **case.cut).ravel()
    assert np.array_equal(graph.labels.ravel(), labels)
    assert sorted(graph.nodes["vertex"]) == sorted(case.extrema)
    assert np.array_equal(labels > 0, case.is_labelled)
    whole = ms.basins(*case.data, **case.options)
    stays = np.isin(whole.nodes["vertex"], case.extrema)
    for name in ("vertex", "persistence"):
        assert np.array_equal(graph.nodes[name], whole.nodes[name][stays])
    if case.cut["min_size"] is None:
        renumbered = np.append(0, np.cumsum(stays))[whole.labels.ravel()]
        assert np.array_equal(labels, renumbered * case.is_labelled)


@pytest.mark.parametrize("seed", range(120))
def test_a_merge_tree_becomes_a_forest(seed):
    case = Case(seed)
    tree = ms.merge_tree(*case.data, **case.options, **case.cut)
    vertices, kinds, labels = tree.nodes["vertex"], tree.nodes["kind"], tree.labels.ravel()
    assert sorted(vertices[kinds == "extremum"]) == sorted(case.extrema)
    assert np.array_equal(labels > 0, case.is_labelled)
    assert np.array_equal(tree.arcs["size"], np.bincount(labels, minlength=1)[1:])
    parts = [np.flatnonzero(case.parts == part) for part in set(case.parts[case.extrema])]
    lasts = [part[case.graph.rank[part].argmax()] for part in parts]
    assert sorted(vertices[kinds == "root"]) == sorted(lasts)
    assert np.array_equal(*(case.parts[vertices[tree.arcs[end]]] for end in ("source", "target")))


@pytest.mark.parametrize("seed", range(60))
def test_a_skeleton_has_the_same_extrema(seed):
    case = Case(seed)
    lines = ms.skeleton(*case.data, **case.options, **case.cut)
    assert sorted(lines.nodes["vertex"][lines.nodes["kind"] == "extremum"]) == sorted(case.extrema)


@pytest.mark.parametrize("seed", range(20))
def test_a_merge_tree_of_chosen_extrema_is_that_of_the_simplified_field(seed):
    values, superlevel = noise([(14, 15), (6, 7, 8)][seed % 2], seed), seed % 4 > 1
    diagram = ms.persistence(values, superlevel=superlevel, dimensions=0)
    chosen = diagram[noise(len(diagram), seed) < 0.3]
    simplified = ms.simplify(values, keep=chosen, extrema="maxima" if superlevel else "minima")
    found, expected = (
        ms.merge_tree(values, keep=chosen),
        ms.merge_tree(simplified, superlevel=superlevel),
    )
    arcs = [
        sorted(zip(*(t.nodes["value"][t.arcs[e]] for e in ("source", "target"))))
        for t in (found, expected)
    ]
    assert arcs[0] == arcs[1]


@pytest.mark.parametrize(
    ("level", "labels"), [(2**62 + 1, [1, 0, 2]), (-1e300, [0] * 3), (np.inf, [1, 1, 2])]
)
def test_a_level_is_exact_for_wide_integers(level, labels):
    assert ms.segment(2**62 + np.array([0, 2, 1]), level=level).tolist() == labels


@pytest.mark.parametrize("function", [ms.basins, ms.merge_tree, ms.skeleton])
@pytest.mark.parametrize(
    ("values", "options"), [(np.zeros((0, 3)), {}), (noise((4, 5)), {"level": -1})]
)
def test_nothing_is_left(function, values, options, tmp_path):
    function(values, **options).save(tmp_path / "g.npz")
    graph = ms.load(tmp_path / "g.npz")
    assert (len(graph.nodes["vertex"]), graph.to_polydata().GetNumberOfCells()) == (0, 0)
    assert len(ms.track([values, values], **options).nodes["track"]) == 0
