"""Regions, DMS Simplify and DMS Segment, and the filters behind the views."""

from itertools import permutations

import numpy as np
import pytest
import pyvista as pv

import morse_sandwich as ms
from morse_sandwich import _core, filters
from samples import image, noise, outputs, run_filter, watched

VALUES = noise((6, 7, 8))


def test_the_regions_port():
    assert outputs(watched(filters.PersistenceFilter(), image(VALUES)))[2].n_cells == 0
    found = run_filter(image(VALUES), Regions=True, MaxRegions=7, MinPersistence=0.1, Relative=True)
    options = {"regions": True, "max_regions": 7, "min_persistence": 0.1, "relative": True}
    assert found[2] == ms.persistence(image(VALUES), **options).regions_to_polydata()


def test_only_the_features_above_a_threshold_or_those_selected():
    diagram = ms.persistence(VALUES, regions=True)
    above = np.flatnonzero(diagram.is_finite & (diagram.persistence > 0.15))
    regions = {i: set(diagram.region(i)) for i in above if diagram.dimension[i] != 1}
    hiding = [
        i
        for i, j in permutations(regions, 2)
        if diagram.dimension[i] == diagram.dimension[j] and regions[i] > regions[j]
    ]
    assert hiding
    above = np.setdiff1d(above, hiding)
    chosen = [np.flatnonzero(diagram.is_finite & (diagram.dimension == p))[-1] for p in range(3)]
    for selected, expected in (((), above), ((*chosen, 10**6), chosen)):
        lines, cycles, regions = run_filter(
            image(VALUES), Regions=True, FeatureThreshold=0.15, SelectedPairs=selected
        )
        assert lines.n_cells == len(diagram) + 1
        assert {*cycles["PairIdentifier"], *regions["PairIdentifier"]} == set(expected)
    (points,) = outputs(watched(filters.PairPointsFilter(), lines))
    ends = np.column_stack([diagram.birth_vertex, diagram.death_vertex])[chosen].ravel()
    assert points.points.tolist() == image(VALUES).points[ends].tolist()


def test_the_curve():
    diagram = ms.persistence(VALUES)
    (curve,) = outputs(watched(filters.PersistenceCurveFilter(), diagram.to_polydata()))
    assert (
        curve.GetFieldData().GetArray("SuggestedThreshold").GetValue(0)
        == diagram.suggest_threshold()
    )
    drawn = ~np.isnan(curve["dimension 1"])
    for threshold, count in list(zip(curve["threshold"][drawn], curve["dimension 1"][drawn]))[::50]:
        assert count == len(ms.persistence(VALUES, dimensions=1, min_persistence=threshold))


@pytest.mark.parametrize(
    ("kind", "name", "function", "option"),
    [
        (filters.SimplifyFilter, "Simplified", ms.simplify, {"extrema": "maxima"}),
        (filters.SimplifyFilter, "Simplified", ms.simplify, {}),
        (filters.SegmentFilter, "Basin", ms.segment, {"superlevel": True}),
    ],
)
def test_a_new_threshold_builds_no_tree(kind, name, function, option, monkeypatch):
    grid = image(VALUES)
    expected = {
        t: function(VALUES, min_persistence=t, **option).ravel().tolist() for t in (0.1, 0.4)
    }
    algorithm = watched(kind(), grid, **{key.title(): value for key, value in option.items()})
    for threshold, values in expected.items():
        algorithm.SetMinPersistence(threshold)
        found = outputs(algorithm)[0]
        assert (found[name].tolist(), found.array_names, algorithm.errors) == (
            values,
            [name, "f"],
            [],
        )
        monkeypatch.setattr(_core, "grid_tree", None)
    assert grid.array_names == ["f"]


def test_blocks_and_cells_get_their_own_values_back():
    spans = ((0, 1), (0, 4), (3, 8), (7, 8))
    blocks = pv.MultiBlock([image(VALUES[..., a:b], origin=(a, 0, 0)) for a, b in spans])
    found = outputs(watched(filters.SegmentFilter(), blocks, MinPersistence=0.2))[0]
    labels = ms.segment(VALUES, min_persistence=0.2)
    assert [b["Basin"].tolist() for b in found] == [
        labels[..., a:b].ravel().tolist() for a, b in spans
    ]

    cells = pv.ImageData(dimensions=(9, 8, 7))
    cells.cell_data["f"] = VALUES.ravel()
    found = outputs(watched(filters.SegmentFilter(), cells, MinPersistence=0.2))[0]
    assert found.cell_data["Basin"].tolist() == labels.ravel().tolist()
