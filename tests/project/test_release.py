"""What was written against a release keeps working. tests/release is as releases wrote it."""

import json

import numpy as np
import pytest

import morse_sandwich as ms
from conftest import ROOT
from public_surface import surface

RELEASE = ROOT / "tests" / "release"
PINNED = json.loads((RELEASE / "surface.json").read_text())
GRAPHS = json.loads((RELEASE / "version3.json").read_text())


def breaks(old, new, path=()):
    """What `old` has and `new` has lost or changed, and new parameters that have no default."""
    if not isinstance(old, dict):
        # A flag that needed one or more values may come to take none too.
        return (
            []
            if old == new or (path[-1], old, new) == ("values", "+", "*")
            else [(*path, old, new)]
        )
    found = [(*path, key) for key in old if key not in new]
    for key, value in new.items():
        if key in old:
            found += breaks(old[key], value, (*path, key))
        elif isinstance(value, dict) and value.get("default") == "required":
            found += [] if value.get("is_optional") else [(*path, key)]
    return found


def test_the_public_surface_only_grows():
    assert breaks(PINNED, surface()) == []


def test_a_break_is_seen():
    changed = json.loads(json.dumps(PINNED))
    del changed["commands"]["diagram"]["--short"]
    changed["python"]["rips"]["diameter"]["place"] = None
    changed["python"]["load"]["mode"] = {"place": 1, "default": "required"}
    assert len(breaks(PINNED, changed)) == 3


@pytest.mark.parametrize("direction", ["", "_superlevel"])
@pytest.mark.parametrize("file", ["1.npz", "1.vtp", "1.vtu", "1.csv", "2.npz", "2.vtu"])
def test_a_saved_diagram_opens_whole(file, direction):
    stem, suffix = f"version{file[0]}{direction}", file[1:]
    values = np.array([[0, 1, 2], [7, 9, 3], [6, 5, 4]], np.int16)
    superlevel = stem.endswith("superlevel")
    expected = ms.persistence(-values if superlevel else values, superlevel=superlevel)
    loaded = ms.load(RELEASE / f"{stem}{suffix}")
    for name, column in expected.to_table().items():
        assert loaded.to_table()[name].tolist() == column.tolist(), name
    assert loaded.intervals(0).tolist() == expected.intervals(0).tolist()
    if suffix == ".npz":
        assert set(loaded.top(1, dimension=1).cycle(0).ravel()) == {1, 2, 3, 5, 6, 7}
    if file == "2.npz":
        assert [loaded.region(i).tolist() for i in range(2)] == [list(range(9)), [4]]


@pytest.mark.parametrize("file", ["version2_volume.npz", "version2_mesh.npz"])
def test_saved_features_open_whole(file):
    expected, d = json.loads((RELEASE / "version2.json").read_text())[file], ms.load(RELEASE / file)
    has_region = (d.dimension == 0) | ((d.dimension == 2) & d.is_finite)
    drawn = d.to_polydata(True), d.cycles_to_polydata(), d.regions_to_polydata()
    assert expected == {
        "repr": repr(d),
        **{name: column.tolist() for name, column in d.to_table().items()},
        "cycles": [d.cycle(i).tolist() for i in np.flatnonzero(d.dimension == 1)],
        "regions": [d.region(i).tolist() for i in np.flatnonzero(has_region)],
        "bounds": [np.round(polydata.GetBounds(), 6).tolist() for polydata in drawn],
    }


@pytest.mark.parametrize("file", GRAPHS)
def test_a_saved_graph_opens_whole(file):
    graph = ms.load(RELEASE / file)
    drawn = [graph.to_polydata(), graph.to_polydata(smooth=True)]
    drawn += [graph.walls_to_polydata()] if "basins" in file else []
    expected = GRAPHS[file]
    if file == "version3_basins.npz":  # Its arcs across the seam of y were drawn through the box.
        for bounds in expected["bounds"][:2]:
            bounds[2:4] = -0.5, 4.5
    assert expected == {
        "repr": repr(graph),
        "nodes": {name: graph.nodes[name].tolist() for name in expected["nodes"]},
        "arcs": {name: graph.arcs[name].tolist() for name in expected["arcs"]},
        "labels": None if graph.labels is None else graph.labels.tolist(),
        "paths": [graph.path(i).tolist() for i in range(len(graph.arcs["source"]))],
        "bounds": [np.round(polydata.GetBounds(), 6).tolist() for polydata in drawn],
    }
