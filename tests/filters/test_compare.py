"""DMS Compare."""

import numpy as np
import pytest
import pyvista as pv

import morse_sandwich as ms
from morse_sandwich import filters
from samples import blobs, image, noise, outputs, watched


def compare(a, b, **properties):
    dms = watched(filters.CompareFilter(), a, **properties)
    dms.SetInputDataObject(1, b)
    return dms


@pytest.mark.parametrize("p", [1, 2, np.inf])
@pytest.mark.parametrize(("dimension", "superlevel"), [(0, False), (0, True), (1, False)])
def test_the_lines_are_the_matching_and_cost_the_distance(p, dimension, superlevel):
    fields = (noise((2, 14, 15)) * 40).round()
    a, b = (ms.persistence(f, min_persistence=-1, superlevel=superlevel) for f in fields)
    power = {"Bottleneck": 1} if p == np.inf else {"P": p}
    dms = compare(a.to_polydata(), b.to_polydata(), Dimension=dimension, **power)
    lines, chart, summary = outputs(dms)
    rows = np.column_stack([lines["PairIdentifier"], lines["OtherPairIdentifier"]])
    assert np.array_equal(rows, ms.match(a, b, dimension, p))
    distance = pytest.approx(ms.distance(a, b, dimension, p))
    assert np.linalg.norm(lines["Cost"], p) == distance
    assert (lines.field_data["Distance"][0], summary["Distance"][0]) == (distance, distance)
    ends, is_finite = lines.points.reshape(-1, 2, 3), a.is_finite[rows[:, 0]] | (rows[:, 0] < 0)
    assert np.array_equal(np.ptp(ends, axis=1).max(axis=1)[is_finite], lines["Cost"][is_finite])
    assert sorted(chart["other"][~np.isnan(chart["other"])]) == sorted(
        b.death[b.dimension == dimension]
    )


def test_in_the_data_a_line_leads_from_a_feature_to_its_partner():
    spots = [(10, 10, 3), (30, 40, 2)], [(12, 13, 3), (28, 45, 2), (8, 50, 0.3)]
    a, b = (
        ms.persistence(image(blobs(s, width=3)), superlevel=True, min_persistence=0.1)
        for s in spots
    )
    part = pv.wrap(b.to_polydata()).threshold([0, 0], scalars="PairType")
    lines = outputs(compare(a.to_polydata(), part, EmbedInDomain=1))[0]
    expected = [[10, 10, 13, 12], [40, 30, 45, 28], [50, 8, 50, 8]]
    assert sorted(lines.points[:, :2].reshape(-1, 4).tolist()) == expected


def test_empty_and_infinite_diagrams():
    d = ms.persistence([0, 5, 1])
    for a, b, expected in ((d[:0], d[:0], 0), (d[:0], d[1:], 2), (d, d[1:], np.inf)):
        dms = compare(a.to_polydata(), b.to_polydata())
        assert (outputs(dms)[2]["Distance"][0], dms.errors) == (expected, [])


@pytest.mark.parametrize(
    ("other", "properties", "cause"),
    [
        (None, {}, "needs a second diagram"),
        (pv.Sphere(), {}, "its input Other must be the output Diagram"),
        (pv.PolyData(), {}, "its input Other is empty"),
        (ms.persistence([0, 5, 1], superlevel=True).to_polydata(), {}, "superlevel"),
        (ms.persistence([0, 5, 1], dimensions=0).to_polydata(), {"Dimension": 1}, "dimension 1"),
        (ms.persistence([0, 5, 1]).to_polydata(), {"P": 0.5}, "at least 1"),
    ],
)
def test_what_cannot_be_compared_is_named(other, properties, cause):
    dms = compare(ms.persistence([0, 5, 1]).to_polydata(), other, **properties)
    assert outputs(dms)[0].n_points == 0
    assert len(dms.errors) == 1 and cause in dms.errors[0]
