"""What was written against a release keeps working. tests/release is as releases wrote it."""

import json

import numpy as np
import pytest

import morse_sandwich as ms
from conftest import ROOT
from public_surface import surface

RELEASE = ROOT / "tests" / "release"
PINNED = json.loads((RELEASE / "surface.json").read_text())


def breaks(old, new, path=()):
    """What `old` has and `new` has lost or changed, and new parameters that have no default."""
    if not isinstance(old, dict):
        return [] if old == new else [(*path, old, new)]
    found = [(*path, key) for key in old if key not in new]
    for key, value in new.items():
        if key in old:
            found += breaks(old[key], value, (*path, key))
        elif isinstance(value, dict) and value.get("default") == "required":
            found.append((*path, key))
    return found


def test_the_public_surface_only_grows():
    assert breaks(PINNED, surface()) == []


def test_a_break_is_seen():
    changed = json.loads(json.dumps(PINNED))
    del changed["commands"]["diagram"]["--short"]
    changed["python"]["rips"]["diameter"]["place"] = None
    changed["python"]["load"]["mode"] = {"place": 1, "default": "required"}
    assert len(breaks(PINNED, changed)) == 3


@pytest.mark.parametrize("suffix", [".npz", ".vtp", ".vtu", ".csv"])
@pytest.mark.parametrize("stem", ["version1", "version1_superlevel"])
def test_a_saved_diagram_opens_whole(stem, suffix):
    values = np.array([[0, 1, 2], [7, 9, 3], [6, 5, 4]], np.int16)
    superlevel = stem.endswith("superlevel")
    expected = ms.persistence(-values if superlevel else values, superlevel=superlevel)
    loaded = ms.load(RELEASE / f"{stem}{suffix}")
    for name, column in expected.to_table().items():
        assert loaded.to_table()[name].tolist() == column.tolist(), name
    assert loaded.intervals(0).tolist() == expected.intervals(0).tolist()
    if suffix == ".npz":
        assert set(loaded.top(1, dimension=1).cycle(0).ravel()) == {1, 2, 3, 5, 6, 7}
